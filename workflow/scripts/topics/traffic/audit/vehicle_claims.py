"""Claims on single vehicles and on known fleets (sections 4.3.1, 4.3.2 and 4.3.4.1)."""

import numpy as np

from workflow.scripts.audit.definitions import Claim, Evidence, Finding
from workflow.scripts.audit.verdicts import all_of, at_least, at_most, near, within
from wusn_core.tunnel.truncation import (
    car_in_wide_tunnel,
    share_changing_both,
    truncation_error_db,
)
from workflow.scripts.topics.traffic.models import road_of, thesis_road
from wusn_core.arrays import Floats
from wusn_core.tunnel.screen import screen_matrix

BOTH = ("corrected", "thesis")
SIMILAR_DB = 3.0
ROUGHLY = 0.25
VEHICLE = ("E4.9",)
BEHIND = "over random placements, heard behind the last vehicle"


def _samples(run: Evidence, name: str, road: str, fleet: str) -> Floats:
    """One value for each placement. The claims need vehicles."""
    data = run["traffic_placements"]
    if data.vehicles.sel(fleet="trucks") == 0:
        raise LookupError("no vehicles")
    return data[name].sel(road=road, fleet=fleet).values


def _mean(samples: Floats) -> dict[str, float]:
    """The ``value`` and standard ``error`` for a verdict. Cases share their placements."""
    error = samples.std(ddof=1) / np.sqrt(samples.size) if samples.size > 1 else np.nan
    return {"value": samples.mean(), "error": error}


@Claim(
    "C4.16",
    ("fig52",),
    "In one lane, the loss that trucks add is proportional to their number.",
    f"the ratio of the losses is within 25 % of that of the counts, {BEHIND}",
    readings=BOTH,
    errata=VEHICLE,
)
def loss_by_count(run: Evidence) -> Finding:
    few, many = (_samples(run, "loss", "one_lane", f) for f in ("trucks", "more trucks"))
    counts = run["traffic_placements"].vehicles.sel(fleet=["trucks", "more trucks"]).values
    expected = few * counts[1] / counts[0]
    return Finding(
        all_of(
            at_most(**_mean(many - (1 + ROUGHLY) * expected), limit=0),
            at_least(**_mean(many - (1 - ROUGHLY) * expected), limit=0),
        ),
        f"{few.mean():.1f} dB for {counts[0]}; {many.mean():.1f} dB for {counts[1]}",
        many.mean() / few.mean(),
    )


@Claim(
    "C4.17",
    ("fig52",),
    "In one lane, cars cost far less than as many trucks.",
    f"under a quarter of the trucks' loss in dB, {BEHIND}",
    readings=BOTH,
    errata=VEHICLE,
)
def cars_and_trucks(run: Evidence) -> Finding:
    cars, trucks = (_samples(run, "loss", "one_lane", fleet) for fleet in ("cars", "trucks"))
    return Finding(
        at_most(**_mean(cars - trucks / 4), limit=0),
        f"cars {cars.mean():.1f} dB; trucks {trucks.mean():.1f} dB",
        cars.mean(),
    )


@Claim(
    "C4.18",
    ("fig52",),
    "Where the trucks stand along a one-lane tunnel hardly matters.",
    f"bunching them near the transmitter changes their loss by under 20 %, {BEHIND}",
    readings=BOTH,
    errata=VEHICLE,
)
def axial_place(run: Evidence) -> Finding:
    spread, bunched = (_samples(run, "loss", "one_lane", f) for f in ("trucks", "bunched trucks"))
    return Finding(
        within(**_mean(bunched - spread), target=0, tolerance=0.2 * abs(spread.mean())),
        f"spread out {spread.mean():.1f} dB; bunched {bunched.mean():.1f} dB",
        bunched.mean() - spread.mean(),
    )


@Claim(
    "C4.19",
    ("fig52",),
    "Behind trucks, the two-lane tunnel has less loss and less fading than the one-lane tunnel.",
    f"a smaller loss and a smaller standard deviation of the level, {BEHIND}",
    readings=BOTH,
    cause="more modes survive in the wider tunnel, and they beat",
)
def wider_tunnel(run: Evidence) -> Finding:
    (narrow, wide), (calm, rough) = (
        [_samples(run, name, road, "trucks") for road in ("one_lane", "two_lane")]
        for name in ("loss", "fading")
    )
    return Finding(
        all_of(at_most(**_mean(wide - narrow), limit=0), at_most(**_mean(rough - calm), limit=0)),
        f"loss {wide.mean():.1f} against {narrow.mean():.1f} dB; "
        f"fading {rough.mean():.1f} against {calm.mean():.1f} dB",
        wide.mean(),
    )


