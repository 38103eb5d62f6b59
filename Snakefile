# Every figure and table of Z. Sun's 2011 thesis. Start with README.md.

import os
import sys

from snakemake.utils import min_version

min_version("9.27")
sys.path.insert(0, os.path.dirname(workflow.snakefile))
IS_MODULE = os.path.abspath(workflow.snakefile) != os.path.abspath(workflow.main_snakefile)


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
        session.files(scenario.scenario_files, session.root, "all"),
