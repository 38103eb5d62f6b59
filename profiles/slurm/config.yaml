# snakemake --profile profiles/slurm all        (see docs/cluster.md)
# Monte Carlo blocks and sweep points go to the cluster. Every other job takes a few seconds, less
# than a queue would, and runs where Snakemake does.
executor: slurm
jobs: 64
local-cores: 4
latency-wait: 60
# One core a job. Memory (MB) and time (minutes) are the measured peaks of docs/performance.md with
# room for Snakemake's own process on the node, and for slower nodes.
default-resources:
  mem_mb: 1000
  runtime: 5
set-resources:
  block:
    mem_mb: 1000
    runtime: 5
  point:
    mem_mb: 1000
    runtime: 5
