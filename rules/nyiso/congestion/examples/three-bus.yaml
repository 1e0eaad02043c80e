# The presentation's three-bus model. It names no hour, so one is chosen. Its text gives the load, offers, shadow
# prices and South's shift factors. The rest follows from them: the $1,800 cost at a $6 rental is a flow of 300 MW into
# East, and South's factors make the three lines alike, so 200 MW goes direct and 100 MW by way of South.
inputs:
  energy_schedules: |
    schedule,       hour,             location, withdrawal_mwh, injection_mwh
    East load,      2003-07-01 12:00, East,     400,            0
    East generator, 2003-07-01 12:00, East,     0,              100
    West generator, 2003-07-01 12:00, West,     0,              300
  reference_prices: |
    hour,             reference_lmp
    2003-07-01 12:00, 4

examples:
  - name: Three buses, West-East at its limit
    about: >-
      Printed are the load payments of $4,000, the $6 rental, rents of $2,400, costs of $1,800, $600 paid to the East
      generator, the $9 shadow price, and South at 4 - 9 x (-1/3) = $7.
    cite: Congestion Rents, Cost, Etc. (data of 2003-07-01), Calculation of LMP Prices and of Shadow Prices
    inputs:
      day_ahead_prices: |
        location, hour,             lbmp, losses, posted_congestion
        West,     2003-07-01 12:00, 4,    0,      0
        East,     2003-07-01 12:00, 10,   0,      -6
        South,    2003-07-01 12:00, 7,    0,      -3
      binding_limits: |
        constraint, hour,             limit_price,  limit_mw
        West-East,  2003-07-01 12:00, 9,            200
      generator_shift_factors: |
        constraint, location, hour,             shift_factor
        West-East,  West,     2003-07-01 12:00, 0
        West-East,  East,     2003-07-01 12:00, -2/3
        West-East,  South,    2003-07-01 12:00, -1/3
      marginal_offers: |
        constraint, hour,             raised_location, raised_offer, lowered_location, lowered_offer
        West-East,  2003-07-01 12:00, East,            10,           West,             4
    expect_all:
      redispatch_shadow_price: |
        constraint, hour,             value
        West-East,  2003-07-01 12:00, 9
      lmp: |
        location, hour,             value
        West,     2003-07-01 12:00, 4
        East,     2003-07-01 12:00, 10
        South,    2003-07-01 12:00, 7
      lbmp_load_payments: |
        hour,             value
        2003-07-01 12:00, 4000
      congestion_rental: |
        location, hour,             value
        West,     2003-07-01 12:00, 0
        East,     2003-07-01 12:00, 6
      market_congestion_rent: |
        hour,             value
        2003-07-01 12:00, 2400
      market_congestion_cost: |
        hour,             value
        2003-07-01 12:00, 1800
      congestion_paid_to_generators: |
        location, hour,             value
        West,     2003-07-01 12:00, 0
        East,     2003-07-01 12:00, 600
      flow_from_schedules: |
        constraint, hour,             value
        West-East,  2003-07-01 12:00, 200
      rent_from_lmps: |
        hour,             value
        2003-07-01 12:00, 1800
      rent_from_shadow_prices: |
        hour,             value
        2003-07-01 12:00, 1800

  - name: Three buses, South-East at its limit
    about: >-
      Printed are the same rents as with West-East at its limit, the $18 shadow price, and South at 4 - 18 x 1/3 =
      -$2.
    cite: Congestion Rents, Cost, Etc. (data of 2003-07-01), Calculation of LMP Prices and of Shadow Prices
    inputs:
      day_ahead_prices: |
        location, hour,             lbmp, losses, posted_congestion
        West,     2003-07-01 12:00, 4,    0,      0
        East,     2003-07-01 12:00, 10,   0,      -6
        South,    2003-07-01 12:00, -2,   0,      6
      binding_limits: |
        constraint, hour,             limit_price,  limit_mw
        South-East, 2003-07-01 12:00, 18,           100
      generator_shift_factors: |
        constraint, location, hour,             shift_factor
        South-East, West,     2003-07-01 12:00, 0
        South-East, East,     2003-07-01 12:00, -1/3
        South-East, South,    2003-07-01 12:00, 1/3
      marginal_offers: |
        constraint, hour,             raised_location, raised_offer, lowered_location, lowered_offer
        South-East, 2003-07-01 12:00, East,            10,           West,             4
    expect_all:
      redispatch_shadow_price: |
        constraint, hour,             value
        South-East, 2003-07-01 12:00, 18
      lmp: |
        location, hour,             value
        West,     2003-07-01 12:00, 4
        East,     2003-07-01 12:00, 10
        South,    2003-07-01 12:00, -2
      lbmp_load_payments: |
        hour,             value
        2003-07-01 12:00, 4000
      congestion_rental: |
        location, hour,             value
        West,     2003-07-01 12:00, 0
        East,     2003-07-01 12:00, 6
      market_congestion_rent: |
        hour,             value
        2003-07-01 12:00, 2400
      market_congestion_cost: |
        hour,             value
        2003-07-01 12:00, 1800
      congestion_paid_to_generators: |
        location, hour,             value
        West,     2003-07-01 12:00, 0
        East,     2003-07-01 12:00, 600
      flow_from_schedules: |
        constraint, hour,             value
        South-East, 2003-07-01 12:00, 100
      rent_from_lmps: |
        hour,             value
        2003-07-01 12:00, 1800
      rent_from_shadow_prices: |
        hour,             value
        2003-07-01 12:00, 1800

  - name: Three buses, West-South at its limit
    about: >-
      Printed are the $18 shadow price and South at 4 - 18 x (-2/3) = $16. The dispatch, and so each rent, is as in
      the other cases.
    cite: Congestion Rents, Cost, Etc. (data of 2003-07-01), Calculation of LMP Prices and of Shadow Prices
    inputs:
      day_ahead_prices: |
        location, hour,             lbmp, losses, posted_congestion
        West,     2003-07-01 12:00, 4,    0,      0
        East,     2003-07-01 12:00, 10,   0,      -6
        South,    2003-07-01 12:00, 16,   0,      -12
      binding_limits: |
        constraint, hour,             limit_price,  limit_mw
        West-South, 2003-07-01 12:00, 18,           100
      generator_shift_factors: |
        constraint, location, hour,             shift_factor
        West-South, West,     2003-07-01 12:00, 0
        West-South, East,     2003-07-01 12:00, -1/3
        West-South, South,    2003-07-01 12:00, -2/3
      marginal_offers: |
        constraint, hour,             raised_location, raised_offer, lowered_location, lowered_offer
        West-South, 2003-07-01 12:00, East,            10,           West,             4
    expect_all:
      redispatch_shadow_price: |
        constraint, hour,             value
        West-South, 2003-07-01 12:00, 18
      lmp: |
        location, hour,             value
        West,     2003-07-01 12:00, 4
        East,     2003-07-01 12:00, 10
        South,    2003-07-01 12:00, 16
      lbmp_load_payments: |
        hour,             value
        2003-07-01 12:00, 4000
      congestion_rental: |
        location, hour,             value
        West,     2003-07-01 12:00, 0
        East,     2003-07-01 12:00, 6
      market_congestion_rent: |
        hour,             value
        2003-07-01 12:00, 2400
      market_congestion_cost: |
        hour,             value
        2003-07-01 12:00, 1800
      congestion_paid_to_generators: |
        location, hour,             value
        West,     2003-07-01 12:00, 0
        East,     2003-07-01 12:00, 600
      flow_from_schedules: |
        constraint, hour,             value
        West-South, 2003-07-01 12:00, 100
      rent_from_lmps: |
        hour,             value
        2003-07-01 12:00, 1800
      rent_from_shadow_prices: |
        hour,             value
        2003-07-01 12:00, 1800
