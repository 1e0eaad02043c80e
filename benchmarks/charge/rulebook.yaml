format: 1
title: The incentive's charge alone, for a benchmark
about: The charge of nyiso/performance-incentive under the UOL metric, from monthly averages that are already known.
time_zone: America/New_York

inputs:
  unit_months:
    key: [unit, month]
    columns:
      unit: text
      month: month
      icap_mw: MW
      aeford: ratio
      average_uol: MW
      average_schedule: MW
      price: USD/kW-month
      days_counted: number

outputs: [charge]

versions:
  - id: benchmark
    status: proposed
    files: [charge.tariff]
