"""An exact number of fixed sinks, the density that a probability requires, and the axis."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.special import ndtri
from scipy.stats import poisson

from tests.core.network.networks import network
from wusn_core.errors import InputError
from wusn_core.network.bounds import lower_bound, upper_bound
from wusn_core.network.connectivity import detached_groups
from wusn_core.network.contact import reached_shares
from wusn_core.network.field import Densities, Moisture, draw_scene
from wusn_core.network.pilot import axis_scale
from wusn_core.network.threshold import required_density, rising_density
from wusn_core.network.waypoint import Tracks
from wusn_core.soil.ranges import Radio
from wusn_core.streams import stream


def connected(field, steps, trials):
    scenes = (draw_scene(field, stream(1, "test", trial)) for trial in range(trials))
    return np.array([detached_groups(scene, steps) == 0 for scene in scenes])


def test_one_gateway_connects_every_field_and_a_mean_of_one_does_not():
    field, dense = network(40, mobile_sinks=0), Densities(1.6, 1, 1)
    assert connected(replace(field, fixed_sinks=1), dense, 60).all()
    by_chance = connected(replace(field, fixed_sink_density_per_m2=1 / 40**2), dense, 60)
    assert by_chance.mean() == pytest.approx(1 - np.exp(-1), abs=0.18)


def test_a_further_gateway_joins_the_same_scene():
    two, three = (draw_scene(network(fixed_sinks=n), stream(1, "test")) for n in (2, 3))
    assert (two.fixed_sinks, three.fixed_sinks) == (2, 3)
    assert np.array_equal(two.paths_m[:2], three.paths_m[:2])


@pytest.mark.parametrize("bound", [lower_bound, upper_bound])
def test_a_poisson_mixture_of_exact_numbers_gives_the_thesis_bound(bound):
    steady = network(moisture=Moisture(0.08, 0), fixed_sink_density_per_m2=1 / 500**2)
    lost = [bound(replace(steady, fixed_sinks=n), [0.3, 0.9]).sensor_lost for n in range(8)]
    expected = bound(steady, [0.3, 0.9]).sensor_lost
    assert poisson.pmf(range(8), 1) @ lost == pytest.approx(expected, rel=1e-4)


def test_the_interval_covers_a_known_requirement():
    rng, density = np.random.default_rng(1), np.arange(0.05, 1.6, 0.025)
    truth = 0.5 + 0.1 * ndtri(0.95)  # of normally distributed thresholds
    studies = (density > rng.normal(0.5, 0.1, (400, 500, 1))).sum(axis=1)
    found, low, high = np.transpose([required_density(density, n, 500, 0.95) for n in studies])
    assert found.mean() == pytest.approx(truth, abs=0.004)
    assert 0.92 < np.mean((low <= truth) & (truth <= high)) < 0.995


def test_a_requirement_beyond_the_axis_or_the_trials_is_unknown():
    density = [0.1, 0.2, 0.3]
    assert np.isnan(required_density(density, [0, 10, 40], 100, 0.95)).all()
    assert required_density(density, [100] * 3, 100, 0.95) == (0, 0, 0)
    highs = [required_density(density, [0, n, n], n, 0.95).high for n in (72, 73)]
    assert np.isnan(highs).tolist() == [True, False]


def test_only_the_last_rise_counts():
    assert rising_density([1, 2, 3, 4], [0.9, 0.2, 0.4, 0.6], 0.5) == pytest.approx(3.5)
    assert rising_density([1, 2, 3], [0, 0.5, 0.5], 0.5) == 2


@pytest.mark.parametrize(("hits", "probability"), [([1], 0.5), ([1, 11], 0.5), ([1, 2], 1)])
def test_impossible_counts_are_refused(hits, probability):
    with pytest.raises(InputError):
        required_density([0.1, 0.2], hits, 10, probability)


@pytest.mark.parametrize(
    "changes",
    [
        {"radio": Radio(900e6, 85), "side_m": 30, "fixed_sinks": 2},
        {"radio": Radio(900e6, 250), "depth_m": (6.1, 6.2), "side_m": 300},
        {"side_m": 20, "fixed_sinks": 1, "mobile_sinks": 0, "depth_m": (1.7, 1.8)},
    ],
    ids=["weak radio", "strong radio", "sink barely heard"],
)
def test_the_axis_follows_the_threshold(changes):
    field = network(**{"side_m": 200, "fixed_sinks": 1, "mobile_sinks": 0} | changes)
    scale = axis_scale(field, 1.6, 100)
    share = connected(field, Densities.between(0.05 * scale, 1.6 * scale, 0.05 * scale), 20).mean(0)
    assert scale != 1
    assert share[0] < 0.5 and share[-1] > 0.9


def test_the_axis_stays_where_nothing_connects_and_keeps_to_the_limit():
    assert axis_scale(network(40, fixed_sinks=0, mobile_sinks=0), 1.6, 100) == 1
    assert axis_scale(network(depth_m=(9, 10)), 1.6, 80) == 1
    assert axis_scale(network(40), 1.6, 0.4) == 0.25


def test_a_straight_track_reaches_a_stadium():
    track = Tracks(np.array([[0, 1, 2.0]]), np.array([[[0.3, 0.5], [0.7, 0.5], [0.7, 0.5]]]))
    points = np.random.default_rng(1).random((40_000, 2))
    assert reached_shares(track, points, 0.1) == pytest.approx([0.08 + 0.01 * np.pi], abs=0.005)
