"""The entry point of release 1.0. The command itself is `wusn.cli`."""

from collections.abc import Sequence
from importlib import import_module


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs one subcommand of `wusn` and returns its exit status."""
    return int(import_module("wusn.cli").main(arguments))
