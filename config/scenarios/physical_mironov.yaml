# The scenario `physical` with Mironov's soil model in place of Peplinski's. Neither is known to be
# the better, so read the difference between the two scenarios as the soil's uncertainty.
soil:
  permittivity_model: mironov
radio:
  propagation: exact
mi:
  coil_model: real
