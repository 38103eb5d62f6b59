"""A soil's make-up. Free of numpy, so that the configuration can be checked against it."""

from dataclasses import dataclass

from wusn_core.errors import InputError

PEPLINSKI_BAND_HZ = (0.3e9, 1.3e9)


@dataclass(frozen=True)
class Soil:
    """Mass fractions of sand and clay, and densities in g/cm³ as Peplinski's fits take them."""

    sand_fraction: float
    clay_fraction: float
    bulk_density_g_cm3: float
    particle_density_g_cm3: float

    def __post_init__(self) -> None:
        texture = (
            f"sand_fraction = {self.sand_fraction:g} and clay_fraction = {self.clay_fraction:g}"
        )
        total = self.sand_fraction + self.clay_fraction
        if min(self.sand_fraction, self.clay_fraction) < 0 or total > 1 + 1e-12:
            raise InputError(
                f"{texture} add up to {total:g}: both must be fractions whose sum is at most 1. "
                "Lower one of them; the rest of the soil is silt."
            )
        if not 0 < self.bulk_density_g_cm3 < self.particle_density_g_cm3:
            raise InputError(
                f"bulk_density_g_cm3 = {self.bulk_density_g_cm3:g} must be above 0 and below "
                f"particle_density_g_cm3 = {self.particle_density_g_cm3:g}. Soils have 1.1-1.8."
            )
        if self.conductivity_s_per_m < 0:
            most = self.sand_fraction + self.conductivity_s_per_m / 0.4111
            raise InputError(
                f"{texture} give a negative conductivity ({self.conductivity_s_per_m:.3f} S/m) in "
                f"Peplinski's fit, which would amplify the wave. At this clay and bulk density, "
                f"keep sand_fraction below {int(most * 100) / 100:g}."
            )

    @property
    def conductivity_s_per_m(self) -> float:
        """Effective conductivity: the 0.3-1.3 GHz fit of Peplinski, Ulaby and Dobson (1995)."""
        return (
            0.0467
            + 0.2204 * self.bulk_density_g_cm3
            - 0.4111 * self.sand_fraction
            + 0.6614 * self.clay_fraction
        )
