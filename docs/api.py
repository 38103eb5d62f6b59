"""Builds the API reference with pdoc: ``make docs``."""

import warnings
from importlib import import_module
from pathlib import Path

import pdoc
import pdoc.render

# pdoc spells an alias out, which for ArrayLike takes 350 characters. A class keeps its name.
ALIASES = {
    "wusn_core.arrays": ("ArrayLike", "Bools", "Complexes", "Floats", "Ints"),
    "wusn_core.induction.coil": ("AnyCoil",),
}
PACKAGES = ("wusn", "wusn_core")

if __name__ == "__main__":
    for module, aliases in ALIASES.items():
        names = vars(import_module(module))
        names |= {alias: type(alias, (), {"__module__": "builtins"}) for alias in aliases}
    for package in map(import_module, PACKAGES):  # pdoc does not ask for lazy exports
        vars(package).update({name: getattr(package, name) for name in package.__all__})
    warnings.filterwarnings("error", module="pdoc")
    pdoc.render.configure(docformat="numpy")
    pdoc.pdoc(*PACKAGES, output_directory=Path("build/api"))
