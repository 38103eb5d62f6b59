mi:
  coil_radius_m: 0.25
