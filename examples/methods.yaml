# wusn export soil_link --configfile methods.yaml -o methods.zip
soil: {texture: silt loam, permittivity_model: mironov}
radio: {frequency_hz: 433 MHz}
soil_link: {water_fraction: 20 %}
