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

  - name: Implied energy may differ by rounding, and by no more
    about: >-
      WEST implies 27.50 + 1 + 1.50 = 30 throughout. N.Y.C. implies 30.03 on the first day and 29.96 on the second.
      On the third its congestion has the wrong sign, and it implies 40.25 - 2 + 8.25 = 46.50.
    inputs:
      day_ahead_prices: |
        location, hour,             lbmp,  losses, posted_congestion
        N.Y.C.,   2024-07-01 17:00, 40.28, 2.00,   -8.25
        WEST,     2024-07-01 17:00, 27.50, -1.00,  1.50
        N.Y.C.,   2024-07-02 17:00, 40.21, 2.00,   -8.25
        WEST,     2024-07-02 17:00, 27.50, -1.00,  1.50
        WEST,     2024-07-02 18:00, 27.50, -1.00,  1.50
        N.Y.C.,   2024-07-03 17:00, 40.25, 2.00,   8.25
        WEST,     2024-07-03 17:00, 27.50, -1.00,  1.50
    expect_all:
      implied_energy_spread: |
        hour,             value
        2024-07-01 17:00, 0.03
        2024-07-02 17:00, 0.04
        2024-07-02 18:00, 0
        2024-07-03 17:00, 16.50
    findings:
      implied_energy_agrees: |
        day
        2024-07-02
        2024-07-03

  - name: A node that starts late or retires early has no holes
    about: Only B lacks an hour between its first and its last. No location has 03:00, so that is no one location's hole.
    inputs:
      day_ahead_prices: |
        location, hour,             lbmp, losses, posted_congestion
        A,        2024-07-01 00:00, 30,   0,      0
        A,        2024-07-01 01:00, 30,   0,      0
        B,        2024-07-01 00:00, 30,   0,      0
        B,        2024-07-01 02:00, 30,   0,      0
        C,        2024-07-01 02:00, 30,   0,      0
        C,        2024-07-01 04:00, 30,   0,      0
    expect_all:
      day_ahead_price_holes: |
        location, hour,             value
        B,        2024-07-01 01:00, true
      day_ahead_expected_hours: |
        month,   hour,             value
        2024-07, 2024-07-01 00:00, true
        2024-07, 2024-07-01 01:00, true
        2024-07, 2024-07-01 02:00, true
        2024-07, 2024-07-01 03:00, true
        2024-07, 2024-07-01 04:00, true
