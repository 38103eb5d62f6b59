"""Parameters of the target ``soil_link``."""

from wusn_core.parameters.base import Section, setting


class SoilLinkSection(Section):
    """Radio loss against distance in and above soil."""

    distance_m: tuple[float, float] = setting((0.1, 100.0), "Range of the distance axis.")
