import fcntl
import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

from tests.runs import snakemake
from tests.workbench import Workbench

settings.register_profile(
    "quick",
    max_examples=25,
    deadline=None,
    derandomize=True,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")
os.environ["MPLBACKEND"] = "agg"


@pytest.fixture(scope="session")
def quick():
    """The datasets of config/quick.yaml, built on demand in this process."""
    return Workbench()


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """A folder in which `all` has run on config/quick.yaml, once for all workers. Read only."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "built"
    folder.mkdir(exist_ok=True)
    with (folder / "building").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "done").exists():
            snakemake(folder, "all")
            (folder / "done").touch()
    return folder


@pytest.fixture
def copied(built, tmp_path):
    """A fresh folder holding only a copy of those results, with the times of the copying."""
    shutil.copytree(built / "results", tmp_path / "results", copy_function=shutil.copyfile)
    return tmp_path
