"""A job works in a fork of the warm process if it can, and by itself if it cannot."""

import os
import subprocess
import sys

import pytest

from workflow.scripts.engine import fork_server
from workflow.scripts.engine.disk import HOME, STATE

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Linux only")
SERVER = """
import os, sys
from workflow.scripts.engine import fork_server
fork_server.LIBRARIES = ("json",)
work = lambda word: os._exit(9) if word == "crash" else f"fork of {os.getppid()}"
fork_server.serve(int(sys.argv[1]), work)
"""


@pytest.fixture
def start(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("WUSN_WARM", raising=False)
    STATE.mkdir()

    def server(**options):
        with fork_server.listen() as listener:
            return subprocess.Popen(
                [sys.executable, "-c", SERVER, str(listener.fileno())],
                pass_fds=[listener.fileno()],
                stdin=subprocess.PIPE,
                env=os.environ | {"PYTHONPATH": str(HOME)},
                **options,
            )

    return server


def ask(word="work"):
    return fork_server.delegate(lambda _: "here", word)


def test_it_serves_outlives_a_crashed_fork_and_ends_with_the_run(start):
    assert ask() == "here"
    with start() as server:
        assert [ask(), ask("crash"), ask()] == [forked := f"fork of {server.pid}", "here", forked]
    assert server.returncode == 0
    assert ask() == "here"  # its socket is still there


def test_a_job_of_another_process_group_is_not_served(start):
    with start(start_new_session=True):
        assert ask() == "here"
