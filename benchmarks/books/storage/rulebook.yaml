title: Made-up batteries, whose charge is carried from hour to hour
time_zone: America/New_York
inputs:
  flows: {key: [battery, hour], columns: {battery: text, hour: hour, energy: MWh}}
outputs: [stored]
versions:
  - {id: one, status: accepted, files: [rules.tariff]}
