"""How a topic declares its claims, errata and independent checks.

Figures are named by target: ``figures=("fig24", "table1")``.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal, Self

from workflow.scripts.audit.verdicts import Verdict

if TYPE_CHECKING:
    import xarray as xr

    from wusn_core.parameters.config import Config


class Evidence:
    """The run's datasets under one reading, and its parameters."""

    def __init__(
        self, load: Callable[[str], xr.Dataset], config: Config, reading: str = ""
    ) -> None:
        self._load, self.config, self.reading = load, config, reading
        self.datasets_read: set[str] = set()

    def __getitem__(self, name: str) -> xr.Dataset:
        """A dataset. For a claim, its reading is selected (`corrected` if it has no such)."""
        self.datasets_read.add(name)
        data = self._load(name)
        if self.reading and "reading" in data.dims:
            return data.sel(reading=self.reading if self.reading in data.reading else "corrected")
        return data


@dataclass(frozen=True)
class Finding:
    """A claim's verdict, what was computed in words, and its leading number for LaTeX."""

    verdict: Verdict
    computed: str
    value: float | None = None


@dataclass(frozen=True)
class Claim:
    """A checkable statement of the thesis. Decorates ``judge(run) -> Finding``.

    Without a judge it is not testable, and ``cause`` says why. ``errata`` and ``cause`` explain
    a verdict of `differs`. A claim with a ``published`` number is not applicable once a physical
    parameter behind the datasets it reads has changed; ``rests_on`` narrows that to some keys or
    sections. A claim that the thesis states for any parameters leaves ``published`` empty.
    """

    id: str
    figures: tuple[str, ...]
    statement: str
    criterion: str
    published: str = ""
    readings: tuple[str, ...] = ("corrected",)
    errata: tuple[str, ...] = ()
    cause: str = ""
    rests_on: tuple[str, ...] | None = None
    judge: Callable[[Evidence], Finding] | None = None

    def __call__(self, judge: Callable[[Evidence], Finding]) -> Self:
        return replace(self, judge=judge)


@dataclass(frozen=True)
class Erratum:
    """A fault or gap in the text. Decorates ``effect(run) -> (as printed, corrected)``.

    ``quantity`` names that number with its unit. One that changes no number stands undecorated.
    """

    id: str
    equation: str
    kind: Literal["slip", "model error", "omission", "caveat"]
    figures: tuple[str, ...]
    summary: str
    quantity: str = ""
    effect: Callable[[Evidence], tuple[float, float]] | None = None

    def __call__(self, effect: Callable[[Evidence], tuple[float, float]]) -> Self:
        return replace(self, effect=effect)


@dataclass(frozen=True)
class Check:
    """A second method. Decorates ``deviation(run) -> float``; above ``tolerance`` fails the run.

    It must hold under any legal parameters, trial count and seed. ``method`` says what is
    compared with what, and ends with the deviation's unit.
    """

    id: str
    figures: tuple[str, ...]
    method: str
    tolerance: float
    deviation: Callable[[Evidence], float] | None = None

    def __call__(self, deviation: Callable[[Evidence], float]) -> Self:
        return replace(self, deviation=deviation)
