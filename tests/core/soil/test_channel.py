import numpy as np
import pytest

from wusn_core.errors import InputError
from wusn_core.parameters.load import load_config
from wusn_core.soil.channel import CHANNELS, PROPAGATIONS, ExactChannel, soil_channel
from wusn_core.soil.exact_ranges import equal_area_radius
from wusn_core.soil.halfspace import POLARISATIONS, buried_loss_db, crossing_loss_db
from wusn_core.soil.losses import reflection_gain_db
from wusn_core.soil.ranges import Radio, direct_range, downlink_range, two_ray_range, uplink_range
from wusn_core.soil.texture import Soil

LOAM, RADIO = Soil(0.5, 0.15, 1.5, 2.66), Radio(900e6, 110)


def test_the_config_s_sections_are_arguments_and_choose_the_model():
    config = load_config({"radio.propagation": "exact", "radio.polarisation": "vertical"})
    assert soil_channel(config.soil, config.radio) == ExactChannel(LOAM, RADIO, "vertical")
    assert direct_range(config.soil, config.radio, 0.08) == direct_range(LOAM, RADIO, 0.08)


@pytest.mark.parametrize("propagation", PROPAGATIONS)
@pytest.mark.parametrize("channel", CHANNELS)
def test_frequency_and_make_up_broadcast(propagation, channel):
    soils, radios = Soil([[0.2], [0.5]], 0.15, 1.5, 2.66), Radio([433e6, 900e6], [[100], [110]])
    found = soil_channel(soils, radios, propagation).range_m(channel, 0.08, 0.5)
    assert found.shape == (2, 2)
    single = soil_channel(LOAM, Radio(433e6, 110), propagation).range_m(channel, 0.08, 0.5)
    assert found[1, 0] == pytest.approx(single)


@pytest.mark.parametrize("seed", range(6))
def test_an_exact_range_is_the_last_crossing(seed):
    rng = np.random.default_rng(seed)
    frequency, budget, water, depth = rng.uniform([3e8, 90, 0.03, 0.1], [1.3e9, 130, 0.3, 0.8])
    model = soil_channel(LOAM, Radio(frequency, budget), "exact", POLARISATIONS[seed % 2])
    for channel in CHANNELS[:2]:
        reach = model.range_m(channel, water, depth)
        loss = model.loss_db(channel, reach * np.linspace(1, 2, 200), water, depth)
        assert loss[0] == pytest.approx(budget, abs=0.01)
        assert loss.min() > budget - 0.3


def test_deep_wet_soil_leaves_no_exact_range():
    assert soil_channel(LOAM, RADIO, "exact").range_m("UG-AG", 0.4, 3) == 0


def test_equal_areas_of_a_ring_and_of_a_figure_of_eight():
    distance = np.geomspace(0.01, 100, 200)
    ring = np.array([np.minimum(distance / 3, 5 / distance), 0 * distance], complex)
    assert equal_area_radius(distance, ring, 1)[0] == pytest.approx(4)
    lobes = np.array([1 / distance, 1 / distance], complex)  # the edge is r = 1 + cos 2φ
    assert equal_area_radius(distance, lobes, 1)[0] == pytest.approx(np.sqrt(1.5))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("polarisation", "soil", "radio"),
    [
        ("horizontal", LOAM, RADIO),
        ("vertical", Soil.of_texture("clay", "mironov"), Radio(433e6, 133)),
    ],
)
def test_the_tables_give_the_area_that_a_map_covers(polarisation, soil, radio):
    model, rng = soil_channel(soil, radio, "exact", polarisation), np.random.default_rng(1)

    def mapped(loss_db, guess, water, *ends):
        edges = np.linspace(0, 3 * guess, 601)[:, None]
        waves = (model.medium(water), radio.frequency_hz, polarisation, np.arange(3.75, 90, 7.5))
        inside = loss_db((edges[1:] + edges[:-1]) / 2, *ends, *waves) <= radio.budget_db
        return np.sqrt(600 * np.mean(inside * np.diff(edges**2, axis=0)))

    for water, depth, height in 10 ** rng.uniform([-1.7, -1.3, -1], [-0.5, -0.1, 1.7], (8, 3)):
        sink = model.uplink_range(water, depth, height)
        assert sink == model.downlink_range(water, depth, height)
        assert sink == pytest.approx(mapped(crossing_loss_db, sink, water, depth, height), rel=0.02)
        link = model.link_range(water, (depth, depth + 0.2))
        pairs = depth + np.arange(1, 16, 2)[:, None, None] / 80
        expected = mapped(buried_loss_db, link, water, pairs, pairs[:, None])
        assert link == pytest.approx(expected, rel=0.02)
    assert model.uplink_range(0.6, 15, 0.01) == 0
    with pytest.raises(InputError, match="depth_m"):
        model.uplink_range(0.1, 20, 1)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: uplink_range(LOAM, RADIO, 0.08, -0.5), "depth_m"),
        (lambda: downlink_range(LOAM, RADIO, 0.08, 0.5, 0), "height_m"),
        (lambda: two_ray_range(LOAM, RADIO, [0.1, 0.2], [1, 2, 3]), "broadcast"),
        (lambda: two_ray_range(LOAM, RADIO, 0.1, 1, printed=frozenset({"phse"})), "phase"),
        (lambda: reflection_gain_db(1, 1, 6 - 1j, 9e8, printed=frozenset({"dB"})), "printed"),
        (lambda: direct_range(LOAM, RADIO, "wet"), "water_fraction"),
        (lambda: direct_range("loam", RADIO, 0.1), "soil"),
        (lambda: direct_range(LOAM, 900e6, 0.1), "radio"),
        (lambda: Radio(-1, 110), "frequency_hz"),
        (lambda: Soil([0.2, 0.9], 0.15, 1.5, 2.66), "add up"),
        (lambda: Soil(None, 0.15, 1.5, 2.66), "sand_fraction"),
        (lambda: Soil.of_texture("silty loam"), "silt loam"),
        (lambda: Soil.of_texture("loam", "mirnov"), "mironov"),
        (lambda: soil_channel(LOAM, RADIO, "exakt"), "exact"),
        (lambda: soil_channel(LOAM, RADIO).range_m("UG-GU", 0.1, 1), "channel"),
    ],
)
def test_bad_arguments_are_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
