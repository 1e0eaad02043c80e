title: Daily compound interest on made-up rates, never rounded
time_zone: America/New_York
inputs:
  rates: {key: day, columns: {day: day, annual: "%"}}
versions:
  - {id: one, status: accepted, files: [rules.tariff]}
