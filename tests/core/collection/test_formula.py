from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.spatial import KDTree

from tests.core.collection.cases import FIELD, RAIN, SURVEYS
from wusn_core.collection.correlation import Correlation
from wusn_core.collection.field import Field, disc_area_in_field_m2, field_points
from wusn_core.collection.formula import (
    REPAIRED,
    contact_chance,
    floor_error,
    formula_error,
    printed,
    sound_error,
    strip_chance,
)
from wusn_core.collection.lattice import circuit_size, path_steps, square_side_m, step_chance
from wusn_core.collection.optimum import optimal_density, sampled_optimum
from wusn_core.collection.reference import clusters_of
from wusn_core.collection.sinks import RandomSinks, Robots
from wusn_core.collection.survey import Survey
from wusn_core.errors import InputError


def test_correlation_at_the_thesis_scales():
    assert RAIN.spatial(5) == pytest.approx(0.758, abs=5e-4)
    assert RAIN.temporal([4320, -4320]) == pytest.approx(0.373, abs=5e-4)
    assert RAIN([0, np.inf, 0], [0, 0, np.inf]) == pytest.approx([1, 0, 0])


@pytest.mark.parametrize("duration", [60, 4320, 20_000])
def test_temporal_correlation_is_that_of_showers_through_a_leaky_bucket(duration):
    rain = replace(RAIN, duration_s=duration)

    def spectrum(omega):  # time is in units of 1/a
        return 1 / (1 + omega**2) / (1 + (omega * duration * rain.loss_per_s) ** 2)

    covariance = quad(spectrum, 0, np.inf, weight="cos", wvar=0.7)[0]
    expected = covariance / quad(spectrum, 0, np.inf)[0]
    assert rain.temporal(0.7 / rain.loss_per_s) == pytest.approx(expected, rel=1e-6)
    assert rain.temporal(rain.memory_s) < 1e-3


def test_clipped_discs_against_a_count_of_grid_points():
    grid = np.stack(np.meshgrid(*2 * [np.arange(0.01, 10, 0.02)]), axis=-1)
    radii = np.array([0.9, 2.5, 7.5, 9.5, 20])
    counted = [np.mean(np.linalg.norm(grid - (1, 3), axis=-1) < r) * 100 for r in radii]
    assert disc_area_in_field_m2(10, (1, 3), radii)[0] == pytest.approx(counted, rel=5e-3)
    assert field_points(10)[1].sum() == pytest.approx(1)


def test_the_floor():
    floor = floor_error(FIELD, RAIN)
    assert floor(0.25) == pytest.approx(0.1005, abs=3e-4)
    assert optimal_density(floor, 0.1) == pytest.approx(0.2526, rel=5e-3)
    for density in (0.1, 1, 10):  # the mean distance to the nearest sensor is 1/(2√λ)
        assert floor(density) == pytest.approx(0.05 / density**0.5, rel=0.01)


@pytest.mark.parametrize(
    ("curve", "expected"),
    [
        (formula_error, (0.562, 0.414, 0.403, 0.299)),
        (sound_error, (1.49, 1.32, 1.45, 0.92)),
    ],
)
def test_optimal_densities(curve, expected):
    found = [optimal_density(curve(survey), 0.1) for survey in SURVEYS]
    assert found == pytest.approx(expected, rel=0.025)


def test_the_repaired_form_falls_to_the_floor_and_the_printed_one_through_zero():
    repaired = formula_error(SURVEYS[0])
    assert repaired(0.25) == pytest.approx(0.836, abs=0.005)
    assert repaired(3) == pytest.approx(floor_error(FIELD, RAIN)(3), rel=1e-3)
    zeros = [optimal_density(formula_error(survey, printed(4320)), 0) for survey in SURVEYS]
    assert zeros == pytest.approx([0.270, 0.248, 0.254, 0.327], rel=0.01)


def test_random_sinks_have_no_printed_optimum_within_a_window_under_one_round():
    assert np.isnan(optimal_density(formula_error(SURVEYS[0], printed(1000)), 0.1))


