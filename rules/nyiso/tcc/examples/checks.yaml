# All contracts and prices here are made up.
examples:
  - name: Congestion with the wrong sign is not what a bilateral is charged
    about: >-
      Net of losses N.Y.C. is 35 - 2 = 33 and WEST 29 + 1 = 30, so 10 MW is charged $30. At 17:00 the contract is paid
      -$30, which is $60 less. CAPITL is 3 cents off, which rounding explains, and B's other contract has ended.
    inputs:
      day_ahead_prices: made-up-unsound-prices.csv
      tccs: |
        tcc, holder, poi,  pow,    mw, start,      end
        T1,  A,      WEST, N.Y.C., 10, 2024-07-15, 2024-07-15
        T2,  B,      WEST, CAPITL, 10, 2024-07-15, 2024-07-15
        T3,  B,      WEST, N.Y.C., 10, 2024-07-01, 2024-07-14
    expect:
      tcc_bilateral_gap: |
        tcc, hour,             value
        T1,  2024-07-15 17:00, -60
        T2,  2024-07-15 17:00, 0.30
      holder_payment_in_doubt: |
        holder, month,   value
        A,      2024-07, 60
        B,      2024-07, 0
    findings:
      tcc_pays_what_a_bilateral_is_charged: |
        holder, month
        A,      2024-07

  - name: An award that is also in the user's own table
    about: One is an award, and Both is two together. The others differ from them in size, path or term.
    from: 2024-11-01
    to: 2024-11-01
    inputs:
      day_ahead_prices: made-up-prices.csv
      tccs: |
        tcc,     holder,       poi,    pow,    mw, start,      end
        Award 1, (all buyers), WEST,   N.Y.C., 10, 2024-11-01, 2025-04-30
        Award 2, (all buyers), WEST,   N.Y.C., 15, 2024-11-01, 2025-04-30
        One,     A,            WEST,   N.Y.C., 10, 2024-11-01, 2025-04-30
        Both,    A,            WEST,   N.Y.C., 25, 2024-11-01, 2025-04-30
        Smaller, A,            WEST,   N.Y.C., 7,  2024-11-01, 2025-04-30
        Reverse, A,            N.Y.C., WEST,   10, 2024-11-01, 2025-04-30
        Longer,  A,            WEST,   N.Y.C., 10, 2024-11-01, 2025-10-31
        Earlier, A,            WEST,   N.Y.C., 10, 2024-05-01, 2025-04-30
    findings:
      award_is_not_listed_twice: |
        tcc
        One
        Both
