"""Eqs 75 and 85 by random draws, as a second method to their closed forms and quadrature."""

import numpy as np

from wusn_core.arrays import Floats
from wusn_core.collection.field import Field
from wusn_core.collection.lattice import linked_relays
from wusn_core.collection.reference import clusters_of
from wusn_core.collection.sinks import RandomSinks, Robots
from wusn_core.collection.survey import Survey
from wusn_core.errors import InputError
from wusn_core.statistics.moments import Moments

POINTS, DRAWS = 200, 100
PATCHES = 200
HALF_WIDTH = 2.5  # of a patch: leaving out relays beyond it can only lower the chance of a link


def sampled_links(
    rng: np.random.Generator, load: float, targets: Floats, void_radius: float
) -> Moments:
    """How often a sensor at the origin is linked to each of some (target, xy) around a void.

    Lengths are in UG-UG ranges, and ``load`` is the density in that unit. The void touches the
    origin from above. The patches lie side by side, out of each other's range.
    """
    origins = np.arange(PATCHES)[:, None] * [4 * HALF_WIDTH, 0]
    counts = rng.poisson(load * (2 * HALF_WIDTH) ** 2, PATCHES)
    relays = rng.uniform(-HALF_WIDTH, HALF_WIDTH, (counts.sum(), 2))
    outside = np.hypot(relays[:, 0], relays[:, 1] - void_radius) > void_radius
    relays = (relays + np.repeat(origins, counts, axis=0))[outside]
    clusters = np.transpose(
        [clusters_of(np.vstack([origins, origins + t, relays]), 1) for t in targets]
    )
    linked = Moments()
    linked.add(clusters[:PATCHES] == clusters[PATCHES : 2 * PATCHES])
    return linked


def _two_steps_s(field: Field, sinks: RandomSinks) -> float:
    """t_D of Eq 82: twice the slowest flight from corner to corner, with the longest pause."""
    flight = float(np.hypot(field.side_m, field.side_m)) / min(sinks.speeds_m_per_s)
    return 2 * flight + 2 * sinks.max_pause_s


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
        missed = 1 - sinks.motion(field).disc_mass(points[:, None], field.reach_m)
        tries = sinks.count * age / _two_steps_s(field, sinks)
        direct = 1 - missed[:, None] ** tries[..., None] @ field.depth_weights
    relays = linked_relays(density, np.minimum(distance, 2 * field.side_m), field.hop_m)
    relays = np.minimum(relays, density * field.area_m2)
    stale = 1 - np.minimum(1, direct + (1 - direct) * direct * relays)
    near = correlation.spatial(distance)
    errors = np.mean([2 - 2 * near, 2 - 2 * near * (1 - weight * stale)], axis=2)
    unseen = 2 * 3 / (POINTS * DRAWS)  # three errors of 2 that the draws may have missed
    return errors.mean(axis=1), np.hypot(errors.std(axis=1, ddof=1) / np.sqrt(POINTS), unseen)


def sampled_printed_error(
    rng: np.random.Generator,
    survey: Survey,
    density: float,
    window_s: float,
) -> tuple[float, float]:
    """Eq 85 as printed for random sinks, and its standard error. Ages are even over the window."""
    field, sinks, correlation = survey.field, survey.sinks, survey.correlation
    if not isinstance(sinks, RandomSinks):
        raise InputError("sampled_printed_error needs a survey with random sinks.")
    points = rng.uniform(0, field.side_m, (POINTS, 2))
    distance = _nearest_m(rng, field.side_m, np.repeat(points, DRAWS, axis=0), density)
    distance = distance.reshape(POINTS, DRAWS)
    span = min(window_s, 2 * correlation.memory_s)
    age = span * (np.arange(DRAWS) + rng.random(distance.shape)) / DRAWS
    missed = (1 - sinks.motion(field).disc_mass(points[:, None], field.reach_m)) ** sinks.count
    gamma = np.minimum(missed @ field.depth_weights, 1)[:, None]
    direct = 1 - gamma ** (age // _two_steps_s(field, sinks))
    relays = linked_relays(density, np.minimum(distance, 2 * field.side_m), field.hop_m, 2 / 5)
    braces = direct + (1 - direct) * direct * np.minimum(relays, density * field.area_m2)
    errors = 2 - 2 * span / window_s * np.mean(correlation(distance, age) * braces, axis=1)
    return float(errors.mean()), float(errors.std(ddof=1) / np.sqrt(POINTS))
