import re

from wusn_core.parameters.figures import FORMATS

ENTRIES = catalogue.FIGURES | catalogue.TABLES


def caption(wildcards):
    """As reStructuredText, in which bars, stars and underscores are markup."""
    return re.sub(r"[\\|*_`]", r"\\\g<0>", ENTRIES[wildcards.name].caption)


def chapter(wildcards):
    number = catalogue.topic_of(ENTRIES[wildcards.name]).chapter
    return f"Chapter {number}: {catalogue.CHAPTERS[number]}"


def in_report(path):
    """Lists an output in `snakemake --report`, under its chapter."""
    return report(
        path,
        caption="../report/caption.rst",
        category=chapter,
        labels=lambda wildcards: {"Name": wildcards.name, "Title": ENTRIES[wildcards.name].title},
    )


rule chart:
    input:
        session.needs(figure_tasks.figure, "name"),
    output:
        [f"{{root}}/figures/{{name}}.{suffix}" for suffix in session.formats],
        in_report("{root}/cache/images/{name}.png"),
        "{root}/source_data/{name}.csv",
    log:
        "{root}/logs/figures/{name}.log",
    wildcard_constraints:
        name=one_of(catalogue.CHARTS),
    localrule: True
    params:
        caption=caption,
    shell:
        RUN_JOB


rule illustration:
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
