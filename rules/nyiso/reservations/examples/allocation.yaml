# All parties and figures here are made up.
inputs:
  rcrr_totals: |
    zone_pair,       mw
    West-Genesee,    200
    Genesee-Central, 50
  interface_revenue: |
    owner, zone_pair,       auction,          revenue
    A,     West-Genesee,    Winter 1999-2000, 9000
    A,     West-Genesee,    Summer 2000,      100
    A,     West-Genesee,    Winter 2003-2004, 200
    B,     West-Genesee,    Summer 2002,      100
    B,     West-Genesee,    Summer 2004,      9000
    B,     Genesee-Central, Summer 2001,      7
  auction_timeline: |
    notice_due, election_due
    2004-03-10, 2004-03-15

examples:
  - name: Only the base auctions count
    about: A has 100 + 200 of 400 on West-Genesee; the auctions before and after do not count.
    expect_all:
      allocation_factor: |
        owner, zone_pair,       value
        A,     West-Genesee,    0.75
        B,     West-Genesee,    0.25
        B,     Genesee-Central, 1
      rcrr_allocation: |
        owner, zone_pair,       value
        A,     West-Genesee,    150
        B,     West-Genesee,    50
        B,     Genesee-Central, 50

  - name: The first wording gives the same allocation
    known_on: 2004-02-15
    expect_all:
      rcrr_allocation: |
        owner, zone_pair,       value
        A,     West-Genesee,    150
        B,     West-Genesee,    50
        B,     Genesee-Central, 50

  - name: RCRRs with no revenue to share them by
    inputs:
      rcrr_totals: |
        zone_pair,             mw
        Dunwoodie-Long Island, 0.5
    error: [revenue_is_given, Dunwoodie-Long Island]

  - name: No RCRRs need no revenue
    inputs:
      rcrr_totals: |
        zone_pair,             mw
        Dunwoodie-Long Island, 0
    expect_all:
      rcrr_allocation: |
        owner, zone_pair, value

  - name: Elections
    about: >-
      E1 takes all of A's 150 MW on the last day, E2 lowers it late but with permission, and E3 revokes it with
      none. E4 exceeds B's 50 MW. E5 is a late first election, which permission does not mend. A has nothing for E6.
    inputs:
      rcrr_elections: |
        election, owner, zone_pair,       elected_mw, received_at,      permitted
        E1,       A,     West-Genesee,    150,        2004-03-15 23:00,
        E2,       A,     West-Genesee,    120,        2004-03-17 09:00, yes
        E3,       A,     West-Genesee,    0,          2004-03-18 09:00,
        E4,       B,     West-Genesee,    50.1,       2004-03-12 09:00,
        E5,       B,     Genesee-Central, 10,         2004-03-16 00:00, yes
        E6,       A,     Genesee-Central, 0.5,        2004-03-12 09:00,
    expect_all:
      rcrr_tccs: |
        owner, zone_pair,       value
        A,     West-Genesee,    120
        B,     West-Genesee,    0
        B,     Genesee-Central, 0
    findings:
      election_within_allocation: |
        election
        E4
        E6
      election_in_time: |
        election
        E3
        E5
      election_not_revoked: |
        election
        E3

  - name: Two elections at one instant
    inputs:
      rcrr_elections: |
        election, owner, zone_pair,    elected_mw, received_at
        E1,       A,     West-Genesee, 1,          2004-03-15 09:00
        E2,       A,     West-Genesee, 2,          2004-03-15 09:00
    error: elections_are_in_order

  - name: A notice on the day is in time, and a later one is not
    inputs:
      rcrr_notices: |
        owner, notified_on
        A,     2004-03-10
        B,     2004-03-11
    findings:
      notice_in_time: |
        owner
        B

  - name: An owner that got no notice
    inputs:
      rcrr_notices: |
        owner, notified_on
        B,     2004-03-09
    findings:
      notice_in_time: |
        owner
        A

  - name: Revenue from outside the base auctions shares nothing
    inputs:
      interface_revenue: |
        owner, zone_pair,       auction,     revenue
        A,     West-Genesee,    Summer 2004, 100
        A,     Genesee-Central, Summer 2001, 7
    error: [revenue_is_given, West-Genesee]

  - name: No RCRRs and revenue that cancels out
    about: West-Genesee has 5 - 5 = 0, so it has no factors. Genesee-Central has factors, and nothing to share.
    inputs:
      rcrr_totals: |
        zone_pair,       mw
        West-Genesee,    0
        Genesee-Central, 0
      interface_revenue: |
        owner, zone_pair,       auction,     revenue
        A,     West-Genesee,    Summer 2001, 5
        B,     West-Genesee,    Summer 2001, -5
        B,     Genesee-Central, Summer 2001, 1
    expect_all:
      rcrr_allocation: |
        owner, zone_pair,       value
        B,     Genesee-Central, 0

  - name: Negative revenue
    about: >-
      A has 400 of 400 - 100, so 4/3 of 200 MW; B has -1/3. B may still elect nothing. On Genesee-Central A has
      -7 of -7.
    inputs:
      interface_revenue: |
        owner, zone_pair,       auction,     revenue
        A,     West-Genesee,    Summer 2001, 400
        B,     West-Genesee,    Summer 2001, -100
        A,     Genesee-Central, Summer 2001, -7
      rcrr_elections: |
        election, owner, zone_pair,    elected_mw, received_at
        E1,       B,     West-Genesee, 0,          2004-03-12 09:00
    expect_all:
      rcrr_allocation: |
        owner, zone_pair,       value
        A,     West-Genesee,    800/3
        B,     West-Genesee,    -200/3
        A,     Genesee-Central, 50
    findings: {}

  - name: Changes before the deadline
    about: >-
      E2 is in time but was refused, so A keeps 100 MW. E4 revokes B's 50 MW with permission. E5 comes at the same
      instant as E3, for another zone pair, and takes all 50 MW.
    inputs:
      rcrr_elections: |
        election, owner, zone_pair,       elected_mw, received_at,      permitted
        E1,       A,     West-Genesee,    100,        2004-03-11 09:00,
        E2,       A,     West-Genesee,    140,        2004-03-12 09:00, no
        E3,       B,     West-Genesee,    50,         2004-03-11 09:00,
        E4,       B,     West-Genesee,    0,          2004-03-13 09:00, yes
        E5,       B,     Genesee-Central, 50,         2004-03-11 09:00,
    expect_all:
      rcrr_tccs: |
        owner, zone_pair,       value
        A,     West-Genesee,    100
        B,     West-Genesee,    0
        B,     Genesee-Central, 50
    findings:
      election_not_revoked: |
        election
        E2

  - name: Revenues that nearly cancel
    about: >-
      On West-Genesee A has 1,001 of 1,001 - 1,000, so 1,001 times the 200 MW. On Genesee-Central the factors are 1.5
      and -0.5, whose sizes add up to just the limit of 2; A converts 51 of that pair's 50 MW.
    inputs:
      interface_revenue: |
        owner, zone_pair,       auction,     revenue
        A,     West-Genesee,    Summer 2001, 1001
        B,     West-Genesee,    Summer 2001, -1000
        A,     Genesee-Central, Summer 2001, 3
        B,     Genesee-Central, Summer 2001, -1
      rcrr_elections: |
        election, owner, zone_pair,       elected_mw, received_at
        E1,       A,     Genesee-Central, 51,         2004-03-12 09:00
        E2,       A,     West-Genesee,    200,        2004-03-12 09:00
    findings:
      allocation_factors_are_in_proportion: |
        zone_pair
        West-Genesee
      converted_rcrrs_fit_the_total: |
        zone_pair
        Genesee-Central
