import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wusn_core.errors import InputError
from wusn_core.induction.coil import Coil
from wusn_core.induction.deployment import Network, coil_positions_m, deploy
from wusn_core.induction.layout import edges_of, lattice_patch, triangulate, voronoi_walls_m
from wusn_core.induction.reach import LinkDesign, band_edge_loss_db, reach_m, relays_needed
from wusn_core.induction.robustness import components, disjoint_paths

STATED = LinkDesign(Coil(0.15, 20, 0.01), 10e6, 1000, 84)
FIT = LinkDesign(Coil(0.2, 5, 0.01), 10e6, 1000, 57, extra_hops=1)
layouts = st.builds(
    lambda seed, count: np.random.default_rng(seed).uniform(0, 100, (count, 2)),
    st.integers(0, 10**6),
    st.integers(4, 50),
)


def test_a_10_by_10_lattice_has_the_counts_of_eulers_formula():
    sensors, upward, downward = lattice_patch(10, 10, 2.0)
    edges = edges_of(np.vstack([upward, downward]))
    assert (len(edges), len(upward) + len(downward), len(upward)) == (261, 162, 81)
    assert Network(sensors, edges).lengths_m == pytest.approx(2.0)


@given(layouts)
def test_the_greedy_cover_has_exactly_the_delaunay_edges(sensors):
    assert np.array_equal(deploy(sensors)["TC"].links, edges_of(triangulate(sensors)))


@given(layouts)
def test_the_tree_is_the_shortest_over_all_pairs(sensors):
    graph = nx.from_numpy_array(np.linalg.norm(sensors[:, None] - sensors, axis=-1))
    shortest = nx.minimum_spanning_tree(graph).size("weight")
    assert deploy(sensors)["MST"].lengths_m.sum() == pytest.approx(shortest)


@given(layouts)
def test_disjoint_paths_agree_with_networkx(sensors):
    network = deploy(sensors)["full"]
    paths = list(nx.node_disjoint_paths(nx.Graph(network.links.tolist()), 0, 1))
    assert disjoint_paths(network, [(0, 1)]) == len(paths)


@given(layouts)
def test_a_voronoi_wall_is_equally_far_from_its_two_nearest_sensors(sensors):
    middles = voronoi_walls_m(sensors).mean(axis=1)
    nearest = np.sort(np.linalg.norm(middles[:, None] - sensors, axis=-1))
    assert nearest[:, 0] == pytest.approx(nearest[:, 1])


@given(st.floats(5, 150))
def test_the_relay_count_is_the_first_that_closes_the_link(length):
    relays = np.arange(80)
    for design in (STATED, FIT):
        closes = band_edge_loss_db(design, length, relays) <= design.budget_db
        assert relays_needed(length, reach_m(design, relays)) == np.argmax(closes)


def test_the_fit_gives_two_limits_of_table_1_that_it_was_not_fitted_to():
    assert reach_m(FIT, [9, 19]) == pytest.approx([43, 70], abs=0.5)


def test_a_link_beyond_the_table_is_refused():
    with pytest.raises(InputError, match="reach only 30 m"):
        relays_needed(31, [10, 30, 20])


def test_every_counted_coil_has_a_place_on_a_waveguide():
    table = reach_m(FIT, np.arange(200))
    for network in deploy(np.random.default_rng(1).uniform(0, 80, (12, 2))).values():
        coils = coil_positions_m(network, table)
        assert len(np.unique(coils, axis=0)) == relays_needed(network.lengths_m, table).sum()
        start, end = np.moveaxis(network.segments_m, 1, 0)
        detour = sum(np.linalg.norm(coils[:, None] - p, axis=-1) for p in (start, end))
        assert (detour - np.linalg.norm(end - start, axis=-1)).min(axis=1).max() < 1e-9


def test_sensors_along_a_pipeline_are_chained():
    for network in deploy([[20, 10], [0, 0], [60, 30], [40, 20]]).values():
        assert components(network) == 1
        assert network.lengths_m == pytest.approx(np.hypot(20, 10))
