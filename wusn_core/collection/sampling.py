"""The floor and the repaired Eq 85 by random draws, as a second method to their quadrature."""

import numpy as np

from wusn_core.arrays import Floats
from wusn_core.collection.lattice import linked_relays
from wusn_core.collection.sinks import Robots
from wusn_core.collection.survey import Survey

POINTS, DRAWS = 200, 100


def _nearest_m(rng: np.random.Generator, side: float, points: Floats, density: float) -> Floats:
    """Walks outwards through the sensors of an endless plane until one lies in the field."""
    found, area = np.full(len(points), np.inf), np.zeros(len(points))
    pending = np.arange(len(points))
    while pending.size:
        area[pending] += rng.exponential(1 / density, pending.size)
        radius, angle = np.sqrt(area[pending] / np.pi), rng.uniform(0, 2 * np.pi, pending.size)
        place = points[pending] + radius[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])
        inside = np.all((place >= 0) & (place <= side), axis=1)
        found[pending[inside]] = radius[inside]
        pending = pending[~inside & (radius < np.sqrt(2) * side)]
    return found


def sampled_errors(
    rng: np.random.Generator, survey: Survey, density: float
) -> tuple[Floats, Floats]:
    """The floor and the repaired error, and their standard errors.

    The density −dρ_t/dt is that of a sum of two exponential times. The longer one is drawn on a
    logarithmic scale and weighted, since rare young ages may carry all of the error.
    """
    field, sinks, correlation = survey.field, survey.sinks, survey.correlation
    points = rng.uniform(0, field.side_m, (POINTS, 2))
    distance = _nearest_m(rng, field.side_m, np.repeat(points, DRAWS, axis=0), density)
    distance = distance.reshape(POINTS, DRAWS)
    short, long = correlation.time_scales_s
    low, high = np.log(1e-5), np.log(20)
    scaled = np.exp(rng.uniform(low, high, distance.shape))
    weight = (high - low) * scaled * np.exp(-scaled)
    age = long * scaled + rng.exponential(short, distance.shape)
    if isinstance(sinks, Robots):
        swept = age * sinks.count * sinks.speed_m_per_s * field.least_reach_m
        direct = np.minimum(swept / field.area_m2, 1)
    else:
        motion = sinks.motion(field)
        missed = 1 - motion.disc_mass(points[:, None], field.reach_m)
        tries = sinks.count * age / motion.renewal_time_s
        direct = 1 - missed[:, None] ** tries[..., None] @ field.depth_weights
    relays = linked_relays(density, np.minimum(distance, 2 * field.side_m), field.hop_m)
    relays = np.minimum(relays, density * field.area_m2)
    stale = 1 - np.minimum(1, direct + (1 - direct) * direct * relays)
    near = correlation.spatial(distance)
    errors = np.mean([2 - 2 * near, 2 - 2 * near * (1 - weight * stale)], axis=2)
    unseen = 2 * 3 / (POINTS * DRAWS)  # three errors of 2 that the draws may have missed
    return errors.mean(axis=1), np.hypot(errors.std(axis=1, ddof=1) / np.sqrt(POINTS), unseen)
