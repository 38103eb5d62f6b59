# A mine gallery of 3 m by 2.5 m at 2.4 GHz, compared with 900 MHz, over a kilometre.
tunnel:
  width_m: 3
  height_m: 2.5
  frequency_hz: 2.4e9
  comparison_frequency_hz: 900e6
  distance_m: 1000
  near_distance_m: 100
  far_distance_m: 500
  antenna_distance_m: 300
  size_factors: [0.75, 1, 1.5]
  low_height_fraction: 0.7
