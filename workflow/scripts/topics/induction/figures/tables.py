"""Table 1, and the coils of Fig 37."""

from workflow.scripts.engine.runtime import Job
from workflow.scripts.plotting.text import csv_text, latex_table, markdown_table
from workflow.scripts.topics.induction.audit.published import REACH_M

_HEADS = {"corrected": "Computed", "fitted": "Fitted"}


def reach(data: Job) -> dict[str, str]:
    links = data["deployment_power"]
    readings, tidy, wide = links.reading.values.tolist(), [], []
    for relays in links.relays.values.tolist():
        row, published = links.sel(relays=relays), REACH_M.get(relays)
        pairs = list(zip(row.reach.values.tolist(), row.interval.values.tolist(), strict=True))
        tidy += [(relays, r, *pair, published) for r, pair in zip(readings, pairs, strict=True)]
        values = [published, *row.reach.values, *row.interval.values]
        wide.append([relays, *("–" if value is None else f"{value:.1f}" for value in values)])
    heads = ["Relays", "Published reach (m)"]
    heads += [f"{_HEADS[r]} {what} (m)" for what in ("reach", "interval") for r in readings]
    return {
        "csv": csv_text(("relays", "reading", "reach_m", "interval_m", "published_reach_m"), tidy),
        "md": markdown_table(heads, wide, "r" * len(heads)),
        "tex": latex_table(heads, wide, "r" * len(heads)),
    }


def coil_positions(data: Job) -> dict[str, str]:
    places = data["deployment_map"].positions.to_series().unstack("xy").dropna()
    rows = (
        (reading, strategy, coil + 1, x, y)
        for (reading, strategy, coil), x, y in places.itertuples()
    )
    return {"csv": csv_text(("reading", "strategy", "coil", "x_m", "y_m"), rows)}


def coil_counts(data: Job) -> dict[str, str]:
    counts = data["deployment_map"][["coils", "length"]].to_dataframe(["reading", "strategy"])
    columns = ("reading", "strategy", "coils", "waveguide_m")
    return {"csv": csv_text(columns, counts.reset_index().itertuples(index=False))}
