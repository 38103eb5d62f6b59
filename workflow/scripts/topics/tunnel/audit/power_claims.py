"""Claims on received power in empty tunnels (sections 4.2.3 and 4.2.4.1)."""

import numpy as np

from workflow.scripts.audit.definitions import Claim, Evidence, Finding
from workflow.scripts.audit.verdicts import all_of, at_least, at_most, near, true
from workflow.scripts.topics.tunnel import models
from workflow.scripts.topics.tunnel.audit.windows import (
    SIMILAR_DB,
    both_carriers,
    listed,
    mean_db,
    stretch,
    trend,
)
from workflow.scripts.topics.tunnel.datasets.grids import DB_PER_KM
from workflow.scripts.topics.tunnel.figures.axes import carrier, each_case, size
from wusn_core.tunnel.geometry import POLARISATIONS, Polarisation, Tunnel
from wusn_core.tunnel.modes import propagating_modes

UNAVAILABLE = "the measurements are others' and are not available; figures.overlays can add them"
MIDDLE_M = (100, 1000)

MEASURED = (
    Claim(
        "C4.24",
        ("fig40",),
        "The model agrees with measurements at 450 and 900 MHz in a road tunnel.",
        "needs the measured curves",
        cause=UNAVAILABLE,
    ),
    Claim(
        "C4.25",
        ("fig40",),
        "The model agrees with measurements at 900 MHz in a room-and-pillar mine.",
        "needs the measured curve",
        cause=UNAVAILABLE,
    ),
    Claim(
        "C4.26",
        ("fig41",),
        "The model agrees with a measured delay profile in shape, spread and strength.",
        "needs the measured profile",
        cause=UNAVAILABLE,
    ),
)


@Claim(
    "C4.1",
    ("fig40",),
    "The sum of modes is the sum of rays in another form.",
    "median gap under 1 dB from 100 m on: to 2000 m in the tunnel, to 500 m in the room",
    errata=("E4.1", "E4.2", "E4.6"),
    cause="Eq 112 needs many wavelengths between the walls, and the ray sum has a floor",
)
def modes_are_rays(run: Evidence) -> Finding:
    road, room = (
        abs(stretch(run[name].ray_gap, 100, end)).median("ray_distance")
        for name, end in (("tunnel_road", 2000), ("room_survey", 500))
    )
    worst = float(max(road.max(), room.max()))
    text = f"tunnel {listed(road, 2)} dB; room {listed(room, 2)} dB"
    return Finding(at_most(worst, 1), text, worst)


@Claim(
    "C4.2",
    ("fig40",),
    "In the road tunnel, the higher frequency decays more slowly.",
    "EH11's attenuation falls as the square of the frequency, within 5 %",
    cause="the walls' conductivity makes their loss depend on frequency",
)
def road_decay(run: Evidence) -> Finding:
    lower, higher = both_carriers(run["tunnel_road"])
    ratio = float(lower.attenuation / higher.attenuation)
    return Finding(
        near(ratio, (higher.frequency / lower.frequency) ** 2, 0.05),
        f"{lower.attenuation:.1f} against {higher.attenuation:.1f} dB/km",
        ratio,
    )


@Claim(
    "C4.3",
    ("fig42",),
    "A higher frequency is attenuated less, and its fast-fading near region is longer.",
    "EH11 is attenuated less, and comes to carry half the power later",
)
def frequency(run: Evidence) -> Finding:
    data = run["tunnel_frequencies"]
    lower, higher = both_carriers(data)
    return Finding(
        true([higher.attenuation < lower.attenuation, higher.near_region > lower.near_region]),
        f"{listed(data.attenuation, 2)} dB/km; near regions of {listed(data.near_region, 0)} m",
        float(higher.attenuation),
    )


