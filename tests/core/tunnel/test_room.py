from dataclasses import replace

import numpy as np
import pytest

from wusn_core.constants import DB_PER_NEPER
from wusn_core.errors import InputError
from wusn_core.tunnel.geometry import POLARISATIONS, Wall, power_db
from wusn_core.tunnel.printed import room_field
from wusn_core.tunnel.room import Room, RoomLink, shadowing

LINK = RoomLink(Room(6, Wall(7, 0.01)), 1e9, "vertical", -1, -1)


@pytest.mark.parametrize("polarisation", POLARISATIONS)
def test_modes_match_rays_beyond_50_m(polarisation):
    link, z = replace(LINK, polarisation=polarisation), np.linspace(50, 500, 46)
    assert np.median(abs(power_db(link.by_modes(z) / link.by_rays(z)))) < 0.5


def test_swapping_the_antennas_changes_nothing():
    there, back = replace(LINK, receiver_y_m=2), replace(LINK, transmitter_y_m=2)
    assert back.by_modes(70) == pytest.approx(there.by_modes(70))
    assert back.by_rays(70) == pytest.approx(there.by_rays(70))


def test_attenuation_in_both_polarisations():
    losses = [replace(LINK, polarisation=p).attenuation[0] for p in POLARISATIONS]
    assert 1000 * DB_PER_NEPER * np.array(losses) == pytest.approx([0.74, 5.16], abs=0.005)


def test_a_mode_carries_the_flux_of_its_field_through_a_cylinder():
    z, heights = 300, np.linspace(-3, 3, 62)[1:-1]
    field = np.array([replace(LINK, receiver_y_m=y).mode_gains(z)[:2] for y in heights])
    density = abs(field) ** 2 * LINK.k * LINK.phase_constant[:2] / np.pi
    flux = 2 * np.pi * z * density.sum(axis=0) * 6 / 61
    assert LINK.mode_powers_db(z)[:2] == pytest.approx(10 * np.log10(flux), abs=1e-3)


def test_the_printed_field_is_15_db_low_at_1_km():
    ratio = room_field(LINK, 1000) / (2 * LINK.k * LINK.by_modes(1000))
    assert power_db(ratio) == pytest.approx(-15, abs=0.3)


def test_shadowing_of_6_db_lifts_the_mean_power_by_4_1_db():
    draws = shadowing(np.random.default_rng(0), 6, (400_000,))
    assert np.median(draws) == pytest.approx(1, abs=0.01)
    assert 10 * np.log10(np.mean(draws**2)) == pytest.approx(4.1, abs=0.1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: replace(LINK, receiver_y_m=3), "outside"),
        (lambda: replace(LINK, frequency_hz=1e7).by_modes(10), "0 modes"),
        (lambda: LINK.by_modes([0, 10]), "distance_m"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
