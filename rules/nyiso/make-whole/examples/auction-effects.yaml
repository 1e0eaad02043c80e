# All data here is made up.
inputs:
  auction_rounds: |
    round, kind,            sub_auction, capacity_sold
    1,     stage 1,         Summer,      25
    2,     stage 1,         Summer,      75
    June,  reconfiguration, ,
  auction_changes: |
    round, facility, owner, change
    1,     A,        North, outage
    June,  A,        North, outage
    June,  B,        North, outage
    June,  C,        South, outage
    June,  D,        East,  return
    June,  E,        East,  return

examples:
  - name: Facilities answer for no more than their effect
    about: >-
      Round 1 is short 8 x 40 / 4 = $80, of which the outage caused 8 x 1 / 4. June's surplus on L is 3 x 40, of which the
      return caused 3 x 2. M's effect is more than its shortfall of 5 x 10, which is all that is charged.
    from: 2024-06-01
    to: 2024-06-30
    inputs:
      auction_constraints: |
        round, constraint, shadow_price, actual_flow, basecase_flow, effect_mw
        1,     K,          8,            60,          100,           1
        June,  L,          3,            100,         60,            2
        June,  M,          -5,           -100,        -110,          30
      auction_impacts: |
        round, facility, constraint, impact_mw
        1,     A,        K,          1
        June,  D,        L,          2
        June,  C,        M,          30
    expect_all:
      auction_facility_amount: |
        round, facility, constraint, value
        1,     A,        K,          -2
        June,  D,        L,          6
        June,  C,        M,          -50
      auction_unassigned: |
        round, value
        1,     -78
        2,     0
        June,  114
    findings:
      auction_amount_fits_impacts: |
        round, constraint

  - name: A sole owner answers for facilities that act only together
    about: >-
      North alone affects K, and East alone relieves L. Two owners affect M, and one outage with no impact cannot have caused N,
      so those fall on nobody. On P, South's outage overloads by itself, but by less than it is charged for.
    from: 2024-06-01
    to: 2024-06-30
    inputs:
      auction_constraints: |
        round, constraint, shadow_price, actual_flow, basecase_flow, effect_mw
        June,  K,          10,           100,         190,           90
        June,  L,          3,            100,         60,            40
        June,  M,          5,            100,         110,           10
        June,  N,          5,            100,         110,
        June,  P,          5,            100,         110,
        June,  Q,          5,            110,         100,
      auction_impacts: |
        round, facility, constraint, impact_mw
        June,  A,        K,          0
        June,  B,        K,          0
        June,  D,        L,          0
        June,  E,        L,          0
        June,  A,        M,          0
        June,  C,        M,          0
        June,  A,        N,          0
        June,  A,        P,          0
        June,  C,        P,          9
    expect_all:
      auction_facility_amount: |
        round, facility, constraint, value
        June,  A,        K,          -450
        June,  B,        K,          -450
        June,  D,        L,          60
        June,  E,        L,          60
        June,  C,        P,          -50
    findings:
      auction_effect_has_a_facility: |
        round, constraint
        June,  M
        June,  N
        June,  Q
      auction_amount_fits_impacts: |
        round, constraint
        June,  P
