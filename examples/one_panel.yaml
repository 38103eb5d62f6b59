# wusn run fig42 --configfile one_panel.yaml
tunnel: {width_m: 5, height_m: 4, frequency_hz: 3.5 GHz}
readings: [corrected]
figures:
  style: ieee
  panels: {fig42: [b1]}
  axes: {fig42: {b1: {x: [0, 500], y: [-110, -30]}}}
