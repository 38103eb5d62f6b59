"""Claims on deployment (section 3.4)."""

import numpy as np

from workflow.scripts.audit.definitions import Claim, Evidence, Finding
from workflow.scripts.audit.verdicts import all_of, at_least, at_most, true, within
from workflow.scripts.topics.induction.audit.published import REACH_M

BOTH = ("corrected", "fitted")
NO_FIT = "no reading of the stated coils gives Table 1"


@Claim(
    "C3.18",
    ("table1", "fig33"),
    "Table 1 gives the reach of 0-5, 10 and 20 relays.",
    "every row within its 0.5 m step",
    ", ".join(f"{reach:g}" for reach in REACH_M.values()) + " m",
    BOTH,
    ("E3.6", "E3.8"),
    NO_FIT,
)
def table(run: Evidence) -> Finding:
    reach, published = (
        run["deployment_reach"].reach.sel(relays=list(REACH_M)).values,
        list(REACH_M.values()),
    )
    text = ", ".join(f"{value:.1f}" for value in reach) + " m"
    return Finding(within(reach, published, 0.5), text, np.abs(reach - published).max())


@Claim(
    "C3.19",
    ("fig33", "table1"),
    "Ten relays add 36 m to the reach, and ten more add 27 m.",
    "both within 1 m",
    "36 m; 27 m",
    BOTH,
    ("E3.6",),
    NO_FIT,
)
def increments(run: Evidence) -> Finding:
    gains = np.diff(run["deployment_reach"].reach.sel(relays=[0, 10, 20]))
    return Finding(
        within(gains, [36, 27], 1), "gains of {:.1f} m and {:.1f} m".format(*gains), gains[0]
    )


@Claim(
    "C3.20",
    ("fig36",),
    "On a lattice TC needs slightly more coils than MST, and far fewer than full deployment.",
    "TC at most 1.5 MST and 0.75 full, with some coils needed, at both ends of the densities; the "
    "fitted reading keeps Eqs 106-109",
    readings=("corrected", "thesis", "fitted"),
    errata=("E3.9", "E3.10"),
    cause="the stated coils span most lattice edges with no relay",
)
def lattice(run: Evidence) -> Finding:
    counts = run["deployment_lattice"].coils.sel(
        coil="table-fit" if run.reading == "fitted" else "stated",
        geometry="corrected" if run.reading == "corrected" else "printed",
    )
    ends = counts.isel(density=[0, -1]).sel(strategy=["MST", "TC", "full"]).values
    tree, stars, full = ends
    text = "; ".join("{:.0f}/{:.0f}/{:.0f}".format(*end) for end in ends.T)
    verdict = all_of(at_most(stars, np.minimum(1.5 * tree, 0.75 * full)), true(full > 0))
    return Finding(verdict, f"MST/TC/full, sparse then dense: {text}", stars[0])


@Claim(
    "C3.21",
    ("fig36",),
    "Among random sensors MST needs far fewer coils than TC, and the gap shrinks with density.",
    "MST under half of TC at every density; a smaller gap at the highest than at the lowest",
    readings=BOTH,
)
def random_tree(run: Evidence) -> Finding:
    counts = run["deployment_random"].sel(strategy=["MST", "TC"])
    (tree, stars), (tree_error, star_error) = counts.coils.values, counts.coils_error.values
    gap, error = stars - tree, np.hypot(tree_error, star_error)
    verdict = all_of(
        at_most(tree, stars / 2, np.hypot(tree_error, star_error / 2)),
        at_most(gap[-1], gap[0], np.hypot(error[0], error[-1])),
    )
    text = (
        f"MST/TC, sparse then dense: {tree[0]:.0f}/{stars[0]:.0f}; {tree[-1]:.0f}/{stars[-1]:.0f}"
    )
    return Finding(verdict, text, tree[0])


@Claim(
    "C3.22",
    ("fig36",),
    "Among random sensors TC needs far fewer coils than full deployment.",
    "TC at most 0.75 full at every density",
    readings=BOTH,
    errata=("E3.10", "E3.12"),
    cause="covering every edge takes more than one star a sensor",
)
def random_stars(run: Evidence) -> Finding:
    counts = run["deployment_random"].sel(strategy=["TC", "full"])
    (stars, full), (star_error, full_error) = counts.coils.values, counts.coils_error.values
    ratios = stars[full > 0] / full[full > 0]
    verdict = at_most(stars, 0.75 * full, np.hypot(star_error, 0.75 * full_error))
    return Finding(
        verdict, f"TC over full from {ratios.min():.2f} to {ratios.max():.2f}", ratios.min()
    )


@Claim(
    "C3.23",
    ("fig34", "fig36"),
    "On a lattice, TC and full deployment are 6-connected.",
    "six disjoint paths between any two sensors of a 10 × 10 patch",
    cause="true of the interior only: border sensors have fewer neighbours",
)
def lattice_paths(run: Evidence) -> Finding:
    study = run["deployment_robustness"]
    whole, central = study.lattice_paths.values, study.lattice_central_paths.values
    text = "TC/full: {}/{} between central sensors, {}/{} anywhere".format(*central, *whole)
    return Finding(at_least(whole, 6), text, whole.min())


@Claim(
    "C3.24",
    ("fig37",),
    "Off the border, random TC and full networks are at least 3-connected.",
    "three disjoint paths between inner sensors in every layout; the thesis reading needs "
    "Algorithm 1 to connect them at all",
    readings=("corrected", "thesis"),
    errata=("E3.12",),
)
def random_paths(run: Evidence) -> Finding:
    study = run["deployment_robustness"]
    fewest, layouts = float(study.inner_paths.min()), study.sizes["layout"]
    if run.reading == "corrected":
        return Finding(at_least(fewest, 3), f"at least {fewest:.0f} in {layouts} layouts", fewest)
    pieces = study.pieces.sel(algorithm="Algorithm 1")
    whole = int((pieces == 1).sum())
    text = f"{whole} of {layouts} layouts connected; {pieces.mean():.0f} pieces on average"
    return Finding(all_of(true(pieces == 1), at_least(fewest, 3)), text, float(pieces.mean()))


@Claim(
    "C3.25",
    ("fig37",),
    "The MST is 1-connected: one failed sensor can split it.",
    "every layout has such a sensor; leaves are harmless, so not every sensor is one",
)
def fragile_tree(run: Evidence) -> Finding:
    study = run["deployment_robustness"]
    mean = float(study.critical.mean())
    return Finding(
        at_least(study.critical, 1), f"{mean:.0f} of {study.sensors:.0f} sensors on average", mean
    )


@Claim(
    "C3.26",
    ("table1",),
    "Longer links need their coils closer together.",
    "the interval falls from each row of Table 1 to the next",
    readings=BOTH,
)
def intervals(run: Evidence) -> Finding:
    interval = run["deployment_power"].interval.values
    return Finding(
        true(np.diff(interval) < 0), f"from {interval[0]:.1f} to {interval[-1]:.1f} m", interval[-1]
    )


@Claim(
    "C3.27",
    ("fig33",),
    "Every further relay lengthens the reach.",
    "the reach grows from each row of Table 1 to the next",
    readings=BOTH,
    errata=("E3.6",),
    cause="off the carrier each weakly coupled relay adds its own detuning loss",
)
def monotone_reach(run: Evidence) -> Finding:
    links = run["deployment_power"]
    step = np.diff(links.reach)
    text = f"least change {step.min():.1f} m, after {links.relays[step.argmin()].item()} relays"
    return Finding(true(step > 0), text, step.min())
