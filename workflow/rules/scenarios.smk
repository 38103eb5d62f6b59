# Scenarios. Their datasets and figures come from the same rules as the baseline's.

from workflow.scripts.planning import scenario
from workflow.scripts.planning.project import named_files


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


for variant in named_files("scenario"):

    rule:
        name:
            f"scenario_{variant}"
        input:
            session.files(scenario.scenario_files, f"{BASELINE}/scenarios/{variant}"),
