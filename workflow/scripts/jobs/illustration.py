"""Draws an illustration."""

from matplotlib.figure import Figure

from workflow.scripts.engine.runtime import Job, resolve
from workflow.scripts.plotting.canvas import Canvas
from workflow.scripts.plotting.save import save
from workflow.scripts.plotting.style import use_style


def compose(job: Job) -> Figure:
    """The figure, not yet saved."""
    canvas = Canvas(use_style(job.config.figures))
    resolve(job.arguments["function"])(canvas, job)
    return canvas.figure


def draw(job: Job) -> None:
    save(job, compose(job))