@Claim(
    "C4.4",
    ("fig42",),
    "Frequency hardly changes how the transmitter shares its power among the modes.",
    "shares among the excited modes with m, n ≤ 3 within 5 %",
    cause="some of these modes are near cutoff",
)
def initial_shares(run: Evidence) -> Finding:
    powers = [
        10 ** (case.mode_power.isel(along=0, m=slice(3), n=slice(3)).fillna(-np.inf) / 10)
        for case in both_carriers(run["tunnel_frequencies"])
    ]
    lower, higher = (power.values / float(power.sum()) for power in powers)
    change = float(np.max(np.abs(lower[higher > 0] / higher[higher > 0] - 1)))
    return Finding(at_most(change, 0.05), f"largest change {100 * change:.1f} %", change)


@Claim(
    "C4.9",
    ("fig45",),
    "With both antennas at the centre, the signal is strongest and steadiest.",
    "over 100-1000 m, 3 dB more mean power than with an antenna by the wall, and the least "
    "standard deviation",
    cause="modes of low order beat against each other",
)
def centre(run: Evidence) -> Finding:
    power = run["tunnel_antennas"].power.sel(
        case=["centre to centre", "centre to wall", "wall to wall"]
    )
    mean, deviation = mean_db(power, *MIDDLE_M), stretch(power, *MIDDLE_M).std("distance")
    lead = float(mean[0] - mean[1:].max())
    return Finding(
        all_of(at_least(lead, SIMILAR_DB), true(deviation[0] < deviation[1:].min())),
        f"{mean[0]:.1f} against {listed(mean[1:])} dBm; deviation {deviation[0]:.1f} against "
        f"{listed(deviation[1:])} dB",
        lead,
    )


@Claim(
    "C4.10",
    ("fig45",),
    "In a wide, low tunnel, horizontal polarisation is attenuated much less than vertical.",
    "EH11's attenuation is under half",
    cause="the tunnel is not flat enough",
)
def polarisation(run: Evidence) -> Finding:
    horizontal, vertical = each_case(run["tunnel_antennas"].sel(case=list(POLARISATIONS)))
    if horizontal.width <= horizontal.height:
        raise LookupError("the tunnel is not wide and low")
    ratio = float(vertical.attenuation / horizontal.attenuation)
    text = f"{horizontal.attenuation:.1f} against {vertical.attenuation:.1f} dB/km"
    return Finding(at_least(ratio, 2), f"{text} in {size(vertical)}", ratio)


@Claim(
    "C4.12",
    ("fig42",),
    "The walls' permittivity, from 5 to 10, hardly changes the received power.",
    "mean power over 1500-2000 m within 3 dB, at both frequencies and in both polarisations",
    cause="the loss to the walls that face the field grows as ε/√(ε−1), and outweighs the falling "
    "loss to the other two",
)
def permittivity(run: Evidence) -> Finding:
    data = run["tunnel_walls"]
    mean = mean_db(data.power, 1500, 2000).values.reshape(2, len(POLARISATIONS), 2)
    change = np.abs(mean[..., 1] - mean[..., 0])
    text = "; ".join(
        f"{carrier(hertz)}: horizontal {row[0]:.1f} dB, vertical {row[1]:.1f} dB"
        for hertz, row in zip(data.frequency[[0, -1]], change, strict=True)
    )
    return Finding(at_most(change, SIMILAR_DB), text, float(change.max()))


@Claim(
    "C4.27",
    ("fig42",),
    "Power falls fast and fluctuates rapidly near the transmitter, and gently far from it.",
    "a steeper trend and more minima in the first quarter of the distance than in the last",
    cause="a few modes still beat far from the transmitter",
)
def two_regions(run: Evidence) -> Finding:
    verdicts, texts = [], []
    for case in each_case(run["tunnel_frequencies"]):
        end = float(case.distance[-1])
        quarters = ((0, end / 4), (3 * end / 4, end))
        slopes = [trend(case.power, *quarter)[0] for quarter in quarters]
        steps = [np.sign(np.diff(stretch(case.power, *quarter))) for quarter in quarters]
        fades = [int(np.sum(np.diff(step) > 0)) for step in steps]
        verdicts.append(true([slopes[0] > slopes[1], fades[0] > fades[1]]))
        texts.append(
            f"{carrier(case.frequency)}: falls {slopes[0]:.0f} then {slopes[1]:.0f} dB/km, with "
            f"{fades[0]} then {fades[1]} minima"
        )
    return Finding(all_of(*verdicts), "; ".join(texts))


