import pytest
from hypothesis import given
from hypothesis import strategies as st

from wusn_core.errors import InputError, ValidityWarning
from wusn_core.soil.permittivity import permittivity
from wusn_core.soil.propagation import propagation_constants
from wusn_core.soil.texture import Soil

LOAM = Soil(0.5, 0.15, 1.5, 2.66)
soils = st.builds(Soil, st.floats(0, 0.6), st.floats(0, 0.4), st.floats(1.1, 1.8), st.just(2.66))


def test_reference_values_at_8_percent_water():
    found = permittivity(LOAM, 0.08, 900e6)
    assert found == pytest.approx(6.546 - 0.656j, abs=1e-3)
    assert propagation_constants(found, 900e6) == pytest.approx((2.415, 48.32), rel=3e-4)


@given(soils, st.floats(0.02, 0.4), st.floats(0.3e9, 1.3e9))
def test_soil_is_passive_and_slower_when_wetter(soil, water, frequency):
    moist, wetter = permittivity(soil, [water, water + 0.05], frequency)
    assert moist.imag < 0
    assert 1 < moist.real < wetter.real < 80


def test_values_outside_the_fit_are_named():
    with pytest.warns(ValidityWarning, match="frequency_hz"):
        permittivity(LOAM, 0.1, 2.4e9)
    with pytest.raises(InputError, match="negative conductivity"):
        Soil(0.98, 0.0, 1.3, 2.66)
    with pytest.raises(InputError, match="water_fraction"):
        permittivity(LOAM, 25, 900e6)


@pytest.mark.parametrize(
    ("frequency", "water", "sand", "clay", "real", "loss"),
    [
        (9e08, 0.05, 0.5, 0.15, 4.5525, 0.4755),
        (9e08, 0.25, 0.5, 0.15, 15.5571, 1.5280),
        (4.33e08, 0.2, 0.2, 0.5, 10.4993, 3.8409),
        (3e08, 0.1, 0.3, 0.1, 5.7183, 1.5132),
        (1.3e09, 0.35, 0.1, 0.4, 18.1432, 2.3931),
    ],
)
def test_against_smrt(frequency, water, sand, clay, real, loss):
    """Output of SMRT 1.7's Dobson-Peplinski model at 20 °C, which omits the final rescaling."""
    found = permittivity(Soil(sand, clay, 1.3, 2.664), water, frequency)
    assert (found.real, -found.imag) == pytest.approx((1.15 * real - 0.68, loss), rel=3e-3)
