"""The kinds of array that the training scripts pass around."""

import numpy as np
import numpy.typing as npt

Bytes = npt.NDArray[np.uint8]
Floats = npt.NDArray[np.float32]
Random = np.random.Generator


def as_truth(ink: npt.NDArray[np.bool_]) -> Bytes:
    """Return 255 for ink and 0 for paper."""
    return np.asarray(ink.astype(np.uint8) * 255, np.uint8)


def log_uniform(random: Random, low: float, high: float) -> float:
    """Draw a number of which every ratio in the range is equally likely."""
    return float(np.exp(random.uniform(np.log(low), np.log(high))))
