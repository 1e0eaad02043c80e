# Outage 1 is Norwalk Harbor to Northport, 2 is Sprainbrook to East Garden City (Y-49), 3 is Gowanus to Greenwood, and
# 4 is RNS3. Constraints carry the source's observation numbers.
#
# The source prints only totals for hours 0-3, 4-23 and 0-23. Each stands here in one hour of its span (3, 4 and 12), as
# that many MW at a shadow price of -$1, so it is good to half a cent.
inputs:
  constraint_hours: |
    constraint,  hour,             shadow_price, tcc_flow,   grandfathered_flow, scheduled_flow
    1 Rainey,    2003-01-03 03:00, -1,           4717.11,    0,                  0
    2 Dunwoodie, 2003-01-03 03:00, -1,           0.00,       0,                  0
    5 Dunwoodie, 2003-01-03 03:00, -1,           2579.81,    0,                  0
    6 W49th St,  2003-01-03 03:00, -1,           155170.00,  0,                  0
    8 Vernon,    2003-01-03 03:00, -1,           0.00,       0,                  0
    9 Vernon,    2003-01-03 03:00, -1,           0.00,       0,                  0
    1 Rainey,    2003-01-03 04:00, -1,           14678.04,   0,                  0
    2 Dunwoodie, 2003-01-03 04:00, -1,           369601.89,  0,                  0
    5 Dunwoodie, 2003-01-03 04:00, -1,           0.00,       0,                  0
    6 W49th St,  2003-01-03 04:00, -1,           3653548.21, 0,                  0
    8 Vernon,    2003-01-03 04:00, -1,           5280.24,    0,                  0
    9 Vernon,    2003-01-03 04:00, -1,           24338.40,   0,                  0
    3 Hellgate,  2003-01-03 12:00, -1,           34807.51,   0,                  0
    4 Hellgate,  2003-01-03 12:00, -1,           122081.00,  0,                  0
    7 Hellgate,  2003-01-03 12:00, -1,           -135717.79, 0,                  0
    10 PJ-NY,    2003-01-03 12:00, -1,           -4.74,      0,                  0
    11 DNI,      2003-01-03 12:00, -1,           1049.64,    0,                  0
  outages: |
    outage, owner,     start,            end
    1,      Not given, 2002-11-16 15:30, 2003-06-01 23:59
    2,      Not given, 2003-01-03 04:00, 2003-01-06 18:00
    3,      Not given, 2003-01-03 04:00, 2003-01-03 23:59
    4,      Not given, 2003-01-03 00:00, 2003-01-03 23:59
  outage_impacts: |
    outage, constraint,  overload_mw
    1,      2 Dunwoodie, 80
    1,      5 Dunwoodie, 80
    1,      6 W49th St,  30
    2,      2 Dunwoodie, 600
    2,      5 Dunwoodie, 600
    2,      6 W49th St,  480
    3,      1 Rainey,
    3,      8 Vernon,
    3,      9 Vernon,
    4,      6 W49th St,  500
  reported_rents: |
    day,        reported
    2003-01-03, -4293007.67