@pytest.mark.parametrize(
    ("case", "form", "density"),
    [(0, REPAIRED, 0.25), (0, REPAIRED, 0.56), (3, REPAIRED, 0.2), (2, printed(4320), 0.2)],
)
def test_the_reduction_against_a_sample_of_the_full_integral(case, form, density):
    """Eq 85 over x, x′, t and x_S, with F2 taken at each relay and relays only in the field."""
    rng, survey, draws = np.random.default_rng(1), SURVEYS[case], 1500
    points, sensors = rng.uniform(0, 100, (draws, 2)), np.empty((draws, 2))
    for part in np.split(np.arange(draws), 30):
        tree = KDTree(rng.uniform(0, 100, (rng.poisson(density * 1e4), 2)))
        sensors[part] = tree.data[tree.query(points[part])[1]]
    distance = np.linalg.norm(points - sensors, axis=1)
    shares = (rng.permutation(draws) + 0.5) / draws
    if form.window_s:
        ages = shares * form.window_s
        weights = RAIN.temporal(ages)
    else:
        lags = np.linspace(0, 60_000, 6001)
        ages, weights = np.interp(shares, 1 - RAIN.temporal(lags), lags), np.ones(draws)
    table, places = contact_chance(survey, ages, form), KDTree(field_points(100)[0])
    grid = np.stack(np.meshgrid(*2 * [np.arange(0.5, 50)], indexing="ij"), axis=-1)
    nearest_place = places.query(np.sort(grid, axis=-1))[1]
    column, row = (index.ravel() for index in np.mgrid[-16:17, -16:17])
    side, total = square_side_m(FIELD.hop_m), 0.0
    for i in range(draws):
        up = (points[i] - sensors[i]) / distance[i]
        relays = sensors[i] + side * (np.outer(row, up) + np.outer(column, [up[1], -up[0]]))
        folded = np.clip(np.minimum(relays, 100 - relays), 0, 49.5).astype(int)
        chance = table[nearest_place[folded[:, 0], folded[:, 1]], i]
        chance = chance * np.all(np.abs(relays - 50) <= 50, axis=1)
        steps = path_steps(column, row, distance[i], FIELD.hop_m)
        direct = chance[steps == 0].item()
        linked = chance @ step_chance(density, FIELD.hop_m, form.step_area) ** steps - direct / 2
        fresh = direct + (1 - direct) * density * side**2 * linked
        total += RAIN.spatial(distance[i]) * weights[i] * (min(fresh, 1) if form.capped else fresh)
    assert formula_error(survey, form)(density) == pytest.approx(2 - 2 * total / draws, abs=0.045)


def test_path_lengths_against_a_search_of_the_lattice():
    import networkx as nx

    rows, columns = circuit_size(1.1, 1)
    lattice = nx.grid_2d_graph(range(-8, 9), range(-4, 10))
    inside = [(i, j) for i, j in lattice if abs(i) < columns / 2 and 0 <= j < rows]
    lattice.remove_nodes_from(set(inside) - {(0, 0)})
    for (i, j), steps in nx.single_source_shortest_path_length(lattice, (0, 0)).items():
        assert path_steps(i, j, 1.1, 1) == steps
    assert np.isinf(path_steps(1, 0, 1.1, 1))


def test_a_strip_links_a_point_to_a_sink_at_least_as_often_as_its_bound():
    rng, field, density, linked = np.random.default_rng(2), Field(20, 1, (1,)), 9, []
    for _ in range(60):
        sensors = rng.uniform((-1, -1), (9, 1), (rng.poisson(density * 20), 2))
        cluster, woken = clusters_of(sensors, 1), np.hypot(*(sensors - (8, 0)).T) <= 1
        linked.append(cluster[np.hypot(*sensors.T).argmin()] in cluster[woken])
    assert 0.2 < strip_chance(density, field, np.array(8.0)) < np.mean(linked)


@given(
    st.floats(0.2, 30),
    st.floats(0, 200),
    st.floats(0.5, 100),
    st.floats(1e-3, 20),
    st.sampled_from([RandomSinks(2, (0.5, 3), 300), Robots(3, 0.5)]),
)
def test_errors_lie_between_the_floor_and_two(hop, reach, radius, density, sinks):
    survey = Survey(Field(60, hop, (reach,)), sinks, replace(RAIN, cell_radius_m=radius))
    floor = floor_error(survey.field, survey.correlation)(density)
    for curve in (formula_error, sound_error):
        assert 0 < floor <= curve(survey)(density) <= 2


def test_roots_of_known_curves():
    assert optimal_density(lambda x: 0.05 / x**0.5, 0.1) == pytest.approx(0.25, rel=3e-5)
    assert np.isnan(optimal_density(lambda x: 0.2, 0.1))
    x = np.geomspace(0.1, 1, 6)
    found = sampled_optimum(x, 0.05 / x**0.5, np.full(6, 0.001), 0.1)
    assert found == pytest.approx((0.25, 0.005))  # 1 % in the error is 2 % in the density
    assert np.isnan(sampled_optimum(x, 0.001 / x, x, 0.1)).all()


@pytest.mark.parametrize(
    ("make", "name"),
    [
        (lambda: Correlation(0, 60, 1), "cell_radius_m"),
        (lambda: Field(100, 0, (1,)), "hop_m"),
        (lambda: RandomSinks(0, (1, 2), 0), "count"),
        (lambda: Robots(1, 0), "speed_m_per_s"),
    ],
)
def test_impossible_models_are_refused_by_name(make, name):
    with pytest.raises(InputError, match=name):
        make()


def test_a_lap_shorter_than_an_age_cell_is_integrated(monkeypatch):
    """Against the same quadrature with cells a hundred times finer."""
    survey = replace(SURVEYS[3], sinks=Robots(10, 10))
    coarse = formula_error(survey, printed(4320))(0.6)
    monkeypatch.setattr("wusn_core.collection.formula.AGE_CELLS", 20_000)
    assert coarse == pytest.approx(formula_error(survey, printed(4320))(0.6), abs=0.005)
