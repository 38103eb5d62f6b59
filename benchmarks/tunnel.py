"""The speed of ``tunnel_link``, which a fit calls in a loop."""

import statistics
import time
from collections.abc import Iterator

import wusn
from benchmarks.run import Row

CALLS = 30


def rows() -> Iterator[Row]:
    for walls, keys in (("smooth", {}), ("uneven", {"tunnel.tilt_deg": 1})):
        seconds = []
        for call in range(CALLS):  # a new permittivity each time, so that nothing is reused
            start = time.process_time()
            wusn.dataset("tunnel_link", {**keys, "tunnel.wall_permittivity": 5 + call / CALLS})
            seconds.append(time.process_time() - start)
        median_ms = 1e3 * statistics.median(seconds)
        yield Row(f"tunnel_link, {walls} walls", "1,000 distances", median_ms, 20, " ms")
