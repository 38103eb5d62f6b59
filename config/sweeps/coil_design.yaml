# How far a waveguide reaches, by the size of its coils and the spacing of its relays.
dataset: mi_waveguide_errors
values:
  mi.coil_radius_m: [0.15, 0.2, 0.25, 0.3, 0.35]
  mi.spacing_m: [5, 8]
variables: [guide_range]
plot:
  x: mi.coil_radius_m
  select: {noise: high, reading: corrected, guide: default}
