# Validates the configuration. A job's first input is its order: see docs/architecture.md.

from workflow.scripts import catalogue
from workflow.scripts.engine.disk import BASELINE
from workflow.scripts.planning import audit as audit_tasks
from workflow.scripts.planning import figures as figure_tasks
from workflow.scripts.planning.plan import Plan
from workflow.scripts.planning.project import NAME
from workflow.scripts.planning.session import RUN_JOB, Session, one_of
from workflow.scripts.planning.targets import describe_targets, target_files

session = Session(workflow.config_settings.configfiles, workflow.config_settings.config)

SCENARIO = f"{BASELINE}/scenarios/{NAME}"
FOLDER = f"{BASELINE}|{SCENARIO}"
SWEEP = f"(?:{FOLDER})/sweeps/{NAME}"
POINT = f"{SWEEP}/points/[0-9a-f]+"


report: "../report/workflow.rst"


wildcard_constraints:
    root=FOLDER,


onstart:
    session.lock()
    session.warm_up()
