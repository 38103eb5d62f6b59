"""`python -m wusn`."""

import sys

from wusn.cli import main

sys.exit(main())
