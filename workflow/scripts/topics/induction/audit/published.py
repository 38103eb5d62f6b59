"""Table 1 as published, for comparison only."""

REACH_M = {0: 10.0, 1: 14.5, 2: 18.5, 3: 22.5, 4: 26.0, 5: 29.5, 10: 46.0, 20: 73.0}
