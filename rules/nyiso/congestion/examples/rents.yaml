# Made-up data, in the two hours that share a clock time. The energy component is $20 throughout.
inputs:
  day_ahead_prices: |
    location, hour,                 lbmp,  losses, posted_congestion
    A,        2024-11-03 01:00 EDT, 17,    -1,     2
    B,        2024-11-03 01:00 EDT, 27.01, 2,      -5.01
    C,        2024-11-03 01:00 EDT, 24,    1,      -3
    D,        2024-11-03 01:00 EDT, 21.5,  0.5,    -1
    E,        2024-11-03 01:00 EDT, 29,    0,      -9
    A,        2024-11-03 01:00 EST, 20,    0,      0
    B,        2024-11-03 01:00 EST, 18.99, 0,      1.01
    C,        2024-11-03 01:00 EST, 20,    0,      0
    A,        2024-11-03 02:00 EST, 20,    0,      0
    B,        2024-11-03 02:00 EST, 20,    0,      0
  energy_schedules: |
    schedule, hour,                 location, withdrawal_mwh, injection_mwh
    S1,       2024-11-03 01:00 EDT, B,        100.5,          10
    S2,       2024-11-03 01:00 EDT, A,        0,              95
    S1,       2024-11-03 01:00 EST, B,        0.5,            0
  bilateral_schedules: |
    transaction, hour,                 poi, pow, mwh
    X1,          2024-11-03 01:00 EDT, C,   D,   7.5
    X2,          2024-11-03 01:00 EDT, A,   B,   20.5
  tccs: |
    tcc, holder, poi, pow, mw,  start,      end
    T1,  H1,     A,   B,   120, 2024-11-03, 2024-11-03
    T2,  H2,     B,   C,   10,  2024-11-01, 2024-11-30
    T3,  H2,     A,   B,   500, 2024-11-01, 2024-11-02
  owner_adjustments: |
    owner, hour,                 shortfall_charge, surplus_payment
    O1,    2024-11-03 01:00 EDT, 40,               3
    O2,    2024-11-03 01:00 EDT, 12,               0.5

examples:
  - name: An hour is congested when prices differ net of losses
    expect_all:
      congested: |
        hour,                 value
        2024-11-03 01:00 EDT, true
        2024-11-03 01:00 EST, true
        2024-11-03 02:00 EST, false

  - name: The four measures, with losses and bilateral transactions
    about: >-
      B's load is 100.5 + 20.5 = 121 MWh, of which 111 flows in, at a rental of $5.01. A exports 95 + 20.5 MWh at -$2.
      C only sends and D only receives; E has no schedule, so no row.
    expect_all:
      congestion_rental: |
        location, hour,                 value
        A,        2024-11-03 01:00 EDT, -2
        B,        2024-11-03 01:00 EDT, 5.01
        C,        2024-11-03 01:00 EDT, 3
        D,        2024-11-03 01:00 EDT, 1
        B,        2024-11-03 01:00 EST, -1.01
      congestion_rent: |
        location, hour,                 value
        A,        2024-11-03 01:00 EDT, 0
        B,        2024-11-03 01:00 EDT, 606.21
        C,        2024-11-03 01:00 EDT, 0
        D,        2024-11-03 01:00 EDT, 7.5
        B,        2024-11-03 01:00 EST, -0.505
      congestion_cost: |
        location, hour,                 value
        A,        2024-11-03 01:00 EDT, 231
        B,        2024-11-03 01:00 EDT, 556.11
        C,        2024-11-03 01:00 EDT, -22.5
        D,        2024-11-03 01:00 EDT, 7.5
        B,        2024-11-03 01:00 EST, -0.505
      congestion_paid_to_generators: |
        location, hour,                 value
        A,        2024-11-03 01:00 EDT, -231
        B,        2024-11-03 01:00 EDT, 50.1
        C,        2024-11-03 01:00 EDT, 22.5
        D,        2024-11-03 01:00 EDT, 0
        B,        2024-11-03 01:00 EST, 0

  - name: The market's measures, from payments at the full LBMP
    about: >-
      Loads pay 100.5 x 27.01, generators get 10 x 27.01 + 95 x 17, and transactions pay 7.5 x -2.5 + 20.5 x 10.01.
      Losses net 111 x 22 - 115.5 x 19 + 7.5 x (20.5 - 21).
    expect_all:
      lbmp_load_payments: |
        hour,                 value
        2024-11-03 01:00 EDT, 2714.505
        2024-11-03 01:00 EST, 9.495
      lbmp_generator_payments: |
        hour,                 value
        2024-11-03 01:00 EDT, 1885.1
        2024-11-03 01:00 EST, 0
      transmission_usage_charges: |
        hour,                 value
        2024-11-03 01:00 EDT, 186.455
        2024-11-03 01:00 EST, 0
      net_loss_collections: |
        hour,                 value
        2024-11-03 01:00 EDT, 243.75
        2024-11-03 01:00 EST, 10
      market_congestion_rent: |
        hour,                 value
        2024-11-03 01:00 EDT, 613.71
        2024-11-03 01:00 EST, -0.505
      market_congestion_cost: |
        hour,                 value
        2024-11-03 01:00 EDT, 772.11
        2024-11-03 01:00 EST, -0.505
      market_congestion_paid_to_generators: |
        hour,                 value
        2024-11-03 01:00 EDT, -158.4
        2024-11-03 01:00 EST, 0

  - name: A shortfall and then a surplus
    about: >-
      S1 pays 90.5 x 5.01 = 453.405 and S2 -95 x -2; X1 pays 7.5 x -2 and X2 20.5 x 7.01 = 143.705. Each is rounded
      before adding. T1 earns 120 x 7.01, T2 10 x -2.01, and T3 has expired. Owners pay 52 and get 3.50. In the second
      hour S1 pays 0.5 x -1.01, T1 earns 120 x -1.01 and T2 10 x 1.01.
    expect_all:
      energy_rents: |
        hour,                 value
        2024-11-03 01:00 EDT, 643.41
        2024-11-03 01:00 EST, -0.51
      bilateral_rents: |
        hour,                 value
        2024-11-03 01:00 EDT, 128.71
        2024-11-03 01:00 EST, 0
      tcc_payments: |
        hour,                 value
        2024-11-03 01:00 EDT, 821.10
        2024-11-03 01:00 EST, -111.10
      rents_after_tccs: |
        hour,                 value
        2024-11-03 01:00 EDT, -48.98
        2024-11-03 01:00 EST, 110.59
      net_congestion_rents: |
        hour,                 value
        2024-11-03 01:00 EDT, -0.48
        2024-11-03 01:00 EST, 110.59

  - name: A transaction in an hour with no energy schedules is refused
    inputs:
      bilateral_schedules: |
        transaction, hour,                 poi, pow, mwh
        X1,          2024-11-03 02:00 EST, A,   B,   1
    error: bilateral_hour_has_energy_schedules

  - name: An adjustment in an hour with no energy schedules is refused
    inputs:
      owner_adjustments: |
        owner, hour,                 shortfall_charge, surplus_payment
        O1,    2024-11-03 02:00 EST, 1,                0
    error: adjustment_hour_has_energy_schedules

  - name: A schedule with no price is refused
    inputs:
      energy_schedules: |
        schedule, hour,                 location, withdrawal_mwh, injection_mwh
        S1,       2024-11-03 01:00 EDT, B,        1,              0
        S1,       2024-11-03 01:00 EST, D,        1,              0
    error: [D, "2024-11-03 01:00 EST"]
