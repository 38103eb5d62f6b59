rule block:
    input:
        session.needs(Plan.block, "name", "trials"),
    output:
        "{root}/cache/blocks/{name}/{trials}.nc",
    log:
        "{root}/logs/blocks/{name}/{trials}.log",
    wildcard_constraints:
        name=one_of(catalogue.STUDIES),
        root=f"{FOLDER}|{POINT}",
        trials=r"\d+-\d+",
    priority: 2
    shell:
        RUN_JOB


rule dataset:
    input:
        session.needs(Plan.dataset, "name"),
    output:
        "{root}/data/{name}.nc",
    log:
        "{root}/logs/data/{name}.log",
    wildcard_constraints:
        name=one_of(catalogue.DATASETS),
    priority: 1
    localrule: True
    shell:
        RUN_JOB
