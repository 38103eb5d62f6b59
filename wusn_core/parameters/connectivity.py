"""Parameters of sections 2.2 and 2.3."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from wusn_core.errors import InputError
from wusn_core.parameters.base import PowerDbm, Section, stated
from wusn_core.parameters.soil import band_cautions

if TYPE_CHECKING:
    from wusn_core.parameters.config import Config

_WHERE = "section 2.3.4"
BUDGET_LIMITS_DB = (20, 250)


class RadioSection(Section):
    """The transceiver of every sensor and sink."""

    frequency_hz: float = stated(900e6, "Carrier frequency.", _WHERE, ge=1e7, le=1e10)
    tx_power_dbm: PowerDbm = stated(10, "Transmit power.", _WHERE)
    tx_gain_db: float = stated(5, "Gain of the sending antenna.", _WHERE, ge=-50, le=50)
    rx_gain_db: float = stated(5, "Gain of the receiving antenna.", _WHERE, ge=-50, le=50)
    threshold_dbm: PowerDbm = stated(-90, "Least power received correctly.", _WHERE)

    def review(self, config: Config) -> Iterable[str]:
        budget = self.tx_power_dbm + self.tx_gain_db + self.rx_gain_db - self.threshold_dbm
        low, high = BUDGET_LIMITS_DB
        if not low <= budget <= high:
            raise InputError(
                f"radio.tx_power_dbm = {self.tx_power_dbm:g}, with both gains and "
                f"radio.threshold_dbm = {self.threshold_dbm:g}, leaves a link budget of "
                f"{budget:g} dB. It must be from {low} to {high} dB."
            )
        return band_cautions("radio.frequency_hz", self.frequency_hz)


class RangesSection(Section):
    """Parameters of sections 2.2 and 2.3."""


class ConnectivitySection(Section):
    """Parameters of sections 2.2 and 2.3."""
