"""`wusn list`."""

from argparse import Namespace

from workflow.scripts import catalogue
from workflow.scripts.engine.disk import HOME
from workflow.scripts.planning.project import named_files
from workflow.scripts.planning.targets import describe_targets


def all_targets() -> dict[str, str]:
    """Every named target, with a line on it."""
    variants = {
        f"{kind}_{name}": f"The {kind} config/{kind}s/{path.name}"
        for kind in ("scenario", "sweep")
        for name, path in named_files(kind).items()
    }
    others = {"verify": "Compare this run with the released results"}
    if (HOME / "workflow/scripts/planning/robustness.py").is_file():
        others["robustness"] = "Judge every claim again under other plausible assumptions"
    return describe_targets() | others | variants


def main(options: Namespace) -> int:
    rows = all_targets()
    if options.datasets:
        entries = catalogue.FIGURES | catalogue.TABLES
        rows = {
            name: ", ".join(target for target, entry in entries.items() if name in entry.datasets)
            for name in catalogue.DATASETS
        }
    width = max(map(len, rows))
    for name, text in rows.items():
        print(f"{name:{width}}  {text}".rstrip())
    return 0
