title: A made-up time-of-use rate
time_zone: America/New_York
inputs:
  meter: {key: start, covers: start in intervals(15 min), columns: {start: interval_15min, energy: kWh}}
outputs: [bill]
versions:
  - {id: one, status: accepted, files: [rules.tariff]}
