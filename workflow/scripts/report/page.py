"""Writes the reviewer's page."""

from html import escape

from workflow.scripts import catalogue
from workflow.scripts.engine.runtime import Job


def write(job: Job) -> None:
    figures = (
        f'<h2>{escape(entry.title)}</h2><img src="images/{name}.png" alt="">'
        for name, entry in catalogue.FIGURES.items()
    )
    job.write(job.outputs[0], f"<!doctype html><title>wusn</title>{''.join(figures)}")
