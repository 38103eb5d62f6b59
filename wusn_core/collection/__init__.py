"""Data collection by mobile sinks, and the sensor density that it needs (section 2.4)."""
