"""Builds datasets, charts and audits in memory, as their jobs would, without Snakemake."""

import json
import warnings
from collections import namedtuple

from workflow.scripts import catalogue
from workflow.scripts.audit.definitions import Check, Claim, Erratum
from workflow.scripts.audit.evaluate import Auditor, declared
from workflow.scripts.engine.code import CodeIndex
from workflow.scripts.engine.disk import HOME
from workflow.scripts.engine.runtime import Job, Slice, resolve
from workflow.scripts.jobs.dataset import described
from workflow.scripts.planning.audit import topic_audit
from workflow.scripts.planning.figures import figure, table
from workflow.scripts.planning.plan import Plan
from wusn_core.errors import ValidityWarning
from wusn_core.parameters.load import load_config

QUICK = HOME / "config/quick.yaml"
_CODE = CodeIndex()
Built = namedtuple("Built", "data modules")  # a dataset, and the modules that it can have run
BUILT = {}  # by fingerprint


class _MemoryJob(Job):
    def __init__(self, task):
        super().__init__(json.loads(json.dumps(task.description)))
        self.task = task

    def blocks(self, name):
        return (_built(task).data.copy(deep=True) for task in self.task.needs[name])


def _modules(task):
    own = _CODE.closure(f"workflow.scripts.{task.arguments['function'].partition(':')[0]}")
    return set(own).union(*(_modules(tasks[0]) for tasks in task.needs.values()))


def _built(task):
    if task.fingerprint not in BUILT:
        job = _MemoryJob(task)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ValidityWarning)
            result = resolve(job.arguments["function"])(job)
        BUILT[task.fingerprint] = Built(described(result, job.parameters), _modules(task))
    return BUILT[task.fingerprint]


class Workbench:
    """`config/quick.yaml` under some overrides; `quick=False` starts from the full defaults."""

    def __init__(self, *overrides, quick=True):
        self.config = load_config(*[QUICK] * quick, *overrides)
        self.plan = Plan("results", self.config, _CODE)

    def __getitem__(self, name):
        return _built(self.plan.dataset(name)).data.copy(deep=True)

    def chart(self, name):
        return resolve(catalogue.FIGURES[name].draw)(_MemoryJob(figure(self.plan, name)))

    def table(self, name):
        return resolve(catalogue.TABLES[name].write)(_MemoryJob(table(self.plan, name)))

    def audit(self, topic, only=None, **altered):
        """Rows by id (claims: by id and reading). `altered` maps a dataset to an edit of it."""
        task = topic_audit(self.plan, topic)
        loaded = {}

        def load(name):
            assert name in task.needs, f"{name} is no input of this topic's audit"
            if name not in loaded:
                data = self[name]
                loaded[name] = altered.get(name, lambda d: d)(data).assign_attrs(data.attrs)
            return loaded[name]

        def chosen(kind):
            items = declared(task.arguments["modules"], kind)
            return [item for item in items if only in (None, item.id)]

        config = Slice(task.parameters, set())
        auditor = Auditor(load, config, task.arguments["changed"], task.arguments["physical"])
        rows = {(r["id"], r["reading"]): r for c in chosen(Claim) for r in auditor.claim(c)}
        rows |= {erratum.id: auditor.erratum(erratum) for erratum in chosen(Erratum)}
        return rows | {check.id: auditor.check(check) for check in chosen(Check)}

    def verdict(self, topic, claim, reading="corrected", **altered):
        return self.audit(topic, claim, **altered)[claim, reading]["verdict"]
