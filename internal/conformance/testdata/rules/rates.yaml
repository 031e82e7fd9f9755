# An event that changes nothing is a Poisson process, whose mean count is the integral of its rate.
title: Rates that follow the state, and what flows
parameters:
  life: weibull(shape=2, scale=2)
  late: weibull(shape=1, scale=1, location=3)
  narrow: normal(mean=37, sd=0.2)
tolerance: 3%
model:
  state: {load: 1, age: 0, youth: 4}
  flow: {age: load, youth: -1}
  events:
    step_up: {when: load == 1, after: 2, then: load = 3}
    stepped: {rate: load}
    paced: {after: exponential(mean=2), speed: load}
    kept: {when: now < 4, after: exponential(mean=load)}
    aged: {rate: 2 * life.hazard(age)}
    shaped: {rate: load * (1 + sin(age))}
    falling: {when: youth > 0, rate: life.hazard(youth)}
    delayed: {rate: late.hazard(now)}
    seasonal: {rate: 1 + sin(now)}
    switched: {rate: "if(now < 1, 5, now)"}
    fading: {rate: 3 * exp(-now)}
    tent: {rate: "3 * max(0, 1 - abs(now - 37))"}
    peak: {rate: 3 * narrow.pdf(now)}
    bell: {rate: exp(-(now - 20)^2)}
  quantities:
    stepped: {per: {stepped: 1}, at: 4}
    paced: {per: {paced: 1}, at: 4}
    kept: {total: 1, until: kept, at: 4}
    aged: {per: {aged: 1}, at: 3}
    shaped: {per: {shaped: 1}, at: 3}
    falling: {per: {falling: 1}, at: 9}
    delayed: {per: {delayed: 1}, at: 5}
    seasonal: {per: {seasonal: 1}, at: pi}
    switched: {per: {switched: 1}, at: 3}
    fading: {per: {fading: 1}, at: 1e6}
    tent: {per: {tent: 1}, at: 100}
    peak: {per: {peak: 1}, at: 100}
    bell: {per: {bell: 1}, at: 100}
against: simulation
checks:
  - {quantity: stepped, value: 8}
  - {quantity: paced, value: 4}
  - {quantity: kept, expression: 1 - exp(-4)}
  - {quantity: aged, value: 5.5}
  - {quantity: shaped, expression: 6 - cos(5)}
  - {quantity: falling, value: 4}
  - {quantity: delayed, value: 2}
  - {quantity: seasonal, expression: pi + 2}
  - {quantity: switched, value: 9}
  - {quantity: fading, value: 3}
  - {quantity: tent, value: 3}
  - {quantity: peak, value: 3}
  - {quantity: bell, expression: sqrt(pi)}
