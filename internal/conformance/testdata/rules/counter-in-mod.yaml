title: Every third overhaul is a major one
tolerance: 5%
model:
  state: {count: 0}
  events:
    overhaul: {rate: 1, then: count += 1}
  quantities:
    cost: {per: {overhaul: "if(mod(count, 3) == 2, 4, 1)"}}
against: simulation
checks:
  - {quantity: cost, value: 2}
