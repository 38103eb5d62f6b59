"""One case of the data-collection problem."""

from dataclasses import dataclass

from wusn_core.collection.correlation import Correlation
from wusn_core.collection.field import Field
from wusn_core.collection.sinks import Sinks


@dataclass(frozen=True)
class Survey:
    """All that Eq 61 takes as given: the field, its sinks and the quantity that is monitored."""

    field: Field
    sinks: Sinks
    correlation: Correlation
