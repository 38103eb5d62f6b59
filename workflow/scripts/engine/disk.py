"""Where things lie, and how a file is put there whole or not at all."""

import hashlib
import json
import os
import zlib
from pathlib import Path
from typing import Any

HOME = Path(__file__).resolve().parents[3]  # holds the Snakefile, in a checkout or a wheel
STATE = Path(".wusn")  # disposable: job descriptions, compiled code, the lock
RELEASED = HOME / "workflow/released.json"  # the summary that `verify` compares with
BASELINE = "results"


def digest(value: Any) -> str:
    """A short hash of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:20]


def checksum(content: bytes) -> str:
    """Enough to tell a damaged file from the one that was written."""
    return f"{len(content)}:{zlib.crc32(content):08x}"


def receipt_path(root: str, output: str) -> Path:
    """The note of which fingerprint an output was made for, and with what checksum."""
    name = output.removeprefix(f"{root}/").replace("/", "--")
    return Path(root, "cache", "receipts", f"{name}.receipt")


def read_receipt(root: str, output: str) -> list[str]:
    """Fingerprint and checksum, or nothing."""
    try:
        return receipt_path(root, output).read_text(errors="replace").split()
    except OSError:
        return []


def write_whole(path: Path, content: bytes) -> None:
    """Write beside the path and rename, so that no reader sees half a file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
