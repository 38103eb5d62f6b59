from wusn_core.parameters.figures import FORMATS

for topic, names in by_topic(catalogue.CHARTS, "figures", "links"):

    rule:
        """One computed figure, with its source data."""
        name:
            f"{topic}_figures"
        input:
            session.needs(figure_tasks.figure, "name"),
        output:
            [f"{{root}}/figures/{{name}}.{suffix}" for suffix in session.formats],
            in_report("{root}/cache/images/{name}.png"),
            "{root}/source_data/{name}.csv",
        log:
            "{root}/logs/figures/{name}.log",
        wildcard_constraints:
            name=one_of(names),
        localrule: True
        params:
            caption=caption,
        shell:
            RUN_JOB


rule illustration:
    """A drawing that has no source data."""
    input:
        session.needs(figure_tasks.figure, "name"),
    output:
        [f"{{root}}/figures/{{name}}.{suffix}" for suffix in session.formats],
        in_report("{root}/cache/images/{name}.png"),
    log:
        "{root}/logs/figures/{name}.log",
    wildcard_constraints:
        name=one_of(catalogue.ILLUSTRATIONS),
    localrule: True
    params:
        caption=caption,
    shell:
        RUN_JOB


rule figure_format:
    """A format that the baseline does not list, asked for by a scenario or by file name."""
    input:
        session.needs(figure_tasks.figure_format, "name", "suffix"),
    output:
        "{root}/figures/{name}.{suffix}",
    log:
        "{root}/logs/figures/{name}.{suffix}.log",
    wildcard_constraints:
        name=one_of(catalogue.FIGURES),
        suffix=one_of(suffix for suffix in FORMATS if suffix not in session.formats),
    localrule: True
    shell:
        RUN_JOB


rule overlay_errors:
    """How far the user's own points lie from a figure's curves."""
    input:
        session.needs(figure_tasks.overlay_errors, "name"),
    output:
        "{root}/overlays/{name}.csv",
    log:
        "{root}/logs/overlays/{name}.log",
    wildcard_constraints:
        name=one_of(catalogue.CHARTS),
    localrule: True
    shell:
        RUN_JOB


rule typeset_table:
    """A table as CSV, Markdown and LaTeX."""
    input:
        session.needs(figure_tasks.table, "name"),
    output:
        in_report("{root}/tables/{name}.csv"),
        multiext("{root}/tables/{name}", ".md", ".tex"),
    log:
        "{root}/logs/tables/{name}.log",
    wildcard_constraints:
        name=one_of(name for name, table in catalogue.TABLES.items() if "tex" in table.suffixes),
    localrule: True
    params:
        caption=caption,
    shell:
        RUN_JOB


rule plain_table:
    """A table as CSV."""
    input:
        session.needs(figure_tasks.table, "name"),
    output:
        "{root}/tables/{name}.csv",
    log:
        "{root}/logs/tables/{name}.log",
    wildcard_constraints:
        name=one_of(name for name, table in catalogue.TABLES.items() if "tex" not in table.suffixes),
    localrule: True
    shell:
        RUN_JOB
