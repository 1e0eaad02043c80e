# All data here is made up: the proposal prints no bill. The only congestion is from A to B at noon,
# $10/MWh on 30 June and $4/MWh on 1 July.
inputs:
  day_ahead_prices: made-up-bill-prices.csv
  energy_schedules: made-up-bill-schedules.csv
  bilateral_schedules: |
    transaction, hour,             poi, pow, mwh
    Wheel,       2024-06-30 12:00, A,   B,   10
  tccs: |
    tcc, holder, poi, pow, mw,  start,      end
    T1,  X,      A,   B,   100, 2024-05-01, 2024-10-31
    T2,  Y,      B,   A,   10,  2024-05-01, 2024-10-31
  constraint_hours: |
    constraint, hour,             shadow_price, tcc_flow, grandfathered_flow, scheduled_flow
    K,          2024-06-30 12:00, -10,          90,       0,                  65
    L,          2024-06-30 12:00, -2,           0,        0,                  10
  outages: |
    outage, owner, start,            end
    Line,   North, 2024-06-30 00:00, 2024-06-30 23:59
  outage_impacts: |
    outage, constraint, overload_mw
    Line,   K,          25
  returns_to_service: |
    facility, owner, start,            end
    Cable,    Isle,  2024-06-30 00:00, 2024-06-30 23:59
  return_impacts: |
    facility, constraint, relief_mw
    Cable,    L,          10
  auction_rounds: |
    round,  kind,            sub_auction, capacity_sold
    Summer, stage 1,         Summer,      100
    June,   reconfiguration, ,
  auction_terms: |
    round,  first_month, last_month
    Summer, 2024-05,     2024-10
    June,   2024-06,     2024-06
  auction_prices: |
    round,  node, price, but_for_price
    Summer, A,    0,
    Summer, B,    20,
    June,   A,    0,     0
    June,   B,    5,     4
  auction_awards: |
    round,  bid, bidder, poi, pow, mw
    Summer, 1,   X,      A,   B,   90
    June,   1,   X,      A,   B,   20
  facility_flows: |
    round,  facility, owner, from_node, to_node, initial_mw, final_mw, but_for_initial_mw, but_for_mw
    Summer, AB,       North, A,         B,       0,          60,       ,
    Summer, AB2,      South, A,         B,       0,          30,       ,
    June,   AB,       North, A,         B,       90,         110,      60,                 95
    June,   AB2,      South, A,         B,       0,          0,        30,                 35
  auction_constraints: |
    round, constraint, shadow_price, actual_flow, basecase_flow
    June,  K,          5,            110,         122
  auction_changes: |
    round, facility, owner, change
    June,  AB2,      South, outage
  auction_impacts: |
    round, facility, constraint, impact_mw
    June,  AB2,      K,          12
  other_revenue: |
    owner, month,   etcnl, residual_tccs, grandfathered
    North, 2024-06, 10,    20,            30
    Town,  2024-06, 0,     0,             240
    Town,  2024-07, 0,     0,             300

examples:
  - name: Bills for two months
    about: >-
      June's rents are 60 x 10 = $600 and holders get 90 x 10 = $900. North's outage is charged 250 and Isle's return is
      paid 20, which leaves -70. July leaves 200 - 360 = -160. The summer auction pays North 200 and South 100 a month.
      June's pays North 100 and charges South 60, which goes back as 40 and 20. So June's imputed revenues are
      300 + 40 + 60, 100 - 60 + 20 and 240, and each owner bears a tenth of its own.
    from: 2024-06-30
    to: 2024-07-01
    findings: {}
    expect_all:
      unbilled_days: |
        month,   value
        2024-06, 29
        2024-07, 30
      monthly_residual: |
        month,   value
        2024-06, -70
        2024-07, -160
      owner_bill: |
        owner, month,   value
        North, 2024-06, 50
        South, 2024-06, 54
        Town,  2024-06, -24
        Isle,  2024-06, 20
        North, 2024-07, 146.67
        South, 2024-07, 73.33
        Town,  2024-07, -80
        Isle,  2024-07, 0
    expect:
      imputed_revenue: |
        owner, month,   value
        North, 2024-06, 400
        South, 2024-06, 60
        Town,  2024-06, 240
        Isle,  2024-06, 0
        North, 2024-07, 200
      bill_residual_share: |
        owner, month,   value
        North, 2024-06, -40
        South, 2024-07, -26.67

  - name: A surplus is shared in the same way
    about: The one contract earns 20 x 4 = $80 of July's $200, and the other 120 goes by 200, 100 and 300.
    from: 2024-07-01
    to: 2024-07-01
    inputs:
      part_months: |
        month,   days_billed
        2024-07, 1
      tccs: |
        tcc, holder, poi, pow, mw, start,      end
        T1,  X,      A,   B,   20, 2024-05-01, 2024-10-31
    expect_all:
      bill_residual_share: |
        owner, month,   value
        North, 2024-07, 40
        South, 2024-07, 20
        Town,  2024-07, 60
        Isle,  2024-07, 0

  - name: A month with no other revenue is refused
    from: 2024-06-30
    to: 2024-07-01
    inputs:
      other_revenue: |
        owner, month,   etcnl, residual_tccs, grandfathered
        Town,  2024-06, 0,     0,             240
    error: [other_revenue_covers_the_month, 2024-07]

  - name: A day with hours that have no schedules is refused
    from: 2024-07-01
    to: 2024-07-01
    inputs:
      energy_schedules: |
        schedule, hour,             location, withdrawal_mwh, injection_mwh
        Load,     2024-07-01 12:00, B,        50,             0
    error: billed_hour_has_schedules

  - name: A residual with no imputed revenue is refused
    about: Town's -300 cancels the 300 from the summer auction.
    from: 2024-07-01
    to: 2024-07-01
    inputs:
      other_revenue: |
        owner, month,   etcnl, residual_tccs, grandfathered
        Town,  2024-07, 0,     0,             -300
    error: residual_has_imputed_revenue
