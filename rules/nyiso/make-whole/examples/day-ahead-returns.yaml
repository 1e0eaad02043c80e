inputs:
  outages: |
    outage, owner, start, end
  outage_impacts: |
    outage, constraint, overload_mw

examples:
  - name: Y-49 comes back, and earns the surplus on Y-50
    about: >-
      The TCCs put 100 MW on Y-50, which binds at 650 MW, so Y-49 earns 550 MW times the shadow price. The source
      gives no price, hour or owner: $20 makes it $11,000.
    cite: NYISO Congestion Reduction Proposal, 2003-05-01, Surplus in DAM
    inputs:
      constraint_hours: |
        constraint, hour,             shadow_price, tcc_flow, grandfathered_flow, scheduled_flow
        Y-50,       2003-05-01 12:00, -20,          100,      0,                  650
      returns_to_service: |
        facility, owner,     start,            end
        Y-49,     Not given, 2003-05-01 00:00, 2003-05-31 23:59
      return_impacts: |
        facility, constraint
        Y-49,     Y-50
    expect_all:
      flow_difference: |
        constraint, hour,             value
        Y-50,       2003-05-01 12:00, -550
      return_payment: |
        facility, day,        value
        Y-49,     2003-05-01, 11000
      residual_rent: |
        day,        value
        2003-05-01, 0

  - name: Made-up returns share a surplus, but no shortfall
    about: >-
      In hour 0 only B has facilities back, so R3 earns its $7 with no relief of its own; R4 adds flow.
      Hour 1 is R1's alone: $10.005. Hour 2's $100 goes 0.5 to 1 between
      R1 and R2; R3 and R4 relieve nothing. Hour 3 is a $0.40 shortfall, and hour 4's $0.50 is R2's alone. R1 gets
      10.005 + 33.333 = 43.34 and R2 66.667 + 0.50 = 67.17, out of 117.11.
    inputs:
      constraint_hours: |
        constraint, hour,             shadow_price, tcc_flow, grandfathered_flow, scheduled_flow
        K,          2003-05-01 00:00, -1,           0,        0,                  7
        K,          2003-05-01 01:00, -1,           0,        0,                  10.005
        K,          2003-05-01 02:00, -2,           40,       10,                 100
        K,          2003-05-01 03:00, -1,           0.4,      0,                  0
        K,          2003-05-01 04:00, -1,           0,        0,                  0.5
      returns_to_service: |
        facility, owner, start,            end
        R1,       A,     2003-05-01 01:30, 2003-05-01 04:00
        R2,       B,     2003-05-01 02:00, 2003-05-01 23:59
        R3,       B,     2003-05-01 00:00, 2003-05-01 23:59
        R4,       B,     2003-05-01 00:00, 2003-05-01 23:59
      return_impacts: |
        facility, constraint, relief_mw
        R1,       K,          0.5
        R2,       K,          1
        R3,       K,          0
        R4,       K,          -5
    expect_all:
      return_payment: |
        facility, day,        value
        R1,       2003-05-01, 43.34
        R2,       2003-05-01, 67.17
        R3,       2003-05-01, 7
        R4,       2003-05-01, 0
      joint_relief: |
        constraint, hour,             value
        K,          2003-05-01 02:00, 1.5
        K,          2003-05-01 03:00, 1.5
      unmapped_rent: |
        constraint, day,        value
        K,          2003-05-01, -0.40
      residual_rent: |
        day,        value
        2003-05-01, -0.40
      owner_make_whole: |
        owner, month,   value
        A,     2003-05, 43.34
        B,     2003-05, 74.17

  - name: A made-up outage and return on one constraint, over a month's end
    about: Each hour's net amount goes one way. A is charged $30 and paid $12 in May, and charged $5 in June.
    inputs:
      constraint_hours: |
        constraint, hour,             shadow_price, tcc_flow, grandfathered_flow, scheduled_flow
        K,          2003-05-31 22:00, -1,           30,       0,                  0
        K,          2003-05-31 23:00, -1,           0,        0,                  12
        K,          2003-06-01 00:00, -1,           5,        0,                  0
      outages: |
        outage, owner, start,            end
        O,      A,     2003-05-31 00:00, 2003-06-01 23:59
      outage_impacts: |
        outage, constraint, overload_mw
        O,      K,          10
      returns_to_service: |
        facility, owner, start,            end
        R,        A,     2003-05-31 00:00, 2003-06-01 23:59
      return_impacts: |
        facility, constraint, relief_mw
        R,        K,          10
    expect_all:
      owner_make_whole: |
        owner, month,   value
        A,     2003-05, -18
        A,     2003-06, -5

  - name: A made-up sole owner's returns share equally
    inputs:
      constraint_hours: |
        constraint, hour,             shadow_price, tcc_flow, grandfathered_flow, scheduled_flow
        K,          2003-05-01 00:00, -1,           0,        0,                  7
      returns_to_service: |
        facility, owner, start,            end
        R1,       A,     2003-05-01 00:00, 2003-05-01 23:59
        R2,       A,     2003-05-01 00:00, 2003-05-01 23:59
      return_impacts: |
        facility, constraint, relief_mw
        R1,       K,          0
        R2,       K,          0
    expect_all:
      return_payment: |
        facility, day,        value
        R1,       2003-05-01, 3.50
        R2,       2003-05-01, 3.50

  - name: Returns without their constraints are refused
    inputs:
      constraint_hours: |
        constraint, hour,             shadow_price, tcc_flow, grandfathered_flow, scheduled_flow
        K,          2003-05-01 00:00, -1,           0,        0,                  7
      returns_to_service: |
        facility, owner, start,            end
        R,        A,     2003-05-01 00:00, 2003-05-01 23:59
    error: returns_come_with_impacts
