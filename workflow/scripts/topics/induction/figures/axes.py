"""Axes that several figures of chapter 3 share."""

from workflow.scripts.plotting.chart import Axis

DISTANCE = Axis("Distance (m)")
OFFSET = Axis("Offset from the carrier (kHz)")
LOSS = Axis("Path loss (dB)")
LOSS_TO_200_DB = Axis("Path loss (dB)", high=200)
ERROR_RATE = Axis("Bit error rate", log=True, low=1e-6)
