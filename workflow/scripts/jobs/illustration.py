"""Draws an illustration."""

from workflow.scripts.engine.runtime import Job, resolve
from workflow.scripts.plotting.canvas import Canvas
from workflow.scripts.plotting.save import save
from workflow.scripts.plotting.style import use_style


def draw(job: Job) -> None:
    canvas = Canvas(use_style(job.config.figures))
    resolve(job.arguments["function"])(canvas, job)
    save(job, canvas.figure)
