"""Claims on how the bounds lie to the simulation (section 2.3.4)."""

import numpy as np
from scipy.special import bdtr

from workflow.scripts.audit.definitions import Claim, Evidence, Finding
from workflow.scripts.audit.verdicts import all_of, at_least, at_most, true
from workflow.scripts.topics.connectivity.audit.thresholds import (
    bound_rise,
    bound_shift,
    curves,
    estimate,
    percent,
    shift,
)
from workflow.scripts.topics.connectivity.datasets.cases import FIGURE_OF
from wusn_core.arrays import Floats

ALL = tuple(f"fig{number:02d}" for number in FIGURE_OF.values())
BOTH = ("corrected", "thesis")
STRONG, SLIGHT = 0.2, 0.1  # shifts of the density at which a curve reaches one half
HALF = "the density for a probability of 0.5"


def _at_trials(run: Evidence, case: str) -> tuple[Floats, Floats]:
    """The lower and upper bound at the simulated densities."""
    data = curves(run, case)
    lower, upper = (
        np.interp(data.density, data.bound_density, b) for b in (data.lower, data.upper)
    )
    return lower, upper


@Claim(
    "C2.7",
    ALL,
    "The two bounds enclose the simulation, to the eye.",
    "no simulated probability is more than 0.05 outside them",
    readings=BOTH,
    errata=("E2.7", "E2.8"),
)
def enclosed(run: Evidence) -> Finding:
    verdicts, worst = [], {}
    for case, figure in FIGURE_OF.items():
        data, (lower, upper) = curves(run, case), _at_trials(run, case)
        outside = np.maximum(lower - data.probability.values, data.probability.values - upper)
        error = (data.probability_high - data.probability_low) / 4
        verdicts.append(at_most(outside, 0.05, error))
        worst[figure] = max(float(outside.max()), 0.0)
    figure = max(worst, key=worst.__getitem__)
    return Finding(all_of(*verdicts), f"at worst {worst[figure]:.3f} (Fig {figure})", worst[figure])


@Claim(
    "C2.8",
    ALL,
    "The two bounds are true bounds in every case.",
    "no curve is rejected by one-sided binomial tests at 1 %, shared among its densities",
    readings=BOTH,
    errata=("E2.7", "E2.8"),
)
def valid(run: Evidence) -> Finding:
    rejected: dict[str, list[str]] = {"lower": [], "upper": []}
    for case, figure in FIGURE_OF.items():
        data, (lower, upper) = curves(run, case), _at_trials(run, case)
        hits, trials = data.connected.values.sum(axis=0), int(data.trials.sum())
        chances = {
            "lower": bdtr(hits, trials, lower),
            "upper": bdtr(trials - hits, trials, 1 - upper),
        }
        for bound, chance in chances.items():
            if chance.min() < 0.01 / chance.size:
                rejected[bound].append(str(figure))
    words = [f"the {name} bound is rejected in {_named(n)}" for name, n in rejected.items() if n]
    count = sum(map(len, rejected.values()))
    return Finding(true(count == 0), "; ".join(words) or "none is rejected", count)


def _named(figures: list[str]) -> str:
    if len(figures) == len(FIGURE_OF):
        return f"all of Figs {figures[0]}-{figures[-1]}"
    return f"Fig{'s' * (len(figures) > 1)} {', '.join(figures)}"


@Claim(
    "C2.9",
    tuple(name for name in ALL if name != "fig10"),
    "The upper bound is tighter than the lower.",
    f"it is nearer the simulation in {HALF}; Fig 10, where it is 1, is left out",
    readings=BOTH,
)
def tighter(run: Evidence) -> Finding:
    gaps = []
    for case in (case for case in FIGURE_OF if case != "latency"):
        half, error = estimate(run, float, case)
        gaps.append([abs(bound_rise(run, case, b) - half) for b in ("upper", "lower")] + [error])
    upper, lower, errors = np.transpose(gaps)
    return Finding(
        at_most(upper, lower, 2 * errors),
        f"upper {upper.min():.2f}-{upper.max():.2f} m⁻² away, lower "
        f"{lower.min():.2f}-{lower.max():.2f} m⁻²",
        upper[0],
    )


@Claim(
    "C2.14",
    ("fig08", "fig10"),
    "The lower bound barely responds to more mobile sinks or a longer latency.",
    f"{HALF} moves by under 10 %",
    readings=BOTH,
    errata=("E2.9",),
)
def deaf(run: Evidence) -> Finding:
    moves = [bound_shift(run, case, "lower") for case in ("mobile", "latency")]
    most = float(np.abs(moves).max())
    return Finding(
        at_most(most, SLIGHT), f"sinks {percent(moves[0])}, latency {percent(moves[1])}", most
    )


@Claim(
    "C2.15",
    ("fig09",),
    "More fixed sinks improve connectivity, and both bounds rise sharply.",
    f"{HALF} falls by over 20 % in the simulation and in both bounds",
    readings=BOTH,
    cause="the lower bound rises once the share of empty lattice squares falls to between a third "
    "and a quarter, which the number of sinks hardly changes",
)
def fixed_sinks(run: Evidence) -> Finding:
    move, error = shift(run, "fixed")
    upper, lower = (bound_shift(run, "fixed", bound) for bound in ("upper", "lower"))
    return Finding(
        at_most([move, upper, lower], -STRONG, [error, 0, 0]),
        f"simulation {percent(move, error)}, upper {percent(upper)}, lower {percent(lower)}",
        lower,
    )


@Claim(
    "C2.16",
    ("fig10",),
    "With a latency of 300 s the upper bound is 1 at every density.",
    "above 0.999",
    "1",
    readings=BOTH,
)
def trivial(run: Evidence) -> Finding:
    least = float(curves(run, "latency").upper.min())
    return Finding(at_least(least, 0.999), f"at least {least:.4f}", least)
