# Parts come at 2, 4, 6, …, and the van at 6. The part of that instant still counts, though it is listed later.
title: A history that ends with an event, and means that are divided
tolerance: 1e-9
model:
  state: {parts: 0}
  events:
    van: {after: 6}
    make: {after: 2, then: parts += 1}
    bell: {for: i in 3..4, after: i}
  quantities:
    loaded: {final: parts, until: van}
    any_member: {total: 1, until: bell}
    sooner: {total: 1, until: van, at: 5}
    stock: {average: parts, per: {van: 3}, until: van}
    held_per_part: {total: parts, until: van, over: make}
    rings: {per: {bell: i}}
    ring_per_part: {per: {bell: 1}, over: make}
    mean_index: {per: {bell: i}, over: bell}
    debts: {per: {make: -1}}
    over_a_negative: {per: {van: 1}, over: debts}
against: simulation
checks:
  - {quantity: loaded, value: 3}
  - {quantity: any_member, value: 3}
  - {quantity: sooner, value: 5}
  - {quantity: stock, value: 1.5}
  - {quantity: held_per_part, value: 2}
  - {quantity: rings, value: 2}
  - {quantity: ring_per_part, expression: 7 / 6}
  - {quantity: mean_index, expression: 24 / 7}
  - {quantity: over_a_negative, expression: -1 / 3}
