# Validates the configuration. A job's first input is its order: see docs/architecture.md.

from workflow.scripts import catalogue
from workflow.scripts.engine.disk import BASELINE
from workflow.scripts.engine.plan import Plan
from workflow.scripts.engine.project import NAME
from workflow.scripts.engine.session import RUN_JOB, Session, one_of
from workflow.scripts.engine.targets import describe_targets, target_files

session = Session(workflow.config_settings.configfiles, workflow.config_settings.config)


wildcard_constraints:
    root=f"{BASELINE}(?:/scenarios/{NAME})?",


onstart:
    session.lock()
