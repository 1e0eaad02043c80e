title: A made-up pool
time_zone: America/New_York
inputs:
  loads:
    key: [party, month]
    columns: {party: text, month: month, class: text, mw: MW}
outputs: [share, balance, part_of_load]
versions:
  - {id: first, status: accepted, filed: 2023-12-01, effective_from: 2024-01-01, files: [pool.tariff]}
  - {id: second, status: accepted, docket: MADE-UP-2, filed: 2023-12-01, effective_from: 2024-02-01, files: [second.tariff]}
  - {id: idea, status: proposed, files: [idea.tariff]}
