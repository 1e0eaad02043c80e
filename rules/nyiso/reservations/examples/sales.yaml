# The sales are made up.
inputs:
  tcc_sales: |
    sale, owner, day,        product,   sold,           channel
    S1,   A,     2004-02-10, RCRR TCC,  economic value, Direct Sale
    S2,   A,     2004-02-10, RCRR TCC,  TCC,            Secondary Market
    S3,   A,     2004-02-11, RCRR TCC,  TCC,            Reconfiguration Auction
    S4,   B,     2004-02-11, ETCNL TCC, TCC,            Direct Sale
    S5,   B,     2004-02-12, ETCNL TCC, economic value, other
    S6,   B,     2004-02-12, ETCNL TCC, TCC,            Centralized TCC Auction

examples:
  - name: February 2004 as known at the time
    cite: Services Tariff, Attachment B, Part IV, sections 5.6 and 6.7
    known_on: 2004-02-15
    findings:
      rcrr_sale_limit: |
        sale
        S1
        S2
      etcnl_sale_limit: |
        sale
        S4
        S5

  - name: February 2004 as known today
    about: The filing of 2004-03-03 reaches back to 2004-02-02, and limits only the sale of an RCRR TCC itself.
    findings:
      rcrr_sale_limit: |
        sale
        S2

  - name: Table 2 capacities
    cite: OATT Attachment M, Table 2, Sheet No. 609
    from: 2004-10-31
    to: 2004-11-01
    expect_all:
      etcnl_capacity: |
        entry, season,           value
        21,    Summer 2004,      193
        21,    Winter 2004-2005, 193
        22,    Summer 2004,      214
        22,    Winter 2004-2005, 214
        23,    Summer 2004,      629
        23,    Winter 2004-2005, 629
        24,    Summer 2004,      26
        24,    Winter 2004-2005, 26
        25,    Summer 2004,      82
        25,    Winter 2004-2005, 82
        26,    Summer 2004,      12
        26,    Winter 2004-2005, 12
        27,    Summer 2004,      36
        27,    Winter 2004-2005, 36
        28,    Summer 2004,      610
        28,    Winter 2004-2005, 610
        29,    Summer 2004,      460
        29,    Winter 2004-2005, 460
        30,    Summer 2004,      110
        30,    Winter 2004-2005, 110
        31,    Summer 2004,      863
        31,    Winter 2004-2005, 863
        32,    Summer 2004,      100
        32,    Winter 2004-2005, 100
        33,    Summer 2004,      37
        33,    Winter 2004-2005, 37
        34,    Summer 2004,      80
        34,    Winter 2004-2005, 80
        35,    Summer 2004,      100
        35,    Winter 2004-2005, 100
        36,    Summer 2004,      66
        36,    Winter 2004-2005, 66

  - name: The corrections leave the capacities alone
    cite: OATT Attachment M, Table 2, redline of Sheet No. 609
    known_on: 2004-02-15
    from: 2004-10-31
    to: 2004-11-01
    expect:
      etcnl_capacity: |
        entry, season,           value
        33,    Summer 2004,      37
        33,    Winter 2004-2005, 37
        36,    Summer 2004,      66
        36,    Winter 2004-2005, 66
