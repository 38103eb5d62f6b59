"""How far a number of relays reaches, and how many a link needs (Eq 105, Table 1)."""

from dataclasses import dataclass

import numpy as np

from wusn_core.arrays import ArrayLike, Floats, Ints, floats
from wusn_core.errors import InputError
from wusn_core.induction.coil import Coil, mutual_inductance_h
from wusn_core.induction.waveguide import uniform_waveguide_loss_db

_SCAN_POINTS = 600
_BISECTIONS = 36


@dataclass(frozen=True)
class LinkDesign:
    """Coils, band and loss budget. ``extra_hops`` serves only the fit to Table 1."""

    coil: Coil
    carrier_hz: float
    bandwidth_hz: float
    budget_db: float
    extra_hops: int = 0


def band_edge_loss_db(design: LinkDesign, length_m: ArrayLike, relays: ArrayLike) -> Floats:
    """Loss half a bandwidth above the carrier, with the relays evenly spread (Eq 105, E3.6)."""
    gaps = np.asarray(relays) + 1
    return uniform_waveguide_loss_db(
        design.coil,
        design.carrier_hz,
        floats(length_m) / gaps,
        gaps + design.extra_hops,
        design.bandwidth_hz / 2,
    )


def reach_m(design: LinkDesign, relays: ArrayLike) -> Floats:
    """The longest link within the budget for each relay count; zero if there is none.

    Off the carrier the loss is not monotone in length, so spacings are scanned from one coil
    radius outward and the last crossing is refined.
    """
    counts = np.asarray(relays)
    parts = np.array_split(counts.ravel(), counts.size // 500 + 1)
    return np.concatenate([_reach_m(design, part) for part in parts]).reshape(counts.shape)


def _reach_m(design: LinkDesign, relays: Ints) -> Floats:
    coil = design.coil
    coupling_at_1_m = 2 * np.pi * design.carrier_hz * mutual_inductance_h(coil, coil, 1.0)
    # One hop alone spends the budget at half of this spacing.
    beyond = 2 * np.cbrt(coupling_at_1_m / coil.resistance_ohm * 10 ** (design.budget_db / 20))
    spacings = np.geomspace(coil.radius_m, max(beyond, 2 * coil.radius_m), _SCAN_POINTS)
    lengths = spacings[:, None] * (relays + 1)
    closes = band_edge_loss_db(design, lengths[:-1], relays) <= design.budget_db
    last, column = len(closes) - 1 - np.argmax(closes[::-1], axis=0), np.arange(relays.size)
    near, far = lengths[last, column], lengths[last + 1, column]
    for _ in range(_BISECTIONS):
        middle = (near + far) / 2
        within = band_edge_loss_db(design, middle, relays) <= design.budget_db
        near, far = np.where(within, middle, near), np.where(within, far, middle)
    return np.where(closes.any(axis=0), near, 0.0)


def relays_needed(length_m: ArrayLike, reach_table_m: ArrayLike) -> Ints:
    """The fewest relays that span each length, given the reach of 0, 1, 2... relays (Eq 105).

    Reach need not grow with the count: with the stated coils 1-10 relays reach less than none.
    """
    best, length = np.maximum.accumulate(floats(reach_table_m)), floats(length_m)
    if np.any(length > best[-1]):
        raise InputError(
            f"A waveguide of {length.max():.0f} m is needed, but {best.size - 1} relays reach "
            f"only {best[-1]:.0f} m."
        )
    return np.searchsorted(best, length)
