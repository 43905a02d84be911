"""The ink network: its shape, its crops and its loss.

For each pixel of a 2x2 block it gives the log-odds of ink twice: first as the
picture alone suggests, then given that this side's writing lies there.
"""

from collections import deque

import torch
from torch import Tensor
from torch.nn import functional

from arrays import Random
from features import CHANNELS
from fitting import Sample
from network import Layer, Network

PIXELS = 4  # of a block
WIDTHS = (16, 32, 64, 96, 96)  # channels at 1/2, 1/4, ... 1/32 of the size

# Crops a batch and their side in blocks. Many small ones learn fastest; larger
# ones teach the use of the whole field.
SMALL_CROPS, LARGE_CROPS = (8, 96), (4, 144)


def new_network() -> Network:
    """Return an untrained ink network."""
    return Network([Layer(CHANNELS, WIDTHS[0], 3)], WIDTHS, 2 * PIXELS)


def crops(random: Random, pool: deque[Sample], step: int) -> list[Sample]:
    """Cut the crops of one step."""
    count, side = LARGE_CROPS if step % 3 == 2 else SMALL_CROPS
    chosen: list[Sample] = []
    while len(chosen) < count:
        sample = pool[random.integers(len(pool))]
        y, x = random.integers(len(sample.inputs) - side + 1, size=2)
        crop = Sample(*(part[y:y + side, x:x + side] for part in sample))
        inputs = crop.inputs[::3, ::3, 0]
        truth, weight = crop.truth[::3, ::3, -1], crop.weight[::3, ::3, 0]
        # Clean, empty paper teaches little, and unknown truth nothing.
        marked = inputs.max() > 0.7 or truth.any()
        if weight.mean() > 0.25 and (marked or random.random() < 0.3):
            chosen.append(crop)
    return chosen


def pixel_loss(odds: Tensor, truth: Tensor, weight: Tensor) -> Tensor:
    """Return the cross-entropy plus a soft form of 1 - F-measure."""
    likely, each = torch.sigmoid(odds) * weight, (1, 2, 3)
    missed = 1 - (2 * (likely * truth).sum(each) + 500) / (
        likely.sum(each) + (truth * weight).sum(each) + 500)
    entropy = functional.binary_cross_entropy_with_logits(odds, truth, weight)
    total: Tensor = entropy + 0.3 * missed.mean()
    return total


def loss(outputs: Tensor, batch: Sample) -> Tensor:
    """Return the mean loss of the two outputs."""
    alone, written = (
        pixel_loss(*(part.contiguous() for part in parts))
        for parts in zip(*(both.chunk(2, -1)
                           for both in (outputs, batch.truth, batch.weight))))
    return (alone + written) / 2
