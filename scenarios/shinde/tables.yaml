title: Shinde, Tables 2 and 3
model: k-out-of-m
parameters: {units: 3, failure_rate: 1, repair_rate: 1}
checks:
  - {name: Table 2, quantity: availability, table: table2.csv}
