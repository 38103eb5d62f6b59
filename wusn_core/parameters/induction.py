"""Parameters of chapter 3."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from wusn_core.errors import InputError
from wusn_core.parameters.base import (
    Column,
    PowerDbm,
    Section,
    WaterFraction,
    assumed,
    fitted,
    model,
    setting,
    stated,
    subsection,
)
from wusn_core.parameters.coil_cautions import (
    REAL_KEYS,
    changed,
    resonance_cautions,
    shape_cautions,
)
from wusn_core.parameters.soil import band_cautions

if TYPE_CHECKING:
    from wusn_core.parameters.config import Config

Distance = Annotated[float, Field(ge=0.1, le=10_000)]
Radius = Annotated[float, Field(ge=0.005, le=5)]
Turns = Annotated[int, Field(ge=1, le=1000)]
WireResistance = Annotated[float, Field(ge=1e-5, le=10)]
Density = Annotated[float, Field(ge=1e-5, le=1)]
MAX_HOPS = 2000
MAX_REAL_RELAYS = 100  # all pairs couple, so the work grows with the square or cube of the count
MAX_REAL_RESPONSE_COILS = 20


class InductionSection(Section):
    """The ordinary link and the waveguide."""

    frequency_hz: float = stated(10e6, "Carrier frequency.", "section 3.2.2", ge=1e4, le=1e9)
    coil_radius_m: Radius = stated(0.15, "Radius of every coil.", "section 3.2.2")
    turns: Turns = stated(5, "Turns per coil in Figs 24-32.", "section 3.2.2")
    wire_resistance_ohm_per_m: WireResistance = stated(0.01, "The wire's R0.", "section 3.2.2")
    tx_power_dbm: PowerDbm = stated(10, "Transmit power in Figs 25 and 29.", "section 3.2.2.2")
    low_noise_dbm: PowerDbm = stated(-103, "Measured noise level.", "section 3.2.2.2")
    high_noise_dbm: PowerDbm = stated(-83, "Raised noise level.", "section 3.2.2.2")
    range_ber: float = assumed(
        1e-3,
        "Bit error rate that defines a range.",
        "no level is given",
        alternatives=[
            (1e-2, "where a curve visibly leaves zero on a linear axis"),
            (1e-5, "a usual target for uncoded data"),
        ],
        ge=1e-12,
        le=0.4,
    )
    em_frequency_hz: float = stated(
        300e6, "Frequency of the radio link compared.", "section 3.2.2", ge=1e7, le=1e10
    )
    em_water_fractions: tuple[WaterFraction, ...] = stated(
        (0.01, 0.05, 0.25), "Soils of Figs 24-25.", "section 3.2.2", min_length=1, max_length=5
    )
    em_reference_water_fraction: WaterFraction = stated(
        0.05, "Soil of Figs 28-29.", "section 3.3.3.1"
    )
    link_distance_m: float = setting(12, "Longest link in Figs 24-25.", ge=1, le=1000)
    response_distances_m: tuple[Distance, ...] = setting(
        (1, 2, 5, 10), "Links of Fig 26.", "the text lists none", min_length=1, max_length=6
    )
    spacing_m: Distance = stated(5, "Distance between relay coils.", "section 3.3.3.1")
    close_spacing_m: Distance = stated(4, "The closer spacing of Figs 28-30.", "section 3.3.3.3")
    low_resistance_ratio: float = stated(
        0.5, "R0 of the low-resistance coil over the normal.", "section 3.3.3.1", ge=0.01, lt=1
    )
    waveguide_length_m: Distance = setting(500, "Longest waveguide in Figs 28-29.")
    response_coils: int = stated(
        7, "Coils in Figs 30 and 32, both ends included.", "section 3.3.3.3", ge=2, le=100
    )
    deviation_fractions: tuple[Annotated[float, Field(ge=0, le=0.5)], ...] = stated(
        (0, 0.05, 0.1, 0.2),
        "Standard deviations of a relay's position over the spacing.",
        "section 3.3.3.4",
        min_length=1,
        max_length=6,
    )
    deviation_length_m: Distance = setting(250, "Longest waveguide in Fig 31.")
    trials: int = setting(100, "Draws in Figs 31-32.", "100 in section 3.3.3.4", ge=1, le=5000)
    fitted_wire_resistance_ohm_per_m: WireResistance = fitted(
        0.001,
        "R0 that would give about the fit's loss by Eq 93; times the next key, the fit's own R0.",
        "recovers the 250 m range of section 3.3.3",
    )
    fitted_resistance_factor: float = fitted(
        3.183,
        "Raises that R0 for the fit, which has the π-fold coupling of Eq 104 as printed.",
        "gives the stated R0 over π, which recovers all five numbers of section 3.3.3",
        ge=0.1,
        le=10,
    )
    coil_model: Literal["ideal", "real"] = model(
        "ideal", "The thesis's ideal coils, or real copper coils buried in conducting soil."
    )
    wire_diameter_m: float = model(
        0.00145, "Diameter of a real coil's wire.", "copper of 0.01 ohm/m", ge=1e-5, le=0.05
    )
    pitch_m: float = model(
        0.0029, "Distance between a real coil's turns.", "two wire diameters", ge=1e-5, le=0.5
    )
    depth_m: float = model(
        0.5, "Depth of real coils, and of the exact radio link.", "as in chapter 2", ge=0.01, le=100
    )
    soil_conductivity_s_per_m: float = model(
        0.01, "Conductivity of the soil around real coils.", "a moist soil", ge=0, le=5
    )
    soil_permittivity: float = model(
        10, "Relative permittivity of the soil around real coils.", "a moist soil", ge=1, le=81
    )

    def review(self, config: Config) -> Iterable[str]:
        if self.close_spacing_m >= self.spacing_m:
            raise InputError(
                f"mi.close_spacing_m = {self.close_spacing_m:g} must be below mi.spacing_m = "
                f"{self.spacing_m:g}. Try {0.8 * self.spacing_m:g}."
            )
        for key, spacing, most in (
            ("waveguide_length_m", self.close_spacing_m, MAX_HOPS),
            ("deviation_length_m", self.spacing_m, MAX_HOPS // 4),
        ):
            if not self.spacing_m <= getattr(self, key) <= most * spacing:
                raise InputError(
                    f"mi.{key} = {getattr(self, key):g} must be from one mi.spacing_m "
                    f"({self.spacing_m:g}) to the limit of {most} hops ({most * spacing:g})."
                )
        yield from band_cautions(
            "mi.em_frequency_hz", self.em_frequency_hz, config.soil.permittivity_model
        )
        if not self.wire_diameter_m <= min(self.pitch_m, self.coil_radius_m):
            raise InputError(
                f"mi.wire_diameter_m = {self.wire_diameter_m:g} must be at most mi.pitch_m = "
                f"{self.pitch_m:g} and mi.coil_radius_m = {self.coil_radius_m:g}."
            )
        review = self._review_real if self.coil_model == "real" else self._review_ideal
        yield from review(config)
        yield from resonance_cautions(self, config.deployment)

    def _review_real(self, config: Config) -> Iterable[str]:
        deployment, longest = config.deployment, (MAX_REAL_RELAYS + 1) * self.spacing_m
        for key, value, most in (
            ("mi.deviation_length_m", self.deviation_length_m, longest),
            ("mi.response_coils", self.response_coils, MAX_REAL_RESPONSE_COILS),
            ("deployment.relay_counts", max(deployment.relay_counts), MAX_REAL_RELAYS),
        ):
            if value > most:
                raise InputError(f"With mi.coil_model real, {key} may be {most:g}, not {value:g}.")
        for key in changed(self, "wire_resistance_ohm_per_m"):
            yield f"mi.{key} sets only ideal coils. Real ones take mi.wire_diameter_m."
        if changed(deployment, "max_relays") and deployment.max_relays > MAX_REAL_RELAYS:
            yield f"deployment.max_relays is held to {MAX_REAL_RELAYS} with mi.coil_model real."
        refitted = changed(self, "fitted_wire_resistance_ohm_per_m", "fitted_resistance_factor")
        if refitted or deployment.fit != TableFitSection():
            yield (
                "The keys mi.fitted_... and deployment.fit have no effect with mi.coil_model real: "
                "the fits are of ideal coils."
            )
        yield from shape_cautions(self, deployment)

    def _review_ideal(self, config: Config) -> Iterable[str]:
        unused = changed(self, *REAL_KEYS)
        if "depth_m" in unused and config.radio.propagation == "exact":
            unused.remove("depth_m")
        if unused:
            yield (
                f"{', '.join(f'mi.{key}' for key in unused)}: for coil_link only, while "
                "mi.coil_model is ideal. Set it to real for the thesis's figures."
            )
        if self.close_spacing_m < 5 * self.coil_radius_m:
            yield (
                f"mi.close_spacing_m = {self.close_spacing_m:g} is under five times "
                f"mi.coil_radius_m = {self.coil_radius_m:g}: Eq 93 overstates the coupling."
            )


class TableFitSection(Section):
    """The changes that recover Table 1. A fit, not a derivation."""

    turns: Turns = fitted(5, "Turns per coil.", "as in section 3.2, not 3.4")
    coil_radius_m: Radius = fitted(0.2, "Coil radius.", "fitted to Table 1")
    budget_db: float = fitted(57, "Link budget.", "fitted to Table 1", ge=10, le=300)
    extra_hops: int = fitted(
        1, "Hops added at the same spacing.", "an off-by-one in Eq 101", ge=0, le=5
    )


class DeploymentSection(Section):
    """Relay counts for links and for whole networks."""

    turns: Turns = stated(20, "Turns per coil.", "section 3.4.1")
    tx_power_dbm: PowerDbm = stated(4, "Transmit power.", "section 3.4.1")
    threshold_dbm: PowerDbm = stated(-80, "Least power received correctly.", "section 3.4.1")
    bandwidth_hz: float = stated(
        1000, "Bandwidth; Eq 105 is taken at the band's edge.", "section 3.4.1", ge=0, le=1e6
    )
    relay_counts: tuple[Annotated[int, Field(ge=0, le=1000)], ...] = setting(
        (0, 1, 2, 3, 4, 5, 10, 20), "Rows of Table 1.", min_length=1, max_length=12
    )
    max_relays: int = setting(
        1500,
        f"Most relays on one link or star; real coils stop at {MAX_REAL_RELAYS}.",
        ge=1,
        le=20_000,
    )
    sensors: int = stated(100, "Sensors in a network.", "section 3.4.3", ge=4, le=2000)
    density_range_per_m2: tuple[Density, Density] = assumed(
        (0.001, 0.01),
        "Sensor densities of Fig 36.",
        "ends at the density of Fig 37",
        alternatives=[((0.005, 0.02), "the density of Fig 37 in the middle, not at the end")],
    )
    layouts: int = setting(40, "Random layouts averaged in Fig 36b.", ge=1, le=1000)
    map_density_per_m2: Density = stated(0.01, "Sensor density of Fig 37.", "caption of Fig 37")
    sensors_file: str | None = setting(
        None, "Your own sensors for Fig 37: a table, workbook, GeoJSON, GPX or KML."
    )
    sensors_decimal: Literal["point", "comma"] | None = setting(
        None, "The decimal mark of that file, where it is ambiguous."
    )
    fit: TableFitSection = subsection(TableFitSection, "The table-fit reading.")
    sensors_x_column: Column | None = setting(
        None, "The column of x in `sensors_file`: its header, or its place from 1."
    )
    sensors_y_column: Column | None = setting(
        None, "The column of y in `sensors_file`: its header, or its place from 1."
    )

    def review(self, config: Config) -> Iterable[str]:
        if max(self.relay_counts) > self.max_relays:
            raise InputError(
                f"deployment.relay_counts has {max(self.relay_counts)}, above "
                f"deployment.max_relays = {self.max_relays}. Raise the latter."
            )
        if self.tx_power_dbm - self.threshold_dbm < 10:
            raise InputError(
                f"deployment.tx_power_dbm = {self.tx_power_dbm:g} must be at least 10 dB above "
                f"deployment.threshold_dbm = {self.threshold_dbm:g}: touching coils lose 6 dB."
            )
        return ()
