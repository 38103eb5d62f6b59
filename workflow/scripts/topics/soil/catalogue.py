"""What section 2.2 makes."""

from workflow.scripts.engine.entries import Dataset, Figure, Illustration, Topic

DATASETS = (
    Dataset("soil_channel", "datasets.channel:channel", ("soil", "radio")),
    Dataset("soil_ranges", "datasets.ranges:ranges", ("soil", "radio", "ranges")),
)

FIGURES = (
    Illustration(
        1,
        "figures.sketches:rays",
        ("soil_ranges",),
        "The channels between soil and air",
        "Rays refracted by Snell's law in the configured soil. The upward ray meets the surface "
        "near the critical angle. The model takes the downward ray as vertical in the soil. "
        "Distances in the air are shortened.",
        ("7-11", "12-15"),
    ),
    Figure(
        2,
        "figures.charts:ranges",
        ("soil_ranges",),
        "Ranges of the three channels",
        "From sensor to sensor (UG-UG), up to a sink (UG-AG) and down from it (AG-UG), against "
        "(a) water content and (b) depth. The lower row enlarges UG-UG: the ray reflected at the "
        "surface makes it ripple about the direct path's range, which the networks use.",
        ("1", "2", "3", "4-6", "7-11", "12-15"),
    ),
)

TOPIC = Topic("soil", 2, "Radio channels in soil", DATASETS, FIGURES)
