"""The curves of Figs 5-12: the trials summed up, and both bounds."""

import numpy as np
import xarray as xr

from workflow.scripts.engine.runtime import Job
from workflow.scripts.engine.variables import dataset, labels, variable
from workflow.scripts.topics.connectivity.models import densities_of, network_of
from wusn_core.network.bounds import lower_bound, upper_bound
from wusn_core.network.field import Densities
from wusn_core.statistics.intervals import wilson

BATCHES = 50  # kept apart, so that paired cases can be compared by the jackknife
REFINEMENT = 5  # the lower bound is nearly a step


def simulation(job: Job) -> xr.Dataset:
    density = densities_of(job.config, job.case).values
    connected, trials = np.zeros((BATCHES, density.size), int), np.zeros(BATCHES, int)
    detached, first, relapses = np.zeros(density.size), np.zeros(density.size, int), 0
    for block in job.blocks(f"connectivity_{job.case}_trials"):
        counts, batch = block.detached.values, block.trial.values % BATCHES
        if block.trial[0] == 0:
            first = counts[0]
        np.add.at(connected, batch, counts == 0)
        np.add.at(trials, batch, 1)
        detached += counts.sum(axis=0)
        relapses += np.any((counts[:, :-1] == 0) & (counts[:, 1:] > 0), axis=1).sum()
    total = trials.sum()
    share = connected.sum(axis=0) / total
    low, high = wilson(share, total)
    return dataset(
        density=variable("density", density, "m-2", "sensor density"),
        probability=variable("density", share, "1", "share of trials fully connected"),
        probability_low=variable("density", low, "1", "lower end of its 95 % Wilson interval"),
        probability_high=variable("density", high, "1", "upper end of its 95 % Wilson interval"),
        detached=variable("density", detached / total, "1", "mean groups that reach no sink"),
        first_detached=variable("density", first, "1", "such groups in the first trial"),
        relapse=variable("", relapses / total, "1", "share of trials that more sensors disconnect"),
        connected=variable("batch density", connected, "1", "fully connected trials of a batch"),
        trials=variable("batch", trials, "1", "trials in a batch"),
    )


def with_bounds(job: Job) -> xr.Dataset:
    network, steps = network_of(job.config, job.case), densities_of(job.config, job.case)
    count = REFINEMENT * (steps.count - 1) + 1
    density = Densities(steps.first_per_m2, steps.step_per_m2 / REFINEMENT, count).values
    nodes = job.config.connectivity.water_nodes
    lower, upper = lower_bound(network, density, nodes), upper_bound(network, density, nodes)
    readings = [reading for reading in job.config.readings if reading != "fitted"]
    lowers, uppers = ([b.mixed, b.published][: len(readings)] for b in (lower, upper))
    return simulation(job).assign(
        reading=labels("reading", readings),
        bound_density=variable("bound_density", density, "m-2", "sensor density"),
        lower=variable("reading bound_density", lowers, "1", "lower bound on the probability"),
        upper=variable("reading bound_density", uppers, "1", "upper bound on the probability"),
        isolation=variable(
            "bound_density", upper.sensor_lost, "1", "least chance that a sensor is isolated"
        ),
    )
