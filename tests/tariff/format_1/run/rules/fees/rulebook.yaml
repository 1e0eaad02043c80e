format: 1
title: Made-up plant fees
about: No real tariff. It uses much of the rule language, so that a release which breaks any of it is noticed.
imports: [../grid]
inputs:
  output:
    key: [plant, hour]
    dated_by: hour
    columns: {plant: {type: text, references: plants}, hour: hour, energy: MWh}
  waivers:
    optional: true
    key: [plant, month]
    dated_by: none
    columns: {plant: plants, month: month}
outputs: [charge, owner_bill, balance, refund, size, long_day]
versions:
  - {id: first, status: accepted, effective_from: 2024-01-01, files: [fees.tariff]}
  - id: rise
    status: filed
    docket: made-up
    filed: 2024-10-01
    effective_from: 2024-11-03
    files: [filings/rise.tariff]
  - {id: idea, status: proposed, about: A made-up proposal., files: [filings/idea.tariff]}
