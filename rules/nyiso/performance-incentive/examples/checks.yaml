# All made up. Unit A is scheduled in all of 13 July.
inputs:
  units: |
    unit, zone, icap_mw, aeford
    A,    NYCA, 100,     0.1
  capacity_prices: |
    zone, month,   usd_per_kw_month
    NYCA, 2015-07, 6
  critical_days: |
    day,        noticed_at
    2015-07-13, 2015-07-11 17:00
  unit_hours: made-up-schedule-only.csv
  uol_intervals: |
    unit, start,            end,              uol_mw
    A,    2015-07-13 00:00, 2015-07-13 06:00, 0
    A,    2015-07-13 06:00, 2015-07-14 00:00, 100
  given_eford: |
    unit, month,   baseline_eford, critical_eford
    A,    2015-07, 0.1,            0.25

examples:
  - name: GADS shows a whole day in service, though the limit was zero for six hours
    inputs:
      daily_gads: |
        unit, day, service_hours, reserve_hours, available_hours, forced_hours, derated_hours, forced_outages, attempted_starts, actual_starts
        A,    2015-07-13, 24, 0, 24, 0, 0, 0, 0, 0
    findings:
      daily_gads_fit_the_limit: &the-day |
        unit, day
        A,    2015-07-13

  - name: Scheduled hours are reported as maintenance
    inputs:
      daily_gads: |
        unit, day, service_hours, reserve_hours, available_hours, forced_hours, derated_hours, forced_outages, attempted_starts, actual_starts, planned_or_maintenance_hours
        A,    2015-07-13, 18, 0, 18, 0, 0, 0, 0, 0, 6
    findings:
      daily_gads_fit_the_schedule: *the-day

  - name: Months whose GADS hours do not add up
    about: January is blank and April is 20 hours short. February was all planned outage, and May's rest may have been.
    inputs:
      gads: |
        unit, month, service_hours, reserve_hours, available_hours, forced_hours, derated_hours, forced_outages, attempted_starts, actual_starts, planned_or_maintenance_hours
        A,    2015-01, 0,   0, 0,   0,  0, 0, 0, 0,
        A,    2015-02, 0,   0, 0,   0,  0, 0, 0, 0, 672
        A,    2015-04, 600, 0, 600, 50, 0, 1, 0, 0, 50
        A,    2015-05, 600, 0, 600, 50, 0, 1, 0, 0,
    findings:
      gads_fill_the_month: |
        unit, month
        A,    2015-01
        A,    2015-04

  - name: A day with hours is missing from the critical days
    inputs:
      critical_days: &none |
        day, noticed_at
    findings:
      reported_days_are_critical: &day |
        day
        2015-07-13

  - name: A day that was called is missing from the critical days, and no other was tested
    inputs:
      critical_days: *none
      days_without_forecast: |
        day
      two_day_notice: |
        day,        called
        2015-07-13, true
    expect_all:
      untested_days: |
        month,   value
        2015-07, 30
    findings:
      called_days_are_listed: *day
      every_day_was_tested: |
        month
        2015-07

  - name: The pool opens with what the last run left in June
    inputs:
      carry_over: |
        month,   balance
        2015-05, 70
        2015-06, 500
    expect_all:
      carryover: |
        month,   value
        2015-07, 500

  - name: A unit is pooled with no other
    inputs:
      units: |
        unit, zone, icap_mw, aeford
        A,    NYCA, 100,     0.1
        B,    NYCA, 100,     0.1
      pooled_units: |
        unit, ptid
        A,    1
    findings:
      pooled_units_have_company: |
        unit
        A
