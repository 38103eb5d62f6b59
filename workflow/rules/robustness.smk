# Which verdicts survive other plausible assumptions.
