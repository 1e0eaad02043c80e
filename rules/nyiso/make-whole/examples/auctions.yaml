# All data here is made up: the proposal prints no figures for its auction methods.
inputs:
  auction_rounds: |
    round, kind
    June,  reconfiguration
  auction_terms: |
    round, first_month, last_month
    June,  2024-06,     2024-06
  auction_prices: |
    round, node, price, but_for_price
    June,  A,    10,    5
    June,  B,    30,    20
    June,  C,    60,    45
  auction_awards: |
    round, bid, bidder, poi, pow, mw
    June,  1,   X,      A,   C,   10
    June,  2,   Y,      A,   B,   25.00025
    June,  3,   Z,      B,   C,   -4
  facility_flows: |
    round, facility, owner, from_node, to_node, initial_mw, final_mw, but_for_initial_mw, but_for_mw
    June,  AB,       North, A,         B,       100,        130,      90,                 150
    June,  BC,       South, B,         C,       50,         60,       40,                 72
    June,  AC,       South, A,         C,       0,          0,        20,                 25
    June,  CB,       East,  C,         B,       1,          2,        1,                  3
  auction_constraints: |
    round, constraint, shadow_price, actual_flow, basecase_flow
    June,  K1,         20,           130,         180.0002
    June,  K2,         2,            60,          50
    June,  K3,         3,            10,          15
    June,  K4,         4,            10,          10
  auction_changes: |
    round, facility, owner, change
    June,  AC,       South, outage
    June,  AB2,      West,  outage
    June,  CB,       East,  return
  auction_impacts: |
    round, facility, constraint, impact_mw
    June,  AC,       K1,         20
    June,  AB2,      K1,         10
    June,  CB,       K1,         5
    June,  AC,       K2,         7
    June,  CB,       K2,         5
    June,  AC,       K3,         0
    June,  AB2,      K3,         -2
    June,  AC,       K4,         1
    June,  CB,       K4,         1
    June,  AC,       K5,         9

