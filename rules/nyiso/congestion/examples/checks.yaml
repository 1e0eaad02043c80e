# Made-up data. A line from West to East binds at 100 MW and $6, so the rent is $600.
inputs:
  day_ahead_prices: |
    location, hour,             lbmp, losses, posted_congestion
    West,     2024-11-04 17:00, 20,   0,      0
    East,     2024-11-04 17:00, 27,   1,      -6
  energy_schedules: |
    schedule, hour,             location, withdrawal_mwh, injection_mwh
    Plant,    2024-11-04 17:00, West,     0,              100
    Town,     2024-11-04 17:00, East,     100,            0
  tccs: |
    tcc, holder, poi,  pow,  mw,  start,      end
    T1,  A,      West, East, 100, 2024-11-04, 2024-11-04
  reference_prices: |
    hour,             reference_lmp
    2024-11-04 17:00, 20
  binding_limits: |
    constraint, hour,             limit_price, limit_mw
    Line,       2024-11-04 17:00, 6,           100
  generator_shift_factors: |
    constraint, location, hour,             shift_factor
    Line,       West,     2024-11-04 17:00, 0
    Line,       East,     2024-11-04 17:00, -1
  marginal_offers: |
    constraint, hour,             raised_location, raised_offer, lowered_location, lowered_offer
    Line,       2024-11-04 17:00, East,            26,           West,             20

examples:
  - name: Tables that agree pass every check
    findings:
      energy_schedules_balance: |
        day
      shadow_prices_give_posted_prices: |
        day
      limits_give_the_rent_collected: |
        day
      offers_give_the_shadow_price: |
        constraint, hour

  - name: A wrong shadow price fits neither the prices, the rent nor the offers
    about: The limit is worth $700 against $600 collected, and 5 cents on each of 200 MWh explains $10 of that.
    inputs:
      binding_limits: |
        constraint, hour,             limit_price, limit_mw
        Line,       2024-11-04 17:00, 7,           100
    expect_all:
      unexplained_limit_rent: |
        hour,             value
        2024-11-04 17:00, 90
    findings:
      shadow_prices_give_posted_prices: &that-day |
        day
        2024-11-04
      limits_give_the_rent_collected: *that-day
      offers_give_the_shadow_price: |
        constraint, hour
        Line,       2024-11-04 17:00

  - name: Schedules that lack some load do not balance
    about: 80 MWh are put in and 50 taken, beside a transaction of 20. That is 30 in 100.
    inputs:
      energy_schedules: |
        schedule, hour,             location, withdrawal_mwh, injection_mwh
        Plant,    2024-11-04 17:00, West,     0,              80
        Town,     2024-11-04 17:00, East,     50,             0
      bilateral_schedules: |
        transaction, hour,             poi,  pow,  mwh
        X,           2024-11-04 17:00, West, East, 20
    expect_all:
      schedule_imbalance: |
        hour,             value
        2024-11-04 17:00, 30
    findings:
      energy_schedules_balance: *that-day
      limits_give_the_rent_collected: *that-day
