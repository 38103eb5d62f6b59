"""Parameters of the target ``coil_link``."""

from wusn_core.parameters.base import Section, setting


class CoilLinkSection(Section):
    """Loss against distance between buried coils."""

    distance_m: tuple[float, float] = setting((1.0, 100.0), "Range of the distance axis.")
