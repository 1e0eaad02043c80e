# Made-up data. Each hour, Alder is paid $200, Birch is paid $100 and charged $100, and others are paid $100, so $300 is due.
# The rent is $100 in the first hour, $380 in the second and $300 in the rest: a shortfall of $200 and a credit of $80.
inputs:
  prices: made-up-prices.csv
  market_hours: made-up-market.csv
  crrs: |
    crr, owner, kind, source, sink, block, mw, start, end
    A, Alder, obligation, HB_WEST, HB_NORTH, 7x24, 10, 2026-02-01, 2026-02-28
    B, Birch, obligation, HB_NORTH, HB_WEST, 7x24, 5, 2026-02-01, 2026-02-28
    C, Birch, option, HB_WEST, HB_NORTH, 7x24, 5, 2026-02-01, 2026-02-28
  load_shares: |
    qse, month, share
    Cedar, 2026-02, 0.6
examples:
  - name: The fund runs out
    about: >-
      The shortfall is shared by payments alone, 200 : 100 : 100. Income of $100 and the fund's $60 refund 80% of it.
    cite: ERCOT Nodal Protocols, 7.9.3
    from: 2026-02-02
    to: 2026-02-02
    inputs:
      market_months: |
        month, option_award_charges, fund, stated_credits, stated_shortfalls
        2026-02, 20, 60, 80, 200
    expect_all:
      shortfall_payment: |
        owner, month, value
        Alder, 2026-02, -100
        Birch, 2026-02, -50
      refund_payment: |
        owner, month, value
        Alder, 2026-02, 80
        Birch, 2026-02, 40
      surplus_payment: |
        qse, month, value
        Cedar, 2026-02, 0
      closing_fund: |
        month, value
        2026-02, 0
      closing_fund_as_printed: |
        month, value
        2026-02, 0
    findings:
      account_is_as_stated: |
        month

  - name: The fund covers the shortfall
    about: >-
      Income is $100, and the fund gives the other $100.
    cite: ERCOT Nodal Protocols, 7.9.3
    from: 2026-02-02
    to: 2026-02-02
    inputs:
      market_months: |
        month, option_award_charges, fund, stated_credits, stated_shortfalls
        2026-02, 20, 1000, 80, 200
    expect_all:
      refund_payment: |
        owner, month, value
        Alder, 2026-02, 100
        Birch, 2026-02, 50
      surplus_payment: |
        qse, month, value
        Cedar, 2026-02, 0
      closing_fund: |
        month, value
        2026-02, 900
      closing_fund_as_printed: |
        month, value
        2026-02, 900

  - name: A surplus fills the fund
    about: >-
      Income of $700 refunds $200 and adds $200 to the fund. Cedar gets 60% of the other $300.
    cite: ERCOT Nodal Protocols, 7.9.3
    from: 2026-02-02
    to: 2026-02-02
    inputs:
      market_months: |
        month, option_award_charges, fund, stated_credits, stated_shortfalls
        2026-02, 620, 9999800, 80, 200
    expect_all:
      refund_payment: |
        owner, month, value
        Alder, 2026-02, 100
        Birch, 2026-02, 50
      surplus_payment: |
        qse, month, value
        Cedar, 2026-02, 180
      closing_fund: |
        month, value
        2026-02, 10000000
      closing_fund_as_printed: |
        month, value
        2026-02, 10000000

  - name: Income equals the shortfall
    about: >-
      The printed text has no case for this. Income of $200 is all refunded.
    cite: ERCOT Nodal Protocols, 7.9.3
    from: 2026-02-02
    to: 2026-02-02
    inputs:
      market_months: |
        month, option_award_charges, fund
        2026-02, 120, 1000
    expect_all:
      refund_payment: |
        owner, month, value
        Alder, 2026-02, 100
        Birch, 2026-02, 50
      surplus_payment: |
        qse, month, value
        Cedar, 2026-02, 0
      closing_fund: |
        month, value
        2026-02, 1000

  - name: A surplus with the fund at its cap
    about: >-
      The printed text has no case for this. Cedar gets 60% of all $500.
    cite: ERCOT Nodal Protocols, 7.9.3
    from: 2026-02-02
    to: 2026-02-02
    inputs:
      market_months: |
        month, option_award_charges, fund
        2026-02, 620, 10000000
    expect_all:
      refund_payment: |
        owner, month, value
        Alder, 2026-02, 100
        Birch, 2026-02, 50
      surplus_payment: |
        qse, month, value
        Cedar, 2026-02, 300
      closing_fund: |
        month, value
        2026-02, 10000000

  - name: CRRs with Refund share the shortfall
    about: >-
      Elm is paid $100 and charged $50 in the first hour, so it falls $250 short. That is shared 200 : 100 : 100 : 100.
    cite: ERCOT Nodal Protocols, 7.9.3.3
    from: 2026-02-02
    to: 2026-02-02
    inputs:
      crrs_with_refund: |
        owner, hour, credits, charges
        Elm, 2026-02-02 00:00, -100, 50
    expect_all:
      shortfall_payment: |
        owner, month, value
        Alder, 2026-02, -100
        Birch, 2026-02, -50
        Elm, 2026-02, -50

  - name: The fund rolls forward
    about: >-
      January's last day adds 24 x $10 to $500. February's first draws 24 x $4. Neither month is whole.
    cite: ERCOT Nodal Protocols, 7.9.3.6
    from: 2026-01-31
    to: 2026-02-01
    inputs:
      market_hours: made-up-month-end.csv
      crrs: |
        crr, owner, kind, source, sink, block, mw, start, end
      market_months: |
        month, option_award_charges, fund
        2026-01, 0, 500
        2026-02, 0,
    expect_all:
      closing_fund: |
        month, value
        2026-01, 740
        2026-02, 644
    findings:
      account_month_is_whole: |
        month
        2026-01
        2026-02
      fund_is_carried: |
        month

  - name: A shortfall that nobody can be charged
    about: No CRR is paid, and the rent is -$40. Nothing is charged or refunded, and the $20 of income joins the fund.
      The stated totals are not this month's.
    from: 2026-02-02
    to: 2026-02-02
    inputs:
      crrs: |
        crr, owner, kind, source, sink, block, mw, start, end
        A, Alder, option, HB_NORTH, HB_WEST, 7x24, 10, 2026-02-01, 2026-02-28
      market_hours: made-up-idle-market.csv
      market_months: |
        month, option_award_charges, fund, stated_credits, stated_shortfalls
        2026-02, 20, 1000, 80, 200
    expect_all:
      shortfall_payment: |
        owner, month, value
        Alder, 2026-02, 0
      refund_payment: |
        owner, month, value
        Alder, 2026-02, 0
      closing_fund: |
        month, value
        2026-02, 1020
    findings:
      shortfall_has_payers: |
        hour
        2026-02-02 00:00
      account_is_as_stated: |
        month
        2026-02

  - name: Every CRR is listed
    about: >-
      With no rent, and a loss of $40 in the first hour, the day falls short by 24 x $200 + $40. The two owners bear
      all $4,840 of it, 200 : 100.
    cite: ERCOT Nodal Protocols, 7.9.3.3
    from: 2026-02-02
    to: 2026-02-02
    inputs:
      market_hours: made-up-idle-market.csv
    expect_all:
      shortfall_payment: |
        owner, month, value
        Alder, 2026-02, -3226.67
        Birch, 2026-02, -1613.33
