"""One case of the data-collection problem."""

from dataclasses import dataclass

from wusn_core.collection.correlation import Correlation
from wusn_core.collection.field import Field
from wusn_core.collection.sinks import Sinks


@dataclass(frozen=True)
class Survey:
    """All that Eq 61 takes as given: the field, its sinks and the quantity that is monitored.

    Parameters
    ----------
    field
        Its side and radio ranges in m, given directly or by `Field.in_soil`.
    sinks
        `RandomSinks` or `Robots`, from `wusn_core.collection.sinks`.
    correlation
        How the monitored quantity varies over distance and time.

    Examples
    --------
    >>> from wusn_core.collection.sinks import Robots
    >>> field = Field(side_m=100, hop_m=3.4, reach_m=(12.5,))
    >>> Survey(field, Robots(5, 0.5), Correlation(5, 60, 20 / 86_400)).field.area_m2
    10000
    """

    field: Field
    sinks: Sinks
    correlation: Correlation