examples:
  - name: Eleven constraints against the reported shortfall
    cite: NYISO Congestion Reduction Proposal, 2003-05-01, Shortfall by Constraint
    expect_all:
      daily_constraint_payment: |
        constraint,  day,        value
        1 Rainey,    2003-01-03, -19395.15
        2 Dunwoodie, 2003-01-03, -369601.89
        3 Hellgate,  2003-01-03, -34807.51
        4 Hellgate,  2003-01-03, -122081.00
        5 Dunwoodie, 2003-01-03, -2579.81
        6 W49th St,  2003-01-03, -3808718.21
        7 Hellgate,  2003-01-03, 135717.79
        8 Vernon,    2003-01-03, -5280.24
        9 Vernon,    2003-01-03, -24338.40
        10 PJ-NY,    2003-01-03, 4.74
        11 DNI,      2003-01-03, -1049.64
    rounded_inputs: {constraint_hours: [tcc_flow]}
    printed:
      calculated_rent: |
        day,        value
        2003-01-03, -4252129.31
      reported_gap: |
        day,        value
        2003-01-03, 40878.36

  - name: Which outages map to which constraints
    about: Rainey maps to nothing before outage 3 starts, and Hellgate, PJ-NY and DNI to nothing all day.
    cite: NYISO Congestion Reduction Proposal, 2003-05-01, Mapping to Constraints
    expect_all:
      outages_responsible: |
        constraint,  hour,             value
        1 Rainey,    2003-01-03 03:00, 0
        2 Dunwoodie, 2003-01-03 03:00, 1
        5 Dunwoodie, 2003-01-03 03:00, 1
        6 W49th St,  2003-01-03 03:00, 2
        8 Vernon,    2003-01-03 03:00, 0
        9 Vernon,    2003-01-03 03:00, 0
        1 Rainey,    2003-01-03 04:00, 1
        2 Dunwoodie, 2003-01-03 04:00, 2
        5 Dunwoodie, 2003-01-03 04:00, 2
        6 W49th St,  2003-01-03 04:00, 3
        8 Vernon,    2003-01-03 04:00, 1
        9 Vernon,    2003-01-03 04:00, 1
        3 Hellgate,  2003-01-03 12:00, 0
        4 Hellgate,  2003-01-03 12:00, 0
        7 Hellgate,  2003-01-03 12:00, 0
        10 PJ-NY,    2003-01-03 12:00, 0
        11 DNI,      2003-01-03 12:00, 0
      joint_overload: |
        constraint,  hour,             value
        6 W49th St,  2003-01-03 03:00, 530
        2 Dunwoodie, 2003-01-03 04:00, 680
        5 Dunwoodie, 2003-01-03 04:00, 680
        6 W49th St,  2003-01-03 04:00, 1010
      unmapped_rent: |
        constraint,  day,        value
        1 Rainey,    2003-01-03, -4717.11
        2 Dunwoodie, 2003-01-03, 0
        3 Hellgate,  2003-01-03, -34807.51
        4 Hellgate,  2003-01-03, -122081.00
        5 Dunwoodie, 2003-01-03, 0
        6 W49th St,  2003-01-03, 0
        7 Hellgate,  2003-01-03, 135717.79
        8 Vernon,    2003-01-03, 0
        9 Vernon,    2003-01-03, 0
        10 PJ-NY,    2003-01-03, 4.74
        11 DNI,      2003-01-03, -1049.64

  - name: Allocation factors
    cite: NYISO Congestion Reduction Proposal, 2003-05-01, factors for allocating shortfall costs
    printed:
      outage_share: |
        outage, constraint,  hour,             value
        1,      2 Dunwoodie, 2003-01-03 03:00, 100.00%
        1,      5 Dunwoodie, 2003-01-03 03:00, 100.00%
        1,      6 W49th St,  2003-01-03 03:00, 5.66%
        4,      6 W49th St,  2003-01-03 03:00, 94.34%
        3,      1 Rainey,    2003-01-03 04:00, 100.00%
        1,      2 Dunwoodie, 2003-01-03 04:00, 11.76%
        2,      2 Dunwoodie, 2003-01-03 04:00, 88.24%
        1,      5 Dunwoodie, 2003-01-03 04:00, 11.76%
        2,      5 Dunwoodie, 2003-01-03 04:00, 88.24%
        1,      6 W49th St,  2003-01-03 04:00, 2.97%
        2,      6 W49th St,  2003-01-03 04:00, 47.52%
        4,      6 W49th St,  2003-01-03 04:00, 49.50%
        3,      8 Vernon,    2003-01-03 04:00, 100.00%
        3,      9 Vernon,    2003-01-03 04:00, 100.00%

  - name: Each outage's part of each shortfall
    cite: NYISO Congestion Reduction Proposal, 2003-05-01, allocation of shortfall costs to outages
    rounded_inputs: {constraint_hours: [tcc_flow]}
    printed:
      outage_shortfall: |
        outage, constraint,  hour,             value
        1,      5 Dunwoodie, 2003-01-03 03:00, -2579.81
        1,      6 W49th St,  2003-01-03 03:00, -8783.21
        4,      6 W49th St,  2003-01-03 03:00, -146386.79
        3,      1 Rainey,    2003-01-03 04:00, -14678.04
        1,      2 Dunwoodie, 2003-01-03 04:00, -43482.57
        2,      2 Dunwoodie, 2003-01-03 04:00, -326119.31
        1,      6 W49th St,  2003-01-03 04:00, -108521.23
        2,      6 W49th St,  2003-01-03 04:00, -1736339.75
        4,      6 W49th St,  2003-01-03 04:00, -1808687.23
        3,      8 Vernon,    2003-01-03 04:00, -5280.24
        3,      9 Vernon,    2003-01-03 04:00, -24338.40

  - name: Make Whole charges 98% of the shortfall to outages
    cite: NYISO Congestion Reduction Proposal, 2003-05-01, allocation of shortfall costs to outages
    rounded_inputs: {constraint_hours: [tcc_flow]}
    printed:
      outage_charge: |
        outage, day,        value
        1,      2003-01-03, -163366.83
        2,      2003-01-03, -2062459.06
        3,      2003-01-03, -44296.67
        4,      2003-01-03, -1955074.02
      all_outage_charges: |
        day,        value
        2003-01-03, -4225196.58
      make_whole_gap: |
        day,        value
        2003-01-03, 67811.09
      make_whole_coverage: |
        day,        value
        2003-01-03, 98%

  - name: The same totals, taking the printed shortfalls as exact
    about: >-
      Outage 3 has 14,678.04 + 5,280.24 + 24,338.40. Outage 4 has 155,170.00 x 500/530 + 3,653,548.21 x 500/1,010, or
      1,955,074.025. The source added up unrounded shortfalls, so its totals can differ by a cent or two.
    expect_all:
      outage_charge: |
        outage, day,        value
        1,      2003-01-03, -163366.83
        2,      2003-01-03, -2062459.06
        3,      2003-01-03, -44296.68
        4,      2003-01-03, -1955074.03
      calculated_rent: |
        day,        value
        2003-01-03, -4252129.32
      make_whole_gap: |
        day,        value
        2003-01-03, 67811.07
