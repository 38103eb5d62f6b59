"""Claims on the monitoring error and on the steps of its derivation (section 2.4.1, Fig 16)."""

import numpy as np

from workflow.scripts.audit.definitions import Claim, Evidence, Finding
from workflow.scripts.audit.verdicts import at_least, at_most, true
from wusn_core.curves import crossings, first_crossing

BOTH = ("corrected", "thesis")
ROUNDING = 1e-9


def listed(values: object) -> str:
    """Densities in words; one that does not exist is "none"."""
    return ", ".join(f"{v:.3g}" if v == v else "none" for v in np.ravel(np.array(values)))


@Claim(
    "C2.21",
    ("fig16",),
    "Eq 85 is an upper bound on the monitoring error.",
    "at every simulated density, its excess over the floor is at least the simulation's excess "
    "over the same fields with fresh data",
    readings=BOTH,
    errata=("E2.24",),
)
def bounds(run: Evidence) -> Finding:
    data = run["collection_error"]
    at = data.sel(density=data["sample"])
    excess = at.formula - at.floor
    margin = float((excess - data.staleness).min())
    lowest = float(at.formula.min())
    text = f"its least margin is {margin:z.4f}"
    if lowest < 0:
        text = f"it drops to {lowest:.4g}, where a squared error cannot be negative"
    return Finding(at_least(excess + ROUNDING, data.staleness, data.staleness_error), text, margin)


@Claim(
    "C2.22",
    ("fig16",),
    "The bound is tight enough to choose the sensor density by.",
    "its optimal density is within 25 % of the simulated one in all four cases",
    readings=BOTH,
    errata=("E2.23", "E2.24", "E2.26", "E2.27"),
    cause="one lattice path to each relay misses percolation; as printed, the optimum is set by "
    "where the formula plunges through zero",
)
def tight(run: Evidence) -> Finding:
    data = run["collection_error"]
    formula, simulated = data.optimum_formula.values, data.optimum_simulation.values
    if np.isnan(simulated).any():
        raise LookupError("the simulated error does not cross its limit")
    ratio = formula / simulated
    verdict = at_most(abs(ratio - 1), 0.25, ratio * data.optimum_simulation_error / simulated)
    text = f"{listed(formula)} m⁻² against a simulated {listed(simulated)}"
    return Finding(verdict, text, ratio.max())


@Claim(
    "C2.23",
    ("fig16",),
    "The optimal density can be read off where the bound meets the error limit.",
    "exactly one crossing among the plotted densities in all four cases",
    readings=BOTH,
    cause="the curve does not cross the limit once within collection.density_range_per_m2",
)
def reachable(run: Evidence) -> Finding:
    data = run["collection_error"]
    found = [crossings(data.density, curve, float(data.max_error)) for curve in data.formula]
    first = [points[0] if points.size else np.nan for points in found]
    verdict = true([points.size == 1 for points in found])
    return Finding(verdict, f"crossings at {listed(first)} m⁻²", first[0])


@Claim(
    "C2.37",
    ("fig15", "fig17"),
    "A robot can cover its share of the field on a loop no longer than Eq 83 allows.",
    "our serpentine loops are within the bound for every fleet of Fig 17",
    cause="the bound is missed where a robot's share is narrow beside its reach",
)
def loops(run: Evidence) -> Finding:
    data = run["collection_sinks"].sel(case="slow controlled")
    share = (data.loop / data.loop_limit).values
    text = f"loops are {share.min():.2f} to {share.max():.2f} of the bound"
    return Finding(at_most(share, 1), text, share.max())


@Claim(
    "C2.38",
    ("fig15", "fig16"),
    "Eqs 81 and 84 are lower bounds on the chance that a sink has passed within a given time.",
    "averaged over the field, they are at most the simulated chance at every age in all four cases",
    readings=BOTH,
    errata=("E2.27", "E2.28"),
)
def contacts(run: Evidence) -> Finding:
    data = run["collection_error"]
    slack = data.contact - data.contact_bound
    verdict = at_least(data.contact + ROUNDING, data.contact_bound, data.contact_error)
    text = f"the simulated chance is higher by {slack.min():z.2f} to {slack.max():z.2f}"
    return Finding(verdict, text, float(slack.max()))


@Claim(
    "C2.39",
    ("fig14",),
    "Eq 75 is a lower bound on the chance that two sensors are linked around the void.",
    "it is at most the simulated chance for a relay in each region of Eq 80, at 1, 2 and 4 "
    "sensors per UG-UG range squared",
    errata=("E2.23",),
)
def paths(run: Evidence) -> Finding:
    data = run["collection_paths"]
    slack = data.linked - data.bound
    text = f"the simulated chance is higher by {slack.min():z.2f} to {slack.max():z.2f}"
    return Finding(at_least(data.linked, data.bound, data.linked_error), text, float(slack.min()))


@Claim(
    "C2.40",
    ("fig16",),
    "The error of the nearest sensor's report bounds that of kriging (Eq 63).",
    "kriging is lower at every simulated density in all four cases",
    cause="kriging is sampled at fewer points of each field",
)
def kriging(run: Evidence) -> Finding:
    data = run["collection_error"]
    error = np.hypot(data.kriging_error, data.simulation_error)
    needed = [first_crossing(data["sample"], c, float(data.max_error)) for c in data.kriging]
    text = (
        f"kriging meets the error limit at {listed(needed)} m⁻², the nearest sensor at "
        f"{listed(data.optimum_simulation)}"
    )
    return Finding(at_most(data.kriging, data.simulation, error), text, needed[0])
