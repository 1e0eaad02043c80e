# All made up. With one critical day at $6/kW-month, a MW is worth $6,000 x 1/5 = $1,200.
inputs:
  units: |
    unit, zone, icap_mw, aeford
    A,    NYCA, 100,     0.1
    B,    NYC,  100,     0.1
  capacity_prices: |
    zone, month,   usd_per_kw_month
    NYCA, 2015-07, 6
    NYC,  2015-07, 0.5
  critical_days: |
    day,        noticed_at
    2015-07-13, 2015-07-11 17:00
  unit_hours: made-up-over-performers.csv

examples:
  - name: Below, between and above the baselines
    about: >-
      UCAP is 90 MW. Out is 100 MW short, capped at 90. Over is 5 MW above UCAP; so is Level, which just meets its
      schedule, and so is Peaker, averaged over the day though scheduled for one hour. Both is above UCAP but 5 MW short
      of its schedule. Idle has no schedule and Absent no rows. $114,000 comes in and $18,000 goes out; August has no
      critical day and keeps the balance.
    inputs: &bands
      units: |
        unit,    zone, icap_mw, aeford
        Out,     NYCA, 100,     0.1
        Over,    NYCA, 100,     0.1
        Between, NYCA, 100,     0.1
        Both,    NYCA, 100,     0.1
        Level,   NYCA, 100,     0.1
        Peaker,  NYCA, 100,     0.1
        Idle,    NYCA, 100,     0.1
        Absent,  NYCA, 100,     0.1
      capacity_prices: |
        zone, month,   usd_per_kw_month
        NYCA, 2015-07, 6
        NYCA, 2015-08, 5
      unit_hours: made-up-bands.csv
    expect_all:
      incentive: |
        unit,    month,   value
        Out,     2015-07, -108000
        Over,    2015-07, 6000
        Between, 2015-07, 0
        Both,    2015-07, -6000
        Level,   2015-07, 6000
        Peaker,  2015-07, 6000
      carryover: |
        month,   value
        2015-07, 96000
        2015-08, 96000
      units_without_data: |
        day,        value
        2015-07-13, 1
    expect:
      total_over_performance: |
        month,   value
        2015-07, 15
      net_capacity_revenue: |
        unit, month,   value
        Out,  2015-07, 432000
        Idle, 2015-07, 540000
        Out,  2015-08, 450000

  - name: Without the cap one day costs more than a fifth
    about: Out pays 100 MW x $1,200, and a fifth of its revenue is $108,000.
    set: {cap_charges: false}
    inputs: *bands
    expect:
      incentive: |
        unit, month,   value
        Out,  2015-07, -120000
    findings:
      one_day_costs_at_most_a_fifth: |
        unit, month
        Out,  2015-07

  - name: A short pool is shared by MW, not by dollars
    about: >-
      A is 10 MW over and due $12,000; B is 5 MW over and due $500. A gets two thirds of $1,000, and B one third,
      each rounded down.
    set: {opening_carryover: 1000}
    expect_all:
      incentive: |
        unit, month,   value
        A,    2015-07, 666.66
        B,    2015-07, 333.33
      carryover: |
        month,   value
        2015-07, 0.01

  - name: What a unit cannot take is shared again
    about: B's third of $10,000 is cut to its $500, and A gets the rest.
    set: {opening_carryover: 10000}
    expect_all:
      incentive: |
        unit, month,   value
        A,    2015-07, 9500
        B,    2015-07, 500
      carryover: |
        month,   value
        2015-07, 0

  - name: A pool that stops at a unit's own rate
    about: $1,500 is $100 for each MW, at which B has exactly its $500.
    set: {opening_carryover: 1500}
    expect_all:
      incentive: |
        unit, month,   value
        A,    2015-07, 1000
        B,    2015-07, 500

  - name: Without sharing again, it is carried over
    about: A gets two thirds of $10,000, rounded down. B's third is limited to its $500.
    set: {opening_carryover: 10000, reshare_excess: false}
    expect_all:
      incentive: |
        unit, month,   value
        A,    2015-07, 6666.66
        B,    2015-07, 500
      carryover: |
        month,   value
        2015-07, 2833.34

  - name: A pool that is just enough pays in full
    set: {opening_carryover: 12500}
    expect_all:
      incentive: |
        unit, month,   value
        A,    2015-07, 12000
        B,    2015-07, 500

  - name: An empty pool pays nothing
    expect_all:
      incentive: |
        unit, month,   value
        A,    2015-07, 0
        B,    2015-07, 0

  - name: Half cents round away from zero
    about: A is 1 MW short and B 1 MW over, at $1,200.005 a MW. Revenue is 90 MW x $6,000.025 = $540,002.25.
    inputs:
      capacity_prices: |
        zone, month,   usd_per_kw_month
        NYCA, 2015-07, 6.000025
        NYC,  2015-07, 6.000025
      unit_hours: made-up-rounding.csv
    expect_all:
      incentive: |
        unit, month,   value
        A,    2015-07, -1200.01
        B,    2015-07, 1200.01
      net_capacity_revenue: |
        unit, month,   value
        A,    2015-07, 538802.24
        B,    2015-07, 541202.26

  - name: A unit that sold no ICAP, or has none, is left out
    inputs:
      units: |
        unit, zone, icap_mw, aeford
        A,    NYCA, 100,     0.1
        B,    NYC,  0,       0.1
      icap_sales: &unsold |
        unit, month,   sold
        A,    2015-07, false
    expect_all:
      incentive: |
        unit, month, value
      net_capacity_revenue: |
        unit, month,   value
        A,    2015-07, 0
        B,    2015-07, 0

  - name: Included, it is measured from the UCAP that it could have sold
    set: {include_non_suppliers: true}
    inputs: {icap_sales: *unsold}
    expect_all:
      performance: |
        unit, month,   value
        A,    2015-07, 10
        B,    2015-07, 5

  - name: Included, and measured from its schedule
    set: {include_non_suppliers: true, non_supplier_baseline: schedule}
    inputs: {icap_sales: *unsold}
    expect_all:
      performance: |
        unit, month,   value
        A,    2015-07, 40
        B,    2015-07, 5

  - name: Included, and measured from zero
    set: {include_non_suppliers: true, non_supplier_baseline: zero}
    inputs: {icap_sales: *unsold}
    expect_all:
      performance: |
        unit, month,   value
        A,    2015-07, 100
        B,    2015-07, 5

  - name: A missing price is an error
    inputs:
      capacity_prices: |
        zone, month,   usd_per_kw_month
        NYCA, 2015-07, 6
    error: [price_is_given, B, 2015-07]

  - name: The pool cannot open in debt
    set: {opening_carryover: -0.01}
    error: opening_carryover_is_not_negative

  - name: A share is rounded down to a single cent
    about: Two thirds of $10,001 is $6,667.333, and B is limited to its $500.
    set: {opening_carryover: 10001, reshare_excess: false}
    expect_all:
      incentive: |
        unit, month,   value
        A,    2015-07, 6667.33
        B,    2015-07, 500
