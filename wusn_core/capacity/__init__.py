"""MIMO capacity and cooperative relaying in a road tunnel (section 4.4)."""
