# Each changes too slowly for a batch to show it. The first two have no long run, and the seasons average 100.
title: Trends and seasons that look flat
parameters: {life: "weibull(shape=1.01, scale=1)"}
tolerance: 10%
model:
  state: {size: 1}
  events:
    job: {after: size * uniform(low=0, high=2), then: size *= 1 - 1e-8}
    tick: {rate: 100}
  quantities:
    ageing: {per: {tick: life.hazard(now) / 100}}
    shrinking: {per: {job: 1}}
    seasons: {per: {tick: 1 + cos(now / 1e4) / 2}}
against: simulation
checks:
  - {quantity: ageing, value: 1.05, expect: any}
  - {quantity: shrinking, value: 1, expect: any}
  - {quantity: seasons, value: 150, expect: differs}
