"""Parameters of section 4.2."""

from wusn_core.parameters.base import Section


class TunnelSection(Section):
    """Parameters of section 4.2."""


class RoomSection(Section):
    """Parameters of section 4.2."""
