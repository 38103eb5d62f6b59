"""Tabulates how far users' data lie from the computed series."""

from workflow.scripts.engine.runtime import Job, resolve
from workflow.scripts.plotting.overlay import COLUMNS, add_overlays
from workflow.scripts.plotting.text import csv_text


def tabulate(job: Job) -> None:
    chart = resolve(job.arguments["function"])(job)
    job.write(job.outputs[0], csv_text(COLUMNS, add_overlays(chart, job.arguments["overlays"])))
