# Snakemake reads these defaults by itself; flags on the command line win.
rerun-triggers: mtime # fingerprints decide what is stale, and say so through file times
rerun-incomplete: true # after a kill, simply run again
nolock: true # the workflow takes its own lock, which a killed run cannot leave behind
scheduler: greedy # the jobs are alike, so an integer program gains nothing
# All but source-cache, which Snakemake keeps under HOME and fails on where that is read-only.
shared-fs-usage: [persistence, input-output, software-deployment, software-deployment-cache, sources, storage-local-copies]
