"""Parameters of drawing."""

from collections.abc import Mapping
from typing import Any, Literal, get_args

from pydantic import Field, field_validator

from wusn_core.parameters.base import Section, setting
from wusn_core.parameters.overlay import Overlay as Overlay
from wusn_core.parameters.overlay import figure_name, panel_label

Format = Literal["pdf", "png", "svg", "eps"]
FORMATS: tuple[Format, ...] = get_args(Format)


class PanelAxes(Section):
    """A panel's limits and scales, in the units of its axis labels. Each may be left out."""

    x: tuple[float, float] | None = Field(None, description="Lower and upper limit of x.")
    y: tuple[float, float] | None = Field(None, description="Lower and upper limit of y.")
    log_x: bool | None = Field(None, description="Whether x is logarithmic.")
    log_y: bool | None = Field(None, description="Whether y is logarithmic.")

    @field_validator("x", "y")
    @classmethod
    def _rising(cls, limits: tuple[float, float] | None) -> tuple[float, float] | None:
        if limits and limits[0] >= limits[1]:
            raise ValueError("list the lower limit first")
        return limits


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
    panels: dict[str, tuple[str, ...]] = setting(
        {}, "The panels to draw, by figure, such as {fig42: [b1]}; by default all."
    )
    axes: dict[str, dict[str, PanelAxes]] = setting(
        {}, "Limits and scales, such as {fig42: {b1: {x: [0, 500], y: [-110, -30], log_x: false}}}."
    )

    @field_validator("panels", "axes", mode="before")
    @classmethod
    def _by_figure(cls, figures: Any) -> Any:
        if not isinstance(figures, Mapping):
            return {} if figures in (None, "all") else figures
        tidy: dict[str, Any] = {}
        for figure, panels in figures.items():
            if isinstance(panels, str):
                panels = None if panels == "all" else panels.replace(",", " ").split()
            if isinstance(panels, Mapping):
                panels = {panel_label(label): axes for label, axes in panels.items()}
            elif isinstance(panels, list | tuple):
                panels = sorted(set(map(panel_label, panels)))
            tidy[figure_name(figure)] = panels
        return {figure: panels for figure, panels in tidy.items() if panels}

    @field_validator("formats")
    @classmethod
    def _in_order(cls, formats: tuple[Format, ...]) -> tuple[Format, ...]:
        return tuple(name for name in FORMATS if name in formats)
