"""Only what is affected reruns, and nothing stale is left."""

import shutil

import pytest

from tests.runs import clone, contents, made, names, snakemake, write
from workflow.scripts import catalogue

LINK = ("results/data/mi_link*.nc", "results/figures/fig24.*", "results/source_data/fig24.csv")


def planned(folder, *arguments, **options):
    return made(snakemake(folder, "all", "--dry-run", *arguments, **options))


def figures(*spans):
    return {f"fig{n:02d}" for first, last in spans for n in range(first, last + 1)}


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


@pytest.mark.parametrize(
    ("setting", "must", "may"),
    [
        ("mimo={snr_db: 90}", figures((55, 58)), figures((55, 59))),
        ("radio={tx_power_dbm: 13}", figures((2, 2), (5, 12), (16, 21)), figures((1, 21))),
        ("tunnel={width_m: 9}", figures((42, 43), (45, 46)), figures((38, 39), (42, 46))),
        ("mi={turns: 6}", figures((24, 26), (28, 32)), figures((22, 32))),
    ],
)
def test_a_parameter_reruns_only_what_hangs_from_it(copied, setting, must, may):
    jobs = planned(copied, "--config", setting)
    assert must <= names(jobs, "results/figures") <= may
    topics = {catalogue.topic_of(catalogue.FIGURES[name]) for name in may}
    assert names(jobs, "results/data") <= {d.name for topic in topics for d in topic.datasets}


def test_drawing_settings_recompute_no_dataset(copied):
    jobs = planned(copied, "--config", "figures={style: ieee}")
    assert names(jobs, "results/figures") == set(catalogue.THESIS_FIGURES)
    assert not [path for path in jobs if path.endswith(".nc")]


def test_restating_defaults_reruns_nothing(copied):
    text = 'radio: {frequency_hz: 900e6}\nsoil: {sand_fraction: "0.50"}\nmi: {turns: 5.0}\n'
    text += "readings: [fitted, corrected, thesis]\nfigures: {formats: [png, pdf]}\n"
    mine = write(copied / "mine.yaml", text)
    assert made(snakemake(copied, "all", "--config", "seed=2011", configs=[mine])) == set()


def test_an_edit_to_a_model_reruns_its_datasets_and_one_to_its_comments_none(copied):
    home = clone(copied / "project")
    module = home / "wusn_core/induction/link.py"
    edit(module, '"""The ordinary link', '# A remark.\n\n"""The plain link')
    assert planned(copied, home=home) == set()
    edit(module, "return -10 *", "return 1 - 10 *")
    assert names(planned(copied, home=home), "results/data") == {
        *("mi_link", "mi_link_errors", "mi_link_response", "mi_coverage"),
        *("mi_waveguide", "mi_waveguide_errors", "mi_waveguide_response"),
    }
    # That edit is wrong by 1 dB: a check fails the run by name, and the page is still written.
    printed = snakemake(copied, "audit", home=home, fails=True)
    assert "K3.1" in printed
    assert "Traceback" not in printed
    assert "results/report/index.html" in made(printed)
    assert (copied / "results/report/index.html").is_file()
    assert "K3.1" in snakemake(copied, "audit", home=home, fails=True)


def test_no_stale_result_survives_without_snakemakes_records(copied):
    before = contents(copied, *LINK)
    snakemake(copied, "fig24", "--config", "mi={coil_radius_m: 0.2}")
    changed = {path for path, mark in contents(copied, *LINK).items() if mark != before[path]}
    assert names(changed, r"results/\w+") == {"mi_link", "fig24"}
    assert len(changed) == 4
    shutil.rmtree(copied / ".snakemake")
    snakemake(copied, "fig24")
    assert contents(copied, *LINK) == before


def test_results_do_not_depend_on_cores_or_the_warm_process(built, tmp_path):
    """Two Monte Carlo figures, one of them in blocks, byte for byte."""
    snakemake(tmp_path, "fig31", "fig55", cores=1, env={"WUSN_WARM": "0"})
    alone = contents(tmp_path, "results/data/*", "results/figures/*", "results/source_data/*")
    assert len(alone) >= 8
    assert alone == contents(built, *alone)


def test_every_format_is_reproducible_and_one_dropped_does_not_go_stale(copied):
    every = ("--config", "figures={formats: [pdf, png, svg, eps]}")
    snakemake(copied, "fig31", *every, env={"PYTHONHASHSEED": "1"})
    first = contents(copied, "results/figures/fig31.*")
    assert len(first) == 4
    snakemake(copied, "fig31", "--forcerun", "chart", *every, env={"PYTHONHASHSEED": "2"})
    assert contents(copied, "results/figures/fig31.*") == first
    snakemake(copied, "fig31", "--config", "figures={style: slides}")
    assert {path.suffix for path in copied.glob("results/figures/fig31.*")} == {".pdf", ".png"}


def test_a_bad_config_stops_the_run_before_any_job(tmp_path):
    mine = write(tmp_path / "mine.yaml", "soil:\n  clay_fraction: 0.2\n  clay_fraction: 0.3\n")
    printed = snakemake(tmp_path, "fig24", configs=[mine], fails=True)
    assert "line 3: the key 'clay_fraction' is given twice" in printed
    assert "Traceback" not in printed
    assert not (tmp_path / "results").exists()


def test_verify_lists_what_moved_and_passes_on_its_own_summary(copied):
    home = clone(copied / "project")
    printed = snakemake(copied, "verify", home=home, fails=True)
    assert "mi_deviation.loss: " in printed  # the quick config has fewer trials
    assert "mi_link.loss" not in printed
    shutil.copy(copied / "results/audit/summary.json", home / "workflow/released.json")
    assert "Reproduced: all" in snakemake(copied, "verify", home=home)
