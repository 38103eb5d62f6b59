"""Figs 33, 36 and 37: relay counts for links and networks."""

from workflow.scripts.engine.runtime import Job
from workflow.scripts.plotting.chart import Axis, Chart
from wusn_core.statistics.intervals import CONFIDENCE

DENSITY, COILS = Axis("Sensor density (m⁻²)"), Axis("Relay coils", integer=True)
TOO_SHORT = "deployment.tx_power_dbm reaches too short a way for these coils to stand apart."
TITLES = {"corrected": "Stated coils", "fitted": "Table-fit"}


def power(data: Job) -> Chart:
    links = data["deployment_power"]
    chart = Chart(columns=links.sizes["reading"], aspect=0.85)
    received = Axis("Received power (dBm)", low=float(links.threshold) - 40)
    for reading in links.reading.values:
        title = TITLES[reading] * (chart.columns > 1)
        panel = chart.panel(
            "a", Axis("Link length (m)"), received, title, reading=reading, empty=TOO_SHORT
        )
        for index, relays in enumerate(links.relays.values.tolist()):
            curve = links.power.sel(reading=reading, relays=relays)
            name = f"{relays} relay{'s' * (relays != 1)}"
            panel.line(
                name, links.distance, curve, colour=index, dash=index + index // 8, weight=0.85
            )
        panel.level("threshold", links.threshold, colour="ink", dash=0, weight=0.7)
    return chart


def coils(data: Job) -> Chart:
    lattice, random = data["deployment_lattice"], data["deployment_random"]
    chart = Chart(columns=2, aspect=0.6)

    def on_lattice(reading: str, geometry: str) -> None:
        counts = lattice.coils.sel(
            coil="table-fit" if reading == "fitted" else "stated", geometry=geometry
        )
        suffix = ", Eqs 106–109" if geometry == "printed" else ""
        panel = chart.panel("a", DENSITY, COILS, f"Lattice{suffix}", reading=reading)
        for index, strategy in enumerate(counts.strategy.values):
            name = strategy + suffix * (reading == "fitted")
            panel.line(
                name, counts.density, counts[index], colour=index, marker=index, label=strategy
            )

    for reading in random.reading.values:
        on_lattice(reading, "corrected")
        panel, case = (
            chart.panel("b", DENSITY, COILS, "Random", reading=reading),
            random.sel(reading=reading),
        )
        for index, strategy in enumerate(case.strategy.values):
            mean, half = case.coils[index], CONFIDENCE * case.coils_error[index]
            panel.line(
                strategy, case.density, mean, (mean - half, mean + half), colour=index, marker=index
            )
    for reading in lattice.wanted.values[1:]:
        on_lattice(reading, "printed")
    return chart


def maps(data: Job) -> Chart:
    field, chart = data["deployment_map"], Chart(columns=3, aspect=1.02)
    for reading in field.reading.values:
        for letter, strategy in zip("abc", field.strategy.values, strict=True):
            case = field.sel(reading=reading, strategy=strategy)
            title = f"{strategy}, {case.coils.item()} coils"
            panel = chart.panel(
                letter, Axis("x (m)"), Axis("y (m)"), title, reading=reading, equal=True
            )
            panel.segments("Voronoi cell", case.walls, colour="pale", weight=0.35)
            panel.segments("waveguide", case.segments, colour="ink", weight=0.4)
            panel.dots("relay coil", case.positions, colour=0, marker=0, hollow=True, weight=0.5)
            panel.dots("sensor", case.sensors, colour=1, marker=1, weight=0.55)
    return chart
