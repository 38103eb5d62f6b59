# wusn run sweep_range_map --set figures.style=ieee
dataset: soil_link
values:
  radio.frequency_hz: {from: 300 MHz, to: 1.3 GHz, steps: 16}
  soil_link.water_fraction: {from: 5 %, to: 35 %, steps: 9}
variables: [range]
plot:
  x: radio.frequency_hz
  y: soil_link.water_fraction
  select: {model: exact, channel: UG-AG}
