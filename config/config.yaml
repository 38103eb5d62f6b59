# yaml-language-server: $schema=schema.json
# Every parameter of the workflow; the defaults reproduce the thesis. Edit freely, or put only your
# changes in another file and pass it with --configfile. Sections and equations are the thesis's.

# Seed of every random stream. (run setting)
seed: 2011
# Readings to compute; [corrected] alone gives clean figures for a new paper. (run setting)
readings: [corrected, thesis, fitted]

# The soil of chapters 2 and 3.
soil:
  # Mass fraction of sand. (stated in sections 2.3.4 and 3.2.2)
  sand_fraction: 0.5
  # Mass fraction of clay. (stated in sections 2.3.4 and 3.2.2)
  clay_fraction: 0.15
  # Dry bulk density. (stated in sections 2.3.4 and 3.2.2)
  bulk_density_g_cm3: 1.5
  # Density of the solids. (stated in sections 2.3.4 and 3.2.2)
  particle_density_g_cm3: 2.66

# The radios of Figs 2, 5-12 and 16-21.
radio:
  # Carrier frequency. (stated in section 2.3.4)
  frequency_hz: 9e8
  # Transmit power. (stated in section 2.3.4)
  tx_power_dbm: 10
  # Gain of the sending antenna. (stated in section 2.3.4)
  tx_gain_db: 5
  # Gain of the receiving antenna. (stated in section 2.3.4)
  rx_gain_db: 5
  # Least power received correctly. (stated in section 2.3.4)
  threshold_dbm: -90

# The three ranges of Fig 2.
ranges:

# Figs 5-12.
connectivity:

# Data collection, Figs 16-21.
collection:

# Magnetic induction, Figs 24-37.
mi:
  # Carrier frequency. (stated in section 3.2.2)
  frequency_hz: 1e7
  # Radius of every coil. (stated in section 3.2.2)
  coil_radius_m: 0.15
  # Turns per coil in Figs 24-32. (stated in section 3.2.2)
  turns: 5
  # The wire's R0. (stated in section 3.2.2)
  wire_resistance_ohm_per_m: 0.01
  # Transmit power in Figs 25 and 29. (stated in section 3.2.2.2)
  tx_power_dbm: 10
  # Measured noise level. (stated in section 3.2.2.2)
  low_noise_dbm: -103
  # Raised noise level. (stated in section 3.2.2.2)
  high_noise_dbm: -83
  # Bit error rate that defines a range. (assumed: no level is given)
  range_ber: 0.001
  # Frequency of the radio link compared. (stated in section 3.2.2)
  em_frequency_hz: 3e8
  # Soils of Figs 24-25. (stated in section 3.2.2)
  em_water_fractions: [0.01, 0.05, 0.25]
  # Soil of Figs 28-29. (stated in section 3.3.3.1)
  em_reference_water_fraction: 0.05
  # Longest link in Figs 24-25. (run setting)
  link_distance_m: 12
  # Links of Fig 26. (assumed: the text lists none)
  response_distances_m: [1, 2, 5, 10]
  # Distance between relay coils. (stated in section 3.3.3.1)
  spacing_m: 5
  # The closer spacing of Figs 28-30. (stated in section 3.3.3.3)
  close_spacing_m: 4
  # R0 of the low-resistance coil over the normal. (stated in section 3.3.3.1)
  low_resistance_ratio: 0.5
  # Longest waveguide in Figs 28-29. (run setting)
  waveguide_length_m: 500
  # Coils in Figs 30 and 32, both ends included. (stated in section 3.3.3.3)
  response_coils: 7
  # Standard deviations of a relay's position over the spacing. (stated in section 3.3.3.4)
  deviation_fractions: [0, 0.05, 0.1, 0.2]
  # Longest waveguide in Fig 31. (run setting)
  deviation_length_m: 250
  # Draws in Figs 31-32. (run setting: 100 in section 3.3.3.4)
  trials: 100
  # R0 of the low-loss reading. (fitted: recovers the 250 m range of section 3.3.3)
  fitted_wire_resistance_ohm_per_m: 0.001

# Figs 33, 36, 37 and Table 1.
deployment:
  # Turns per coil. (stated in section 3.4.1)
  turns: 20
  # Transmit power. (stated in section 3.4.1)
  tx_power_dbm: 4
  # Least power received correctly. (stated in section 3.4.1)
  threshold_dbm: -80
  # Bandwidth; Eq 105 is taken at the band's edge. (stated in section 3.4.1)
  bandwidth_hz: 1000
  # Rows of Table 1. (run setting)
  relay_counts: [0, 1, 2, 3, 4, 5, 10, 20]
  # Most relays on one link or star. (run setting)
  max_relays: 1500
  # Sensors in a network. (stated in section 3.4.3)
  sensors: 100
  # Sensor densities of Fig 36. (assumed: ends at the density of Fig 37)
  density_range_per_m2: [0.001, 0.01]
  # Random layouts averaged in Fig 36b. (run setting)
  layouts: 40
  # Sensor density of Fig 37. (stated in caption of Fig 37)
  map_density_per_m2: 0.01
  # CSV or TSV of your own sensors' x and y in metres, for Fig 37. (run setting)
  sensors_file: null
  # The decimal mark of that file, where it is ambiguous. (run setting)
  sensors_decimal: null

  # The table-fit reading.
  fit:
    # Turns per coil. (fitted: as in section 3.2, not 3.4)
    turns: 5
    # Coil radius. (fitted: fitted to Table 1)
    coil_radius_m: 0.2
    # Link budget. (fitted: fitted to Table 1)
    budget_db: 57
    # Hops added at the same spacing. (fitted: an off-by-one in Eq 101)
    extra_hops: 1

# Empty tunnels, Figs 40-46.
tunnel:

# Room-and-pillar mines, Figs 40b and 47.
room:

# Road tunnels, Figs 51-53.
traffic:

# MIMO and relaying, Figs 55-59.
mimo:

# Drawing only: recomputes no dataset.
figures:
  # File formats. (run setting)
  formats: [pdf, png]
  # Resolution of PNG files. (run setting)
  dpi: 200
  # Page width, type and lines. (run setting)
  style: thesis
  # Column width of the ieee style; auto is single for one column of panels. (run setting)
  ieee_width: auto
  # Your own data on computed panels; see docs/own-data.md. (run setting)
  overlays: []
