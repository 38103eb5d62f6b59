"""Physical constants in SI units."""

import math

SPEED_OF_LIGHT = 299_792_458.0
VACUUM_PERMEABILITY = 4e-7 * math.pi
VACUUM_PERMITTIVITY = 1 / (VACUUM_PERMEABILITY * SPEED_OF_LIGHT**2)
DB_PER_NEPER = 20 / math.log(10)
