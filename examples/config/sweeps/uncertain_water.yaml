# wusn run sweep_uncertain_water --set figures.style=ieee
dataset: soil_link
values:
  radio.frequency_hz: [433 MHz, 868 MHz]
  soil_link.water_fraction: {normal: [0.2, 0.03]}
samples: 100
variables: [loss]
plot: {select: {model: exact, channel: UG-AG}, log_x: true, x_limits: [1, 100]}
