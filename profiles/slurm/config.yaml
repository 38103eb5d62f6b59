# snakemake --profile profiles/slurm all        (see docs/cluster.md)
# Monte Carlo blocks and sweep points go to the cluster. Every other job takes a few seconds, less
# than a queue would, and runs where Snakemake does.
executor: slurm
jobs: 64
local-cores: 4
latency-wait: 60
# One core a job. Memory (MB) is about twice the peak in docs/performance.md, plus 300 for
# Snakemake's own processes on the node. Time (minutes) is some thirty times the longest job's.
set-resources:
  block:
    mem_mb: 1000
    runtime: 5
  point:
    mem_mb: 750
    runtime: 5
