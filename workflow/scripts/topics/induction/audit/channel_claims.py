"""Claims on the link and the waveguide (sections 3.2-3.3)."""

import numpy as np
import xarray as xr

from workflow.scripts.audit.definitions import Claim, Evidence, Finding
from workflow.scripts.audit.verdicts import all_of, at_least, at_most, near, true
from wusn_core.curves import first_crossing, last_crossing

PROSE = 0.25  # the tolerance on a number that the text gives rounded
BOTH = ("corrected", "fitted")
DRY, MOIST, WET = (f"EM, {percent} % water" for percent in (1, 5, 25))
NO_LEVEL = "the thesis does not say which error rate defines a range"
WAVEGUIDE = ("E3.5", "E3.7")
WEAK = "the stated coils couple too weakly"


def _mi_minus_radio(run: Evidence, link: str) -> xr.DataArray:
    return run["mi_link"].loss - run["mi_link_radio"].loss.sel(link=link)


@Claim(
    "C3.1",
    ("fig24",),
    "Eq 96 simplifies the circuit's loss.",
    "within 0.1 dB at every distance drawn",
    cause="R is not small against ωL, or the coils are too close",
)
def simple_form(run: Evidence) -> Finding:
    gap = float(abs(run["mi_link"].loss - run["mi_link"].simple_loss).max())
    return Finding(at_most(gap, 0.1), f"largest gap {gap:.2g} dB", gap)


@Claim(
    "C3.2",
    ("fig24",),
    "MI loses less than radio in soil of 5 % water beyond about 3 m.",
    "crossover within 25 %",
    "3 m",
)
def crossover(run: Evidence) -> Finding:
    excess = _mi_minus_radio(run, MOIST)
    distance = last_crossing(excess.distance, excess, 0)
    return Finding(
        all_of(near(distance, 3, PROSE), true(excess[-1] < 0)), f"{distance:.2f} m", distance
    )


@Claim(
    "C3.3",
    ("fig24",),
    "MI beats radio in wet soil everywhere, and in dry soil only far out.",
    "lower loss at every distance for 25 %; one crossover for 1 %",
)
def wet_and_dry(run: Evidence) -> Finding:
    wet, dry = _mi_minus_radio(run, WET), _mi_minus_radio(run, DRY)
    distance = last_crossing(dry.distance, dry, 0)
    return Finding(
        true([(wet < 0).all(), dry[0] > 0, dry[-1] < 0]),
        f"wet: at least {-wet.max():.1f} dB better; dry: beyond {distance:.1f} m",
        distance,
    )


@Claim(
    "C3.4",
    ("fig25",),
    "The MI link reaches about 10 m and radio about 4 m.",
    "both within 25 %, in low noise",
    "10 m; 4 m",
    cause=NO_LEVEL,
)
def link_ranges(run: Evidence) -> Finding:
    mi, radio = run["mi_link_errors"].range.sel(noise="low", link=["MI", MOIST]).values
    return Finding(near([mi, radio], [10, 4], PROSE), f"MI {mi:.1f} m; radio {radio:.2f} m", mi)


@Claim(
    "C3.5",
    ("fig25",),
    "In low noise MI outranges radio in every soil.",
    "longest range of the four",
    cause=f"the margin to dry soil is small, and {NO_LEVEL}",
)
def low_noise_order(run: Evidence) -> Finding:
    mi, *radio = run["mi_link_errors"].range.sel(noise="low", link=["MI", DRY, MOIST, WET]).values
    others = ", ".join(f"{reach:.2f}" for reach in radio)
    return Finding(at_least(mi, radio), f"MI {mi:.2f} m; radio {others} m", mi)


@Claim(
    "C3.6",
    ("fig25",),
    "In high noise the MI range lies between those of wet and dry soil.",
    "wet ≤ MI ≤ dry",
)
def high_noise_order(run: Evidence) -> Finding:
    wet, mi, dry = run["mi_link_errors"].range.sel(noise="high", link=[WET, "MI", DRY]).values
    return Finding(
        at_most([wet, mi], [mi, dry]), f"wet {wet:.1f} m; MI {mi:.1f} m; dry {dry:.1f} m", mi
    )


@Claim(
    "C3.7",
    ("fig26",),
    "The link's bandwidth is about 2 kHz at any distance.",
    "within 25 %, and varying under 1 % with distance",
    "2 kHz",
    errata=("E3.3",),
)
def link_bandwidth(run: Evidence) -> Finding:
    widths = run["mi_link_response"].bandwidth.values
    spread = np.ptp(widths) / widths.mean()
    verdict = all_of(near(widths, 2000, PROSE), at_most(spread, 0.01))
    return Finding(
        verdict, f"{widths.mean():.0f} Hz, varying by {100 * spread:.2f} %", widths.mean()
    )


@Claim("C3.8", ("fig28",), "The tuning capacitor is about 35 pF.", "within 25 %", "35 pF")
def capacitor(run: Evidence) -> Finding:
    picofarads = 1e12 * float(run["mi_link"].capacitance)
    return Finding(near(picofarads, 35, PROSE), f"{picofarads:.1f} pF", picofarads)


@Claim(
    "C3.9",
    ("fig28",),
    "Radio and the ordinary MI link pass 100 dB near 5 m.",
    "both within 25 %",
    "5 m",
    cause="radio passes it sooner, as the thesis's own 4 m range implies",
)
def hundred_db(run: Evidence) -> Finding:
    radio, guide = run["mi_waveguide_radio"], run["mi_waveguide"]
    em, mi = (
        first_crossing(radio.distance, loss, 100) for loss in (radio.loss[0], guide.ordinary_loss)
    )
    return Finding(near([em, mi], 5, PROSE), f"radio {em:.1f} m; MI {mi:.1f} m", mi)


