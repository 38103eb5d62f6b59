"""Datasets and figures of Z. Sun's 2011 thesis, with your own parameters.

`dataset` gives any dataset as xarray, `figure` any figure as matplotlib, and `style` the house
styles for figures of your own. The models themselves are in `wusn_core`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from wusn.calls import dataset, figure, style
    from wusn_core import __version__

__all__ = ["__version__", "dataset", "figure", "style"]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'wusn' has no attribute {name!r}")
    return getattr(import_module("wusn_core" if name == "__version__" else "wusn.calls"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
