"""Radio waves in tunnels and mines, empty and with traffic (sections 4.2-4.3)."""
