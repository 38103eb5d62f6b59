"""Parameters of the target ``tunnel_link``."""

from wusn_core.parameters.base import Section, setting


class TunnelLinkSection(Section):
    """Loss against distance along a tunnel."""

    distance_m: tuple[float, float] = setting((1.0, 1000.0), "Range of the distance axis.")
