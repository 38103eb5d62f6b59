"""Runs one job: ``run.py ORDER LOG``, where ORDER is the description that the plan wrote.

``run.py --serve DESCRIPTOR`` is the run's warm process: see `workflow.scripts.engine.fork_server`.
"""

import gc
import json
import os
import re
import resource
import sys
import time
import traceback
import warnings
from pathlib import Path
from typing import Any, TextIO

sys.path.insert(0, str(Path(__file__).resolve().parents[3]))

from workflow.scripts.engine import fork_server, notices
from workflow.scripts.engine.disk import STATE
from workflow.scripts.engine.runtime import Job, resolve
from wusn_core.errors import InputError, ValidityWarning


def prepare() -> None:
    """Settings that libraries read when they are imported."""
    os.environ["SOURCE_DATE_EPOCH"] = "0"  # no dates in figure files
    os.environ["MPLBACKEND"] = "agg"
    os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")  # files appear whole, by renaming
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ[name] = "1"  # sums must not depend on the number of cores
    warnings.simplefilter("ignore", ValidityWarning)  # the plan has warned, by config key
    gc.set_threshold(100_000)  # imports create many objects and no garbage


def peak_mb() -> int:
    """Peak resident memory. On Linux, getrusage would count Snakemake's own from before exec."""
    status = Path("/proc/self/status")
    if status.is_file() and (found := re.search(r"VmHWM:\s*(\d+)", status.read_text())):
        return round(int(found[1]) / 2**10)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return round(peak / (2**20 if sys.platform == "darwin" else 2**10))


def run(order: dict[str, Any], log: TextIO) -> None:
    """Do the job, and note in the log what it cost and which parameters it read."""
    job, start = Job(order), time.perf_counter()
    if order["copy"]:
        for source, output in zip(order["copy"], job.outputs, strict=True):
            job.write(output, Path(source).read_bytes())
    else:
        resolve(order["action"])(job)
    usage = resource.getrusage(resource.RUSAGE_SELF)
    record = {
        "action": "copy" if order["copy"] else order["action"],
        "wall_s": round(time.perf_counter() - start, 3),
        "cpu_s": round(usage.ru_utime + usage.ru_stime, 3),
        "peak_mb": peak_mb(),
        "unread": sorted(order["config"].keys() - job.keys_read),
    }
    print(json.dumps(record), file=log)


def logged(order_path: str, log_path: str) -> str:
    """Runs the job, and returns the message of a failure, which is also logged."""
    order = json.loads(Path(order_path).read_text())
    # numba notices edits only to a kernel's own file, so each state of the code has its folder.
    cache = Path(os.environ.get("NUMBA_CACHE_DIR") or STATE / "numba").resolve()
    os.environ["NUMBA_CACHE_DIR"] = str(cache / order["code"])
    os.environ["WUSN_COMPILE_LOCK"] = str(cache / order["code"] / "lock")
    with open(log_path, "w", encoding="utf-8", buffering=1) as log:
        warnings.showwarning = lambda *w, **_: print(warnings.formatwarning(*w[:4]), file=log)
        try:
            run(order, log)
        except InputError as error:
            message = f"Error: {error}"
        except Exception as error:
            if isinstance(error, OSError):
                raise
            message = traceback.format_exc()
        else:
            return ""
        print(message, file=log)
        return message


def work(order_path: str, log_path: str) -> tuple[list[str], str]:
    """The job's notices, and the message of a failure or nothing."""
    try:
        failure = logged(order_path, log_path)
    except OSError as fault:
        failure = (
            f"Error: {fault}. Free some space or mend the folder's permissions, "
            "then run the same command again; finished work is kept."
        )
    return notices.take(), failure


if __name__ == "__main__":
    prepare()
    if sys.argv[1] == "--serve":
        fork_server.serve(int(sys.argv[2]), work)
    try:
        lines, failure = fork_server.delegate(work, *sys.argv[1:])
    except KeyboardInterrupt:
        lines, failure = [], "Interrupted."
    for line in filter(None, [*lines, failure]):
        print(line, file=sys.stderr)
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(bool(failure))  # tearing down the imported libraries would add a tenth to most jobs
