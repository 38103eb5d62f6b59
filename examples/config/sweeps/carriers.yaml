# wusn run sweep_carriers --set figures.style=ieee
dataset: soil_link
values:
  soil.texture: silt loam
  soil_link.water_fraction: 20 %
  radio.frequency_hz: [433 MHz, 868 MHz, 915 MHz]
plot:
  variable: loss
  select: {model: exact, channel: UG-AG}
  log_x: true
  x_limits: [1, 100]
