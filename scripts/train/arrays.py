"""The kinds of array that the training scripts pass around."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
import numpy.typing as npt

Bytes = npt.NDArray[np.uint8]
Floats = npt.NDArray[np.float32]
Mask = npt.NDArray[np.bool_]
Random = np.random.Generator
T = TypeVar("T")


def as_truth(ink: Mask) -> Bytes:
    """Return 255 for ink and 0 for paper."""
    return np.asarray(ink.astype(np.uint8) * 255, np.uint8)


def square(side: int) -> Bytes:
    """Return a structuring element."""
    return np.ones((side, side), np.uint8)


def log_uniform(random: Random, low: float, high: float) -> float:
    """Draw a number of which every ratio in the range is equally likely."""
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def pick(random: Random, choices: Sequence[T]) -> T:
    """Draw one of the choices."""
    return choices[random.integers(len(choices))]
