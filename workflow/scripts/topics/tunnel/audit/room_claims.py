"""Claims on room-and-pillar mines (section 4.2.4.2), judged without the assumed shadowing."""

from itertools import pairwise

import numpy as np

from workflow.scripts.audit.definitions import Claim, Evidence, Finding
from workflow.scripts.audit.verdicts import all_of, at_most, true
from workflow.scripts.topics.tunnel.audit.windows import (
    SIMILAR_DB,
    both_carriers,
    listed,
    mean_db,
    trend,
)

EDGES_M = (50, 150, 300, 500)
FAR_M = EDGES_M[-2:]


@Claim(
    "C4.13",
    ("fig47",),
    "In a room, frequency makes no significant difference to the received power.",
    "mean power without pillars within 3 dB over 50-150, 150-300 and 300-500 m",
    cause="the lowest modes beat at a period that follows the frequency, and an antenna's "
    "aperture shrinks with it",
)
def frequency(run: Evidence) -> Finding:
    lower, higher = both_carriers(run["room_frequencies"])
    gaps = np.abs(
        [mean_db(lower.power, *part) - mean_db(higher.power, *part) for part in pairwise(EDGES_M)]
    )
    return Finding(at_most(gaps, SIMILAR_DB), f"{listed(gaps)} dB", float(gaps.max()))


@Claim(
    "C4.55",
    ("fig47",),
    "In a room, power falls faster near the transmitter than far from it, and is lower than in a "
    "tunnel.",
    "without pillars, a steeper trend to 150 m than beyond, and less mean power over 300-500 m "
    "than between side walls",
    cause="side walls this close absorb more than the room loses by spreading",
)
def spreading(run: Evidence) -> Finding:
    gain = run["room_variations"].gain.sel(change="unchanged")
    first, then = (trend(gain.sel(space="room"), *part)[0] for part in ((0, 150), (150, 500)))
    room, tunnel = mean_db(gain, *FAR_M).values
    return Finding(
        all_of(true(first > then), true(room < tunnel)),
        f"falls {first:.0f} then {then:.0f} dB/km; gain {room:.1f} against {tunnel:.1f} dB",
        tunnel - room,
    )


@Claim(
    "C4.56",
    ("fig47",),
    "In a room, a higher frequency keeps more modes alive far from the transmitter.",
    "the first mode has a smaller share of the power at the longest distance",
    cause="only the first mode is left at either frequency",
)
def surviving_modes(run: Evidence) -> Finding:
    lower, higher = (
        100 * 10 ** (float((case.mode_power.sel(n=1) - case.guided_power)[-1]) / 10)
        for case in both_carriers(run["room_frequencies"])
    )
    return Finding(true(higher < lower), f"{higher:.1f} against {lower:.1f} %", higher)


@Claim(
    "C4.57",
    ("fig47",),
    "Height, antenna position, polarisation and the rock matter much less in a room than in a "
    "tunnel.",
    "without pillars, each changes the mean power over 300-500 m by at most half as much as "
    "between side walls",
    cause="roof and floor act on a mode in the same way with or without side walls",
)
def sensitivity(run: Evidence) -> Finding:
    mean = mean_db(run["room_variations"].gain, *FAR_M)
    effects = abs(mean.drop_sel(change="unchanged") - mean.sel(change="unchanged", drop=True))
    text = "; ".join(
        f"{name} {room:.1f} against {tunnel:.1f} dB"
        for name, (room, tunnel) in zip(effects.change.values, effects.values, strict=True)
    )
    return Finding(at_most(effects.sel(space="room"), effects.sel(space="tunnel") / 2), text)
