"""Warnings on chapter 3's coils: where the ideal ones mislead, and where the real ones do."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING

from wusn_core.constants import SPEED_OF_LIGHT
from wusn_core.errors import InputError

if TYPE_CHECKING:
    from wusn_core.parameters.config import Config
    from wusn_core.parameters.induction import DeploymentSection, InductionSection

# The keys of `mi` that only real coils use, which are also fields of `BuriedCoil`
REAL_KEYS = (
    "wire_diameter_m",
    "pitch_m",
    "depth_m",
    "soil_conductivity_s_per_m",
    "soil_permittivity",
)
RANGE_KEYS = (
    *REAL_KEYS,
    *("frequency_hz", "coil_radius_m", "turns", "wire_resistance_ohm_per_m", "spacing_m"),
    *("tx_power_dbm", "low_noise_dbm", "range_ber"),
)
DESIGN_KEYS = ("turns", "tx_power_dbm", "threshold_dbm", "bandwidth_hz")
MISLEADING = 2.0  # the factor between two ranges
NEAR_RESONANCE = 0.5  # the carrier over the self-resonance


def changed(section: InductionSection | DeploymentSection, *keys: str) -> list[str]:
    """Those of a section's keys that are off their defaults."""
    fields = type(section).model_fields
    return [key for key in keys if getattr(section, key) != fields[key].default]


def self_resonance_hz(radius_m: float, turns: int) -> float:
    """Roughly where a coil in air resonates by itself: its wire is a quarter wavelength long."""
    return SPEED_OF_LIGHT / (4 * 2 * math.pi * radius_m * turns)


def resonance_cautions(mi: InductionSection, deployment: DeploymentSection) -> Iterator[str]:
    """For real coils, and for ideal ones that are nearer to self-resonance than the thesis's."""
    usual = type(mi).model_fields
    for name, section in (("mi", mi), ("deployment", deployment)):
        resonance = self_resonance_hz(mi.coil_radius_m, section.turns)
        turns = type(section).model_fields["turns"].default
        stated = usual["frequency_hz"].default / self_resonance_hz(
            usual["coil_radius_m"].default, turns
        )
        limit = NEAR_RESONANCE if mi.coil_model == "real" else max(NEAR_RESONANCE, stated)
        if mi.frequency_hz / resonance > limit:
            yield (
                f"mi.frequency_hz = {mi.frequency_hz:g} is "
                f"{'near' if mi.frequency_hz < resonance else 'above'} the self-resonance of a "
                f"coil of {name}.turns = {section.turns} and mi.coil_radius_m = "
                f"{mi.coil_radius_m:g}, about {resonance / 1e6:.2g} MHz in air and lower in soil. "
                "Neither coil model has a coil's own capacitance."
            )


def shape_cautions(mi: InductionSection, deployment: DeploymentSection) -> Iterator[str]:
    """Where a real coil is not the short, wholly buried one that the model takes it for."""
    if mi.depth_m < mi.coil_radius_m:
        yield (
            f"mi.depth_m = {mi.depth_m:g} is under mi.coil_radius_m = {mi.coil_radius_m:g}: the "
            "coils stand out of the ground, but are computed as buried."
        )
    length = max(mi.turns, deployment.turns) * mi.pitch_m
    if length > 2 * mi.coil_radius_m:
        yield (
            f"mi.pitch_m = {mi.pitch_m:g} makes a winding {length:.2g} m long, more than the "
            "coil's diameter: its proximity loss and close coupling are rough."
        )


def range_cautions(config: Config) -> Iterator[str]:
    """The link whose ideal range is furthest from the real one, if a change has made it mislead."""
    mi, deployment = config.mi, config.deployment
    keys = [f"mi.{key}" for key in changed(mi, *RANGE_KEYS)]
    keys += [f"deployment.{key}" for key in changed(deployment, *DESIGN_KEYS)]
    if not keys or mi.coil_model == "real":
        return
    try:
        ranges = _ranges_m(mi, deployment)
    except InputError as error:
        yield f"The ideal coils could not be held against real ones ({', '.join(keys)}). {error}"
        return
    far = {link: _factor(*pair) for link, pair in ranges.items() if _factor(*pair) > MISLEADING}
    if not far:
        return
    usual = _ranges_m(type(mi)(), type(deployment)())
    if worse := [link for link in far if far[link] > _factor(*usual[link]) * (1 + 1e-6)]:
        link = max(worse, key=far.__getitem__)
        ideal, real = (f"{float(f'{reach:.2g}'):g} m" for reach in ranges[link])
        yield (
            f"With {', '.join(keys)} changed, the thesis's ideal coils give {link} a range of "
            f"{ideal}, but copper coils in soil {real}. Set mi.coil_model to real."
        )


def _factor(first: float, second: float) -> float:
    return max(first / second, second / first)


@lru_cache(maxsize=8)
def _ranges_m(
    mi: InductionSection, deployment: DeploymentSection
) -> dict[str, tuple[float, float]]:
    """The ideal and the real range of each link; those of sections 3.2-3.3 are in low noise."""
    from dataclasses import replace

    from wusn_core.induction.buried import BuriedCoil
    from wusn_core.induction.coil import AnyCoil, Coil
    from wusn_core.induction.ranges import ordinary_range_m, pair_range_m, waveguide_range_m
    from wusn_core.induction.signal import required_snr_db

    carrier = mi.frequency_hz
    budget = mi.tx_power_dbm - mi.low_noise_dbm - required_snr_db(mi.range_ber)

    def ranges(coil: AnyCoil) -> dict[str, float]:
        return {
            "the ordinary link": ordinary_range_m(coil, carrier, budget),
            "two tuned coils": pair_range_m(coil, carrier, budget),
            "the waveguide": waveguide_range_m(coil, carrier, budget, mi.spacing_m),
            "Table 1's link without relays": pair_range_m(
                replace(coil, turns=deployment.turns),
                carrier,
                deployment.tx_power_dbm - deployment.threshold_dbm,
                deployment.bandwidth_hz / 2,
            ),
        }

    ideal = ranges(Coil(mi.coil_radius_m, mi.turns, mi.wire_resistance_ohm_per_m))
    real = ranges(BuriedCoil(mi.coil_radius_m, mi.turns, **{k: getattr(mi, k) for k in REAL_KEYS}))
    return {link: (ideal[link], real[link]) for link in ideal}
