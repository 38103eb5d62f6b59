# How far the simulation of Fig 5 moves with the seed, beside what 3 dB of transmit power does.
dataset: connectivity_default
values:
  radio.tx_power_dbm: [7, 10]
  seed: [1, 2, 3]
variables: [probability, probability_low, probability_high]
plot:
  variable: probability
  x: density
