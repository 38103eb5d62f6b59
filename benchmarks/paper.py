"""A further Python call, and a sweep of a thousand cheap points."""

import statistics
import time
import warnings
from collections.abc import Iterator
from contextlib import chdir
from pathlib import Path

import wusn
from benchmarks import runs
from benchmarks.row import Row

CALLS = 40
STEPPED = {
    "mi_link": ("mi.frequency_hz", 5e6, 10e6),
    "tunnel_link": ("tunnel.wall_permittivity", 4, 8),
}
SWEEP = """\
dataset: mi_link
values:
  mi.coil_radius_m: {from: 0.1, to: 0.3, steps: 40}
  mi.frequency_hz: {from: 1 MHz, to: 10 MHz, steps: 25}
"""


def rows(scratch: Path) -> Iterator[Row]:
    (folder := scratch / "calls").mkdir()
    for name, (key, first, last) in STEPPED.items():
        with chdir(folder), warnings.catch_warnings(action="ignore"):
            times = [
                _call_ms(name, key, first + (last - first) * n / CALLS) for n in range(CALLS + 1)
            ]
        detail = f"mean of {CALLS} values of {key}; the first call took {times[0]:,.0f} ms"
        yield Row(f"A further call on {name}", detail, statistics.mean(times[1:]), 20, " ms")

    (one := scratch / "one_rule").mkdir()
    (one / "Snakefile").write_text(runs.ONE_RULE)
    rule = statistics.median([runs.timed(one, snakefile=one / "Snakefile") for _ in range(4)][1:])
    (sweeps := scratch / "sweep/config/sweeps").mkdir(parents=True)
    (sweeps / "thousand.yaml").write_text(SWEEP)
    swept = runs.timed(scratch / "sweep", "sweep_thousand")
    yield Row(
        "A sweep of 1,000 cheap points", f"{swept:.1f} s; one rule {rule:.2f} s", swept / rule, 12
    )


def _call_ms(name: str, key: str, value: float) -> float:
    start = time.perf_counter()
    wusn.dataset(name, {key: value})
    return 1e3 * (time.perf_counter() - start)
