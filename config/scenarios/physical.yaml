# The thesis's parameters under real physics: exact fields in and above the soil, and copper coils
# in conducting ground. Every claim is judged again, and the comparison says which ones survive.
radio:
  propagation: exact
mi:
  coil_model: real
