"""Connectivity and data collection in buried networks (sections 2.3-2.4)."""
