"""The score, the main findings and their Markdown follow the record."""

import re

import pytest

from workflow.scripts import catalogue
from workflow.scripts.audit.definitions import Claim, Erratum
from workflow.scripts.audit.evaluate import declared
from workflow.scripts.audit.record import Record
from workflow.scripts.report import score
from workflow.scripts.report.findings import LEADS, main_findings
from workflow.scripts.report.markdown import findings_page, readme_summary
from workflow.scripts.report.words import both_ways, number


def claim(name, computed="608 dB", **verdicts):
    shared = {"id": name, "figures": ["fig28"], "statement": "It works.", "criterion": "a test"}
    shared |= {"published": "under 100 dB", "computed": computed, "errata": [], "causes": []}
    return [shared | {"reading": r, "verdict": verdict} for r, verdict in verdicts.items()]


@pytest.mark.parametrize(
    ("verdicts", "counted", "remark"),
    [
        ({"corrected": "differs", "fitted": "holds"}, "differs", "holds only under a fit"),
        ({"fitted": "holds"}, "not testable", "holds only under a fit"),
        ({"corrected": "holds", "fitted": "differs"}, "holds", ""),
        ({"corrected": "holds", "thesis": "differs"}, "holds", "only with the errata"),
        ({"corrected": "differs", "thesis": "holds"}, "differs", "holds as printed"),
        ({"thesis": "inconclusive"}, "inconclusive", ""),
    ],
)
def test_a_claim_counts_once_and_never_by_a_fit(verdicts, counted, remark):
    record = Record(claim("C3.1", **verdicts))
    counts = {line.chapter: dict(line.counts) for line in score.score(record)}
    assert counts == {2: {}, 3: {counted: 1}, 4: {}, None: {counted: 1}}
    assert score.outcomes(record)["C3.1"].remark == remark


def test_a_finding_quotes_the_run_and_drops_out_with_its_claim():
    def texts(**options):
        return [finding.text for finding in main_findings(Record(claim("C3.10", **options)))]

    (text,) = texts(computed="123 dB", corrected="differs", fitted="holds")
    assert "123 dB" in text
    assert "a fit" in text
    assert "a fit" not in texts(corrected="differs", fitted="differs")[0]
    for verdict in ("holds", "inconclusive", "not applicable"):
        assert texts(corrected=verdict, fitted="differs") == []


def test_the_findings_name_only_what_the_audit_declares():
    modules = [module for t in catalogue.TOPICS.values() for module in t.audit]
    known = set()
    for item in declared(modules, Claim):
        known |= {item.id, *(f"{item.id} {reading}" for reading in item.readings)}
        known |= {f"{item.id} published"} if item.published else set()
    for item in declared(modules, Erratum):
        known |= {item.id}
        known |= {f"{item.id} {f}" for f in ("quantity", "printed", "corrected") if item.effect}
    texts = [
        text for lead in LEADS for parts in lead.sentences for text in (lead.condition, *parts)
    ]
    pattern = r"[CE]\d\.\d+(?: (?:corrected|thesis|fitted|published|printed|quantity))?"
    assert set(re.findall(pattern, " ".join(texts))) - known == set()


def test_markdown_holds_no_round_off_and_keeps_text_as_text():
    def pages(noise):
        erratum = {"id": "E3.1", "equation": "96", "kind": "slip", "summary": "<b> | x_1"}
        erratum |= {"quantity": "gain", "as_printed": 0.68 + noise, "corrected": noise}
        rows = claim("C3.1", f"gap {noise} dB", corrected="holds")
        rows += claim("C3.10", corrected="differs")
        record = Record(rows, [erratum], [{"id": "K3.1", "deviation": noise, "passed": True}])
        return findings_page(record), readme_summary(record)

    page, summary = pages(1e-16)
    assert (page, summary) == pages(-3e-15)
    assert r"\<b\> \| x\_1" in page
    assert "0.68 as printed, 0 corrected" in page
    assert "| 3. Magnetic induction in soil | 2 | 1 | 1 | 1 |" in summary
    assert "608 dB" in summary


def test_numbers_read_well():
    values = (-0.0, -12.345, 2026.4, 0.00012345, 3e11, None)
    assert list(map(number, values)) == ["0", "−12.3", "2026", "1.23×10⁻⁴", "3×10¹¹", "none"]
    assert both_ways({"as_printed": 1.0012, "corrected": 1.0}) == ("1.001", "1")
    assert both_ways({"as_printed": 3e-20, "corrected": 2e-18}) == ("3×10⁻²⁰", "2×10⁻¹⁸")
