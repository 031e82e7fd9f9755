# A quarter of all time is stormy. The unit is then down for 3/4 of the time, and otherwise for 1/2.
title: Slow regimes with unequal shares
model:
  state: {stormy: false, up: true}
  events:
    weather: {rate: "if(stormy, 3e-7, 1e-7)", then: stormy = not stormy}
    switch: {rate: "if(stormy and up, 3, 1)", then: up = not up}
  quantities:
    down: {average: not up}
against: simulation
checks:
  - {quantity: down, expression: 9 / 16, tolerance: 4%}
