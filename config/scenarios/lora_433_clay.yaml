# A 433 MHz LoRa radio in a clay soil. The figures are typical, not those of one product or site.
# Chapter 3's radio curves take the soil but not this radio: they stay at mi.em_frequency_hz.
soil:
  sand_fraction: 0.2
  clay_fraction: 0.5
  bulk_density_g_cm3: 1.3
radio:
  frequency_hz: 433e6
  tx_power_dbm: 10
  tx_gain_db: 0
  rx_gain_db: 0
  threshold_dbm: -123 # spreading factor 7 at 125 kHz
# At half a metre this radio reaches a sink from across the whole field, and every network is
# connected. These depths keep the threshold of Figs 5-12 in view.
connectivity:
  depth_range_m: [0.8, 1.2]
  deep_range_m: [1.2, 1.6]
