# Made-up data: two constraints bind in the first hour and none in the second. R is the reference bus.
inputs:
  reference_prices: |
    hour,             reference_lmp
    2024-11-04 17:00, 20
    2024-11-04 18:00, 18
  binding_limits: |
    constraint, hour,             limit_price,  limit_mw
    K1,         2024-11-04 17:00, 10,           50
    K2,         2024-11-04 17:00, 4,            30
  generator_shift_factors: |
    constraint, location, hour,             shift_factor
    K1,         R,        2024-11-04 17:00, 0
    K1,         A,        2024-11-04 17:00, 0.5
    K1,         B,        2024-11-04 17:00, -0.25
    K2,         R,        2024-11-04 17:00, 0
    K2,         A,        2024-11-04 17:00, -0.1
    K2,         B,        2024-11-04 17:00, -0.5

examples:
  - name: The terms of two constraints add up
    about: >-
      A is 20 - 10 x 0.5 + 4 x 0.1, and B is 20 + 10 x 0.25 + 4 x 0.5. The limits are worth 10 x 50 + 4 x 30.
    expect_all:
      lmp: |
        location, hour,             value
        R,        2024-11-04 17:00, 20
        A,        2024-11-04 17:00, 15.4
        B,        2024-11-04 17:00, 24.5
        R,        2024-11-04 18:00, 18
        A,        2024-11-04 18:00, 18
        B,        2024-11-04 18:00, 18
      rent_from_shadow_prices: |
        hour,             value
        2024-11-04 17:00, 620
        2024-11-04 18:00, 0

  - name: Schedules that neither balance nor reach the limits
    about: >-
      K1 carries 40 x 0.5 + 60 x 0.25 and K2 -40 x 0.1 + 60 x 0.5. The rent is 60 x 24.5 - 40 x 15.4 - 25 x 20 = 354:
      the 620 of the limits, less 5 MWh too much generation at $20, less 15 x 10 + 4 x 4 of unused limits. The last
      hour has no reference price, so no row.
    inputs:
      day_ahead_prices: |
        location, hour,             lbmp, losses, posted_congestion
        R,        2024-11-04 17:00, 20,   0,      0
        A,        2024-11-04 17:00, 15.4, 0,      4.6
        B,        2024-11-04 17:00, 24.5, 0,      -4.5
        R,        2024-11-04 19:00, 20,   0,      0
      energy_schedules: |
        schedule, hour,             location, withdrawal_mwh, injection_mwh
        S1,       2024-11-04 17:00, A,        0,              40
        S2,       2024-11-04 17:00, B,        60,             0
        S3,       2024-11-04 17:00, R,        0,              25
        S3,       2024-11-04 19:00, R,        5,              5
    expect_all:
      flow_from_schedules: |
        constraint, hour,             value
        K1,         2024-11-04 17:00, 35
        K2,         2024-11-04 17:00, 26
      rent_from_lmps: |
        hour,             value
        2024-11-04 17:00, 354

  - name: A shadow price from two generators away from the reference bus
    about: >-
      Moving 1 MW from A to B costs 22.5 - 15 and relieves 0.5 + 0.25 MW.
    inputs:
      binding_limits: |
        constraint, hour,             limit_price,  limit_mw
        K1,         2024-11-04 17:00, 10,           50
      marginal_offers: |
        constraint, hour,             raised_location, raised_offer, lowered_location, lowered_offer
        K1,         2024-11-04 17:00, B,               22.5,         A,                15
    expect_all:
      redispatch_shadow_price: |
        constraint, hour,             value
        K1,         2024-11-04 17:00, 10

  - name: Redispatch that gives no relief is refused
    inputs:
      marginal_offers: |
        constraint, hour,             raised_location, raised_offer, lowered_location, lowered_offer
        K1,         2024-11-04 17:00, A,               30,           A,                15
    error: redispatch_relieves_the_constraint

  - name: A binding limit with no reference price is refused
    inputs:
      reference_prices: |
        hour,             reference_lmp
        2024-11-04 18:00, 18
    error: binding_hour_has_reference_price

  - name: A missing shift factor is not taken as zero
    inputs:
      generator_shift_factors: |
        constraint, location, hour,             shift_factor
        K1,         A,        2024-11-04 17:00, 0.5
    error: [generator_shift_factors, K2]
