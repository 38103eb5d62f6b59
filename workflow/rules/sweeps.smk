# Sweeps, of the baseline or of a scenario: a results folder for each point, joined and plotted.

from workflow.scripts.planning.project import named_files
from workflow.scripts.planning.sweep_plan import SweepPlan


rule point:
    input:
        session.needs(Plan.dataset, "name"),
    output:
        "{root}/data/{name}.nc",
    log:
        "{root}/logs/data/{name}.log",
    wildcard_constraints:
        root=POINT,
        name=one_of(catalogue.DATASETS),
    shell:
        RUN_JOB


rule join_points:
    input:
        session.needs(SweepPlan.combined),
    output:
        multiext("{root}/sweep", ".nc", ".csv"),
    log:
        "{root}/logs/sweep.log",
    wildcard_constraints:
        root=SWEEP,
    localrule: True
    shell:
        RUN_JOB


rule plot_points:
    input:
        session.needs(SweepPlan.plot),
    output:
        [f"{{root}}/sweep.{suffix}" for suffix in session.formats],
    log:
        "{root}/logs/plot.log",
    wildcard_constraints:
        root=SWEEP,
    localrule: True
    shell:
        RUN_JOB


for sweep in named_files("sweep"):

    rule:
        name:
            f"sweep_{sweep}"
        input:
            session.files(SweepPlan.files, f"{session.root}/sweeps/{sweep}"),
