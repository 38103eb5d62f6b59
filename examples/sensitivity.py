# python sensitivity.py
import matplotlib.pyplot as plt
from scipy import stats

import wusn

keys = ["soil_link.height_m", "soil.clay_fraction", "soil_link.depth_m", "soil_link.water_fraction"]
laws = [*(stats.uniform(low, 0.2) for low in (0.9, 0.1, 0.4)), stats.norm(0.2, 0.03)]
names = ["Height, 0.9–1.1 m", "Clay, 10–30 %", "Depth, 0.4–0.6 m", "Water, 20 ± 3 %"]


def reach(draws):
    links = (wusn.dataset("soil_link", dict(zip(keys, row, strict=True))) for row in draws.T)
    return [link.range.sel(model="exact", channel="UG-AG").item() for link in links]


found = stats.sobol_indices(func=reach, n=64, dists=laws, rng=1)
with wusn.style("ieee"):
    plt.barh(names, found.total_order, xerr=found.bootstrap().total_order.standard_error)
    plt.xlabel("Total Sobol index ± standard error")
    plt.savefig("sensitivity.png")
