"""The `wusn` command: a thin front for the Snakemake workflow."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

import wusn_core
from wusn_core.errors import InputError


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="wusn", description="Regenerate the figures of Z. Sun's 2011 thesis, or your own."
    )
    parser.add_argument(
        "--version", action="version", version=f"wusn {getattr(wusn_core, '__version__', '')}"
    )
    commands = parser.add_subparsers(dest="command", required=True)
    run = commands.add_parser(
        "run",
        help="build targets into ./results",
        usage="wusn run [TARGET ...] [--set KEY=VALUE] [--scenario NAME] [--cores N] [...]",
        epilog="The default target is all. Other flags, such as --dry-run, go to Snakemake.",
        allow_abbrev=False,
    )
    commands.add_parser("list", help="show the targets").add_argument(
        "--datasets", action="store_true", help="show the datasets instead, for sweeps"
    )
    explain = commands.add_parser("explain", help="a figure's parameters, equations and claims")
    explain.add_argument("target", help="such as fig28 or table1")
    export = commands.add_parser("export", help="pack figures with their data for a paper")
    export.add_argument("targets", nargs="+", metavar="TARGET", help="such as fig28 or soil_link")
    export.add_argument("--output", "-o", required=True, type=Path, metavar="FILE.zip")
    for command in (run, export):
        command.add_argument("--cores", "-c", default="all", metavar="N", help="default: all")
    for command in (run, explain, export):
        command.add_argument(
            "--set",
            action="append",
            default=[],
            metavar="KEY=VALUE",
            help="change a parameter, such as soil.clay_fraction=0.3; may be repeated",
        )
        command.add_argument(
            "--configfile",
            action="append",
            default=[],
            type=Path,
            metavar="FILE",
            help="a partial override; may be repeated",
        )
        command.add_argument("--scenario", metavar="NAME", help="work in results/scenarios/NAME")
    init = commands.add_parser("init", help="write an editable configuration into a folder")
    init.add_argument("folder", type=Path, metavar="DIR")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs one subcommand and returns its exit status."""
    parser = _parser()
    options, others = parser.parse_known_args(arguments)
    if others and options.command != "run":
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    options.others = others
    package = Path(__file__).resolve().parent
    bundled = package / "bundled"  # a wheel carries the workflow; a checkout has it beside us
    sys.path.insert(0, str(bundled if bundled.is_dir() else package.parent))
    module = {"list": "listing"}.get(options.command, options.command)
    try:
        return int(import_module(f"wusn.commands.{module}").main(options))
    except BrokenPipeError:  # as in `wusn list | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (InputError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
