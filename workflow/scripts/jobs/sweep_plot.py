"""Draws a sweep."""

from workflow.scripts.engine.runtime import Job
from workflow.scripts.plotting.save import save
from workflow.scripts.plotting.style import use_style
from workflow.scripts.plotting.sweep import sweep_figure


def draw(job: Job) -> None:
    style = use_style(job.config.figures)
    save(job, sweep_figure(job["sweep"], job.arguments["keys"], job.arguments["plot"], style))
