"""The workflow's code, imported under a private name from a snapshot of its files.

The name ``workflow`` may be the caller's own, as it is in most Snakemake projects. And a notebook
outlives edits to the code, whereas a result may be kept only under the fingerprint of the code that
made it. So the Python calls run their own copy of `workflow.scripts` and `wusn_core`, and take a
new one once a file has changed. Only `wusn_core.errors` is shared, for callers to catch.
"""

import builtins
import hashlib
import os
import sys
import tempfile
from collections.abc import Callable
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any

from wusn_core import errors

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the workflow; a checkout has it beside us.
HOME = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent
_FOLDERS = {"workflow": HOME / "workflow", "wusn_core": Path(errors.__file__).parent}


class Snapshot(MetaPathFinder, Loader):
    """The code as it is now, as ``<name>.workflow`` and ``<name>.wusn_core``."""

    def __init__(self) -> None:
        self._files = {
            ".".join([package, *path.relative_to(folder).with_suffix("").parts]): str(path)
            for package, folder in _FOLDERS.items()
            for path in sorted(folder.rglob("[!.]*.py"))
        }
        self._stamps = self._stat()
        self._sources = {path: Path(path).read_bytes() for path in self._files.values()}
        # numba links compiled functions by name, so each state of the code needs a name of its own.
        self.name = "_wusn_" + hashlib.sha256(b"\0".join(self._sources.values())).hexdigest()[:12]
        self._builtins = vars(builtins) | {"__import__": self._import}
        root = sys.modules[self.name] = ModuleType(self.name)
        root.__path__ = []
        sys.modules[f"{self.name}.wusn_core.errors"] = errors
        sys.meta_path.insert(0, self)

    def _stat(self) -> list[tuple[int, int, int]] | None:
        try:
            return [
                (s.st_size, s.st_mtime_ns, s.st_ctime_ns)
                for s in map(os.stat, self._files.values())
            ]
        except OSError:
            return None

    def is_current(self) -> bool:
        """Whether no file has changed since."""
        return self._stat() == self._stamps

    def script(self, module: str) -> ModuleType:
        """A module below `workflow.scripts`."""
        return import_module(f"{self.name}.workflow.scripts.{module}")

    def close(self) -> None:
        """Forgets the modules."""
        if self in sys.meta_path:
            sys.meta_path.remove(self)
        for name in [name for name in sys.modules if name.partition(".")[0] == self.name]:
            del sys.modules[name]

    def find_spec(self, fullname: str, path: Any, target: Any = None) -> ModuleSpec | None:
        top, _, name = fullname.partition(".")
        if top != self.name:
            return None
        if file := self._files.get(f"{name}.__init__"):
            return spec_from_file_location(
                fullname, file, loader=self, submodule_search_locations=[]
            )
        file = self._files.get(name)
        return spec_from_file_location(fullname, file, loader=self) if file else None

    def exec_module(self, module: ModuleType) -> None:
        names, path = vars(module), str(module.__file__)
        names["__builtins__"] = self._builtins
        exec(compile(self._sources[path], path, "exec", dont_inherit=True), names)
        if module.__name__ == f"{self.name}.wusn_core.jit":
            names["kernel"] = self._cached_apart(names["kernel"])

    def _import(
        self, name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
    ) -> ModuleType:
        """The ``import`` statement of the snapshot's modules, which keeps them to each other."""
        top = name.partition(".")[0]
        if level or top not in _FOLDERS:
            return builtins.__import__(name, globals, locals, fromlist, level)
        module = builtins.__import__(f"{self.name}.{name}", globals, locals, fromlist)
        return module if fromlist else getattr(module, top)

    def _cached_apart(self, kernel: Callable[..., Any]) -> Callable[..., Any]:
        """numba notices edits only to a kernel's own file, so each snapshot has its own cache."""
        from numba import config

        folder = Path(os.environ.get("NUMBA_CACHE_DIR") or ".wusn/numba", self.name).resolve()
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:  # numba would fall back on the cache of the public modules
            self._scratch = tempfile.TemporaryDirectory()
            folder = Path(self._scratch.name)

        def apart(*arguments: Any, **options: Any) -> Any:
            usual, config.CACHE_DIR = config.CACHE_DIR, str(folder)
            try:
                return kernel(*arguments, **options)
            finally:
                config.CACHE_DIR = usual

        return apart
