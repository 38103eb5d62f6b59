"""One verdict for each claim, and their count by chapter."""

from collections import Counter
from dataclasses import dataclass

from workflow.scripts import catalogue
from workflow.scripts.audit.record import Record, Row
from workflow.scripts.audit.verdicts import Verdict

RULE = (
    "Each claim counts once, by its verdict under the corrected reading: the stated parameters, "
    "with the errata applied. A claim about the printed model alone counts by that model. "
    "A claim that holds only under a fit is never counted as reproduced."
)
HEADS = {
    Verdict.HOLDS: "Hold",
    Verdict.DIFFERS: "Differ",
    Verdict.INCONCLUSIVE: "Inconclusive",
    Verdict.NOT_TESTABLE: "Not testable",
    Verdict.NOT_APPLICABLE: "Not applicable",
}


@dataclass(frozen=True)
class Outcome:
    """A claim's rows, by reading."""

    rows: dict[str, Row]

    @property
    def row(self) -> Row:
        """The row that counts."""
        return self.rows.get("corrected") or self.rows.get("thesis") or self.rows["fitted"]

    @property
    def verdict(self) -> Verdict:
        """The verdict that counts. A fit alone is no test of the stated parameters."""
        if self.row["reading"] == "fitted" and self.row["verdict"] == Verdict.HOLDS:
            return Verdict.NOT_TESTABLE
        return Verdict(self.row["verdict"])

    def under(self, reading: str) -> str | None:
        """The verdict under a reading, if it has one."""
        return self.rows.get(reading, {}).get("verdict")

    @property
    def remark(self) -> str:
        """What another reading says against the verdict that counts."""
        if self.verdict == Verdict.HOLDS:
            return "only with the errata" * (self.under("thesis") == Verdict.DIFFERS)
        if self.under("thesis") == Verdict.HOLDS:
            return "holds as printed"
        return "holds only under a fit" * (self.under("fitted") == Verdict.HOLDS)


@dataclass(frozen=True)
class Tally:
    """A line of the score; ``chapter`` is None for the whole thesis."""

    chapter: int | None
    title: str
    counts: Counter[Verdict]
    errata: int


def chapter_of(row: Row) -> int:
    """The chapter in the id of a claim or erratum."""
    return int(row["id"][1:].partition(".")[0])


def outcomes(record: Record) -> dict[str, Outcome]:
    """Every claim by id."""
    found: dict[str, Outcome] = {}
    for row in record.claims:
        found.setdefault(row["id"], Outcome({})).rows[row["reading"]] = row
    return found


def score(record: Record) -> list[Tally]:
    """A line for each chapter, then their sum."""
    claims = outcomes(record).values()
    return [
        Tally(
            chapter,
            title,
            Counter(claim.verdict for claim in claims if chapter in (None, chapter_of(claim.row))),
            sum(chapter in (None, chapter_of(row)) for row in record.errata),
        )
        for chapter, title in (*catalogue.CHAPTERS.items(), (None, "Whole thesis"))
    ]


def columns(total: Tally) -> list[Verdict]:
    """The verdicts that the score shows: `holds`, `differs`, and any other that occurs."""
    return [v for v in Verdict if total.counts[v] or v in (Verdict.HOLDS, Verdict.DIFFERS)]


def headline(record: Record) -> str:
    """The score in a sentence."""
    counts = score(record)[-1].counts
    held, differing = counts[Verdict.HOLDS], counts[Verdict.DIFFERS]
    rest = counts.total() - held - differing
    return (
        f"Of {counts.total()} claims, {held} hold{'s' * (held == 1)} "
        f"and {differing} differ{'s' * (differing == 1)}"
        + (f"; {rest} {'is' if rest == 1 else 'are'} undecided." if rest else ".")
    )


def other_readings(record: Record) -> str:
    """How many claims another reading would judge otherwise; empty if none."""
    remarks = Counter(claim.remark for claim in outcomes(record).values())
    phrases = {
        "only with the errata": "Holding only with the errata",
        "holds as printed": "Holding only as printed",
        "holds only under a fit": "Holding only under a fit",
    }
    return " ".join(f"{text}: {remarks[key]}." for key, text in phrases.items() if remarks[key])
