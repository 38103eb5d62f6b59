"""The configured radio of chapter 2, for every topic that needs it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from wusn_core.soil.ranges import Radio

if TYPE_CHECKING:
    from wusn_core.parameters.config import Config


def radio_of(config: Config) -> Radio:
    """Needs the section ``radio`` among an entry's ``uses``."""
    radio = config.radio
    gains_db = radio.tx_gain_db + radio.rx_gain_db
    return Radio(radio.frequency_hz, radio.tx_power_dbm + gains_db - radio.threshold_dbm)
