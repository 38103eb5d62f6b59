"""Claims on delay spread (sections 4.2.3 and 4.2.4.1).

The thesis ties the spread to the noise level, so verdicts use the spread above the threshold.
The spread near the peak is quoted beside it.
"""

import numpy as np
import xarray as xr

from workflow.scripts.audit.definitions import Claim, Evidence, Finding
from workflow.scripts.audit.verdicts import all_of, at_most, near, true
from workflow.scripts.topics.tunnel.audit.windows import both_carriers, listed
from workflow.scripts.topics.tunnel.figures.axes import carrier, each_case

SPREAD = "rms width above the threshold, averaged over neighbouring distances"
WEAK = "a weak pulse barely clears the threshold, which hides its echoes"


def _seen(data: xr.Dataset) -> xr.DataArray:
    return data.spread.sel(measure="threshold")


def _both_ways(data: xr.Dataset) -> str:
    near_peak = data.spread.sel(measure="peak")
    return f"{listed(_seen(data))} ns (with the floor tied to the peak: {listed(near_peak)} ns)"


def _lower_minus_higher(run: Evidence, place: str) -> tuple[float, str]:
    data = run["tunnel_delay_frequencies"].sel(place=place)
    lower, higher = both_carriers(data)
    names = f"{carrier(lower.frequency)}, {carrier(higher.frequency)}"
    return float(_seen(lower) - _seen(higher)), f"{names}: {_both_ways(data)}"


@Claim(
    "C4.5",
    ("fig43",),
    "At 200 m, 500 MHz has a larger delay spread than 1 GHz.",
    SPREAD,
    "larger at 500 MHz",
    cause="the higher frequency keeps more modes alive",
)
def near_spread(run: Evidence) -> Finding:
    excess, text = _lower_minus_higher(run, "near")
    return Finding(true(excess > 0), text, excess)


@Claim(
    "C4.6",
    ("fig43",),
    "At 1200 m, 1 GHz has a larger delay spread than 500 MHz.",
    SPREAD,
    "larger at 1 GHz",
    errata=("E4.2",),
    cause=WEAK,
)
def far_spread(run: Evidence) -> Finding:
    excess, text = _lower_minus_higher(run, "far")
    return Finding(true(excess < 0), text, -excess)


@Claim(
    "C4.7",
    ("fig43",),
    "With distance, the delay spread first rises and then falls.",
    f"at both frequencies the largest lies between the ends of the range; {SPREAD}",
    cause="the turning point is outside the range, or nothing clears the threshold",
)
def turning_point(run: Evidence) -> Finding:
    verdicts, texts = [], []
    for case in each_case(run["tunnel_spread"]):
        spread = _seen(case)
        top = int(np.argmax(spread.values))
        verdicts.append(true(0 < top < spread.size - 1))
        texts.append(
            f"{carrier(case.frequency)}: {spread[top]:.1f} ns at {case.distance[top]:.0f} m, "
            f"{spread[-1]:.1f} ns at {case.distance[-1]:.0f} m"
        )
    return Finding(all_of(*verdicts), "; ".join(texts))


@Claim(
    "C4.8",
    ("fig44",),
    "A larger tunnel has a larger delay spread.",
    f"rises with every size; {SPREAD}",
    errata=("E4.2",),
    cause=WEAK,
)
def size_spread(run: Evidence) -> Finding:
    data = run["tunnel_delay_sizes"].sel(place="far")
    if data.case.size < 2:
        raise LookupError("only one size")
    return Finding(true(np.diff(_seen(data)) > 0), _both_ways(data))


@Claim(
    "C4.11",
    ("fig46",),
    "The delay spread is largest with both antennas at the centre, and in a wide tunnel larger "
    "under horizontal polarisation.",
    SPREAD,
    cause="the order depends on how far each pulse clears the threshold",
)
def antenna_spread(run: Evidence) -> Finding:
    data = run["tunnel_delay_antennas"].isel(place=0)
    placed = data.sel(case=["centre to centre", "centre to wall", "wall to wall"])
    turned = data.sel(case=["horizontal", "vertical"])
    if turned.width[0] <= turned.height[0]:
        raise LookupError("the tunnel is not wide and low")
    return Finding(
        true([_seen(placed)[0] > _seen(placed)[1:].max(), _seen(turned)[0] > _seen(turned)[1]]),
        f"centre, mixed, wall: {_both_ways(placed)}; horizontal, vertical: {_both_ways(turned)}",
    )


@Claim(
    "C4.58",
    ("fig43",),
    "The tunnel widens the pulse.",
    "at both distances and frequencies, the rms width near the peak exceeds that of the pulse sent",
    cause="one mode is left, and it tilts the spectrum",
)
def widened(run: Evidence) -> Finding:
    data = run["tunnel_delay_frequencies"]
    spread = data.spread.sel(measure="peak")
    return Finding(
        true(spread > data.sent_spread),
        f"{spread.min():.1f} to {spread.max():.1f} ns, from {data.sent_spread:.2f} ns",
        float(spread.min()),
    )


@Claim(
    "C4.59",
    ("fig41",),
    "The modes describe a wideband pulse as well as the rays from which they are derived.",
    "peak within 1 dB, and rms width above the threshold within 10 %",
    errata=("E4.5",),
    cause="near the transmitter, Eq 112 misjudges the loss of steep modes",
)
def wideband(run: Evidence) -> Finding:
    data = run["tunnel_subway"]
    peaks = data.power.max("delay")
    gap = abs(float(peaks[0] - peaks[1]))
    return Finding(
        all_of(at_most(gap, 1), near(data.spread[0], data.spread[1], 0.1)),
        f"modes, rays: peaks of {listed(peaks)} dBm; spreads of {listed(data.spread, 2)} ns",
        gap,
    )
