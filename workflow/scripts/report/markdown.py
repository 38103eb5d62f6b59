"""The findings as Markdown, for the README and the docs.

CI compares both with the committed text, so they hold nothing that varies between machines: no
date, no commit, and no number at the level of round-off, such as a check's deviation.
"""

from collections.abc import Iterator

from workflow.scripts import catalogue
from workflow.scripts.audit.record import Record, Row
from workflow.scripts.audit.verdicts import Verdict
from workflow.scripts.plotting.text import markdown_table, markdown_text
from workflow.scripts.report import score
from workflow.scripts.report.findings import main_findings
from workflow.scripts.report.words import (
    CAVEATS,
    READINGS,
    both_ways,
    equation_label,
    label,
    second_way,
)


def readme_summary(record: Record) -> str:
    """The score and the main findings."""
    rule = f"{score.RULE} {score.other_readings(record)}"
    return _joined(_score_table(record), rule, _findings(record))


def findings_page(record: Record) -> str:
    """All of docs/findings.md."""
    return _joined(
        "# Findings",
        "Generated from a run at the defaults by `make release`; do not edit. "
        "[The audit](audit.md) explains the verdicts, and `results/report/index.html` shows each "
        "claim beside its figure.",
        CAVEATS,
        "## Score",
        score.headline(record),
        _score_table(record),
        f"{score.RULE} {score.other_readings(record)}",
        markdown_table(("Reading", "Meaning"), READINGS.items()),
        "## Main findings",
        _findings(record),
        *(block for chapter in catalogue.CHAPTERS for block in _chapter(record, chapter)),
    )


def _joined(*blocks: str) -> str:
    return "\n\n".join(block.strip() for block in blocks if block) + "\n"


def _score_table(record: Record) -> str:
    lines = score.score(record)
    verdicts = score.columns(lines[-1])
    heads = ["Chapter", "Claims", *(score.HEADS[verdict] for verdict in verdicts), "Errata"]
    rows = (
        (
            f"{line.chapter}. {line.title}" if line.chapter else line.title,
            line.counts.total(),
            *(line.counts[verdict] for verdict in verdicts),
            line.errata,
        )
        for line in lines
    )
    return markdown_table(heads, rows, "l" + "r" * (len(heads) - 1))


def _findings(record: Record) -> str:
    return "\n".join(
        f"{place}. **{markdown_text(finding.title)}.** {markdown_text(finding.text)}"
        for place, finding in enumerate(main_findings(record), 1)
    )


def _chapter(record: Record, chapter: int) -> Iterator[str]:
    claims = [c for c in score.outcomes(record).values() if score.chapter_of(c.row) == chapter]
    held = [c for c in claims if c.verdict == Verdict.HOLDS and not c.remark]
    errata = [row for row in record.errata if score.chapter_of(row) == chapter]
    yield f"## Chapter {chapter}: {catalogue.CHAPTERS[chapter]}"
    if others := [claim for claim in claims if claim not in held]:
        yield "### Claims that do not simply hold"
        yield "\n".join(line for claim in others for line in _claim(claim))
    if held:
        yield "### Claims that hold"
        rows = ((c.row["id"], _figures(c.row), c.row["statement"]) for c in held)
        yield markdown_table(("Claim", "Figures", "Statement"), rows)
    if errata:
        yield "### Errata"
        yield "\n".join(line for row in errata for line in _erratum(row))


def _figures(row: Row) -> str:
    return ", ".join(map(label, row["figures"]))


def _claim(claim: score.Outcome) -> Iterator[str]:
    row = claim.row
    facts = {
        "Published": row["published"],
        "Criterion": row["criterion"],
        "See": _figures(row),
    }
    text = " ".join([row["statement"], *(f"{k}: {v}." for k, v in facts.items() if v)])
    yield f"- **{row['id']}** {markdown_text(text)}"
    for reading, row in claim.rows.items():
        needs_cause = row["verdict"] not in (Verdict.HOLDS, Verdict.INCONCLUSIVE)
        causes = "; ".join(row["causes"]) if needs_cause else ""
        detail = " ".join(filter(None, (row["computed"], causes and f"({causes})")))
        yield f"  - `{reading}` **{row['verdict']}**: {markdown_text(detail)}".rstrip(": ")


def _erratum(row: Row) -> Iterator[str]:
    text = f"({equation_label(row['equation'])}; {row['kind']}) {row['summary']}"
    yield f"- **{row['id']}** {markdown_text(text)}"
    if pair := both_ways(row):
        quantity = markdown_text(row["quantity"])
        yield f"  - {quantity}: {pair[0]} as printed, {pair[1]} {second_way(row)}"
