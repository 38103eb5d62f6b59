"""The findings that matter most. The choice and the wording are ours; the rest is the run's.

A condition such as ``"C3.10 fitted holds"`` names a claim, a reading and a verdict. A field is
``{C3.10 fitted}`` (what was computed under that reading), ``{C3.10 published}``,
``{E3.7 quantity}``, ``{E3.7 printed}`` or ``{E3.7 corrected}``. A sentence is left out if the run
does not meet its conditions or lacks one of its fields, and a finding if its own condition fails.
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
                "In the thesis's own model they lose {C3.10 corrected} over 250 m, where the text "
                "reports {C3.10 published} (C3.10).",
            ),
            (
                "Wire of far lower resistance gives {C3.10 fitted}, but that is a fit.",
                "C3.10 fitted holds",
            ),
            (
                "Table 1 does not follow from the stated coils either (C3.18).",
                "C3.18 corrected differs",
            ),
        ),
    ),
    Lead(
        "C4.38 corrected differs",
        "Signals in tunnels are far too strong as printed, and MIMO conclusions rest on that",
        (
            ("The mode sum and the received power each lack a factor (E4.1, E4.2, E4.31).",),
            ("The {E4.31 quantity} is {E4.31 printed} as printed, {E4.31 corrected} corrected.",),
            (
                "With the errata applied, a tunnel no longer always has much more capacity than "
                "the open air (C4.38).",
                "C4.38 thesis holds",
            ),
            (
                "Nor does an array gain more in the open than in the tunnel (C4.39).",
                "C4.38 thesis holds",
                "C4.39 corrected differs",
            ),
        ),
    ),
    Lead(
        "C2.21 thesis differs",
        "The bound on the monitoring error is no bound as printed",
        (
            ("Eq 85 adds up probabilities past 1: {C2.21 thesis} (C2.21, E2.24).",),
            (
                "Repaired, the formula stays above the simulation but is too loose to choose a "
                "sensor density by (C2.22).",
                "C2.21 corrected holds",
                "C2.22 corrected differs",
            ),
            (
                "The large savings that it promises from more, faster or controlled sinks do not "
                "appear in the simulation (C2.34).",
                "C2.34 corrected differs",
            ),
        ),
    ),
    Lead(
        "C4.62 corrected differs",
        "The model of vehicles in a tunnel is not physical as printed",
        (
            (
                "A vehicle cannot amplify, yet by Eqs 158-162 a car can multiply a field's "
                "amplitude by {E4.9 printed} (E4.9).",
            ),
            ("Proposition 1, on which modes a vehicle couples, does not hold (C4.62).",),
            ("The field behind traffic is not Gaussian (C4.14).", "C4.14 corrected differs"),
            (
                "The trends with the number of trucks and the flow of traffic do hold "
                "(C4.16, C4.22).",
                "C4.16 corrected holds",
                "C4.22 corrected holds",
            ),
        ),
    ),
    Lead(
        "C2.8 thesis differs",
        "The connectivity bounds are approximations, not bounds",
        (
            ("An exact simulation crosses them: {C2.8 thesis} (C2.8, E2.7).",),
            ("At the scale of the plots they do enclose it (C2.7).", "C2.7 thesis holds"),
            (
                "They pass the test once the water content, which the whole field shares, is "
                "averaged last (E2.8).",
                "C2.8 corrected holds",
            ),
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
            quantity, _, unit = row["quantity"].removesuffix(")").partition(" (")
            fields[f"{row['id']} quantity"] = quantity
            for way, value in zip(("printed", "corrected"), pair, strict=True):
                fields[f"{row['id']} {way}"] = f"{value} {unit}".strip()
    return {name: text for name, text in fields.items() if text}
