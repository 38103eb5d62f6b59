"""The uncertainty of a simulated probability."""

import numpy as np

from workflow.scripts.capacity.grids import CONFIDENCE
from wusn_core.arrays import ArrayLike, Floats, floats


def wilson(share: ArrayLike, trials: ArrayLike) -> tuple[Floats, Floats]:
    """Wilson's 95 % interval, which stays within 0 and 1 and is never empty."""
    share, weight = floats(share), CONFIDENCE**2 / floats(trials)
    reach = np.sqrt(weight * share * (1 - share) + weight**2 / 4)
    low, high = ((share + weight / 2 + side * reach) / (1 + weight) for side in (-1, 1))
    return np.clip(low, 0, share), np.clip(high, share, 1)
