# wusn run sweep_depth --set figures.style=ieee
dataset: soil_link
cases:
  LoRa at 433 MHz: {radio: {frequency_hz: 433 MHz, tx_power_dbm: 14, threshold_dbm: -137}}
values:
  soil_link.depth_m: {from: 0.1, to: 2, steps: 20}
plot:
  variable: range
  select: {model: [exact, thesis], channel: UG-AG}
  log_y: true
