"""The kinds of array that the training scripts pass around."""

import numpy as np
import numpy.typing as npt

Bytes = npt.NDArray[np.uint8]
Floats = npt.NDArray[np.float32]
Random = np.random.Generator


def log_uniform(random: Random, low: float, high: float) -> float:
    """Draw a number of which every ratio in the range is equally likely."""
    return float(np.exp(random.uniform(np.log(low), np.log(high))))
