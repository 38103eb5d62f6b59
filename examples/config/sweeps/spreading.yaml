# wusn run sweep_spreading --set figures.style=ieee
dataset: soil_link
cases: # typical sensitivities at 125 kHz
  SF7: {radio.threshold_dbm: -123}
  SF8: {radio.threshold_dbm: -126}
  SF9: {radio.threshold_dbm: -129}
  SF10: {radio.threshold_dbm: -132}
  SF11: {radio.threshold_dbm: -134.5}
  SF12: {radio.threshold_dbm: -137}
values:
  radio.frequency_hz: 868 MHz
  soil_link.height_m: [1, 50]
variables: [range]
plot: {x: case, select: {model: exact, channel: UG-AG}, log_y: true, y_limits: [200, 5000]}
