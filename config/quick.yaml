# A small run of everything, for tests and for trying things out. Its statistics are rough.
figures:
  dpi: 60

# chapter 2: connectivity

# chapter 2: data collection

# chapter 3
mi:
  trials: 20
deployment:
  layouts: 3

# chapter 4: empty tunnels

# chapter 4: traffic

# chapter 4: MIMO
