"""Parameters of the soil."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from operator import attrgetter
from typing import TYPE_CHECKING, Any, Literal

from pydantic import field_validator

from wusn_core.errors import InputError
from wusn_core.parameters.base import Fraction, Section, model, setting, stated, walk
from wusn_core.soil.texture import (
    BANDS_HZ,
    MIRONOV_MOST_CLAY,
    TEXTURE_KEYS,
    TEXTURES,
    Soil,
    Texture,
    band_name,
    texture_name,
)

if TYPE_CHECKING:
    from wusn_core.parameters.config import Config

_WHERE = "sections 2.3.4 and 3.2.2"


class SoilSection(Section):
    """Texture and density; each study sets its own water content. The models take it as it is."""

    sand_fraction: Fraction = stated(0.5, "Mass fraction of sand.", _WHERE)
    clay_fraction: Fraction = stated(0.15, "Mass fraction of clay.", _WHERE)
    bulk_density_g_cm3: float = stated(1.5, "Dry bulk density.", _WHERE, ge=0.5, le=2.5)
    particle_density_g_cm3: float = stated(2.66, "Density of the solids.", _WHERE, ge=1.5, le=4)
    texture: Texture | None = setting(
        None,
        "A USDA class such as silt loam, which stands for sand, clay and bulk density.",
        "typical values from Saxton and Rawls (2006); numbers given with it or after it win",
    )
    permittivity_model: Literal["peplinski", "mironov"] = model(
        "peplinski", "The thesis's model of the soil's permittivity, or Mironov's."
    )

    @field_validator("texture", mode="before")
    @classmethod
    def _usda_class(cls, texture: Any) -> Any:
        return None if str(texture).casefold() == "none" else texture_name(texture)

    def review(self, config: Config) -> Iterable[str]:
        try:
            soil = Soil.like(self)
        except InputError as error:
            message = str(error)
            for name in (*TEXTURE_KEYS, "particle_density_g_cm3", "permittivity_model"):
                message = message.replace(name, f"soil.{name}")
            raise InputError(message) from None
        return [*self._without_effect(), *_overfull(config, float(soil.porosity))]

    def _without_effect(self) -> Iterator[str]:
        sand, clay, _ = THESIS_TEXTURE.values()
        if self.texture:
            typical_sand, typical_clay, _ = TEXTURES[self.texture]
            kept = self.clay_fraction == typical_clay != clay
            if self.sand_fraction != typical_sand and not kept:
                yield (
                    f"soil.sand_fraction = {self.sand_fraction:g} and soil.clay_fraction = "
                    f"{self.clay_fraction:g} are used, though soil.texture = {self.texture} has "
                    f"{typical_sand:g} and {typical_clay:g}. Remove the numbers to get that class."
                )
        if self.permittivity_model != "mironov":
            return
        if self.clay_fraction > MIRONOV_MOST_CLAY:
            yield (
                f"soil.clay_fraction = {self.clay_fraction:g} is above {MIRONOV_MOST_CLAY:g}, the "
                "most in the soils of Mironov's fit: losses in soil are extrapolated."
            )
        if not self.texture and self.clay_fraction == clay and self.sand_fraction != sand:
            yield "soil.sand_fraction has no effect: Mironov's model reads only soil.clay_fraction."


THESIS_TEXTURE = {key: SoilSection.model_fields[key].default for key in TEXTURE_KEYS}


@cache
def _water_keys(kind: type[Config]) -> list[str]:
    return [key for key, _, _ in walk(kind()) if "water_fraction" in key]


def _overfull(config: Config, porosity: float) -> Iterator[str]:
    """A warning that names every water content, in any section, that the pores cannot hold."""
    waters = {key: attrgetter(key)(config) for key in _water_keys(type(config))}
    keys = [k for k, v in waters.items() if (max(v) if isinstance(v, tuple) else v) > porosity]
    if keys:
        yield (
            f"{', '.join(keys)} {'exceed' if keys[1:] else 'exceeds'} the soil's pores, which are "
            f"{porosity:.2f} of its volume (1 − soil.bulk_density_g_cm3 / "
            "soil.particle_density_g_cm3): no such soil holds that much water."
        )


def band_cautions(key: str, frequency_hz: float, model: str = "peplinski") -> list[str]:
    """A warning if a soil model is asked for a frequency outside its fitted band."""
    covering = [name for name, (low, high) in BANDS_HZ.items() if low <= frequency_hz <= high]
    if model in covering:
        return []
    other = f" soil.permittivity_model: {covering[0]} covers it." if covering else ""
    return [
        f"{key} = {frequency_hz:g} is outside {band_name(model)}, where the {model.title()} soil "
        f"model was fitted: losses in soil are extrapolated.{other}"
    ]
