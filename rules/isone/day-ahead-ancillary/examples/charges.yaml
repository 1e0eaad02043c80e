# All figures here are made up.
examples:
  - name: One hour below the strike price, and one above
    about: The credits are 10 x 4 + 20 x 5 = $140. Only the second hour is closed out, at 20 x (58 - 50) = $160.
    inputs:
      obligations: |
        asset, product, hour,             obligation, clearing_price, strike_price, hub_price
        1,     DA TMSR, 2024-11-15 06:00, 10,         4,              50,           30
        1,     DA TMOR, 2024-11-15 07:00, 20,         5,              50,           58
    expect:
      daily_total: |
        asset, day,        value
        1,     2024-11-15, -20