@Claim(
    "C3.10",
    ("fig28",),
    "The waveguide loses under 100 dB over 250 m.",
    "at most 100 dB",
    "under 100 dB",
    BOTH,
    WAVEGUIDE,
    WEAK,
)
def waveguide_loss(run: Evidence) -> Finding:
    guide = run["mi_waveguide"].sel(guide="default").dropna("hops", subset=["length"])
    loss = float(guide.loss.assign_coords(hops=guide.length.values).sel(hops=250.0))
    return Finding(at_most(loss, 100), f"{loss:.1f} dB", loss)


@Claim(
    "C3.11",
    ("fig29",),
    "Even in high noise the waveguide reaches 250 m, 25 times the other links.",
    "at least 250 m less 25 %, and likewise the ratio",
    "250 m; 25 times",
    BOTH,
    WAVEGUIDE,
    WEAK,
)
def waveguide_range(run: Evidence) -> Finding:
    case = run["mi_waveguide_errors"].sel(noise="high")
    reach = float(case.guide_range.sel(guide="default"))
    gain = reach / case.range.values.max()
    return Finding(
        at_least([reach / 250, gain / 25], 1 - PROSE), f"{reach:.0f} m; {gain:.0f} times", reach
    )


@Claim(
    "C3.12",
    ("fig29",),
    "With coils 4 m apart the waveguide reaches 400 m.",
    "within 25 %, in high noise",
    "400 m",
    BOTH,
    WAVEGUIDE,
    WEAK,
)
def close_range(run: Evidence) -> Finding:
    reach = float(run["mi_waveguide_errors"].guide_range.sel(noise="high", guide="close"))
    return Finding(near(reach, 400, PROSE), f"{reach:.0f} m", reach)


@Claim(
    "C3.13",
    ("fig28", "fig30"),
    "Closer coils or thicker wire cut the loss, and closer coils widen the band.",
    "all three orderings",
    readings=BOTH,
)
def orderings(run: Evidence) -> Finding:
    guides = run["mi_waveguide"]
    per_metre = guides.loss.max("hops") / guides.length.max("hops")
    usual, close, thick = per_metre.sel(guide=["default", "close", "low resistance"]).values
    narrow, wide = run["mi_waveguide_response"].bandwidth.sel(guide=["default", "close"]).values
    return Finding(
        true([close < usual, thick < usual, wide > narrow]),
        f"{usual:.2f} dB/m; closer {close:.2f}; thicker {thick:.2f}; band {narrow:.0f} to "
        f"{wide:.0f} Hz",
        usual,
    )


@Claim(
    "C3.14",
    ("fig30",),
    "The waveguide's bandwidth is 1 kHz at 5 m spacing and 2 kHz at 4 m.",
    "both within 25 %",
    "1 kHz; 2 kHz",
    BOTH,
    ("E3.5",),
    WEAK,
)
def waveguide_bandwidth(run: Evidence) -> Finding:
    widths = run["mi_waveguide_response"].bandwidth.sel(guide=["default", "close"]).values
    return Finding(
        near(widths, [1000, 2000], PROSE), "{:.0f} Hz; {:.0f} Hz".format(*widths), widths[0]
    )


@Claim(
    "C3.15",
    ("fig30",),
    "Low-resistance coils make the response ripple.",
    "a dip of over 1 dB between peaks, at either spacing",
    readings=BOTH,
    errata=("E3.5",),
    cause=WEAK,
)
def ripple(run: Evidence) -> Finding:
    dips = run["mi_waveguide_response"].ripple.sel(
        guide=["low resistance", "close, low resistance"]
    )
    return Finding(at_least(dips.max(), 1), f"deepest dip {dips.max():.1f} dB", float(dips.max()))


@Claim(
    "C3.16",
    ("fig31",),
    "Position errors up to 10 % of the spacing are negligible; 20 % is not.",
    "mean extra loss at the far end at most 3 dB for 5 and 10 %, more for 20 %",
    "10 %",
    BOTH,
    cause="a low-loss chain reflects at every uneven gap",
)
def deviation(run: Evidence) -> Finding:
    end = run["mi_deviation"].isel(length=-1).sel(deviation=[0, 0.05, 0.1, 0.2])
    extra, error = (end.loss - end.loss[0]).values[1:], (end.loss_sd / end.trials**0.5).values[1:]
    verdict = all_of(at_most(extra[:2], 3, error[:2]), at_least(extra[2], 3, error[2]))
    return Finding(verdict, "extra loss {:.1f}, {:.1f} and {:.1f} dB".format(*extra), extra[2])


@Claim(
    "C3.17",
    ("fig32",),
    "Position errors of 20 % narrow the band sharply.",
    "mean bandwidth falls by over 25 %",
    readings=BOTH,
    errata=("E3.5",),
    cause="with weak coupling each coil's own resonance sets the band",
)
def deviation_band(run: Evidence) -> Finding:
    guides = run["mi_deviation_response"].sel(deviation=[0, 0.2])
    even, uneven = guides.bandwidth.values
    error = guides.bandwidth_sd[1] / guides.trials**0.5
    return Finding(
        at_most(uneven, 0.75 * even, error), f"from {even:.0f} to {uneven:.0f} Hz", uneven
    )
