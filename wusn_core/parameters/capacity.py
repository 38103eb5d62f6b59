"""Parameters of section 4.4."""

from wusn_core.parameters.base import Section


class MimoSection(Section):
    """Parameters of section 4.4."""