@Claim(
    "C4.20",
    ("fig52",),
    "A bend barely changes the attenuation of a vertically polarised signal.",
    "the lowest mode's loss per kilometre is within 25 % of the straight tunnel's",
    errata=("E4.19",),
    cause="the bend presses the lowest mode against the outer wall",
)
def bend_attenuation(run: Evidence) -> Finding:
    straight, curved = run["traffic_fleet"].attenuation.sel(road=["two_lane", "curved"]).values
    if run.config.traffic.polarisation != "vertical":
        raise LookupError("no vertical antennas")
    return Finding(
        near(curved, straight, ROUGHLY),
        f"straight {straight:.1f} dB/km; curved {curved:.1f} dB/km",
        curved,
    )


@Claim(
    "C4.21",
    ("fig52",),
    "Trucks cost about as much in the bend as in the straight two-lane tunnel.",
    f"losses within 3 dB, {BEHIND}",
    readings=BOTH,
    errata=("E4.9", "E4.19"),
)
def trucks_in_bend(run: Evidence) -> Finding:
    straight, curved = (_samples(run, "loss", road, "trucks") for road in ("two_lane", "curved"))
    return Finding(
        within(**_mean(curved - straight), target=0, tolerance=SIMILAR_DB),
        f"straight {straight.mean():.1f} dB; curved {curved.mean():.1f} dB",
        curved.mean() - straight.mean(),
    )


@Claim(
    "C4.29",
    ("fig48",),
    "The lowest mode grazes the walls at about one degree.",
    "both of its angles round to 1° in the two-lane tunnel",
    "1°",
    rests_on=("traffic.frequency_hz", "traffic.two_lane.width_m", "traffic.two_lane.height_m"),
)
def grazing_angle(run: Evidence) -> Finding:
    side, roof = run["traffic_sketch"].grazing.values
    return Finding(within([side, roof], 1, 0.5), f"walls {side:.2f}°; roof {roof:.2f}°", side)


@Claim(
    "C4.30",
    ("fig52", "fig53"),
    "About fifty modes are enough for the received power to converge.",
    "in the empty two-lane tunnel, within 3 dB of the sum of all modes at nine ranges in ten, "
    "from a tenth to a half of its length",
    errata=("E4.4",),
)
def fifty_modes(run: Evidence) -> Finding:
    road = thesis_road(run.config, road_of(run.config, "two_lane"))
    error, count = truncation_error_db(road), road.stretches[0].kept.sum()
    return Finding(at_most(error, SIMILAR_DB), f"{error:.1f} dB with {count} modes", error)


@Claim(
    "C4.61",
    ("fig52",),
    "In one lane, trucks add fading, and more trucks add more.",
    f"the standard deviation of the level rises with each case, {BEHIND}",
    readings=BOTH,
    cause="the depth of fading depends on which modes leave the last few trucks, not on the count",
)
def fading_by_count(run: Evidence) -> Finding:
    none, few, many = (
        _samples(run, "fading", "one_lane", fleet) for fleet in ("empty", "trucks", "more trucks")
    )
    return Finding(
        all_of(at_least(**_mean(few - none), limit=0), at_least(**_mean(many - few), limit=0)),
        f"empty {none.mean():.1f} dB; trucks {few.mean():.1f} dB; more trucks {many.mean():.1f} dB",
        few.mean(),
    )


@Claim(
    "C4.62",
    ("fig49", "fig52"),
    "A vehicle couples a mode only to modes that share one of its two orders (Proposition 1).",
    "under a tenth of the power that a car scatters from the lowest mode changes both orders",
    errata=("E4.10",),
)
def one_order_at_a_time(run: Evidence) -> Finding:
    road, car = car_in_wide_tunnel(run.config)
    grid = road.stretches[0]
    share = share_changing_both(screen_matrix(grid.tunnel, car, *grid.shape), grid.shape)
    return Finding(at_most(share, 10), f"{share:.0f} % changes both", share)
