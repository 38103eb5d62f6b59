"""The file that describes a sweep."""

from typing import Any

from pydantic import Field, field_validator

from wusn_core.parameters.base import Section, subsection

MAX_POINTS = 1000


class SweepPlot(Section):
    """Which part of the swept dataset is drawn."""

    variable: str | None = Field(None, description="Default: the first with the most dimensions.")
    x: str | None = Field(None, description="A dimension or swept key; default: the longest.")
    select: dict[str, Any] = Field({}, description="A value of each other dimension.")
    log_x: bool = False
    log_y: bool = False


class Sweep(Section):
    """One dataset, computed for every combination of some parameters' values."""

    dataset: str = Field(description="The dataset's name, as `wusn list --datasets` shows it.")
    values: dict[str, list[Any]] = Field(description="A list of values for each dotted key.")
    variables: tuple[str, ...] = Field(
        (), description="Variables to keep; default: all.", max_length=100
    )
    plot: SweepPlot = subsection(SweepPlot, "What to draw.")

    @field_validator("values", mode="before")
    @classmethod
    def _dotted(cls, values: Any) -> Any:
        if not isinstance(values, dict):
            return values
        found: dict[str, Any] = {}
        for key, value in values.items():
            if isinstance(value, dict):
                found |= {f"{key}.{k}": v for k, v in cls._dotted(value).items()}
            else:
                found[key] = value if isinstance(value, list) else [value]
        return found
