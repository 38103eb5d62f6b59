"""Parameters of section 2.4."""

from wusn_core.parameters.base import Section


class CollectionSection(Section):
    """Parameters of section 2.4."""
