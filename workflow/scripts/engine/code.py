"""Fingerprints of code: the syntax trees of a module and of the project modules it imports."""

import ast
import contextlib
import json
import sys
from collections.abc import Iterator
from importlib.util import resolve_name
from pathlib import Path

import wusn_core
from workflow.scripts.engine.disk import HOME, STATE, checksum, digest, write_whole

_PACKAGES = {"wusn_core": Path(wusn_core.__file__).parent, "workflow": HOME / "workflow"}
_DOCUMENTED = (ast.Module, ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)


def source_of(module: str) -> Path | None:
    """The file of a project module; None for any other name."""
    package, *parts = module.split(".")
    if package not in _PACKAGES:
        return None
    stem = _PACKAGES[package].joinpath(*parts)
    return next((p for p in (stem.with_suffix(".py"), stem / "__init__.py") if p.is_file()), None)


class CodeIndex:
    """Parses each module once, and remembers the result under the checksum of its text."""

    def __init__(self) -> None:
        self._path = STATE / f"syntax.{sys.implementation.cache_tag}.json"
        self._modules: dict[str, tuple[str, list[str]] | None] = {}
        self._closures: dict[tuple[str, ...], str] = {}
        try:
            self._parsed = json.loads(self._path.read_text())
        except (OSError, ValueError):
            self._parsed = {}
        self._unsaved = False

    def fingerprint(self, *modules: str) -> str:
        """Changes with the code that the modules can run, but not with comments or docstrings."""
        if modules not in self._closures:
            self._closures[modules] = digest(self.closure(*modules))
            if self._unsaved:
                self._unsaved = False
                with contextlib.suppress(OSError):
                    write_whole(self._path, json.dumps(self._parsed).encode())
        return self._closures[modules]

    def closure(self, *modules: str) -> dict[str, str]:
        """The digest of each project module reached from these."""
        found: dict[str, str] = {}
        pending = list(modules)
        while pending:
            name = pending.pop()
            if name not in found and (module := self._module(name)):
                found[name] = module[0]
                pending += [*module[1], name.rpartition(".")[0]]
        return found

    def _module(self, name: str) -> tuple[str, list[str]] | None:
        if name not in self._modules:
            self._modules[name] = None
            if path := source_of(name):
                text = path.read_bytes()
                mark = checksum(text)
                if self._parsed.get(name, [None])[0] != mark:
                    package = name if path.stem == "__init__" else name.rpartition(".")[0]
                    self._parsed[name] = [mark, *_parse(text, path, package)]
                    self._unsaved = True
                self._modules[name] = tuple(self._parsed[name][1:])
        return self._modules[name]


def _parse(text: bytes, path: Path, package: str) -> tuple[str, list[str]]:
    tree = ast.parse(text, path)
    for node in ast.walk(tree):
        if isinstance(node, _DOCUMENTED) and ast.get_docstring(node) is not None:
            del node.body[0]
    imports = {name for name in _imports(tree, package) if source_of(name)}
    return digest(_shape(tree)), sorted(imports)


def _shape(node: object) -> object:
    """The tree as lists, without the empty fields that each Python release adds."""
    if isinstance(node, ast.AST):
        fields = [(k, _shape(v)) for k, v in ast.iter_fields(node) if v is not None and v != []]
        return [type(node).__name__, fields]
    return [_shape(item) for item in node] if isinstance(node, list) else repr(node)


def _imports(node: ast.AST, package: str) -> Iterator[str]:
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        module = resolve_name("." * node.level + (node.module or ""), package)
        yield from (module, *(f"{module}.{alias.name}" for alias in node.names))
    else:
        typing_only = isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"
        for child in getattr(node, "orelse", []) if typing_only else ast.iter_child_nodes(node):
            yield from _imports(child, package)
