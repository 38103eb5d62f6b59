"""The uncertainty of a simulated value."""

from statistics import NormalDist

import numpy as np

from wusn_core.arrays import ArrayLike, Floats, floats

CONFIDENCE = NormalDist().inv_cdf(0.975)  # standard errors either side of a 95 % interval


def wilson(share: ArrayLike, trials: ArrayLike) -> tuple[Floats, Floats]:
    """Wilson's 95 % interval, which stays within 0 and 1 and is never empty."""
    share, weight = floats(share), CONFIDENCE**2 / floats(trials)
    reach = np.sqrt(weight * share * (1 - share) + weight**2 / 4)
    low, high = ((share + weight / 2 + side * reach) / (1 + weight) for side in (-1, 1))
    return np.clip(low, 0, share), np.clip(high, share, 1)
