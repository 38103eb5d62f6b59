dataset: mi_link
values:
  mi.turns: [5, 10]
variables: [loss]
