title: A fault tree in which two pump trains share a power supply
source: textbook result
parameters:
  pump_rate: 2.0e-4
  power_rate: 1.0e-5
  stuck: 3.0e-3  # the chance that a valve fails on demand
  horizon: 100
define:
  train_lost(i): pump_failed[i] or valve_stuck[i] or power_failed
  top: train_lost(1) and train_lost(2)
  own: 1 - exp(-pump_rate * horizon) * (1 - stuck)
  power: 1 - exp(-power_rate * horizon)
model:
  state:
    pump_failed[2]: false
    valve_stuck[2]: chance(stuck)
    power_failed: false
  events:
    pump:
      for: i in 1..2
      rate: pump_rate
      then: pump_failed[i] = true
    power_loss:
      rate: power_rate
      then: power_failed = true
  quantities:
    top_event:
      final: top
      at: horizon
checks:
  - name: the two minimal cut sets
    quantity: top_event
    expression: power + (1 - power) * own^2
  - name: gate by gate
    quantity: top_event
    expression: (power + (1 - power) * own)^2
    expect: differs
    reason: the power supply is a repeated event, so the two trains are not independent
