import numpy as np
import pytest

from wusn_core.errors import InputError
from wusn_core.network.waypoint import Waypoint
from wusn_core.streams import stream

MOTION = Waypoint(500, 1, 2, 30)


def test_reference_values():
    assert MOTION.pause_share == pytest.approx(0.077, abs=5e-4)
    assert MOTION.renewal_time_s == pytest.approx(1474, abs=0.5)
    assert MOTION.disc_mass([250, 250], 97) == pytest.approx(0.228, abs=1e-3)


def test_the_density_integrates_to_one_and_only_pauses_reach_a_corner():
    middles = np.arange(2.5, 500, 5)
    grid = np.stack(np.meshgrid(middles, middles), axis=-1)
    assert 25 * MOTION.density(grid).sum() == pytest.approx(1, abs=1e-3)
    assert 500**2 * MOTION.density([0, 0]) == pytest.approx(MOTION.pause_share)


@pytest.mark.parametrize("motion", [MOTION, Waypoint(100, 0.2, 3, 400), Waypoint(50, 2, 2, 0)])
def test_tracks_start_and_stay_in_the_steady_state(motion):
    sinks, side = 8000, motion.side_m
    tracks = motion.tracks(stream(1, "test"), sinks, 3 * side)
    times = side * np.array([0, 0.1, 0.5, 2.9])
    places = tracks.at(np.r_[times, times + 1e-4])
    now, speed = places[:, :4], np.linalg.norm(places[:, 4:] - places[:, :4], axis=-1) / 1e-4
    central = (np.linalg.norm(now - side / 2, axis=-1) < side / 4).mean(axis=0)
    assert central == pytest.approx(float(motion.disc_mass([side / 2] * 2, side / 4)), abs=0.02)
    assert (speed == 0).mean(axis=0) == pytest.approx(motion.pause_share, abs=0.02)
    assert np.ptp(speed.mean(axis=0)) < 0.04
    assert speed.max() <= motion.max_speed_m_per_s + 1e-6


def test_a_longer_duration_extends_the_same_tracks():
    short, long = (MOTION.tracks(stream(1, "test"), 20, duration) for duration in (100, 2000))
    assert short.at([0, 40, 100]) == pytest.approx(long.at([0, 40, 100]))


def test_a_sink_that_never_arrives_is_refused():
    with pytest.raises(InputError, match="min_speed_m_per_s"):
        Waypoint(500, 0, 2, 30)
