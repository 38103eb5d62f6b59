"""Parameters of drawing."""

from typing import Literal, get_args

from pydantic import field_validator

from wusn_core.parameters.base import Section, setting
from wusn_core.parameters.overlay import Overlay as Overlay

Format = Literal["pdf", "png", "svg", "eps"]
FORMATS: tuple[Format, ...] = get_args(Format)


class FiguresSection(Section):
    """How figures are drawn and saved."""

    formats: tuple[Format, ...] = setting(
        ("pdf", "png"), "File formats.", min_length=1, max_length=4
    )
    dpi: int = setting(200, "Resolution of PNG files.", ge=30, le=600)
    style: Literal["thesis", "ieee", "slides"] = setting("thesis", "Page width, type and lines.")
    ieee_width: Literal["auto", "single", "double"] = setting(
        "auto", "Column width of the ieee style; auto is single for one column of panels."
    )
    overlays: tuple[Overlay, ...] = setting(
        (), "Your own data on computed panels; see docs/own-data.md.", max_length=100
    )

    @field_validator("formats")
    @classmethod
    def _in_order(cls, formats: tuple[Format, ...]) -> tuple[Format, ...]:
        return tuple(name for name in FORMATS if name in formats)
