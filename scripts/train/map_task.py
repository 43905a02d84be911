"""The page map's network: its input, its output and its loss.

processing/pagemap mirrors the input in Go.
"""

from collections import deque

import torch
from torch import Tensor
from torch.nn import functional

from arrays import Random
from fitting import Sample
from network import Layer, Network
from symmetry import eights, make_symmetric, moved

POINT = 4  # pixels each way to one point of the input
CELL = 8  # pixels each way to one cell of the output
MEAN_REACH, DEVIATION_REACH = 3, 5  # in points
LEAST_DEVIATION = 1.0  # grey levels; keeps the grain of bare paper small
LINE = 23  # pixels; the height of a line at which orientation is read

# The outputs: the log-odds of writing; those of each of symmetry.WAYS; and the
# binary logarithm of the line's height over LINE.
WRITING, ORIENTATIONS, HEIGHT, OUTPUTS = 0, slice(1, 9), 9, 10

SMALL_CROPS, LARGE_CROPS = (12, 16), (4, 28)  # crops a batch; cells a side


def new_network() -> Network:
    """Return an untrained page map."""
    def inputs(way: int) -> Tensor:
        pixels = moved(torch.arange(POINT**2).view(POINT, POINT), way)
        return torch.cat([pixels.flatten(), POINT**2 + torch.arange(2)])

    def outputs(way: int) -> Tensor:
        return torch.tensor([WRITING, *(1 + eights(8, way)).tolist(), HEIGHT])

    network = Network([Layer(POINT**2 + 2, 64, 3), Layer(64, 64, 2)],
                      (64, 96, 128), OUTPUTS)
    make_symmetric(network, inputs, outputs)
    return network


def describe(gray: Tensor) -> Tensor:
    """Return the input for a grey picture of whole cells, with channels last.

    For each point it is the darkness of its pixels against the local mean,
    over the local deviation; that deviation, compressed; and the mean.
    """
    def local(plane: Tensor, reach: int) -> Tensor:
        for side in ((1, 2 * reach + 1), (2 * reach + 1, 1)):
            plane = functional.avg_pool2d(
                plane, side, 1, (side[0] // 2, side[1] // 2),
                count_include_pad=False)
        return plane

    pixels = functional.pixel_unshuffle(gray[None].float(), POINT)
    mean = local(pixels.mean(0, keepdim=True), MEAN_REACH)
    darkness = mean - pixels
    deviation = LEAST_DEVIATION + local(
        darkness.abs().mean(0, keepdim=True), DEVIATION_REACH)
    return torch.cat([
        (darkness / deviation).clamp(-4, 4),
        3 * deviation / (deviation + 8) - 1.5, mean / 128 - 1,
    ]).permute(1, 2, 0)


def crops(random: Random, pool: deque[Sample], step: int) -> list[Sample]:
    """Cut the crops of one step from samples of grey levels."""
    count, side = LARGE_CROPS if step % 4 == 3 else SMALL_CROPS
    chosen: list[Sample] = []
    while len(chosen) < count:
        gray, truth, weight = pool[random.integers(len(pool))]
        y, x = random.integers(len(truth) - side + 1, size=2)
        cells = slice(y, y + side), slice(x, x + side)
        if truth[cells][..., 0].mean() > 0.1 or random.random() < 0.35:
            pixels = gray[CELL * y:, CELL * x:][:CELL * side, :CELL * side]
            chosen.append(Sample(describe(pixels), truth[cells], weight[cells]))
    return chosen


def loss(outputs: Tensor, batch: Sample) -> Tensor:
    """Return the weighted mean of the three outputs' losses."""
    writing, orientation, height = batch.truth.unbind(-1)
    losses = torch.stack([
        functional.binary_cross_entropy_with_logits(
            outputs[..., WRITING], writing, reduction="none"),
        functional.cross_entropy(
            outputs[..., ORIENTATIONS].permute(0, 3, 1, 2),
            orientation.long(), reduction="none"),
        functional.smooth_l1_loss(
            outputs[..., HEIGHT], height, reduction="none", beta=0.3) / 2,
    ], -1)
    return 3 * (losses * batch.weight).mean()
