# Scenarios and sweeps. Their datasets and figures come from the same rules as the baseline's.

from workflow.scripts.planning import scenario
from workflow.scripts.planning.project import named_files
from workflow.scripts.planning.sweep_plan import SweepPlan


rule comparison:
    input:
        session.needs(scenario.comparison, "name"),
    output:
        [f"{{root}}/comparison/{{name}}.{suffix}" for suffix in session.formats],
    log:
        "{root}/logs/comparison/{name}.log",
    wildcard_constraints:
        root=SCENARIO,
        name=one_of(catalogue.CHARTS),
    localrule: True
    shell:
        RUN_JOB


rule changes:
    input:
        session.needs(scenario.changes),
    output:
        multiext("{root}/comparison/", "parameters.csv", "verdicts.csv", "changes.md"),
    log:
        "{root}/logs/comparison/changes.log",
    wildcard_constraints:
        root=SCENARIO,
    localrule: True
    shell:
        RUN_JOB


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


for kind, files in (("scenario", scenario.scenario_files), ("sweep", SweepPlan.files)):
    for variant in named_files(kind):

        rule:
            name:
                f"{kind}_{variant}"
            input:
                session.files(files, f"{BASELINE}/{kind}s/{variant}"),
