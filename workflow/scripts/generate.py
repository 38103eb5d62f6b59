"""Rewrites the tracked files that are made from the parameter classes: ``make generated``."""

from workflow.scripts.engine.disk import HOME
from wusn_core.parameters.describe import config_text, reference_text, schema_text

GENERATED = {
    "config/config.yaml": config_text,
    "config/schema.json": schema_text,
    "docs/config-reference.md": reference_text,
}

if __name__ == "__main__":
    for path, make in GENERATED.items():
        (HOME / path).write_text(make(), encoding="utf-8")
