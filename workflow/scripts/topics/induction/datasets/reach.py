"""Datasets of the reach of a link by its number of relays."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import xarray as xr

from workflow.scripts.engine.runtime import Job
from workflow.scripts.engine.variables import dataset, labels, variable
from wusn_core.induction.coil import Coil
from wusn_core.induction.reach import LinkDesign, band_edge_loss_db, reach_m

if TYPE_CHECKING:
    from wusn_core.parameters.config import Config


def designs_by_reading(config: Config) -> dict[str, LinkDesign]:
    """The stated link, and the table-fit if the fitted reading is wanted."""
    mi, link, fit = config.mi, config.deployment, config.deployment.fit
    coil = Coil(mi.coil_radius_m, link.turns, mi.wire_resistance_ohm_per_m)
    stated = LinkDesign(
        coil, mi.frequency_hz, link.bandwidth_hz, link.tx_power_dbm - link.threshold_dbm
    )
    fitted = replace(
        stated,
        coil=replace(coil, radius_m=fit.coil_radius_m, turns=fit.turns),
        budget_db=fit.budget_db,
        extra_hops=fit.extra_hops,
    )
    designs = {"corrected": stated, "fitted": fitted}
    return {reading: design for reading, design in designs.items() if reading in config.readings}


def reach(job: Job) -> xr.Dataset:
    designs, relays = (
        designs_by_reading(job.config),
        np.arange(job.config.deployment.max_relays + 1),
    )
    reaches = [reach_m(design, relays) for design in designs.values()]
    return dataset(
        reading=labels("reading", designs),
        relays=variable("relays", relays, "1", "relay coils"),
        reach=variable("reading relays", reaches, "m", "longest link within the budget"),
    )


def power(job: Job) -> xr.Dataset:
    """The fit's budget is taken up by its transmit power, so both readings share a threshold."""
    link, designs = job.config.deployment, designs_by_reading(job.config).values()
    table = job["deployment_reach"].sel(relays=np.unique(link.relay_counts))
    relays = table.relays.values[:, None]
    distance = 1.2 * max(float(table.reach.max()), 1.0) * np.linspace(0.005, 1, 399)
    powers = [
        np.where(
            distance / (relays + 1) >= 2 * design.coil.radius_m,  # Eq 93 needs separate coils
            link.threshold_dbm + design.budget_db - band_edge_loss_db(design, distance, relays),
            np.nan,
        )
        for design in designs
    ]
    return table.assign(
        distance=variable("distance", distance, "m", "length of the link"),
        interval=variable("reading relays", table.reach / (table.relays + 1), "m", "coil interval"),
        power=variable("reading relays distance", powers, "dBm", "power at the band's edge"),
        threshold=variable("", link.threshold_dbm, "dBm", "least power received correctly"),
    )