@Claim(
    "C4.51",
    ("fig44",),
    "A larger tunnel attenuates less, and its fast-fading near region is longer.",
    "EH11's attenuation falls with size, and it comes to carry half the power later",
)
def larger_tunnel(run: Evidence) -> Finding:
    data = run["tunnel_delay_sizes"]
    if data.case.size < 2:
        raise LookupError("only one size")
    return Finding(
        true([np.diff(data.attenuation) < 0, np.diff(data.near_region) > 0]),
        f"{listed(data.attenuation)} dB/km; near regions of {listed(data.near_region, 0)} m",
    )


@Claim(
    "C4.52",
    ("fig44", "fig45"),
    "Width matters more under horizontal polarisation, and height under vertical.",
    "1 % more of that side lowers EH11's attenuation more than 1 % more of the other",
    cause="a side's loss grows as its inverse cube, so the shorter side outweighs polarisation",
)
def which_side(run: Evidence) -> Finding:
    case, link = run["tunnel_frequencies"].sel(case="higher"), models.main_link(run.config)

    def loss(name: Polarisation, wider: float, higher: float) -> float:
        tunnel = Tunnel(wider * float(case.width), higher * float(case.height), link.tunnel.wall)
        modes = propagating_modes(tunnel, link.frequency_hz, name, max_orders=(1, 1))
        return DB_PER_KM * float(modes.attenuation[0])

    gains = [
        [100 * (1 - loss(name, *more) / loss(name, 1, 1)) for more in ((1.01, 1), (1, 1.01))]
        for name in POLARISATIONS
    ]
    text = "; ".join(
        f"{name}: {width:.2f} % by width, {height:.2f} % by height"
        for name, (width, height) in zip(POLARISATIONS, gains, strict=True)
    )
    return Finding(true([gains[0][0] > gains[0][1], gains[1][1] > gains[1][0]]), text)


@Claim(
    "C4.53",
    ("fig45",),
    "A transmitter at the centre excites the lowest mode well; one by the wall favours higher "
    "ones.",
    "EH11 starts within 3 dB of the strongest mode with m, n ≤ 8 for the centre only",
    cause="the antenna is not near enough to the wall, or few modes propagate",
)
def excitation(run: Evidence) -> Finding:
    data = run["tunnel_antennas"].sel(case=["centre to centre", "wall to centre"])
    start = data.mode_power.isel(along=0, m=slice(8), n=slice(8))
    at_centre, by_wall = (start.max(["m", "n"]) - start.sel(m=1, n=1)).values
    return Finding(
        true([at_centre < SIMILAR_DB, by_wall > SIMILAR_DB]),
        f"EH11 is {at_centre:.1f} dB under the strongest at the centre, {by_wall:.1f} dB by the "
        f"wall",
        by_wall,
    )


@Claim(
    "C4.54",
    ("fig45",),
    "With the transmitter by the wall, the receiver's position matters less.",
    "moving the receiver changes the mean power over 100-1000 m less than with a central "
    "transmitter",
    cause="two antennas by the same wall share the same strong modes",
)
def receiver_position(run: Evidence) -> Finding:
    mean = mean_db(run["tunnel_antennas"].power.isel(case=slice(4)), *MIDDLE_M)
    at_centre, by_wall = (
        abs(float(mean.sel(case=f"{start} to centre") - mean.sel(case=f"{start} to wall")))
        for start in ("centre", "wall")
    )
    return Finding(true(by_wall < at_centre), f"{by_wall:.1f} against {at_centre:.1f} dB", by_wall)
