"""A user's own data on a figure."""

from typing import Literal

from pydantic import Field, field_validator

from wusn_core.parameters.base import Section


class Overlay(Section):
    """A user's table of x and y, drawn on one panel and compared with one of its series."""

    figure: str = Field(description="The figure, such as fig40.")
    panel: str = Field("a", description="The panel's letter.")
    file: str = Field(description="CSV or TSV of x and y, in the units of the panel's axes.")
    label: str = Field(description="Legend entry.", min_length=1, max_length=120)
    offset: float = Field(0.0, description="Added to every y.")
    series: str | None = Field(None, description="Series to take bias and RMS error against.")
    reading: Literal["corrected", "thesis", "fitted"] = Field(
        "corrected", description="The reading of that series."
    )
    x_column: str | None = Field(None, description="Header of x, in a table of more columns.")
    y_column: str | None = Field(None, description="Header of y, in a table of more columns.")
    decimal: Literal["point", "comma"] | None = Field(
        None, description="The decimal mark, where the file leaves it ambiguous."
    )

    @field_validator("figure", mode="before")
    @classmethod
    def _by_name(cls, figure: object) -> str:
        number = str(figure).lower().removeprefix("fig").strip()
        return f"fig{int(number):02d}" if number.isdecimal() else str(figure)

    @field_validator("label", "series", mode="before")
    @classmethod
    def _as_text(cls, text: object) -> object:
        return str(text) if isinstance(text, int | float) else text
