# A 433 MHz LoRa radio in a clay soil. The figures are typical, not those of one product or site.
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
