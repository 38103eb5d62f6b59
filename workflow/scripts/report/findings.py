"""The findings that matter most. The choice and the wording are ours; the rest is the run's.

A condition such as ``"C3.10 fitted holds"`` names a claim, a reading and a verdict. A field is
``{C3.10 fitted}`` (what was computed under that reading), ``{C3.10 published}``,
``{E3.7 printed}`` or ``{E3.7 corrected}``. A sentence is left out if the run does not meet its
conditions or lacks one of its fields, and a finding if its own condition fails.
"""

import re
from dataclasses import dataclass

from workflow.scripts.audit.record import Record
from workflow.scripts.report.words import both_ways

_FIELD = re.compile(r"\{([^{}]+)\}")


@dataclass(frozen=True)
class Lead:
    """A finding before the run fills it in. Each sentence is its text, then its conditions."""

    condition: str
    title: str
    sentences: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class MainFinding:
    """A finding as this run bears it out, with the figures of its claim."""

    claim: str
    title: str
    text: str
    figures: tuple[str, ...]


LEADS = (
    Lead(
        "C3.10 corrected differs",
        "The magnetic waveguide's range does not follow from the stated coils",
        (
            (
                "Over 250 m the stated coils lose {C3.10 corrected}, where the thesis reports "
                "{C3.10 published} (C3.10).",
            ),
            (
                "Wire of far lower resistance gives {C3.10 fitted}, but that is a fit.",
                "C3.10 fitted holds",
            ),
            ("Table 1 does not follow from them either (C3.18).", "C3.18 corrected differs"),
        ),
    ),
    Lead(
        "C4.31 corrected differs",
        "Tunnel signals are too strong as printed, and the MIMO results rest on that",
        (
            ("The printed channel gain lacks a factor 1/k² (E4.1, E4.2, E4.31).",),
            ("With it, the high-SNR theory misses the simulation: {C4.31 corrected} (C4.31).",),
        ),
    ),
    Lead(
        "C2.21 thesis differs",
        "The bound on the data-collection error is no bound as printed",
        (
            ("Eq 85 falls below the simulated error: {C2.21 thesis} (C2.21, E2.24).",),
            ("Repaired, it stays above it.", "C2.21 corrected holds"),
            ("The repaired form is not tight (C2.22).", "C2.22 corrected differs"),
        ),
    ),
    Lead(
        "C4.14 corrected differs",
        "The statistical model of traffic in a tunnel does not hold",
        (("The field behind random traffic is not Gaussian: {C4.14 corrected} (C4.14).",),),
    ),
    Lead(
        "C2.8 thesis differs",
        "The connectivity bounds are approximations, not bounds",
        (
            ("The exact simulation crosses Eqs 46 and 57: {C2.8 thesis} (C2.8, E2.7, E2.8).",),
            ("At the scale of the plots they do enclose it (C2.7).", "C2.7 thesis holds"),
        ),
    ),
)


def main_findings(record: Record) -> list[MainFinding]:
    """The leads that this run bears out, most weighty first."""
    met = {f"{row['id']} {row['reading']} {row['verdict']}": row for row in record.claims}
    fields = _fields(record)
    found = []
    for lead in LEADS:
        if row := met.get(lead.condition):
            sentences = (
                _FIELD.sub(lambda field: fields[field[1]], text)
                for text, *conditions in lead.sentences
                if met.keys() >= set(conditions) and fields.keys() >= set(_FIELD.findall(text))
            )
            found.append(
                MainFinding(row["id"], lead.title, " ".join(sentences), tuple(row["figures"]))
            )
    return found


def _fields(record: Record) -> dict[str, str]:
    fields = {}
    for row in record.claims:
        fields[f"{row['id']} {row['reading']}"] = row["computed"]
        fields[f"{row['id']} published"] = row["published"]
    for row in record.errata:
        if None not in (row["as_printed"], row["corrected"]) and (pair := both_ways(row)):
            fields[f"{row['id']} printed"], fields[f"{row['id']} corrected"] = pair
    return {name: text for name, text in fields.items() if text}
