# Made-up units, worked by hand. An SRE makes each day count, so that no hours are needed.
inputs:
  capacity_prices: |
    zone, month,   usd_per_kw_month
    NYCA, 2015-07, 6
    NYCA, 2015-11, 6
  critical_days: |
    day,        noticed_at
    2015-07-13, 2014-07-01 09:00
    2015-11-13, 2014-07-01 09:00
  unit_hours: |
    unit, hour, dam_mw

examples:
  - name: The EFORd formula, and each zero divisor
    about: >-
      Peaker: f = (2/6 + 5/10) / (2/6 + 5/10 + 2/8) = 10/13 and fp = 8/18, so (60/13 + 4/3) / (8 + 60/13) = 58/123.
      With f = 1, No reserve has (6 + 3) / 24, Never ran 6 / 6, No start 6 / 18 and All out 24 / 24. No outage has (6
      x 8/24) / 8. Idle was never needed. Ones has (2/3 + 1/2) / (1 + 2/3).
    from: 2015-07-01
    to: 2015-07-31
    set: {metric: eford}
    inputs:
      units: |
        unit,       zone, icap_mw, aeford
        Peaker,     NYCA, 100,     0.1
        No reserve, NYCA, 100,     0.1
        Never ran,  NYCA, 100,     0.1
        No start,   NYCA, 100,     0.1
        No outage,  NYCA, 100,     0.1
        All out,    NYCA, 100,     0.1
        Idle,       NYCA, 100,     0.1
        Ones,       NYCA, 100,     0.1
      supplemental_commitments: |
        unit,       day,        committed_at
        Peaker,     2015-07-13, 2014-07-01 09:00
        No reserve, 2015-07-13, 2014-07-01 09:00
        Never ran,  2015-07-13, 2014-07-01 09:00
        No start,   2015-07-13, 2014-07-01 09:00
        No outage,  2015-07-13, 2014-07-01 09:00
        All out,    2015-07-13, 2014-07-01 09:00
        Idle,       2015-07-13, 2014-07-01 09:00
        Ones,       2015-07-13, 2014-07-01 09:00
      given_eford: |
        unit,       month,   baseline_eford, critical_eford
        Peaker,     2015-07, 0.1,
        No reserve, 2015-07, 0.1,
        Never ran,  2015-07, 0.1,
        No start,   2015-07, 0.1,
        No outage,  2015-07, 0.1,
        All out,    2015-07, 0.1,
        Idle,       2015-07, 0.1,
        Ones,       2015-07, 0.1,
      daily_gads: |
        unit,       day, service_hours, reserve_hours, available_hours, forced_hours, derated_hours, forced_outages, attempted_starts, actual_starts
        Peaker,     2015-07-13, 8, 10, 18, 6, 3, 2, 5, 2
        No reserve, 2015-07-13, 18, 0, 18, 6, 3, 1, 1, 1
        Never ran,  2015-07-13, 0, 18, 18, 6, 0, 1, 1, 1
        No start,   2015-07-13, 12, 6, 18, 6, 0, 0, 0, 0
        No outage,  2015-07-13, 8, 16, 24, 0, 6, 0, 1, 1
        All out,    2015-07-13, 0, 0, 0, 24, 0, 1, 0, 0
        Idle,       2015-07-13, 0, 24, 24, 0, 6, 0, 0, 0
        Ones,       2015-07-13, 1, 1, 2, 1, 1, 1, 1, 1
    expect_all:
      critical_eford: |
        unit,       month,   value
        Peaker,     2015-07, 58/123
        No reserve, 2015-07, 3/8
        Never ran,  2015-07, 1
        No start,   2015-07, 1/3
        No outage,  2015-07, 1/4
        All out,    2015-07, 1
        Idle,       2015-07, 0
        Ones,       2015-07, 7/10

  - name: Units pooled at a PTID
    about: >-
      Large has 3/4 of the ICAP at PTID 1, so the pool has 9 forced hours of 24. Elsewhere has 6 of 24.
    from: 2015-07-01
    to: 2015-07-31
    set: {metric: eford}
    inputs:
      units: |
        unit,      zone, icap_mw, aeford
        Small,     NYCA, 100,     0.1
        Large,     NYCA, 300,     0.1
        Elsewhere, NYCA, 1,       0.1
      supplemental_commitments: |
        unit,      day,        committed_at
        Small,     2015-07-13, 2014-07-01 09:00
        Large,     2015-07-13, 2014-07-01 09:00
        Elsewhere, 2015-07-13, 2014-07-01 09:00
      given_eford: |
        unit,      month,   baseline_eford, critical_eford
        Small,     2015-07, 0.1,
        Large,     2015-07, 0.1,
        Elsewhere, 2015-07, 0.1,
      daily_gads: |
        unit,      day, service_hours, reserve_hours, available_hours, forced_hours, derated_hours, forced_outages, attempted_starts, actual_starts
        Small,     2015-07-13, 24, 0, 24, 0, 0, 0, 0, 0
        Large,     2015-07-13, 12, 0, 12, 12, 0, 1, 0, 0
        Elsewhere, 2015-07-13, 18, 0, 18, 6, 0, 1, 0, 0
      pooled_units: |
        unit,      ptid
        Small,     1
        Large,     1
        Elsewhere, 2
    expect_all:
      critical_eford: |
        unit,      month,   value
        Small,     2015-07, 3/8
        Large,     2015-07, 3/8
        Elsewhere, 2015-07, 1/4
      gads_weight: |
        unit,      member,    value
        Small,     Small,     1/4
        Small,     Large,     3/4
        Large,     Small,     1/4
        Large,     Large,     3/4
        Elsewhere, Elsewhere, 1

  - name: A pooled unit with no ICAP
    about: >-
      It would have no weight.
    from: 2015-07-01
    to: 2015-07-31
    set: {metric: eford}
    inputs:
      units: |
        unit,  zone, icap_mw, aeford
        Small, NYCA, 0,       0.1
      supplemental_commitments: |
        unit,  day,        committed_at
        Small, 2015-07-13, 2014-07-01 09:00
      given_eford: |
        unit,  month,   baseline_eford, critical_eford
        Small, 2015-07, 0.1,
      daily_gads: |
        unit,  day, service_hours, reserve_hours, available_hours, forced_hours, derated_hours, forced_outages, attempted_starts, actual_starts
        Small, 2015-07-13, 24, 0, 24, 0, 0, 0, 0, 0
      pooled_units: |
        unit,  ptid
        Small, 1
    error: pooled_units_fit

  - name: More GADS hours than the day has
    about: >-
      20 available hours and 5 forced ones.
    from: 2015-07-01
    to: 2015-07-31
    set: {metric: eford}
    inputs:
      units: |
        unit,  zone, icap_mw, aeford
        Small, NYCA, 1,       0.1
      supplemental_commitments: |
        unit,  day,        committed_at
        Small, 2015-07-13, 2014-07-01 09:00
      given_eford: |
        unit,  month,   baseline_eford, critical_eford
        Small, 2015-07, 0.1,
      daily_gads: |
        unit,  day, service_hours, reserve_hours, available_hours, forced_hours, derated_hours, forced_outages, attempted_starts, actual_starts
        Small, 2015-07-13, 20, 0, 20, 5, 0, 1, 0, 0
    error: daily_gads_hours_fit

  - name: More hours in service and reserve than available
    about: >-
      15 and 6, of 20.
    from: 2015-07-01
    to: 2015-07-31
    set: {metric: eford}
    inputs:
      units: |
        unit,  zone, icap_mw, aeford
        Small, NYCA, 1,       0.1
      supplemental_commitments: |
        unit,  day,        committed_at
        Small, 2015-07-13, 2014-07-01 09:00
      given_eford: |
        unit,  month,   baseline_eford, critical_eford
        Small, 2015-07, 0.1,
      daily_gads: |
        unit,  day, service_hours, reserve_hours, available_hours, forced_hours, derated_hours, forced_outages, attempted_starts, actual_starts
        Small, 2015-07-13, 15, 6, 20, 0, 0, 0, 1, 1
    error: daily_gads_hours_fit

  - name: AEFORd and baseline from history, in summer and winter
    about: >-
      In month k, counting May 2012 as 1, Ageing is out k hours of 600. The summer windows end at k = 27 to 32, so the
      mean k is 24; the winter ones at 33 to 38, so 30. The summer baseline has k = 1-6, 13-18 and 25-30, mean 15.5;
      the winter one is six later. Stated has its values given, and needs no history.
    from: 2015-07-01
    to: 2015-11-30
    set: {metric: eford}
    inputs:
      units: |
        unit,   zone, icap_mw, aeford
        Ageing, NYCA, 120,
        Stated, NYCA, 100,     0.2
      gads: eford-made-up-gads.csv
      supplemental_commitments: |
        unit,   day,        committed_at
        Ageing, 2015-07-13, 2014-07-01 09:00
        Ageing, 2015-11-13, 2014-07-01 09:00
        Stated, 2015-07-13, 2014-07-01 09:00
        Stated, 2015-11-13, 2014-07-01 09:00
      given_eford: |
        unit,   month,   baseline_eford, critical_eford
        Ageing, 2015-07, ,               0
        Ageing, 2015-11, ,               0.1
        Stated, 2015-07, 0.3,            0
        Stated, 2015-11, 0.4,            0
    expect_all:
      derating: |
        unit,   month,   value
        Ageing, 2015-07, 0.04
        Ageing, 2015-11, 0.05
        Stated, 2015-07, 0.2
        Stated, 2015-11, 0.2
      baseline_eford: |
        unit,   month,   value
        Ageing, 2015-07, 31/1200
        Ageing, 2015-11, 43/1200
        Stated, 2015-07, 0.3
        Stated, 2015-11, 0.4
      eford_performance: |
        unit,   month,   value
        Ageing, 2015-07, 3.1
        Ageing, 2015-11, -7.7
        Stated, 2015-07, 30
        Stated, 2015-11, 40

  - name: A month of history is missing
    about: >-
      A baseline for 2014 would begin in May 2011.
    from: 2014-07-01
    to: 2014-07-31
    set: {metric: eford}
    inputs:
      units: |
        unit,   zone, icap_mw, aeford
        Ageing, NYCA, 120,     0.1
      gads: eford-made-up-gads.csv
      capacity_prices: |
        zone, month,   usd_per_kw_month
        NYCA, 2014-07, 6
      critical_days: |
        day,        noticed_at
        2014-07-13, 2014-07-01 09:00
      supplemental_commitments: |
        unit,   day,        committed_at
        Ageing, 2014-07-13, 2014-07-01 09:00
      given_eford: |
        unit,   month,   baseline_eford, critical_eford
        Ageing, 2014-07, ,               0
    error: [gads, Ageing, "2011-"]

  - name: The metrics compared
    about: >-
      By UOL, Both is 5 MW over its UCAP of 90; by EFORd it is 10 MW under. The gap is -15 MW x $6,000 x 1/5. No limit
      has no UOL, and so no rows.
    from: 2015-07-01
    to: 2015-07-31
    set: {metric: eford}
    inputs:
      units: |
        unit,     zone, icap_mw, aeford
        Both,     NYCA, 100,     0.1
        No limit, NYCA, 100,     0.1
      supplemental_commitments: |
        unit,     day,        committed_at
        Both,     2015-07-13, 2014-07-01 09:00
        No limit, 2015-07-13, 2014-07-01 09:00
      given_eford: |
        unit,     month,   baseline_eford, critical_eford
        Both,     2015-07, 0.1,            0.2
        No limit, 2015-07, 0.1,            0.2
      uol_intervals: |
        unit, start,            end,              uol_mw
        Both, 2015-07-13 00:00, 2015-07-14 00:00, 95
    expect_all:
      performance_by_metric: |
        unit, month,   measure, value
        Both, 2015-07, uol,     5
        Both, 2015-07, eford,   -10
      metric_gap: |
        unit, month,   value
        Both, 2015-07, -18000

  - name: UCAP by the like-season baseline
    about: Ageing's summer baseline is 15.5 hours of 600, so its UCAP is 120 MW less 3.1 MW.
    from: 2015-07-01
    to: 2015-07-31
    set: {derating_basis: baseline}
    inputs:
      units: |
        unit,   zone, icap_mw
        Ageing, NYCA, 120
      gads: eford-made-up-gads.csv
    expect_all:
      ucap: |
        unit,   month,   value
        Ageing, 2015-07, 116.9

  - name: A pooled baseline weights outages and starts too
    about: >-
      With weights of 1/4 and 3/4, each month has 350 hours in service, 150 in reserve and 60 forced, with 5 outages,
      6 attempts and 5 starts. So f = (5/60 + 6/150) / (5/60 + 6/150 + 5/350) = 259/289, and the EFORd is
      60f / (350 + 60f) = 222/1667. Alone is not pooled, and has its own whole weight.
    from: 2015-07-01
    to: 2015-07-31
    set: {metric: eford}
    inputs:
      units: |
        unit,  zone, icap_mw, aeford
        Small, NYCA, 100,     0.1
        Large, NYCA, 300,     0.1
        Alone, NYCA, 100,     0.1
      pooled_units: |
        unit,  ptid
        Small, 1
        Large, 1
      gads: eford-made-up-pooled-gads.csv
      supplemental_commitments: |
        unit,  day,        committed_at
        Small, 2015-07-13, 2014-07-01 09:00
      given_eford: |
        unit,  month,   baseline_eford, critical_eford
        Small, 2015-07, ,               0
    expect:
      baseline_eford: |
        unit,  month,   value
        Small, 2015-07, 222/1667
      gads_weight: |
        unit,  member, value
        Alone, Alone,  1

  - name: The metrics are not compared if a counted day has no limit
    about: Patchy counts on two days, and has a limit on the first only.
    from: 2015-07-01
    to: 2015-07-31
    set: {metric: eford}
    inputs:
      units: &patchy |
        unit,   zone, icap_mw, aeford
        Patchy, NYCA, 100,     0.1
      given_eford: &patchy-eford |
        unit,   month,   baseline_eford, critical_eford
        Patchy, 2015-07, 0.1,            0.2
      critical_days: |
        day,        noticed_at
        2015-07-13, 2014-07-01 09:00
        2015-07-14, 2014-07-01 09:00
      supplemental_commitments: |
        unit,   day,        committed_at
        Patchy, 2015-07-13, 2014-07-01 09:00
        Patchy, 2015-07-14, 2014-07-01 09:00
      uol_intervals: |
        unit,   start,            end,              uol_mw
        Patchy, 2015-07-13 00:00, 2015-07-14 00:00, 95
    expect_all:
      metric_gap: |
        unit, month, value

  - name: A limit that is blank in one hour is an error, not a day without limits
    about: Patchy has a limit in every hour but 23:00.
    from: 2015-07-01
    to: 2015-07-31
    set: {metric: eford}
    inputs:
      units: *patchy
      given_eford: *patchy-eford
      unit_hours: eford-made-up-blank-limit.csv
    error: [uol_mw, Patchy, "2015-07-13 23:00"]
