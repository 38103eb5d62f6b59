# snakemake --cores 2 fig24 fig37 --configfile config/examples/own_data.yaml
figures:
  overlays:
    - figure: fig24
      file: config/examples/synthetic_link_loss.csv
      label: Synthetic example
      series: MI
deployment:
  sensors_file: config/examples/synthetic_sensors.csv
