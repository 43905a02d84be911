"""The two U-Nets, and the file of whole-number weights that Go reads."""

import struct
from collections import OrderedDict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

WEIGHT_BITS = 12  # binary places of a stored weight
VALUE_BITS = 8  # binary places of a value between two layers


def convolve(conv: nn.Conv2d, values: Tensor) -> Tensor:
    """Apply conv, avoiding PyTorch's slow path for kernels of size 1."""
    if conv.kernel_size != (1, 1):
        return conv.forward(values)
    return functional.linear(
        values.permute(0, 2, 3, 1), conv.weight.flatten(1), conv.bias
    ).permute(0, 3, 1, 2)


class Layer(nn.Module):
    """A convolution, with a batch normalization that export folds into it."""

    def __init__(self, inputs: int, outputs: int, size: int) -> None:
        """Make a layer; one of size 2 halves the picture."""
        super().__init__()
        self.conv = nn.Conv2d(
            inputs, outputs, size, stride=2 if size == 2 else 1,
            padding=(size - 1) // 2, bias=False)
        self.norm = nn.BatchNorm2d(outputs, momentum=0.01)

    def forward(self, values: Tensor) -> Tensor:
        """Apply the layer."""
        return torch.relu_(self.norm(convolve(self.conv, values)))

    def unfold(self, weight: Tensor, bias: Tensor, values: Tensor) -> None:
        """Become that convolution, normalized for inputs such as values."""
        # Normalization makes the scale free. Muon's steps suit this one.
        scale = 1.5 / weight.square().sum((1, 2, 3)).sqrt().clamp(min=1e-3)
        self.conv.weight.copy_(weight * scale.view(-1, 1, 1, 1))
        sums = convolve(self.conv, values)
        mean, variance = sums.mean((0, 2, 3)), sums.var((0, 2, 3))
        state = self.norm.state_dict()
        state["running_mean"].copy_(mean)
        state["running_var"].copy_(variance)
        state["weight"].copy_((variance + self.norm.eps).sqrt() / scale)
        state["bias"].copy_(bias + mean / scale)

    def folded(self) -> tuple[Tensor, Tensor]:
        """Return the weights and biases of the one equal convolution."""
        state = self.norm.state_dict()
        gain = state["weight"] / (state["running_var"] + self.norm.eps).sqrt()
        return (self.conv.weight * gain.view(-1, 1, 1, 1),
                state["bias"] - state["running_mean"] * gain)


class Level(nn.Module):
    """One size of the U-Net, holding all the smaller ones."""

    def __init__(self, widths: tuple[int, ...]) -> None:
        """Make the levels, declaring the layers in the order of their use."""
        super().__init__()
        width, inner = widths[:2]
        self.before = Layer(width, width, 3)
        self.down = Layer(width, inner, 2)
        self.inner = Level(widths[1:]) if len(widths) > 2 else nn.Sequential(
            *(Layer(inner, inner, 3) for _ in range(3)))
        self.up = Layer(inner, width, 1)
        self.after = Layer(width, width, 3)

    def forward(self, values: Tensor) -> Tensor:
        """Add what the smaller levels see to the detail of this one."""
        detail = self.before(values)
        context = self.up(self.inner(self.down(detail)))
        result: Tensor = self.after(
            detail + functional.interpolate(context, scale_factor=2.0))
        return result


class Network(nn.Module):
    """A stem of plain layers, a U-Net, and a linear head."""

    def __init__(self, stem: list[Layer], widths: tuple[int, ...],
                 outputs: int) -> None:
        """Make an untrained network; each of widths is at half the size."""
        super().__init__()
        self.stem = nn.Sequential(*stem)
        self.levels = Level(widths)
        self.head = nn.Conv2d(widths[0], outputs, 1)

    def forward(self, features: Tensor) -> Tensor:
        """Apply the network."""
        return convolve(self.head, self.levels(self.stem(features)))


def export(network: Network, path: Path) -> None:
    """Write each layer: its shape, then biases and weights in fixed point.

    All is little-endian. The shape is three uint16 (size, inputs, outputs),
    biases are int32, and weights int16 by output, row, column and input.
    """
    layers = [m.folded() for m in network.modules() if isinstance(m, Layer)]
    head = network.head.state_dict()
    layers.append((head["weight"], head["bias"]))
    parts = []
    for weight, bias in layers:
        outputs, inputs, size, _ = weight.shape
        weights = np.rint(
            weight.detach().permute(0, 2, 3, 1).numpy() * 2**WEIGHT_BITS)
        if np.abs(weights).max() >= 2**15:
            raise OverflowError("a weight does not fit in 16 bits")
        biases = np.rint(bias.numpy() * 2**(WEIGHT_BITS + VALUE_BITS))
        parts += [struct.pack("<3H", size, inputs, outputs),
                  biases.astype("<i4").tobytes(),
                  weights.astype("<i2").tobytes()]
    draft = path.with_suffix(".draft")
    draft.write_bytes(b"".join(parts))
    draft.replace(path)


def read_layers(path: Path) -> Iterator[tuple[Tensor, Tensor]]:
    """Yield the weights and biases of each layer that export wrote."""
    with path.open("rb") as file:
        while shape := file.read(6):
            size, inputs, outputs = struct.unpack("<3H", shape)
            biases = np.frombuffer(file.read(4 * outputs), "<i4")
            weights = np.frombuffer(
                file.read(2 * outputs * size * size * inputs), "<i2"
            ).reshape(outputs, size, size, inputs).transpose(0, 3, 1, 2)
            biases = biases / 2**(WEIGHT_BITS + VALUE_BITS)
            yield (torch.tensor(weights / 2**WEIGHT_BITS).float(),
                   torch.tensor(biases).float())


def load(network: Network, path: Path, features: Tensor) -> None:
    """Undo export, taking the normalization from typical features.

    A head with too few outputs is repeated.
    """
    stored = read_layers(path)

    def unfold(layer: Layer, values: tuple[Tensor]) -> None:
        layer.unfold(*next(stored), values[0])

    hooks = [layer.register_forward_pre_hook(unfold)
             for layer in network.modules() if isinstance(layer, Layer)]
    network.eval()
    with torch.no_grad():
        network(features)
    for hook in hooks:
        hook.remove()
    weight, bias = next(stored)
    copies = network.head.out_channels // len(bias)
    network.head.load_state_dict(OrderedDict(
        weight=weight.repeat(copies, 1, 1, 1), bias=bias.repeat(copies)))
