# snakemake --profile profiles/slurm all        (see docs/cluster.md)
# Monte Carlo blocks, sweeps and the reruns of `robustness` go to the cluster. Every other job takes
# a few seconds, less than a queue would, and runs where Snakemake does.
executor: slurm
jobs: 64
local-cores: 4
latency-wait: 60
# One core a job. Memory (MB) is about twice the peak in docs/performance.md, plus 300 for
# Snakemake's own processes on the node. Time (minutes) is some thirty times the longest job's.
# The rules <topic>_monte_carlo are generated, and ask for 1000 MB and 5 minutes themselves.
set-resources:
  point:
    mem_mb: 750
    runtime: 5
  batch:
    mem_mb: 750
    runtime: 30
  judge_again:
    mem_mb: 1000
    runtime: 60
