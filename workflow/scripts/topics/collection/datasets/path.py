"""Proposition 1 put to the test: how often two sensors are linked around a void.

Lengths are in UG-UG ranges, so the result holds for any soil and radio.
"""

import numpy as np
import xarray as xr

from workflow.scripts.engine.runtime import Job
from workflow.scripts.engine.variables import dataset, labels, variable
from wusn_core.collection.lattice import TWO_SQUARES, path_steps, square_side_m, step_chance
from wusn_core.collection.reference import clusters_of
from wusn_core.streams import stream

PATCHES = 200
HALF_WIDTH = 2.5  # of a patch: leaving out relays beyond it can only lower the simulated chance
VOID_RADIUS = 0.5
LOADS = (1.0, 2.0, 4.0)
SQUARES = {"I": (2, -3), "II": (4, 1), "III": (1, 4)}


def paths(job: Job) -> xr.Dataset:
    rng, squares = stream(job.config.seed, "collection paths"), np.array(list(SQUARES.values()))
    steps = path_steps(squares[:, 0], squares[:, 1], VOID_RADIUS, 1)
    linked = np.zeros((len(LOADS), len(squares)))
    origins = np.arange(PATCHES)[:, None] * [4 * HALF_WIDTH, 0]
    for i, load in enumerate(LOADS):
        counts = rng.poisson(load * (2 * HALF_WIDTH) ** 2, PATCHES)
        relays = rng.uniform(-HALF_WIDTH, HALF_WIDTH, (counts.sum(), 2))
        outside = np.hypot(relays[:, 0], relays[:, 1] - VOID_RADIUS) > VOID_RADIUS
        relays = (relays + np.repeat(origins, counts, axis=0))[outside]
        for j, target in enumerate(squares * square_side_m(1)):
            cluster = clusters_of(np.vstack([origins, origins + target, relays]), 1)
            linked[i, j] = np.mean(cluster[:PATCHES] == cluster[PATCHES : 2 * PATCHES])
    bound = [step_chance(load, 1, TWO_SQUARES) ** steps for load in LOADS]
    error = np.sqrt(linked * (1 - linked) / (PATCHES - 1))
    return dataset(
        load=variable("load", LOADS, "1", "sensor density times the UG-UG range squared"),
        region=labels("region", SQUARES, "region of Eq 80"),
        steps=variable("region", steps, "1", "steps of the shortest path"),
        bound=variable("load region", bound, "1", "chance of a link by Eq 75"),
        linked=variable("load region", linked, "1", "simulated chance of a link"),
        linked_error=variable("load region", error, "1", "its standard error"),
    )
