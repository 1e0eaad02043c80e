# All contracts and prices here are made up. In made-up-prices.csv congestion is nil at WEST, and raises
# N.Y.C. by $2 (posted as -2.00) in every hour but the second 01:00 of 2024-11-03, when it raises it by $5.
inputs:
  day_ahead_prices: made-up-prices.csv

examples:
  - name: Paid with the congestion, charged against it
    about: 10 MW x 1 h x ($2 - $0) = $20 an hour, or $480 in 24 hours. The reverse of 4 MW owes $8 an hour.
    cite: OATT Attachment N, section 20.2.3
    from: 2024-11-01
    to: 2024-11-01
    inputs:
      tccs: |
        tcc, holder, poi,    pow,    mw, start,      end
        T1,  A,      WEST,   N.Y.C., 10, 2024-11-01, 2024-11-01
        T2,  A,      N.Y.C., WEST,   4,  2024-11-01, 2024-11-01
    expect:
      hourly_payment: |
        tcc, hour,             value
        T1,  2024-11-01 00:00, 20.00
        T2,  2024-11-01 23:00, -8.00
    expect_all:
      tcc_payment: |
        tcc, month,   value
        T1,  2024-11, 480.00
        T2,  2024-11, -192.00
      holder_payment: |
        holder, month,   value
        A,      2024-11, 288.00

  - name: Half a cent rounds away from zero, hour by hour
    about: >-
      0.0125 MW x $2 = $0.025, which rounds to $0.03, and its reverse to -$0.03. A day is 24 x $0.03 = $0.72;
      rounding the day once would give $0.60.
    from: 2024-11-01
    to: 2024-11-01
    inputs:
      tccs: |
        tcc, holder, poi,    pow,    mw,     start,      end
        T1,  A,      WEST,   N.Y.C., 0.0125, 2024-11-01, 2024-11-01
        T2,  B,      N.Y.C., WEST,   0.0125, 2024-11-01, 2024-11-01
    expect:
      hourly_payment: |
        tcc, hour,             value
        T1,  2024-11-01 12:00, 0.03
        T2,  2024-11-01 12:00, -0.03
      tcc_payment: |
        tcc, month,   value
        T1,  2024-11, 0.72
        T2,  2024-11, -0.72
      holder_payment: |
        holder, month,   value
        A,      2024-11, 0.72
        B,      2024-11, -0.72

  - name: The day the clocks go forward has 23 hours
    about: 23 x $20 = $460.
    from: 2024-03-10
    to: 2024-03-10
    inputs:
      tccs: &all-year |
        tcc, holder, poi,  pow,    mw, start,      end
        T1,  A,      WEST, N.Y.C., 10, 2024-01-01, 2024-12-31
    expect_all:
      tcc_payment: |
        tcc, month,   value
        T1,  2024-03, 460.00

  - name: The day the clocks go back has 25 hours
    about: Each 01:00 has its own price, so the day is 24 x $20 + $50 = $530.
    from: 2024-11-03
    to: 2024-11-03
    inputs:
      tccs: *all-year
    expect:
      hourly_payment: |
        tcc, hour,                 value
        T1,  2024-11-03 01:00 EDT, 20.00
        T1,  2024-11-03 01:00 EST, 50.00
      tcc_payment: |
        tcc, month,   value
        T1,  2024-11, 530.00

  - name: A term includes its first and last day
    about: Each day is 24 x $20 = $480, and counts in its own month.
    from: 2024-10-30
    to: 2024-11-02
    inputs:
      tccs: |
        tcc, holder, poi,  pow,    mw, start,      end
        T1,  A,      WEST, N.Y.C., 10, 2024-10-31, 2024-11-01
    expect_all:
      tcc_payment: |
        tcc, month,   value
        T1,  2024-10, 480.00
        T1,  2024-11, 480.00

  - name: A location may be given by its PTID
    about: 61752 is WEST and 61761 is N.Y.C., so the day is 24 x $20 = $480.
    from: 2024-11-01
    to: 2024-11-01
    inputs:
      tccs: |
        tcc, holder, poi,   pow,   mw, start,      end
        T1,  A,      61752, 61761, 10, 2024-11-01, 2024-11-01
    expect_all:
      tcc_payment: |
        tcc, month,   value
        T1,  2024-11, 480.00

  - name: A missing price is an error, not zero
    about: There are no prices for 2024-11-02.
    from: 2024-11-01
    to: 2024-11-02
    inputs:
      tccs: *all-year
    error: [N.Y.C., "2024-11-02 00:00 EDT"]

  - name: A month is priced only if every settled hour is
    about: WEST has all 24 prices, and N.Y.C. only the first.
    from: 2024-11-01
    to: 2024-11-01
    inputs:
      day_ahead_prices: made-up-partial-prices.csv
    expect_all:
      month_priced: |
        location, month,   value
        WEST,     2024-11, true
