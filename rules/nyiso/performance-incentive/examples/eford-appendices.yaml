# The source gives no year, dates or size of schedule: those are made up, and do not affect the results.
inputs:
  capacity_prices: |
    zone, month,   usd_per_kw_month
    NYCA, 2015-07, 6
  critical_days: |
    day,        noticed_at
    2015-07-13, 2015-07-11 17:00
    2015-07-14, 2015-07-12 17:00
    2015-07-15, 2015-07-13 17:00
    2015-07-16, 2015-07-14 17:00
    2015-07-17, 2015-07-15 17:00
    2015-07-18, 2015-07-16 17:00
  units: |
    unit, zone, icap_mw, aeford
    A,    NYCA, 100,     0.1
    B,    NYCA, 100,     0.1
  unit_hours: eford-hours-a-b.csv
  given_eford: |
    unit, month,   baseline_eford, critical_eford
    A,    2015-07, 0.1,            0.2
    B,    2015-07, 0.1,            0

examples:
  - name: EFORd example 1, under-performing
    cite: "Fuel Assurance Initiative: Critical Operating Day Incentives, 2015-02-26, Appendix D, Example 1"
    set: {metric: eford}
    expect:
      ucap: |
        unit, month,   value
        A,    2015-07, 90
      capacity_revenue: |
        unit, month,   value
        A,    2015-07, 540000
      incentive: |
        unit, month,   value
        A,    2015-07, -60000
      net_capacity_revenue: |
        unit, month,   value
        A,    2015-07, 480000

  - name: EFORd example 2, over-performing
    about: The source supposes that enough was collected. Here the charge of example 1 funds the credit.
    cite: "Fuel Assurance Initiative: Critical Operating Day Incentives, 2015-02-26, Appendix D, Example 2"
    set: {metric: eford}
    expect:
      incentive: |
        unit, month,   value
        B,    2015-07, 60000
      net_capacity_revenue: |
        unit, month,   value
        B,    2015-07, 600000

  - name: EFORd example 3, one critical day
    cite: "Fuel Assurance Initiative: Critical Operating Day Incentives, 2015-02-26, Appendix D, Example 3"
    set: {metric: eford}
    inputs:
      critical_days: |
        day,        noticed_at
        2015-07-13, 2015-07-11 17:00
    expect:
      stop_loss_factor: |
        unit, month,   value
        B,    2015-07, 0.2
      incentive: |
        unit, month,   value
        B,    2015-07, 12000
      net_capacity_revenue: |
        unit, month,   value
        B,    2015-07, 552000

  - name: EFORd example 4 as printed, with 0.333 for 2/6
    cite: "Fuel Assurance Initiative: Critical Operating Day Incentives, 2015-02-26, Appendix D, Example 4"
    set: {metric: eford}
    inputs:
      units: |
        unit, zone, icap_mw, aeford
        X,    NYCA, 100,     0.1
        Z,    NYCA, 100,     0.5
      unit_hours: eford-hours-x-z.csv
      given_eford: |
        unit, month,   baseline_eford, critical_eford
        X,    2015-07, 0.1,            0.333
        Z,    2015-07, 0.5,            0.333
    expect_all:
      capacity_revenue: |
        unit, month,   value
        X,    2015-07, 540000
        Z,    2015-07, 300000
      incentive: |
        unit, month,   value
        X,    2015-07, -139800
        Z,    2015-07, 100200
      net_capacity_revenue: |
        unit, month,   value
        X,    2015-07, 400200
        Z,    2015-07, 400200

  - name: EFORd example 4 exactly, from its outages
    about: >-
      48 forced hours of 144 give 1/3, so each amount is $200 from the printed one. The source has the units out on
      two days and running on three, of six; its 2/6 needs four days of running.
    cite: "Fuel Assurance Initiative: Critical Operating Day Incentives, 2015-02-26, Appendix D, Example 4"
    set: {metric: eford}
    inputs:
      units: |
        unit, zone, icap_mw, aeford
        X,    NYCA, 100,     0.1
        Z,    NYCA, 100,     0.5
      unit_hours: eford-hours-x-z.csv
      given_eford: |
        unit, month,   baseline_eford
        X,    2015-07, 0.1
        Z,    2015-07, 0.5
      daily_gads: |
        unit, day, service_hours, reserve_hours, available_hours, forced_hours, derated_hours, forced_outages, attempted_starts, actual_starts
        X, 2015-07-13, 0, 0, 0, 24, 0, 1, 0, 0
        X, 2015-07-14, 0, 0, 0, 24, 0, 0, 0, 0
        X, 2015-07-15, 24, 0, 24, 0, 0, 0, 1, 1
        X, 2015-07-16, 24, 0, 24, 0, 0, 0, 0, 0
        X, 2015-07-17, 24, 0, 24, 0, 0, 0, 0, 0
        X, 2015-07-18, 24, 0, 24, 0, 0, 0, 0, 0
        Z, 2015-07-13, 0, 0, 0, 24, 0, 1, 0, 0
        Z, 2015-07-14, 0, 0, 0, 24, 0, 0, 0, 0
        Z, 2015-07-15, 24, 0, 24, 0, 0, 0, 1, 1
        Z, 2015-07-16, 24, 0, 24, 0, 0, 0, 0, 0
        Z, 2015-07-17, 24, 0, 24, 0, 0, 0, 0, 0
        Z, 2015-07-18, 24, 0, 24, 0, 0, 0, 0, 0
    expect_all:
      critical_eford: |
        unit, month,   value
        X,    2015-07, 1/3
        Z,    2015-07, 1/3
      incentive: |
        unit, month,   value
        X,    2015-07, -140000
        Z,    2015-07, 100000
      net_capacity_revenue: |
        unit, month,   value
        X,    2015-07, 400000
        Z,    2015-07, 400000
