"""Radio waves in soil (section 2.2)."""
