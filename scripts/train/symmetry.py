"""Ties a network's weights so that it treats all eight orientations alike.

The page map then learns every orientation from each sample, and has no lean
towards forward or mirrored writing (Cohen and Welling, 2016). The result is a
plain network. Its channels come in eights, one for each orientation.
"""

from collections.abc import Callable
from functools import partial

import torch
from torch import Tensor, nn

from network import Layer, Network

WAYS = range(8)  # anticlockwise quarter turns, plus 4 if mirrored before them

# For a way, the channel that each channel takes its values from.
Channels = Callable[[int], Tensor]


def moved(planes: Tensor, way: int) -> Tensor:
    """Mirror and turn the last two dimensions."""
    return torch.rot90(planes.flip(-1) if way >= 4 else planes, way % 4, (-2, -1))


def eights(count: int, way: int) -> Tensor:
    """Return the Channels of that many in groups of eight."""
    corners = torch.arange(4).view(2, 2)
    sources = [next(old for old in WAYS if torch.equal(
        moved(moved(corners, old), way), moved(corners, new))) for new in WAYS]
    return torch.arange(count).view(-1, 8)[:, sources].flatten()


def orbits(outputs: Channels, inputs: Channels, size: int) -> Tensor:
    """Return for each weight of a convolution the first one that it equals."""
    shape = len(outputs(0)), len(inputs(0)), size, size
    places = torch.arange(torch.Size(shape).numel()).view(shape)
    return torch.stack([moved(places[outputs(way)][:, inputs(way)], way)
                        for way in WAYS]).amin(0)


def tie(parameter: Tensor, firsts: Tensor) -> None:
    """Make equal the values that have the same first, and keep them so."""
    firsts = firsts.flatten()
    counts = torch.bincount(firsts)[firsts]

    def mean(values: Tensor) -> Tensor:
        sums = torch.zeros(len(firsts)).index_add_(0, firsts, values.flatten())
        return (sums[firsts] / counts).view(values.shape)

    with torch.no_grad():
        parameter.copy_(parameter.flatten()[firsts].view(parameter.shape))
    parameter.register_hook(mean)  # type: ignore[no-untyped-call]


def make_symmetric(network: Network, inputs: Channels,
                   outputs: Channels) -> None:
    """Tie an untrained network, whose normalization must then stay fixed."""
    def tie_convolution(conv: nn.Conv2d, own: Channels, *others: Tensor) -> None:
        before: Channels = inputs
        if conv is not layers[0].conv:
            before = partial(eights, conv.in_channels)
        tie(conv.weight, orbits(own, before, conv.kernel_size[0]))
        for parameter in others:
            tie(parameter, torch.stack([own(way) for way in WAYS]).amin(0))

    layers = [m for m in network.modules() if isinstance(m, Layer)]
    for layer in layers:
        nn.init.kaiming_normal_(layer.conv.weight)
        tie_convolution(layer.conv, partial(eights, layer.conv.out_channels),
                        layer.norm.weight, layer.norm.bias)
    assert network.head.bias is not None
    tie_convolution(network.head, outputs, network.head.bias)
