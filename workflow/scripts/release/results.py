"""Takes the finished run as the released one (``make release``); ``--check`` only compares."""

import re
import sys
from pathlib import Path

from workflow.scripts import catalogue
from workflow.scripts.audit.record import read_record
from workflow.scripts.engine.disk import HOME, RELEASED
from workflow.scripts.engine.runtime import Job
from workflow.scripts.planning.audit import checks_passed, verification
from workflow.scripts.planning.project import Project
from workflow.scripts.report.markdown import findings_page, readme_summary

_FINDINGS = re.compile(r"(?<=<!-- findings -->\n).*(?=<!-- /findings -->)", re.DOTALL)
_IMAGES = re.compile(r"docs/images/(fig\d\d\.png)")


def main(check: bool) -> str | None:
    """Returns what is wrong, if anything."""
    plan = Project().baseline
    task = verification(plan)
    if plan.changed:
        return f"A release uses the defaults, but the config changes {', '.join(plan.changed)}."
    if not (task.settled and checks_passed(plan).fresh):
        return "The results are not up to date. Run: make release"
    record = read_record(Job(task.description), catalogue.TOPICS)
    readme = (HOME / "README.md").read_text(encoding="utf-8")
    pages = {
        HOME / "docs/findings.md": findings_page(record),
        HOME / "README.md": _FINDINGS.sub(lambda _: readme_summary(record), readme),
    }
    if check:
        stale = [p.name for p, text in pages.items() if p.read_text(encoding="utf-8") != text]
        return (
            f"{' and '.join(stale)}: not what this run gives. Run: make release" if stale else None
        )
    for path, text in pages.items():
        path.write_text(text, encoding="utf-8")
    RELEASED.write_bytes(Path(task.outputs[1]).read_bytes())
    for name in _IMAGES.findall(readme):
        (HOME / "docs/images" / name).write_bytes(
            Path(plan.root, "cache/images", name).read_bytes()
        )
    return None


if __name__ == "__main__":
    sys.exit(main("--check" in sys.argv))
