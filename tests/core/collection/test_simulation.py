from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial import KDTree

from tests.core.collection.cases import FIELD, RAIN, SURVEYS
from wusn_core.collection import reference
from wusn_core.collection.field import Field
from wusn_core.collection.formula import floor_error, formula_error, sound_error
from wusn_core.collection.kriging import kriging_error
from wusn_core.collection.routes import covering_loop_m, subregions_m
from wusn_core.collection.scene import scenes
from wusn_core.collection.simulation import data_ages_s, direct_contact_ages_s, simulated_errors
from wusn_core.collection.sinks import RandomSinks, Robots
from wusn_core.collection.survey import Survey
from wusn_core.statistics.moments import Moments

DENSITIES = (0.02, 0.1, 0.25, 0.6)


@pytest.fixture(scope="module")
def simulated():
    errors, drawn = Moments(), scenes(SURVEYS, DENSITIES, 300, 5, range(150))
    errors.add([simulated_errors(scene, SURVEYS, 10) for scene in drawn])
    return errors.mean, errors.error


def test_fresh_data_gives_the_floor(simulated):
    (_, spacing, _), (_, error, _) = simulated
    floor = [floor_error(FIELD, RAIN)(density) for density in DENSITIES]
    assert np.all(np.abs(spacing - floor) < 4 * error)
    assert spacing[0, 2] == pytest.approx(floor[2], abs=0.001)


def test_the_order_of_the_curves(simulated):
    (nearest, spacing, kriging), (error, _, _) = simulated
    assert np.all(kriging < nearest) and np.all(spacing <= nearest + 1e-12)
    for curve in (formula_error, sound_error):
        bound = [[curve(survey)(density) for density in DENSITIES] for survey in SURVEYS]
        assert np.all(nearest - 3 * error < bound)


def test_direct_contacts_are_likelier_than_their_bound(quick):
    data = quick["collection_error"]
    assert (data.contact + 1e-9 >= data.contact_bound).all()


@given(
    st.integers(0, 99),
    st.floats(0.05, 40),
    st.floats(0, 15),
    st.sampled_from([RandomSinks(2, (0.5, 3), 300), Robots(1, 0.5), Robots(7, 2)]),
)
def test_the_sweep_against_the_plain_method(seed, hop, reach, sinks):
    survey = Survey(Field(30, hop, (reach, reach / 2)), sinks, replace(RAIN, loss_per_s=2e-3))
    (scene,) = scenes([survey], (1e-4, 0.05, 0.15, 0.5), 1, seed, [3])
    watched = np.random.default_rng(seed).integers(scene.counts[:, None] + 1, size=(4, 9)) - 1
    (ages,) = data_ages_s(scene, [survey], watched)
    assert np.isinf(ages[watched < 0]).all()
    for count, asked, found in zip(scene.counts[1:], watched[1:], ages[1:], strict=True):
        sensors = scene.sensors_m[:count]
        expected = reference.report_ages_s(
            sensors,
            survey.field.reach_at(scene.depth_shares[:count]),
            reference.clusters_of(sensors, hop),
            scene.tracks(survey),
        )
        assert found[asked >= 0] == pytest.approx(expected[asked[asked >= 0]], abs=1e-4)


def test_delaunay_edges_give_the_same_clusters(monkeypatch):
    sensors = np.random.default_rng(0).uniform(0, 20, (500, 2))
    by_pairs = reference.clusters_of(sensors, 1)
    monkeypatch.setattr(reference, "MAX_PAIRS", 0)
    assert np.array_equal(reference.clusters_of(sensors, 1), by_pairs)


@pytest.mark.parametrize("case", [1, 3])
def test_last_contacts_against_small_time_steps(case):
    (scene,) = scenes(SURVEYS, [0], 30, 1, [0])
    tracks, times = scene.tracks(SURVEYS[case]), np.arange(0, 300, 0.05)
    apart = np.linalg.norm(tracks.at(times)[..., None, :] - scene.probes_m, axis=-1)
    stepped = np.where((apart <= 15).any(axis=0), times[:, None], 300).min(axis=0)
    exact = direct_contact_ages_s(scene.probes_m, 15, tracks)
    assert np.minimum(exact, 300) == pytest.approx(stepped, abs=0.051)


@given(st.integers(1, 30), st.floats(3, 150))
def test_loops_cover_equal_shares_of_the_field(count, reach):
    cells = subregions_m(100, count)
    assert np.prod(cells[:, 1] - cells[:, 0], axis=1) == pytest.approx([1e4 / count] * count)
    loop = covering_loop_m(cells[-1], reach)
    passed = np.linspace(loop[:-1], loop[1:], 200).reshape(-1, 2)
    grid = np.stack(np.meshgrid(*np.linspace(*cells[-1], 21).T), axis=-1)
    assert np.array_equal(loop[0], loop[-1])
    assert KDTree(passed).query(grid)[0].max() <= reach + 0.02


def test_kriging_error_is_the_squared_error_of_the_best_regression():
    rng = np.random.default_rng(3)
    places = np.vstack([(0, 0), rng.uniform(-8, 8, (5, 2))])
    times = np.array([0, 0, 0, 300, 300, 5000])
    covariance = RAIN(np.linalg.norm(places[:, None] - places, axis=-1), times[:, None] - times)
    values = rng.multivariate_normal(np.zeros(6), covariance, 40_000)
    residual = np.linalg.lstsq(values[:, 1:], values[:, 0])[1].item() / len(values)
    assert kriging_error(RAIN, places[1:], times[1:]) == pytest.approx(residual, rel=0.03)


def test_kriging_ignores_sensors_that_have_not_reported():
    offsets = [(3, 4), (1, 0)]
    assert kriging_error(RAIN, offsets, [0, np.inf]) == pytest.approx(1 - RAIN(5, 0) ** 2)
    assert kriging_error(RAIN, offsets, [np.inf, np.inf]) == 1


def test_a_trial_does_not_depend_on_its_block():
    *_, last = scenes(SURVEYS, [0.05], 20, 1, range(47, 53))
    (alone,) = scenes(SURVEYS, [0.05], 20, 1, [52])
    assert np.array_equal(*(simulated_errors(scene, SURVEYS).nearest for scene in (last, alone)))
