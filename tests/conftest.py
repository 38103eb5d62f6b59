import os

import pytest
from hypothesis import HealthCheck, settings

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
