# All made up.
inputs:
  units: |
    unit, zone, icap_mw, aeford
    A,    NYCA, 100,     0.1
    B,    NYCA, 100,     0.2
  unit_ratings: |
    unit, season,           icap_mw, aeford
    A,    Summer 2015,      ,        0.05
    A,    Winter 2015-2016, 300,
  capacity_prices: |
    zone, month,   usd_per_kw_month
    NYCA, 2015-10, 6
    NYCA, 2015-11, 6
  critical_days: |
    day,        noticed_at
    2015-11-13, 2015-11-11 17:00
  unit_hours: |
    unit, hour, dam_mw
  supplemental_commitments: |
    unit, day,        committed_at
    A,    2015-11-13, 2015-11-12 09:00
    B,    2015-11-13, 2015-11-12 09:00
  pooled_units: |
    unit, ptid
    A,    1
    B,    1
  given_eford: |
    unit, month,   baseline_eford
    A,    2015-11, 0.1
    B,    2015-11, 0.1
  daily_gads: |
    unit, day, service_hours, reserve_hours, available_hours, forced_hours, derated_hours, forced_outages, attempted_starts, actual_starts
    A,    2015-11-13, 12, 0, 12, 12, 0, 1, 0, 0
    B,    2015-11-13, 24, 0, 24, 0, 0, 0, 0, 0

examples:
  - name: ICAP and AEFORd change with the capability period
    about: >-
      A has 100 x 0.95 in summer and 300 x 0.9 in winter. It is then 3/4 of its PTID, which so has 9 forced hours of 24,
      and performance is (0.1 - 0.375) x ICAP. A window that ends in June serves the next winter, and one in July the next summer.
    set: {metric: eford}
    expect_all:
      ucap: |
        unit, month,   value
        A,    2015-10, 95
        A,    2015-11, 270
        B,    2015-10, 80
        B,    2015-11, 80
      eford_performance: |
        unit, month,   value
        A,    2015-11, -82.5
        B,    2015-11, -27.5
    expect:
      season_served: |
        span,   month,   value
        window, 2015-06, Winter 2015-2016
        window, 2015-07, Summer 2016

  - name: A whole pool is rated at zero
    about: No unit at the PTID has ICAP in winter, so their 100 MW each in units weighs them.
    set: {metric: eford}
    inputs:
      unit_ratings: |
        unit, season,           icap_mw, aeford
        A,    Winter 2015-2016, 0,
        B,    Winter 2015-2016, 0,
    expect:
      seasonal_gads_weight: |
        unit, member, season,           value
        A,    B,      Winter 2015-2016, 0.5
