# python own_figure.py
import matplotlib.pyplot as plt

import wusn

cases = {
    "Thesis's radio and soil": "baseline",
    "LoRa in clay": "lora_433_clay",
    "Thesis's radio in sand": {"soil.sand_fraction": 0.85, "soil.clay_fraction": 0.05},
}
depths = [0.2, 0.4, 0.6, 0.8, 1, 1.2]
link = wusn.dataset("soil_link", over={"soil_link.depth_m": depths}, cases=cases)
with wusn.style("ieee"):
    plt.semilogy(depths, link.range.sel(model="exact", channel="UG-AG").T, label=list(cases))
    plt.gca().set(xlabel="Depth of the sensor (m)", ylabel="Range to the sink (m)")
    plt.legend()
    plt.savefig("own_figure.png")
