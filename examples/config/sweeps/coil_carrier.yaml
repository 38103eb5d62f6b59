# wusn run sweep_coil_carrier --set figures.style=ieee
dataset: coil_link
values:
  mi.frequency_hz: {from: 1 MHz, to: 12 MHz, steps: 12, log: true}
  mi.soil_conductivity_s_per_m: [0.01, 0.05]
  coil_link.relays: [0, 19] # coils 100 and 5 m apart
plot:
  variable: loss
  x: mi.frequency_hz
  select: {model: real, distance: 100}
  log_x: true
