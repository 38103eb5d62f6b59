"""One line of the benchmarks' table."""

from typing import NamedTuple


class Row(NamedTuple):
    """One target: ``value`` is held against ``limit``."""

    measure: str
    detail: str
    value: float
    limit: float
    unit: str = "×"
    at_least: bool = False

    def cells(self) -> tuple[str, ...]:
        met = self.value >= self.limit if self.at_least else self.value <= self.limit
        value = f"{self.value:,.0f}" if self.value >= 100 else f"{self.value:.3g}"
        target = f"{'≥' if self.at_least else '≤'} {self.limit:,g}{self.unit}"
        return self.measure, value + self.unit, target, "met" if met else "MISSED", self.detail
