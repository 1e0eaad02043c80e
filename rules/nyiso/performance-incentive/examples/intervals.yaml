# All made up.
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

examples:
  - name: Irregular intervals are weighted by their time within the day
    about: 80 MW x 10.25 h + 0 + 40 MW x 9.5 h = 1,200 MWh, or 50 MW against a schedule of 60, at $1,200 a MW.
    inputs:
      uol_intervals: |
        unit, start,            end,              uol_mw
        A,    2015-07-12 20:00, 2015-07-13 10:15, 80
        A,    2015-07-13 10:15, 2015-07-13 14:30, 0
        A,    2015-07-13 14:30, 2015-07-14 03:00, 40
    expect_all:
      incentive: |
        unit, month,   value
        A,    2015-07, -12000

  - name: A timely SRE or an outage at the close brings in an unscheduled unit
    about: >-
      The first day has 25 hours. A counts on both days: 100 MW x 25 h + 51 MW x 24 h over 49 h is 76 MW.
      B's SRE at noon is late. C has no schedule to fall short of.
    inputs: &unscheduled
      units: |
        unit, zone, icap_mw, aeford
        A,    NYCA, 100,     0.3
        B,    NYCA, 100,     0.1
        C,    NYCA, 100,     0.1
      capacity_prices: |
        zone, month,   usd_per_kw_month
        NYCA, 2015-11, 6
      critical_days: |
        day,        noticed_at
        2015-11-01, 2015-10-30 17:00
        2015-11-02, 2015-10-31 17:00
      unit_hours: |
        unit, hour, dam_mw, uol_mw
      supplemental_commitments: |
        unit, day,        committed_at
        A,    2015-11-01, 2015-10-31 11:59
        A,    2015-11-02, 2015-11-01 11:59
        B,    2015-11-01, 2015-10-31 12:00
      outages_at_close: |
        unit, day,        forced_out
        B,    2015-11-01, false
        C,    2015-11-01, true
      uol_intervals: |
        unit, start,            end,              uol_mw
        A,    2015-11-01 00:00, 2015-11-02 00:00, 100
        A,    2015-11-02 00:00, 2015-11-03 00:00, 51
        C,    2015-11-01 00:00, 2015-11-02 00:00, 0
    expect_all:
      performance: |
        unit, month,   value
        A,    2015-11, 6
        C,    2015-11, 0
      average_schedule: |
        unit, month,   value
        A,    2015-11, 0
        C,    2015-11, 0

  - name: A unit that was out at the close may be held to its UCAP
    about: C pays 90 MW x $6,000 x 1/5, and A is paid 6 MW x $6,000 x 2/5.
    set: {outage_baseline: ucap}
    inputs: *unscheduled
    expect_all:
      incentive: |
        unit, month,   value
        A,    2015-11, 14400
        C,    2015-11, -108000

  - name: A gap is an error, though an overlap makes up the time
    inputs:
      uol_intervals: |
        unit, start,            end,              uol_mw
        A,    2015-07-13 00:00, 2015-07-13 10:00, 80
        A,    2015-07-13 11:00, 2015-07-13 15:00, 80
        A,    2015-07-13 14:00, 2015-07-14 00:00, 80
    error: intervals_join

  - name: An interval inside another is an error
    inputs:
      uol_intervals: |
        unit, start,            end,              uol_mw
        A,    2015-07-13 00:00, 2015-07-14 00:00, 80
        A,    2015-07-13 23:00, 2015-07-14 00:00, 0
    error: intervals_fill_the_day

  - name: A late start is an error, though an overlap makes up the time
    inputs:
      uol_intervals: |
        unit, start,            end,              uol_mw
        A,    2015-07-13 01:00, 2015-07-14 00:00, 80
        A,    2015-07-13 23:00, 2015-07-14 00:00, 0
    error: intervals_fill_the_day

  - name: An interval of no length is an error
    inputs:
      uol_intervals: |
        unit, start,            end,              uol_mw
        A,    2015-07-13 00:00, 2015-07-14 00:00, 80
        A,    2015-07-13 12:00, 2015-07-13 12:00, 0
    error: interval_has_length

  - name: A limit that is not given is an error
    error: [uol_is_given, 2015-07-13]

  - name: A limit that is given both ways is an error
    inputs:
      units: |
        unit, zone, icap_mw, aeford
        A,    NYCA, 100,     0.1
        B,    NYCA, 100,     0.1
      unit_hours: made-up-over-performers.csv
      uol_intervals: |
        unit, start,            end,              uol_mw
        A,    2015-07-13 00:00, 2015-07-14 00:00, 80
    error: uol_is_given_once

  - name: A missing hour is an error
    inputs:
      unit_hours: |
        unit, hour,             dam_mw, uol_mw
        A,    2015-07-13 17:00, 60,     80
    error: [no_missing_hours, 2015-07-13]
