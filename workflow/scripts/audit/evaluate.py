"""Judges one topic's claims, computes its errata both ways, and runs its checks."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeVar, cast

from workflow.scripts.audit.definitions import (
    Check,
    Claim,
    Erratum,
    Evidence,
    Finding,
    MissingCaseError,
)
from workflow.scripts.audit.verdicts import Verdict
from workflow.scripts.engine.runtime import Job, Slice
from wusn_core.errors import InputError

if TYPE_CHECKING:
    import xarray as xr

    from wusn_core.parameters.config import Config

Item = TypeVar("Item", Claim, Erratum, Check)
Row = dict[str, Any]


def declared(modules: Iterable[str], kind: type[Item]) -> list[Item]:
    """Every claim, erratum or check at the top level of some modules, alone or in a tuple."""
    values = [v for m in modules for v in vars(import_module(f"workflow.scripts.{m}")).values()]
    values += [item for value in values if isinstance(value, tuple | list) for item in value]
    return list({id(value): value for value in values if isinstance(value, kind)}.values())


@dataclass(frozen=True)
class Auditor:
    """``changed`` lists the keys that are off their defaults, ``physical`` those but settings."""

    load: Callable[[str], xr.Dataset]
    config: Config
    changed: Collection[str] = ()
    physical: Collection[str] = ()

    def claim(self, claim: Claim) -> Iterator[Row]:
        """A row for each of the run's readings that bears on the claim."""
        for reading in claim.readings:
            if reading not in self.config.readings:
                continue
            finding, changed = self._judge(claim, Evidence(self.load, self.config, reading))
            causes = list(claim.errata)
            if finding.verdict == Verdict.NOT_APPLICABLE:
                causes = [f"changed: {', '.join(changed)}"]
            elif finding.verdict in (Verdict.DIFFERS, Verdict.NOT_TESTABLE) and claim.cause:
                causes.append(claim.cause)
            elif finding.verdict == Verdict.DIFFERS and not causes and self.changed:
                causes.append(f"changed: {', '.join(changed or self.changed)}")
            yield {
                "id": claim.id,
                "figures": claim.figures,
                "reading": reading,
                "statement": claim.statement,
                "criterion": claim.criterion,
                "published": claim.published,
                "computed": _typeset(finding.computed),
                "value": _number(finding.value),
                "verdict": str(finding.verdict),
                "errata": claim.errata,
                "causes": causes,
            }

    def _judge(self, claim: Claim, run: Evidence) -> tuple[Finding, list[str]]:
        if claim.judge is None:
            return Finding(Verdict.NOT_TESTABLE, ""), []
        try:
            finding = claim.judge(run)
        except MissingCaseError:
            if not (changed := self._behind(run, self.changed)):
                raise
            return Finding(Verdict.NOT_APPLICABLE, "this run lacks the case"), changed
        changed = self._behind(run, self.physical)
        if claim.rests_on is not None:
            changed = [
                key
                for key in changed
                if f"{key}.".startswith(tuple(f"{k}." for k in claim.rests_on))
            ]
        if claim.published and changed:
            return Finding(Verdict.NOT_APPLICABLE, finding.computed, finding.value), changed
        return finding, changed

    def _behind(self, run: Evidence, keys: Iterable[str]) -> list[str]:
        """Those of the keys on which the datasets that were read depend."""
        trees = [json.loads(self.load(name).attrs["parameters"]) for name in run.datasets_read]
        return [key for key in keys if any(_holds_key(tree, key) for tree in trees)]

    def erratum(self, erratum: Erratum) -> Row:
        """Its row, with the number that it changes computed both ways."""
        printed = corrected = None
        if erratum.effect:
            try:
                printed, corrected = erratum.effect(Evidence(self.load, self.config))
            except MissingCaseError:
                if not self.changed:
                    raise
        names = ("id", "equation", "kind", "figures", "summary", "quantity")
        row = {name: getattr(erratum, name) for name in names}
        return row | {"as_printed": _number(printed), "corrected": _number(corrected)}

    def check(self, check: Check) -> Row:
        """Its row. A deviation that is not a number fails."""
        if check.deviation is None:
            raise TypeError(f"check {check.id} computes nothing")
        try:
            deviation = float(check.deviation(Evidence(self.load, self.config)))
        except InputError as error:
            raise InputError(f"check {check.id}: {error}") from None
        row = {name: getattr(check, name) for name in ("id", "figures", "method", "tolerance")}
        return row | {"deviation": _number(deviation), "passed": abs(deviation) <= check.tolerance}


def _holds_key(tree: Any, key: str) -> bool:
    name, _, rest = key.partition(".")
    return name in tree and (not rest or _holds_key(tree[name], rest))


def _typeset(text: str) -> str:
    """A true minus sign before numbers, and words for what has no value."""
    return re.sub(
        r"(?<![\w%)])-(?=\d)", "−", re.sub(r"\+?\bnan\b( (m⁻²|m|dB|Hz|%)(?!\w))?", "no value", text)
    )


def _number(value: float | None) -> float | None:
    return None if value is None or not math.isfinite(value) else float(value)


def audit_topic(job: Job) -> None:
    modules = job.arguments["modules"]
    config = cast("Config", Slice(job.parameters, job.keys_read))
    auditor = Auditor(job.__getitem__, config, job.arguments["changed"], job.arguments["physical"])
    rows = {
        "claims": [row for claim in declared(modules, Claim) for row in auditor.claim(claim)],
        "errata": [auditor.erratum(erratum) for erratum in declared(modules, Erratum)],
        "checks": [auditor.check(check) for check in declared(modules, Check)],
    }
    job.write(job.outputs[0], json.dumps(rows, indent=1, ensure_ascii=False))
