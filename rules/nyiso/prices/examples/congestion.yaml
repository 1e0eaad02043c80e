# All prices here are made up.
examples:
  - name: Congestion has the opposite of the posted sign
    about: >-
      With energy at $30, N.Y.C. is 30 + 2 of losses + 8.25 of congestion = 40.25, and
      WEST is 30 - 1 of losses - 1.50 of congestion = 27.50.
    cite: NYISO day-ahead LBMP files, column Marginal Cost Congestion
    inputs:
      day_ahead_prices: |
        location, hour,             lbmp,  losses, posted_congestion
        N.Y.C.,   2024-07-01 17:00, 40.25, 2.00,   -8.25
        WEST,     2024-07-01 17:00, 27.50, -1.00,  1.50
    expect_all:
      congestion: |
        location, hour,             value
        N.Y.C.,   2024-07-01 17:00, 8.25
        WEST,     2024-07-01 17:00, -1.50

  - name: The repeated hour has two prices
    about: 01:00 EDT is four hours behind UTC, and 01:00 EST five.
    inputs:
      day_ahead_prices: |
        location, hour,                 lbmp,  losses, posted_congestion
        N.Y.C.,   2024-11-03 01:00 EDT, 32.00, 0.00,   -2.00
        N.Y.C.,   2024-11-03 01:00 EST, 35.00, 0.00,   -5.00
    expect_all:
      congestion: |
        location, hour,                      value
        N.Y.C.,   2024-11-03T01:00:00-04:00, 2
        N.Y.C.,   2024-11-03T01:00:00-05:00, 5

  - name: The skipped hour has no price
    about: On 2024-03-10 the clocks go from 02:00 straight to 03:00.
    inputs:
      day_ahead_prices: |
        location, hour,             lbmp,  losses, posted_congestion
        N.Y.C.,   2024-03-10 02:00, 32.00, 0.00,   -2.00
    error: ["2024-03-10 02:00", never happens]
