# All of these are made up.
inputs:
  constraint_hours: |
    constraint, hour,             shadow_price, tcc_flow, grandfathered_flow, scheduled_flow
    K,          2003-05-01 10:00, -2,           130,      20,                 100
  outages: |
    outage, owner, start,            end
    O1,     A,     2003-05-01 00:00, 2003-05-01 23:59
    O2,     B,     2003-05-01 00:00, 2003-05-01 23:59
    O3,     B,     2003-05-01 00:00, 2003-05-01 23:59
  outage_impacts: |
    outage, constraint, overload_mw
    O1,     K,          0.5
    O2,     K,          0.5
    O3,     K,          0.5

examples:
  - name: Three equal outages leave a cent
    about: (130 + 20 - 100) MW x -$2 is -$100. Each third rounds to -$33.33, and B has two.
    expect_all:
      owner_make_whole: |
        owner, month,   value
        A,     2003-05, -33.33
        B,     2003-05, -66.66
      residual_rent: |
        day,        value
        2003-05-01, -0.01
      unmapped_rent: |
        constraint, day,        value
        K,          2003-05-01, 0

  - name: Only outages that count are charged
    about: O1 is left with all $100. The remote outage counts, but maps to nothing.
    inputs:
      outages: |
        outage,   owner, start,            end,              in_auction_model, duplicate_of, configuration_change
        O1,       A,     2003-05-01 00:00, 2003-05-01 23:59, false,            ,             false
        Modelled, B,     2003-05-01 00:00, 2003-05-01 23:59, true,             ,
        Breaker,  B,     2003-05-01 00:00, 2003-05-01 23:59, ,                 O1,
        Switched, B,     2003-05-01 00:00, 2003-05-01 23:59, ,                 ,             true
        Remote,   B,     2003-05-01 00:00, 2003-05-01 23:59, ,                 ,
      outage_impacts: |
        outage,   constraint, overload_mw
        O1,       K,          10
        Modelled, K,          10
        Breaker,  K,          10
        Switched, K,          10
    expect_all:
      outage_charge: |
        outage, day,        value
        O1,     2003-05-01, -100
        Remote, 2003-05-01, 0

  - name: A sole owner pays even with no overload of its own
    about: O1 bears all of K. Only B's outages map to L, so O2 bears its $8; O3 relieves it, and takes no share.
    inputs:
      constraint_hours: |
        constraint, hour,             shadow_price, tcc_flow, grandfathered_flow, scheduled_flow
        K,          2003-05-01 10:00, -2,           130,      20,                 100
        L,          2003-05-01 10:00, -1,           8,        0,                  0
      outage_impacts: |
        outage, constraint, overload_mw
        O1,     K,          40
        O2,     K,          -40
        O2,     L,          0
        O3,     L,          -1
    expect_all:
      outage_charge: |
        outage, day,        value
        O1,     2003-05-01, -100
        O2,     2003-05-01, -8
        O3,     2003-05-01, 0
      residual_rent: |
        day,        value
        2003-05-01, 0

  - name: A sole owner's outages share equally
    inputs:
      outage_impacts: |
        outage, constraint, overload_mw
        O2,     K,          0
        O3,     K,          0
    expect_all:
      outage_charge: |
        outage, day,        value
        O1,     2003-05-01, 0
        O2,     2003-05-01, -50
        O3,     2003-05-01, -50

  - name: Two owners with no overloads of their own are not charged
    inputs:
      outage_impacts: |
        outage, constraint, overload_mw
        O1,     K,          0
        O2,     K,          0
    findings:
      joint_shortfall_has_shares: |
        constraint
        K
    expect_all:
      residual_rent: |
        day,        value
        2003-05-01, -100

  - name: A surplus is not netted, and a day is rounded once
    about: >-
      Two hours of -$0.0025 make -$0.005, which rounds to -$0.01. The $0.50 surplus stays in the residual: the day is
      0.495, or 0.50, and the charge adds a cent. L binds the other way, so -3 MW x $2 is O2's shortfall on May 3.
    inputs:
      constraint_hours: |
        constraint, hour,             shadow_price, tcc_flow, grandfathered_flow, scheduled_flow
        K,          2003-05-01 10:00, -0.25,        0.01,     0,                  0
        K,          2003-05-01 11:00, -0.25,        0.01,     0,                  0
        K,          2003-05-01 12:00, -0.25,        0,        0,                  2
        L,          2003-05-03 12:00, 2,            -13,      0,                  -10
      outages: |
        outage, owner, start,            end
        O1,     A,     2003-05-01 00:00, 2003-05-01 23:59
        O2,     B,     2003-05-02 00:00, 2003-05-09 23:59
      outage_impacts: |
        outage, constraint, overload_mw
        O1,     K,          40
        O2,     L,          3
    expect_all:
      outage_charge: |
        outage, day,        value
        O1,     2003-05-01, -0.01
        O2,     2003-05-02, 0
        O2,     2003-05-03, -6
      residual_rent: |
        day,        value
        2003-05-01, 0.51
        2003-05-02, 0
        2003-05-03, 0

  - name: Part hours, midnight and the repeated hour
    about: >-
      O1 starts within hour 23 and ends as the second 01:00 begins, so it bears $2 on the 25th and $4 + $8 on the 26th.
      O2 is out for ten minutes of the second 01:00 and bears its $16. Nothing is out for the $1 and the $32.
    inputs:
      constraint_hours: |
        constraint, hour,                 shadow_price, tcc_flow, grandfathered_flow, scheduled_flow
        K,          2003-10-25 22:00,     -1,           1,        0,                  0
        K,          2003-10-25 23:00,     -1,           2,        0,                  0
        K,          2003-10-26 00:00,     -1,           4,        0,                  0
        K,          2003-10-26 01:00 EDT, -1,           8,        0,                  0
        K,          2003-10-26 01:00 EST, -1,           16,       0,                  0
        K,          2003-10-26 23:00,     -1,           32,       0,                  0
      outages: |
        outage, owner, start,                end
        O1,     A,     2003-10-25 23:30,     2003-10-26 01:00 EST
        O2,     B,     2003-10-26 01:10 EST, 2003-10-26 01:20 EST
      outage_impacts: |
        outage, constraint
        O1,     K
        O2,     K
    expect_all:
      outage_charge: |
        outage, day,        value
        O1,     2003-10-25, -2
        O1,     2003-10-26, -12
        O2,     2003-10-26, -16
      residual_rent: |
        day,        value
        2003-10-25, -1
        2003-10-26, -32

  - name: Joint responsibility needs every overload
    inputs:
      outage_impacts: |
        outage, constraint, overload_mw
        O1,     K,          10
        O2,     K,
    error: [overload_mw, O2]

  - name: Two outages cannot be duplicates of each other
    inputs:
      outages: |
        outage, owner, start,            end,              duplicate_of
        O1,     A,     2003-05-01 00:00, 2003-05-01 23:59, O2
        O2,     A,     2003-05-01 00:00, 2003-05-01 23:59, O1
        O3,     A,     2003-05-01 00:00, 2003-05-01 23:59,
    error: duplicate_names_an_original

  - name: Only a reported shortfall has a share
    about: >-
      The outages bear $99.99 under Make Whole. Under National Grid O1 is credited 5 MW x $3.001 = $15.01, as congestion
      runs against its zones. Only May 1 reports a shortfall, of $0.50, and the three reports together are no shortfall.
    inputs:
      outages: |
        outage, owner, start,            end
        O1,     A,     2003-05-01 10:00, 2003-05-01 11:00
        O2,     B,     2003-05-01 00:00, 2003-05-01 23:59
        O3,     B,     2003-05-01 00:00, 2003-05-01 23:59
      reported_rents: |
        day,        reported
        2003-05-01, -0.50
        2003-05-02, 0
        2003-05-04, 0.50
      day_ahead_prices: |
        location, hour,             lbmp,   losses, posted_congestion
        X,        2003-05-01 10:00, 25.001, 2,      -3.001
        Y,        2003-05-01 10:00, 20,     0,      0
      zonal_impacts: |
        outage, from_zone, to_zone, rating_mw
        O1,     X,         Y,       5
    expect_all:
      make_whole_coverage: |
        day,        value
        2003-05-01, 19998%
      national_grid_coverage: |
        day,        value
        2003-05-01, -3002%
      monthly_reported_gap: |
        month,   value
        2003-05, -100
      unexplained_share: |
        value
        0

  - name: Shadow prices that look reversed are counted
    about: K and L have a price and a flow of one sign. M, N and Q are limits on their flows, and P has no flow.
    from: 2024-06-01
    to: 2024-06-01
    inputs:
      constraint_hours: |
        constraint, hour,             shadow_price, tcc_flow, grandfathered_flow, scheduled_flow
        K,          2024-06-01 12:00, 0.5,          90,       0,                  1
        L,          2024-06-01 12:00, -10,          -90,      0,                  -60
        M,          2024-06-01 12:00, -10,          90,       0,                  60
        N,          2024-06-01 12:00, 10,           -90,      0,                  -60
        P,          2024-06-01 12:00, -10,          90,       0,                  0
        Q,          2024-06-01 12:00, -10,          90,       0,                  60
    expect_all:
      suspect_shadow_prices: |
        day,        value
        2024-06-01, 2
