# The entry points. `lazy_loader` reads this list, and so do type checkers.
from .capacity.arrays import extremes as extremes
from .capacity.channel import Roadway as Roadway
from .capacity.channel import low_order_modes as low_order_modes
from .capacity.flow import Flow as Flow
from .capacity.mimo import stream_gains as stream_gains
from .capacity.moments import high_snr_capacity as high_snr_capacity
from .capacity.moments import low_snr_capacity as low_snr_capacity
from .errors import InputError as InputError
from .errors import ValidityWarning as ValidityWarning
from .parameters.load import load_config as load_config
from .tunnel.geometry import Point as Point
from .tunnel.geometry import Tunnel as Tunnel
from .tunnel.geometry import Wall as Wall

__version__: str
