# The proposal gives only averages, so the dates and the flat hourly values are made up.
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

examples:
  - name: UOL example 1, under-performing
    cite: "Fuel Assurance Initiative: Critical Operating Day Incentives, 2015-02-26, Example 1 - Under-performing"
    inputs:
      units: |
        unit,           zone, icap_mw, aeford
        Blue Generator, NYCA, 100,     0.1
      unit_hours: blue-generator-hours.csv
    expect_all:
      ucap: |
        unit,           month,   value
        Blue Generator, 2015-07, 90
      capacity_revenue: |
        unit,           month,   value
        Blue Generator, 2015-07, 540000
      stop_loss_factor: |
        unit,           month,   value
        Blue Generator, 2015-07, 1
      incentive: |
        unit,           month,   value
        Blue Generator, 2015-07, -60000
      net_capacity_revenue: |
        unit,           month,   value
        Blue Generator, 2015-07, 480000

  - name: UOL example 2, over-performing
    about: The proposal assumes that the pool is not short, so it opens with $60,000.
    cite: "Fuel Assurance Initiative: Critical Operating Day Incentives, 2015-02-26, Example 2 - Over-performing"
    set: {opening_carryover: 60000}
    inputs:
      units: |
        unit,          zone, icap_mw, aeford
        Red Generator, NYCA, 100,     0.1
      unit_hours: red-generator-hours.csv
    expect_all:
      incentive: |
        unit,          month,   value
        Red Generator, 2015-07, 30000
      net_capacity_revenue: |
        unit,          month,   value
        Red Generator, 2015-07, 570000

  - name: Only days noticed before noon count
    about: Made up. Three of the five days are in time, so the charge is 10 MW x $6,000 x 3/5.
    inputs:
      units: &blue |
        unit,           zone, icap_mw, aeford
        Blue Generator, NYCA, 100,     0.1
      unit_hours: blue-generator-hours.csv
      critical_days: &late |
        day,        noticed_at
        2015-07-13, 2015-07-11 17:00
        2015-07-14, 2015-07-12 17:00
        2015-07-15, 2015-07-14 11:59
        2015-07-16, 2015-07-15 12:00
        2015-07-17, 2015-07-17 09:00
    expect_all:
      incentive: |
        unit,           month,   value
        Blue Generator, 2015-07, -36000

  - name: A later cut-off brings in a fourth day
    about: Made up. 10 MW x $6,000 x 4/5.
    set: {notice_cut_off: 15}
    inputs: {units: *blue, unit_hours: blue-generator-hours.csv, critical_days: *late}
    expect_all:
      incentive: |
        unit,           month,   value
        Blue Generator, 2015-07, -48000

  - name: With no cut-off all five days count
    about: Made up. 10 MW x $6,000 x 5/5.
    set: {require_timely_notice: false}
    inputs: {units: *blue, unit_hours: blue-generator-hours.csv, critical_days: *late}
    expect_all:
      incentive: |
        unit,           month,   value
        Blue Generator, 2015-07, -60000

  - name: The period may not leave out a month's first critical day
    from: 2015-07-14
    to: 2015-07-31
    inputs: {units: *blue, unit_hours: blue-generator-hours.csv}
    error: [whole_months, 2015-07-13]

  - name: The period may not leave out a month's last critical day
    from: 2015-07-13
    to: 2015-07-17
    inputs: {units: *blue, unit_hours: blue-generator-hours.csv}
    error: [whole_months, 2015-07-18]

  - name: A period may start and end on critical days
    from: 2015-07-13
    to: 2015-07-18
    inputs: {units: *blue, unit_hours: blue-generator-hours.csv}
    expect_all:
      carryover: |
        month,   value
        2015-07, 60000
