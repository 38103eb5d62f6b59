"""`wusn run`: Snakemake with a progress bar in place of its running commentary."""

import json
import re
import signal
import subprocess
import sys
from argparse import Namespace
from collections.abc import Iterable
from itertools import takewhile

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

from workflow.scripts.engine.disk import HOME, STATE, digest, write_whole
from workflow.scripts.planning.plan import Plan
from workflow.scripts.planning.scenario import scenario_files
from workflow.scripts.planning.targets import describe_targets
from wusn.commands.listing import all_targets
from wusn.commands.options import overrides_of, plan_of
from wusn_core.errors import InputError, suggest

_DRY = {"-n", "--dry-run", "--dryrun", "-np", "-pn"}
_STEPS = re.compile(r"(\d+) of (\d+) steps")
_TOTAL = re.compile(r"total +(\d+)")
_ROUTINE = re.compile(
    r"$|\[\w{3} \w{3} |=+$|SNAKEMAKE$|Using |Assuming |Building DAG|Provided |Rules claiming|"
    r"Job stats|job +count|[- ]+$|[\w-]+ +\d+$|Select jobs|Execute \d|Finished job|Complete log|"
    r"Elapsed time|  [A-Z][\w ()]+: |host: |Config file"
)


def main(options: Namespace) -> int:
    plan = plan_of(options)
    command = [sys.executable, "-P", "-m", "snakemake", *_targets(options, plan)]
    command += ["--snakefile", str(HOME / "Snakefile"), "--cores", options.cores]
    if overrides := overrides_of(options):
        path = STATE / "overrides" / f"{digest(overrides)}.json"
        write_whole(path, json.dumps(overrides, ensure_ascii=False).encode())
        command += ["--configfile", str(path)]
    if _DRY & set(options.others):
        return subprocess.call(command)
    if not {"-q", "--quiet"} & set(options.others):
        command += ["--quiet", "rules"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, errors="replace") as run:
        # Ctrl-C reaches Snakemake too; stay to show how it stops.
        signal.signal(signal.SIGINT, lambda *_: None)
        signal.signal(signal.SIGTERM, lambda *_: run.terminate())
        jobs = _follow(run.stderr or ())
    if run.returncode == 0 and jobs:
        print(f"Done: see {plan.root}/", file=sys.stderr)
    return run.returncode


def _targets(options: Namespace, plan: Plan) -> list[str]:
    """The other arguments in their order, with named targets moved into the scenario."""
    known = all_targets()
    for word in takewhile(lambda word: not word.startswith("-"), options.others):
        if word not in known and "/" not in word:
            raise InputError(f"There is no target {word}. {suggest(word, known)}")
    if options.scenario is None:
        return list(options.others)
    named = describe_targets()
    words = [[word] if word not in named else scenario_files(plan, word) for word in options.others]
    if not any(word in known or word.startswith("results/") for word in options.others):
        words.insert(0, [f"scenario_{options.scenario}"])
    return [word for group in words for word in group]


def _follow(lines: Iterable[str]) -> int:
    """Shows progress, and every line that is not routine. Returns the number of jobs done."""
    console, done = Console(stderr=True), 0
    columns = (BarColumn(), MofNCompleteColumn(), "jobs", TimeElapsedColumn())
    with Progress(*columns, console=console) as progress:
        bar = progress.add_task("", total=None, visible=False)
        for line in map(str.rstrip, lines):
            if total := _TOTAL.fullmatch(line):
                progress.update(bar, total=int(total[1]), visible=True)
            elif steps := _STEPS.match(line):
                done = int(steps[1])
                progress.update(bar, completed=done, total=int(steps[2]), visible=True)
            elif not _ROUTINE.match(line):
                console.print(line, markup=False, highlight=False, emoji=False, soft_wrap=True)
    return done
