import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.constants import epsilon_0, mu_0
from smrt.permittivity.soil import soil_permittivity_dobson85_peplinski95

from wusn_core.errors import InputError, ValidityWarning
from wusn_core.soil.permittivity import permittivity
from wusn_core.soil.propagation import propagation_constants
from wusn_core.soil.reference import reference_permittivity
from wusn_core.soil.texture import Soil

LOAM = Soil(0.5, 0.15, 1.5, 2.66)
textures = st.tuples(st.floats(0, 0.6), st.floats(0, 0.4))
models = st.sampled_from(["peplinski", "mironov"])
soils = st.builds(lambda texture, model: Soil(*texture, 1.4, 2.66, model), textures, models)


@given(soils, st.floats(0.02, 0.4), st.floats(0.3e9, 1.3e9))
def test_soil_is_passive_and_slower_when_wetter(soil, water, frequency):
    moist, wetter = permittivity(soil, [water, water + 0.05], frequency)
    assert moist.imag < 0
    assert 1 < moist.real < wetter.real < 80


def test_values_outside_the_fit_are_named():
    with pytest.warns(ValidityWarning, match="frequency_hz"):
        permittivity(LOAM, 0.1, 2.4e9)
    with pytest.warns(ValidityWarning, match="pores"):
        permittivity(LOAM, 0.58, 900e6)
    with pytest.warns(ValidityWarning, match="clay_fraction"):
        assert permittivity(Soil(0, 1, 1.3, 2.66, "mironov"), 1e-6, 900e6).imag < 0
    with pytest.raises(InputError, match="negative conductivity"):
        Soil(0.98, 0.0, 1.3, 2.66)
    with pytest.raises(InputError, match="water_fraction"):
        permittivity(LOAM, 25, 900e6)


@given(textures, st.floats(0.02, 0.5), st.floats(0.3e9, 1.3e9))
def test_peplinski_against_smrt(texture, water, frequency):
    """SMRT fixes both densities, and omits the final rescaling of the real part."""
    theirs = soil_permittivity_dobson85_peplinski95(frequency, 293.15, water, *texture)
    found = permittivity(Soil(*texture, 1.3, 2.664), water, frequency)
    expected = (1.15 * theirs.real - 0.68, theirs.imag)
    assert (found.real, -found.imag) == pytest.approx(expected, rel=5e-3)


@given(st.floats(0, 0.76), st.floats(0.001, 0.4), st.floats(45e6, 26e9))
def test_mironov_against_its_real_form(clay, water, frequency):
    soil = Soil(0.2, clay, 1.5, 2.66, "mironov")
    expected = reference_permittivity(soil, water, frequency)
    assert permittivity(soil, water, frequency) == pytest.approx(expected, rel=1e-6)


def test_a_good_conductor_has_its_skin_depth():
    loss = 100 / (2 * np.pi * 1e3 * epsilon_0)
    skin_m = 1 / np.sqrt(np.pi * 1e3 * mu_0 * 100)
    assert propagation_constants(1 - 1j * loss, 1e3) == pytest.approx((1 / skin_m, 1 / skin_m))
