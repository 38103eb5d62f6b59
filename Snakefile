# Every figure and table of Z. Sun's 2011 thesis. Start with README.md.

import sys

from snakemake.utils import min_version

min_version("9.27")
sys.path.insert(0, workflow.basedir)


include: "workflow/rules/common.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/audit.smk"
include: "workflow/rules/targets.smk"
include: "workflow/rules/scenarios.smk"
include: "workflow/rules/sweeps.smk"
include: "workflow/rules/robustness.smk"


rule all:
    default_target: True
    input:
        session.files(target_files, BASELINE, "all"),
