import os
import subprocess
import sys

import pytest

from tests.runs import write
from workflow.scripts.engine.disk import HOME
from wusn_core.cli import main


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    (tmp_path / "my paper").mkdir()
    monkeypatch.chdir(tmp_path / "my paper")


def wusn(*arguments):
    script = "import sys; from wusn_core.cli import main; sys.exit(main())"
    env = os.environ | {"PYTHONPATH": str(HOME), "PATH": os.defpath}
    done = subprocess.run(
        [sys.executable, "-c", script, *arguments],
        env=env,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


def test_run_takes_settings_any_encoding_and_snakemakes_flags(tmp_path):
    mine = tmp_path / "mine.yaml"
    mine.write_text("mi:\n  response_distances_m: [3]\n", encoding="utf-16")
    arguments = ("run", "fig26", "--configfile", str(mine), "--set", "figures.formats=[svg]")
    assert "results/figures/fig26.svg" in wusn(*arguments, "--dry-run")
    assert not os.path.exists("results")
    printed = wusn(*arguments, "--cores", "1", "--keep-going")
    assert "3/3 jobs" in printed
    assert len(printed.splitlines()) == 2
    assert ",3 m," in (tmp_path / "my paper/results/source_data/fig26.csv").read_text()


def test_set_changes_the_scenario_and_not_its_baseline(capsys):
    assert (
        main(["explain", "26", "--scenario", "large_coils", "--set", "mi.coil_radius_m=0.5"]) == 0
    )
    assert "mi.coil_radius_m = 0.5  (changed)" in capsys.readouterr().out


def test_list_and_explain(capsys):
    assert main(["list"]) == main(["explain", "fig28"]) == 0
    printed = capsys.readouterr().out
    for text in ("fig59", "scenario_large_coils", "mi.turns = 5", "(104)", "C3.10", "E3.5"):
        assert text in printed


def test_init_never_overwrites(tmp_path, capsys):
    mine = write(tmp_path / "paper/config/config.yaml", "seed: 1\n")
    assert main(["init", str(tmp_path / "paper")]) == 0
    assert mine.read_text() == "seed: 1\n"
    assert (tmp_path / "paper/config/scenarios/large_coils.yaml").is_file()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "fig2"], "Did you mean fig"),
        (["run", "--set", "soil.clay_fraction"], "write KEY=VALUE"),
        (["run", "--set", "soil.clay=0.2"], "Did you mean soil.clay_fraction"),
        (["run", "--scenario", "../x"], "only letters"),
        (["run", "--scenario", "large"], "Did you mean large_coils"),
        (["run", "--configfile", "absent.yaml"], "cannot be read"),
        (["explain", "fig60"], "no figure or table"),
    ],
)
def test_mistakes_get_a_short_message(capsys, arguments, message):
    assert main(arguments) == 1
    assert message in capsys.readouterr().err
