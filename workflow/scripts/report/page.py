"""Writes the reviewer's page, and beside it the source that its equations link to."""

import re
from collections.abc import Collection
from functools import partial
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from workflow.scripts import catalogue
from workflow.scripts.audit.record import Record, read_record
from workflow.scripts.engine.entries import Equation
from workflow.scripts.engine.runtime import Job
from workflow.scripts.report import provenance, score, sources, words
from workflow.scripts.report.exhibits import exhibits, parameters
from workflow.scripts.report.findings import main_findings
from workflow.scripts.report.maths import Typesetter
from wusn_core.parameters.config import Config

ASSETS = Path(__file__).with_name("assets")
_IDS = re.compile(r"\b([CEK]\d\.\d+)\b")


def write(job: Job) -> None:
    pages = render(job, read_record(job, catalogue.TOPICS))
    for output, text in zip(job.outputs, pages, strict=True):
        job.write(output, text)


def render(job: Job, record: Record) -> tuple[str, str]:
    """The page and the source listing, for the job's results folder."""
    values, scenario = job.arguments["values"], job.arguments["scenario"]
    commands = provenance.Commands(values, scenario)
    shown = list(exhibits(job, record, commands))
    equations = {
        topic: sorted({q for e in shown if e.topic is topic for q in e.equations}, key=_by_number)
        for topic in catalogue.TOPICS.values()
    }
    chapters = {exhibit.entry.name: exhibit.topic.chapter for exhibit in shown}
    environment = _environment(record, chapters)
    environment.globals |= {"scenario": scenario, "commit": provenance.commit()}
    page = environment.get_template("index.html").render(
        record=record,
        claims=list(score.outcomes(record).values()),
        findings=main_findings(record),
        exhibits=shown,
        equations=equations,
        parameters=list(parameters(values).values()),
        chapters_using={
            key: sorted(
                {c for name, c in chapters.items() if key in job.arguments["depends"][name]}
            )
            for key in values
        },
        sections={name: field.description for name, field in Config.model_fields.items()},
        values=values,
        versions=provenance.versions(),
        command=commands.rebuild("all", values),
        verify=commands.rebuild("verify", ()) if not scenario else "",
    )
    anchors = (sources.locate(q.function) for found in equations.values() for q in found)
    return page, environment.get_template("source.html").render(modules=sources.listings(anchors))


def _by_number(equation: Equation) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(4), equation.id)


def _environment(record: Record, chapters: dict[str, int]) -> Environment:
    environment = Environment(
        loader=FileSystemLoader(ASSETS),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    ids = {row["id"] for rows in vars(record).values() for row in rows}
    environment.filters |= {
        "linked": partial(_linked, ids),
        "label": words.label,
        "number": words.number,
        "chapter": chapters.get,
        "locate": sources.locate,
        "slug": lambda text: re.sub(r"[^\w.]+", "-", text),
        "sentence": lambda text: text[:1].upper() + text[1:],
    }
    environment.globals |= {
        "catalogue": catalogue,
        "score": score,
        "words": words,
        "chapter_of": chapters,
        "typeset": Typesetter(),
        "asset": lambda name: Markup((ASSETS / name).read_text(encoding="utf-8")),
    }
    return environment


def _linked(ids: Collection[str], text: str) -> Markup:
    """Text as it is, but with each id of the audit as a link."""
    link = Markup('<a href="#{0}">{0}</a>')
    return Markup("").join(link.format(part) if part in ids else part for part in _IDS.split(text))
