# All made up. With one day at $6/kW-month, a MW is worth $6,000 x 1/5 = $1,200.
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
    2015-07-14, 2015-07-12 17:00
    2015-07-15, 2015-07-14 17:00
  unit_hours: |
    unit, hour, dam_mw
  supplemental_commitments: |
    unit, day,        committed_at
    A,    2015-07-13, 2015-07-12 11:00
  uol_intervals: |
    unit, start,            end,              uol_mw
    A,    2015-07-13 00:00, 2015-07-14 00:00, 30
  committed_energy: |
    unit, day,        committed_mwh
    A,    2015-07-13, 1200

examples:
  - name: A unit committed only by SRE has no schedule to fall short of
    expect_all:
      incentive: |
        unit, month,   value
        A,    2015-07, 0

  - name: It may be held to its UCAP
    about: It has 30 MW of 90.
    set: {sre_baseline: ucap}
    expect_all:
      incentive: |
        unit, month,   value
        A,    2015-07, -72000

  - name: It may be held to its commitment
    about: 1,200 MWh is 50 MW over the day, and it has 30.
    set: {sre_baseline: commitment}
    expect_all:
      incentive: |
        unit, month,   value
        A,    2015-07, -24000

  - name: It may be left out
    set: {include_sre_only: false}
    expect_all:
      incentive: |
        unit, month, value

  - name: The stop-loss factor may count the month's days
    about: Two days were noticed in time, so 60 MW x $6,000 x 2/5, although only one counts for the unit.
    set: {sre_baseline: ucap, stop_loss_days: month}
    expect_all:
      incentive: |
        unit, month,   value
        A,    2015-07, -144000
