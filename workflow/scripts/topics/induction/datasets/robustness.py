"""The dataset of how well each deployment survives failed sensors."""

from itertools import combinations, islice

import numpy as np
import xarray as xr
from scipy.spatial import ConvexHull

from workflow.scripts.engine.runtime import Job
from workflow.scripts.engine.variables import dataset, labels, variable
from workflow.scripts.topics.induction.datasets.layouts import unit_layouts
from wusn_core.induction.deployment import Network, algorithm_one, deploy
from wusn_core.induction.layout import lattice_patch, triangulate
from wusn_core.induction.robustness import components, critical_sensors, disjoint_paths

LAYOUTS = 10
ANCHORS = 3  # two failures leave one of three, so their pairs reveal any cut of fewer than three


def _inner_paths(network: Network) -> float:
    sensors = network.sensors_m
    inner = np.setdiff1d(np.arange(len(sensors)), ConvexHull(sensors).vertices).tolist()
    pairs = [(a, b) for a in inner[:ANCHORS] for b in inner if b > a]
    return disjoint_paths(network, pairs) if pairs else np.nan


def robustness(job: Job) -> xr.Dataset:
    rows = []
    for sensors in islice(unit_layouts(job), LAYOUTS):
        networks = deploy(sensors)
        literal = Network(sensors, stars=algorithm_one(sensors, triangulate(sensors)))
        full, cover = networks["full"], networks["TC"]
        paths = _inner_paths(full)
        same = np.array_equal(full.links, cover.links)
        rows.append(
            (
                (paths if same else _inner_paths(cover), paths),
                (components(cover), components(literal)),
                (critical_sensors(networks["MST"]), len(sensors)),
            )
        )
    paths, pieces, tree = np.moveaxis(np.array(rows, dtype=float), 1, 0)
    grid, upward, downward = lattice_patch(10, 10, 1.0)
    lattices = (Network(grid, stars=upward), Network(grid, stars=np.vstack([upward, downward])))
    central = np.argsort(np.linalg.norm(grid - grid.mean(axis=0), axis=1), kind="stable")[
        :7
    ].tolist()
    centre = [disjoint_paths(n, combinations(central, 2)) for n in lattices]
    whole = [
        disjoint_paths(n, ((central[0], b) for b in range(100) if b != central[0]))
        for n in lattices
    ]
    return dataset(
        strategy=labels("strategy", ["TC", "full"]),
        algorithm=labels("algorithm", ["greedy cover", "Algorithm 1"]),
        inner_paths=variable("layout strategy", paths, "1", "fewest disjoint paths off the border"),
        pieces=variable("layout algorithm", pieces, "1", "connected components of the TC network"),
        critical=variable("layout", tree[:, 0], "1", "sensors whose failure splits the MST"),
        sensors=variable("", tree[0, 1], "1", "sensors in a layout"),
        lattice_central_paths=variable("strategy", centre, "1", "fewest disjoint paths, centre"),
        lattice_paths=variable(
            "strategy", whole, "1", "fewest disjoint paths, whole 10 × 10 patch"
        ),
    )
