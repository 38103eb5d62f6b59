import numpy as np
import pytest

from tests.core.capacity.roads import FIVE, ONE, PRINTED, ROAD, THREE, TUNNEL, random
from wusn_core.capacity.arrays import resolved
from wusn_core.capacity.distributions import Lognormal
from wusn_core.capacity.flow import transmission
from wusn_core.capacity.mimo import capacity, stream_gains
from wusn_core.capacity.moments import (
    high_snr_capacity,
    link_paths,
    low_snr_capacity,
    power_moments,
    printed_power_moments,
)
from wusn_core.errors import InputError

FEW = PRINTED.with_modes(resolved(ROAD.modes, FIVE))


def test_exact_moments_equal_simulation_at_low_snr():
    values = capacity(stream_gains(ROAD.simulate(THREE, THREE, 100, 15_000, random())), 0)
    mean, spread = low_snr_capacity(ROAD, THREE, THREE, 100, 0)
    assert values.mean() / mean == pytest.approx(1, rel=0.04)
    assert values.var() / (spread * mean**2) == pytest.approx(1, rel=0.08)


def test_the_high_snr_law_equals_simulation_of_its_own_modes():
    values = capacity(stream_gains(FEW.simulate(FIVE, FIVE, 400, 8000, random())), 170)
    law = high_snr_capacity(FEW, FIVE, FIVE, 400, 170)
    assert values.mean() == pytest.approx(law.mean, abs=1)
    assert values.std() == pytest.approx(law.deviation, rel=0.03)


def test_the_printed_variance_is_that_of_a_fixed_count():
    vehicles = FEW.traffic.vehicles(TUNNEL, random().random((3, 8000, 10)))
    left = transmission(FEW.modes, vehicles, printed=True).prod(axis=1)
    matrices = np.einsum("ijm,sm->sij", FEW.paths(FIVE, FIVE, 400), left)
    law = high_snr_capacity(FEW, FIVE, FIVE, 400, 170, printed_variance=True)
    assert capacity(stream_gains(matrices), 170).std() == pytest.approx(law.deviation, rel=0.03)


def test_more_modes_than_the_array_resolves_are_refused():
    with pytest.raises(InputError, match="resolve"):
        high_snr_capacity(ROAD.with_modes(slice(5)), FIVE, FIVE, 400, 100)


def test_with_one_mode_only_the_mended_printed_mean_is_exact():
    road = ROAD.with_modes([0])
    link = link_paths(road, ONE, ONE, 300)
    exact = power_moments(road, *link).mean
    assert printed_power_moments(road, *link, count_spread=True).mean / exact == pytest.approx(1)
    assert printed_power_moments(road, *link).mean / exact < 0.9


def test_without_traffic_the_power_is_certain():
    road, distance = ROAD.with_load(0), [700, 100, 400]
    paths, expected = link_paths(road, THREE, FIVE, distance)
    mean, spread = power_moments(road, paths, expected)
    assert mean / (np.abs(paths.sum(axis=-1)) ** 2).sum(axis=-1) == pytest.approx(1)
    assert not spread.any()


def test_links_do_not_depend_on_their_company():
    distance = [700, 100, 400, 100]
    together = np.array(low_snr_capacity(ROAD, ONE, THREE, distance, 100))
    apart = np.hstack([low_snr_capacity(ROAD, ONE, THREE, z, 100) for z in distance])
    assert together == pytest.approx(apart)


def test_a_lognormal_law_is_recovered_from_its_moments():
    values = random().lognormal(-3, 0.6, 100_000)
    law = Lognormal(values.mean(), values.var() / values.mean() ** 2)
    assert law.quantile(0.1) == pytest.approx(np.quantile(values, 0.1), rel=0.01)
    assert law.cdf(np.median(values)) == pytest.approx(0.5, abs=0.005)
    total = values + 3 * values[::-1]
    assert law.plus(law.times(3)) == pytest.approx(
        (total.mean(), total.var() / total.mean() ** 2), rel=0.02
    )
