"""Draws a computed figure and writes its source data."""

from pathlib import Path

from workflow.scripts.engine.runtime import Job, resolve
from workflow.scripts.plotting.overlay import add_overlays
from workflow.scripts.plotting.render import render
from workflow.scripts.plotting.save import save
from workflow.scripts.plotting.source import source_data
from workflow.scripts.plotting.style import use_style


def draw(job: Job) -> None:
    chart = resolve(job.arguments["function"])(job)
    add_overlays(chart, job.arguments["overlays"])
    save(job, render(chart, use_style(job.config.figures), job.arguments["changed"]))
    if not job.arguments["overlays"]:
        Path(job.root, "overlays", f"{Path(job.outputs[0]).stem}.csv").unlink(missing_ok=True)
    for output in job.outputs:
        if output.endswith(".csv"):
            job.write(output, source_data(chart))
