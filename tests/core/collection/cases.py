"""The thesis's four cases, built without the configuration."""

from wusn_core.collection.correlation import Correlation
from wusn_core.collection.field import Field
from wusn_core.collection.sinks import RandomSinks, Robots
from wusn_core.collection.survey import Survey
from wusn_core.soil.ranges import Radio
from wusn_core.soil.texture import Soil

FIELD = Field.in_soil(100, Soil(0.5, 0.15, 1.5, 2.66), Radio(900e6, 110), 0.05, (0.3, 0.7), 1)
RAIN = Correlation(5, 60, 20 / 86_400)
FLEETS = (
    RandomSinks(1, (0.5, 3), 300),
    RandomSinks(5, (0.5, 3), 300),
    Robots(1, 0.5),
    Robots(5, 0.5),
)
SURVEYS = [Survey(FIELD, sinks, RAIN) for sinks in FLEETS]
