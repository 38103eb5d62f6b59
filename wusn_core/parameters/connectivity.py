"""Parameters of sections 2.2 and 2.3."""

from wusn_core.parameters.base import Section


class RadioSection(Section):
    """Parameters of sections 2.2 and 2.3."""


class RangesSection(Section):
    """Parameters of sections 2.2 and 2.3."""


class ConnectivitySection(Section):
    """Parameters of sections 2.2 and 2.3."""
