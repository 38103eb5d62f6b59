# Coils of 35 cm radius instead of 15 cm. Coupling over resistance grows with the cube of the
# radius, which is enough to give the waveguide the 250 m of section 3.3.3 with the stated wire.
mi:
  coil_radius_m: 0.35
