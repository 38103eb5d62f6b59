"""After a fault, the same command gives the results of an undisturbed run."""

import os
import resource
import signal
import subprocess
from contextlib import contextmanager, suppress
from functools import partial

import pytest

from tests.runs import clone, command, contents, made, snakemake, write

RESULTS = ("results/data/*.nc", "results/figures/fig*", "results/source_data/fig*")


@contextmanager
def running(folder, *targets):
    process = subprocess.Popen(
        command(*targets),
        cwd=folder,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    try:
        yield process
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
            process.communicate()


def wait_for(process, text, count=1):
    for line in process.stderr:
        count -= text in line
        if not count:
            return
    pytest.fail(f"the run ended before printing {text!r}")


def assert_undisturbed(folder, built):
    found = contents(folder, *RESULTS)
    assert found
    assert found == contents(built, *found)


def test_a_run_stopped_at_several_points_resumes_and_keeps_finished_work(built, tmp_path):
    for text, stop in (
        ("Building DAG", signal.SIGKILL),
        ("    output:", signal.SIGINT),
        ("Finished job", signal.SIGKILL),
        ("Finished job", signal.SIGINT),
        ("output: results/figures/", signal.SIGKILL),
    ):
        with running(tmp_path, "fig25") as process:
            wait_for(process, text)
            while process.poll() is None:  # Python drops a Ctrl-C that lands in a destructor
                os.killpg(process.pid, stop)
                with suppress(subprocess.TimeoutExpired):
                    process.communicate(timeout=0.5)
    jobs = made(snakemake(tmp_path, "fig25"))
    assert jobs == {"results/figures/fig25.pdf"}
    assert_undisturbed(tmp_path, built)


def test_a_study_resumes_from_its_blocks(built, copied):
    block = min((copied / "results/cache/blocks").glob("mimo*/*.nc"))
    block.write_bytes(block.read_bytes()[:500])
    jobs = made(snakemake(copied, "all", "--dry-run"))
    assert {path for path in jobs if "/blocks/" in path} == {str(block.relative_to(copied))}


def test_a_failed_write_says_what_to_do_and_leaves_no_result(built, tmp_path):
    for limit in (12_000, 24_000):  # too small for the dataset, then for the source data
        full_disk = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (limit, limit))
        printed = snakemake(tmp_path, "fig31", preexec_fn=full_disk, fails=True)
        assert "run the same command again" in printed
        assert "Traceback" not in printed
        assert not list(tmp_path.glob("results/figures/*"))
    snakemake(tmp_path, "fig31")
    assert_undisturbed(tmp_path, built)


def test_truncated_deleted_and_future_dated_results_are_rebuilt(built, copied):
    truncated = copied / "results/data/mi_link.nc"
    truncated.write_bytes(truncated.read_bytes()[:1000])
    os.utime(truncated, (4e9, 4e9))
    (copied / "results/data/mi_link_radio.nc").unlink()
    write(copied / "results/figures/fig26.png", "")
    snakemake(copied, "fig24", "fig26")
    assert contents(copied, *RESULTS) == contents(built, *RESULTS)


def test_a_second_run_in_the_folder_is_turned_away(built, tmp_path):
    with running(tmp_path, "fig24") as first:
        wait_for(first, "    output:")
        first.send_signal(signal.SIGSTOP)
        assert "another run is working" in snakemake(tmp_path, "fig24", fails=True)
        first.send_signal(signal.SIGCONT)
        first.communicate()
        assert first.returncode == 0
    assert_undisturbed(tmp_path, built)


def test_a_run_writes_nothing_into_the_installation(tmp_path):
    """So it can be read-only; numba's cache goes to the working folder."""
    home = clone(tmp_path / "installed")
    before = contents(home, "**/*")
    env = {"PYTHONDONTWRITEBYTECODE": "1", "NUMBA_CACHE_DIR": ""}
    snakemake(tmp_path, "fig05", home=home, env=env)
    assert contents(home, "**/*") == before
    assert list(tmp_path.glob(".wusn/numba/**/*.nbi"))


@pytest.mark.parametrize(
    "setting", ["connectivity={side_m: 1e6}", "collection={trials: 1e9}", "mimo={trials: 1e12}"]
)
def test_an_oversized_run_is_refused_under_a_memory_cap(tmp_path, setting):
    def capped():
        resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))

    printed = snakemake(tmp_path, "all", "--config", setting, preexec_fn=capped, fails=True)
    assert f"Error: {setting.split(':')[0].replace('={', '.')}" in printed
