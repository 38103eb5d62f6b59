"""Parameters of section 4.3."""

from wusn_core.parameters.base import Section


class TrafficSection(Section):
    """Parameters of section 4.3."""
