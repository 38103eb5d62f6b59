"""From partial overrides to a validated configuration."""

from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from wusn_core.errors import InputError
from wusn_core.files.settings import read_settings
from wusn_core.parameters.base import Section, origin_of, walk
from wusn_core.parameters.config import Config
from wusn_core.parameters.messages import explain

Model = TypeVar("Model", bound=Section)


def load_config(*overrides: Mapping[str, Any] | str | Path) -> Config:
    """The thesis's parameters with each override (a mapping or a YAML file) laid on in turn."""
    settings = defaults().model_dump()
    for override in overrides:
        layer = override if isinstance(override, Mapping) else read_settings(Path(override))
        settings = merge(settings, layer)
    config = validate(Config, settings)
    cautions(config)
    return config


@cache
def defaults() -> Config:
    """The parameters of the reproduction itself."""
    return Config()


def validate(model: type[Model], settings: Mapping[str, Any]) -> Model:
    """An instance of the model, or an InputError on the first thing wrong."""
    try:
        return model.model_validate(settings)
    except ValidationError as error:
        first = min(error.errors(), key=lambda e: e["type"] != "extra_forbidden")
        raise InputError(explain(model, first)) from None


def merge(base: Mapping[str, Any], override: Mapping[str, Any]) -> dict[str, Any]:
    """``base`` with ``override`` laid on it. Keys may be dotted; an empty section is no change."""
    merged = dict(base)
    for key, value in override.items():
        name, dot, rest = str(key).partition(".")
        value = {rest: value} if dot else value
        below = merged.get(name)
        if isinstance(value, Mapping):
            merged[name] = merge(below if isinstance(below, Mapping) else {}, value)
        elif not (value is None and isinstance(below, Mapping)):
            merged[name] = value
    return merged


def cautions(config: Config) -> list[str]:
    """Warnings on values outside a model's validity; raises InputError on impossible mixes."""
    sections = [value for _, _, value in walk(config) if isinstance(value, Section)]
    return list(dict.fromkeys(text for section in sections for text in section.review(config)))


def flatten(config: Config) -> dict[str, Any]:
    """Every parameter by dotted key, as JSON values."""
    return dict(_leaves(config.model_dump(mode="json"), ""))


def _leaves(tree: Mapping[str, Any], prefix: str) -> Iterable[tuple[str, Any]]:
    for name, value in tree.items():
        if isinstance(value, dict):
            yield from _leaves(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def changed_parameters(config: Config, *, physical: bool = False) -> dict[str, Any]:
    """The values off their defaults; ``physical`` leaves out settings and model keys."""
    usual = flatten(defaults())
    settings = {
        key for key, field, _ in walk(config) if origin_of(field)[0] in ("setting", "model")
    }
    return {
        key: value
        for key, value in flatten(config).items()
        if value != usual[key] and not (physical and key in settings)
    }
