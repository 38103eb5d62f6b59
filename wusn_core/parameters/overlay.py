"""A user's own data on a figure."""

import re
from typing import Literal

from pydantic import Field, field_validator

from wusn_core.parameters.base import Column, Section


def figure_name(figure: object) -> str:
    """A figure as people type it (2, "Fig. 2") as its target, "fig02"."""
    name = str(figure).strip().lower()
    number = name.removeprefix("fig").strip(". ")
    return f"fig{int(number):02d}" if number.isdecimal() else name


def panel_label(label: object) -> str:
    """A panel as people type it, "(B1)", as its label."""
    return str(label).strip("() ").lower()


class Overlay(Section):
    """A user's table of x and y, drawn on one panel and compared with one of its series."""

    figure: str = Field(description="The figure, such as fig40.")
    panel: str = Field("a", description="The panel's letter, or one of its views, such as b2.")
    file: str = Field(description="A table or workbook of x and y.")
    label: str = Field(description="Legend entry.", min_length=1, max_length=120)
    offset: float = Field(0.0, description="Added to every y.")
    series: str | None = Field(None, description="Series to take bias and RMS error against.")
    reading: Literal["corrected", "thesis", "fitted"] = Field(
        "corrected", description="The reading of that series."
    )
    x_column: Column | None = Field(None, description="The header of x, or its place from 1.")
    y_column: Column | None = Field(None, description="The header of y, or its place from 1.")
    decimal: Literal["point", "comma"] | None = Field(
        None, description="The decimal mark, where the file leaves it ambiguous."
    )
    dataset: str | None = Field(None, description="One of the file's sets or sheets, by name.")

    @field_validator("figure", mode="before")
    @classmethod
    def _by_name(cls, figure: object) -> str:
        return figure_name(figure)

    @field_validator("panel")
    @classmethod
    def _bare(cls, panel: str) -> str:
        return panel_label(panel)

    @field_validator("offset", mode="before")
    @classmethod
    def _in_decibels(cls, offset: object) -> object:
        return re.sub(r"(?i)\s*dB$", "", offset) if isinstance(offset, str) else offset

    @field_validator("label", "series", "dataset", mode="before")
    @classmethod
    def _as_text(cls, text: object) -> object:
        return str(text) if isinstance(text, int | float) else text