examples:
  - name: Outages and a return in a reconfiguration auction
    about: >-
      K1 is short 20 x 50.0002 = $1,000.00, shared 20 to 10 by the outages. K2's surplus of 2 x 10 goes to the return.
      No facility has an impact on K3, K4 is even, and K5 does not bind.
    from: 2024-06-01
    to: 2024-06-30
    expect_all:
      auction_facility_amount: |
        round, facility, constraint, value
        June,  AC,       K1,         -666.67
        June,  AB2,      K1,         -333.33
        June,  CB,       K2,         20
      auction_make_whole: |
        round, facility, value
        June,  AC,       -666.67
        June,  AB2,      -333.33
        June,  CB,       20
      auction_unassigned: |
        round, value
        June,  -15

  - name: Residual revenue goes by flow-based value
    about: >-
      Bidders pay 500 + 500.01 - 120 = $880.01. The values are 30 x 20, 10 x 30 and 1 x -30, or 870 in all, so the
      exact shares are 606.9034, 303.4517 and -30.3452. Rounded down they leave a cent, and East has the largest remainder.
    from: 2024-06-01
    to: 2024-06-30
    expect_all:
      award_payment: |
        round, bid, value
        June,  1,   -500
        June,  2,   -500.01
        June,  3,   120
      facility_value: |
        round, facility, value
        June,  AB,       600
        June,  BC,       300
        June,  AC,       0
        June,  CB,       -30
      auction_revenue_share: |
        round, owner, value
        June,  North, 606.90
        June,  South, 303.45
        June,  East,  -30.34

  - name: Make Whole amounts go back by the value that each owner lost
    about: >-
      But for the changes, North has 60 x 15 = 900, South 32 x 25 + 5 x 40 = 1,000 and East 2 x -25 = -50.
      Less their actual values that is 300, 700 and -20, which share the 1,000 - 20 = $980 collected.
    from: 2024-06-01
    to: 2024-06-30
    expect_all:
      but_for_weight: &lost |
        round, owner, value
        June,  North, 300
        June,  South, 700
        June,  East,  -20
      make_whole_share: *lost
      revenue_after_make_whole: |
        round, value
        June,  1860.01
      monthly_make_whole_share: |
        round, owner, month,   value
        June,  North, 2024-06, 300
        June,  South, 2024-06, 700
        June,  East,  2024-06, -20
        June,  West,  2024-06, 0
      monthly_auction_revenue: |
        round, owner, month,   value
        June,  North, 2024-06, 606.90
        June,  South, 2024-06, 303.45
        June,  East,  2024-06, -30.34
        June,  West,  2024-06, 0

  - name: Owners bear the payment for a return
    about: >-
      The return earns 2 x 0.005 = $0.01 on K2 and 100 x 1 on K3, or $100.01. North gained 600 - 300 by it and East
      100 - 0, so they bear 75.0075 and 25.0025.
    from: 2024-06-01
    to: 2024-06-30
    inputs:
      auction_constraints: |
        round, constraint, shadow_price, actual_flow, basecase_flow
        June,  K2,         2,            50.005,      50
        June,  K3,         100,          11,          10
      auction_impacts: |
        round, facility, constraint, impact_mw
        June,  CB,       K2,         1
        June,  CB,       K3,         1
      facility_flows: |
        round, facility, owner, from_node, to_node, initial_mw, final_mw, but_for_initial_mw, but_for_mw
        June,  AB,       North, A,         B,       100,        130,      100,                120
        June,  CB,       East,  A,         C,       1,          3,        0,                  0
    expect_all:
      make_whole_share: |
        round, owner, value
        June,  North, -75.01
        June,  East,  -25.00

  - name: A capability period auction in two rounds
    about: >-
      The rounds sell 10% and 30%, so W is 1/4 and 3/4. Round 1's shortfall is 8 x 50 / 4 = $100; its surplus of
      4 x 10 / 4 pays no return. Round 2 has no Make Whole amount, so it needs no "but for" figures.
      Six months share $100 as four of 16.67 and two of 16.66.
    from: 2024-06-01
    to: 2024-06-30
    inputs:
      auction_rounds: |
        round, kind,    sub_auction, capacity_sold
        1,     stage 1, Summer,      10
        2,     stage 1, Summer,      30
      auction_terms: |
        round, first_month, last_month
        1,     2024-05,     2024-10
        2,     2024-05,     2024-10
      auction_prices: |
        round, node, price, but_for_price
        1,     A,    0,     0
        1,     B,    8,     6
        2,     A,    0,
        2,     B,    9,
      auction_awards: |
        round, bid, bidder, poi, pow, mw
        1,     1,   X,      A,   B,   25
        2,     1,   X,      A,   B,   70
      facility_flows: |
        round, facility, owner, from_node, to_node, initial_mw, final_mw, but_for_initial_mw, but_for_mw
        1,     AB,       North, A,         B,       0,          25,       0,                  40
        1,     AB2,      South, A,         B,       0,          0,        0,                  10
        2,     AB,       North, A,         B,       25,         95,       ,
      auction_constraints: |
        round, constraint, shadow_price, actual_flow, basecase_flow
        1,     K1,         8,            100,         150
        1,     K2,         4,            20,          10
      auction_changes: |
        round, facility, owner, change
        1,     AB2,      South, outage
        1,     AB,       North, return
      auction_impacts: |
        round, facility, constraint, impact_mw
        1,     AB2,      K1,         50
        1,     AB,       K2,         10
    expect_all:
      auction_unassigned: |
        round, value
        1,     10
        2,     0
      make_whole_share: |
        round, owner, value
        1,     North, 40
        1,     South, 60
    expect:
      monthly_auction_make_whole: |
        round, owner, month,   value
        1,     South, 2024-08, -16.67
        1,     South, 2024-09, -16.66
        1,     North, 2024-05, 0
      monthly_auction_revenue: |
        round, owner, month,   value
        1,     North, 2024-06, 33.34
        1,     North, 2024-07, 33.33
        2,     North, 2024-10, 105
      monthly_make_whole_share: |
        round, owner, month,   value
        1,     North, 2024-08, 6.67
        1,     North, 2024-09, 6.66

  - name: Revenue with no flow-based value is refused
    from: 2024-06-01
    to: 2024-06-30
    inputs:
      facility_flows: |
        round, facility, owner, from_node, to_node, initial_mw, final_mw, but_for_initial_mw, but_for_mw
        June,  AB,       North, A,         B,       100,        100,      90,                 150
    error: revenue_has_flow_values

  - name: Make Whole amounts that cost no owner any value are refused
    from: 2024-06-01
    to: 2024-06-30
    inputs:
      facility_flows: |
        round, facility, owner, from_node, to_node, initial_mw, final_mw, but_for_initial_mw, but_for_mw
        June,  AB,       North, A,         B,       100,        130,      90,                 130
    error: make_whole_has_weights

  - name: An impact filed under the wrong round is refused
    from: 2024-06-01
    to: 2024-06-30
    inputs:
      auction_rounds: |
        round, kind
        June,  reconfiguration
        July,  reconfiguration
      auction_terms: |
        round, first_month, last_month
        June,  2024-06,     2024-06
        July,  2024-07,     2024-07
      auction_impacts: |
        round, facility, constraint, impact_mw
        July,  AC,       K1,         20
    error: impact_has_a_change

  - name: A round with no outage or return has no "but for" values
    about: Nothing is collected, so there is nothing to share.
    from: 2024-06-01
    to: 2024-06-30
    inputs:
      auction_changes: |
        round, facility, owner, change
      auction_impacts: |
        round, facility, constraint, impact_mw
    expect_all:
      but_for_value: |
        round, facility, value

  - name: Flows that do not carry the awards are a finding
    about: >-
      The round adds 30 MW out of A, where its awards inject 35.00025. At B that is -21 against -29.00025, and at C
      -9 against -6. The facilities' values of $870 likewise miss the revenue of $880.01.
    from: 2024-06-01
    to: 2024-06-30
    expect_all:
      auction_node_imbalance: |
        round, node, value
        June,  A,    -5.00025
        June,  B,    8.00025
        June,  C,    -3
    findings:
      awards_agree_with_flows: &june |
        round
        June
      facility_values_equal_auction_revenue: *june
