# wusn run sweep_gateways --set figures.style=ieee
dataset: connectivity_default
cases:
  4 ha, 433 MHz, 95 % connectivity:
    radio: {propagation: exact, frequency_hz: 433 MHz}
    connectivity: {side_m: 200, mobile_sinks: 0, target_probability: 0.95}
values:
  radio.threshold_dbm: [-110, -115]
  connectivity.fixed_sinks: [1, 2, 3, 4]
variables: [required_sensors, required_sensors_low, required_sensors_high]
plot: {x: connectivity.fixed_sinks}
