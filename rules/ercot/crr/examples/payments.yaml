# Made-up data. All day, HB_WEST is $10, HB_NORTH $30, WIND_RN $5, GAS_RN $50 and COAL_RN $40.
inputs:
  prices: made-up-prices.csv
examples:
  - name: Deration and hedge value
    about: >-
      Each CRR is 10 MW. In the first hour a constraint derates $100 x 0.75 = $75 for each MW that flows over it.
      The target, derated amount and hedge value are: C 400, 300 and (3 x 10 - 10) x 10 = 200; D 200, 150 and 0;
      E 450, 337.50 and (30 + 35) x 10 = 650; G 300, 225 and (18 - 10) x 10 = 80; J 100, 75 and 0. A and I sink at a hub, and
      B and F have no positive value, so none of those is derated. The hour pays $955, and seven more pay $1,600 each.
    cite: ERCOT Nodal Protocols, 7.9.1.1 and 7.9.1.2
    from: 2026-02-02
    to: 2026-02-02
    inputs:
      crrs: |
        crr, owner, kind, source, sink, block, mw, start, end
        A, Alder, obligation, HB_WEST, HB_NORTH, 7x8, 10, 2026-02-01, 2026-02-28
        B, Alder, obligation, HB_NORTH, HB_WEST, 7x8, 10, 2026-02-01, 2026-02-28
        C, Alder, obligation, HB_WEST, GAS_RN, 7x8, 10, 2026-02-01, 2026-02-28
        D, Alder, obligation, HB_NORTH, GAS_RN, 7x8, 10, 2026-02-01, 2026-02-28
        E, Alder, obligation, WIND_RN, GAS_RN, 7x8, 10, 2026-02-01, 2026-02-28
        F, Alder, obligation, GAS_RN, COAL_RN, 7x8, 10, 2026-02-01, 2026-02-28
        G, Alder, option, HB_WEST, COAL_RN, 7x8, 10, 2026-02-01, 2026-02-28
        H, Alder, option, HB_NORTH, HB_WEST, 7x8, 10, 2026-02-01, 2026-02-28
        I, Alder, option, WIND_RN, HB_NORTH, 7x8, 10, 2026-02-01, 2026-02-28
        J, Alder, option, HB_NORTH, COAL_RN, 7x8, 10, 2026-02-01, 2026-02-28
      resources: |
        resource, point, category
        Mesa, WIND_RN, Wind
        Bayou, GAS_RN, Combined Cycle over 90 MW
        Creek, GAS_RN, Combined Cycle up to 90 MW
        Ridge, COAL_RN, Coal and Lignite
      fuel_prices: |
        day, fuel_price
        2026-02-02, 3
      constraints: |
        constraint, hour, shadow_price, deration_factor
        Line, 2026-02-02 00:00, 100, 0.75
      shift_factors: |
        point, constraint, hour, shift_factor
        HB_WEST, Line, 2026-02-02 00:00, 0.2
        HB_NORTH, Line, 2026-02-02 00:00, 0.0
        WIND_RN, Line, 2026-02-02 00:00, 0.25
        GAS_RN, Line, 2026-02-02 00:00, -0.2
        COAL_RN, Line, 2026-02-02 00:00, -0.1
    expect:
      obligation_amount: |
        crr, hour, value
        A, 2026-02-02 00:00, -200
        B, 2026-02-02 00:00, 200
        C, 2026-02-02 00:00, -200
        D, 2026-02-02 00:00, -50
        E, 2026-02-02 00:00, -450
        F, 2026-02-02 00:00, 100
      option_amount: |
        crr, hour, value
        G, 2026-02-02 00:00, -80
        H, 2026-02-02 00:00, 0
        I, 2026-02-02 00:00, -250
        J, 2026-02-02 00:00, -25
      informational_option_price: |
        crr, hour, value
        G, 2026-02-02 00:00, 30
        H, 2026-02-02 00:00, 0
      obligation_credits: |
        owner, hour, value
        Alder, 2026-02-02 00:00, -900
      obligation_charges: |
        owner, hour, value
        Alder, 2026-02-02 00:00, 300
      minimum_resource_price: |
        point, day, value
        GAS_RN, 2026-02-02, 15
      owner_payment: |
        owner, month, value
        Alder, 2026-02, 12155

  - name: Blocks on a Monday
    about: >-
      A path worth $20 pays 1 MW for 16, 0, 8 and 24 hours.
    cite: ERCOT Nodal Protocols, 7.3(5)
    from: 2026-02-02
    to: 2026-02-02
    inputs:
      crrs: |
        crr, owner, kind, source, sink, block, mw, start, end
        A, Alder, obligation, HB_WEST, HB_NORTH, 5x16, 1, 2026-02-01, 2026-02-28
        B, Alder, obligation, HB_WEST, HB_NORTH, 2x16, 1, 2026-02-01, 2026-02-28
        C, Alder, obligation, HB_WEST, HB_NORTH, 7x8, 1, 2026-02-01, 2026-02-28
        D, Alder, obligation, HB_WEST, HB_NORTH, 7x24, 1, 2026-02-01, 2026-02-28
    expect_all:
      crr_payment: |
        crr, month, value
        A, 2026-02, 320
        B, 2026-02, 0
        C, 2026-02, 160
        D, 2026-02, 480

  - name: The edges of the blocks
    about: >-
      Hours ending 0700 and 2200 start at 06:00 and 21:00. The 25th is Christmas, and the 26th a Saturday.
    cite: ERCOT Nodal Protocols, 7.3(5)
    from: 2026-12-24
    to: 2026-12-26
    expect:
      time_of_use: |
        hour, value
        2026-12-24 05:00, 7x8
        2026-12-24 06:00, 5x16
        2026-12-24 21:00, 5x16
        2026-12-24 22:00, 7x8
        2026-12-25 12:00, 2x16
        2026-12-26 12:00, 2x16

  - name: Every category of Resource
    about: >-
      Items (a) to (p), with fuel at $2 and a made-up RMR contract.
    cite: ERCOT Nodal Protocols, 7.9.1.3
    from: 2026-02-02
    to: 2026-02-02
    inputs:
      fuel_prices: |
        day, fuel_price
        2026-02-02, 2
      resources: |
        resource, point, category, rmr_low, rmr_high
        a, GAS_RN, Nuclear,,
        b, GAS_RN, Hydro,,
        c, GAS_RN, Coal and Lignite,,
        d, GAS_RN, Combined Cycle over 90 MW,,
        e, GAS_RN, Combined Cycle up to 90 MW,,
        f, GAS_RN, Gas Steam Supercritical,,
        g, GAS_RN, Gas Steam Reheat,,
        h, GAS_RN, Gas Steam Non-Reheat,,
        i, GAS_RN, Simple Cycle over 90 MW,,
        j, GAS_RN, Simple Cycle up to 90 MW,,
        k, GAS_RN, Diesel,,
        l, GAS_RN, Wind,,
        m, GAS_RN, PV,,
        n, GAS_RN, RMR, 41, 57
        o, GAS_RN, ESR,,
        p, GAS_RN, Other,,
    expect_all:
      resource_minimum: |
        resource, day, value
        a, 2026-02-02, -20
        b, 2026-02-02, -20
        c, 2026-02-02, 0
        d, 2026-02-02, 10
        e, 2026-02-02, 12
        f, 2026-02-02, 13
        g, 2026-02-02, 15
        h, 2026-02-02, 21
        i, 2026-02-02, 20
        j, 2026-02-02, 22
        k, 2026-02-02, 24
        l, 2026-02-02, -35
        m, 2026-02-02, -10
        n, 2026-02-02, 41
        o, 2026-02-02, -20
        p, 2026-02-02, -20
      resource_maximum: |
        resource, day, value
        a, 2026-02-02, 15
        b, 2026-02-02, 10
        c, 2026-02-02, 18
        d, 2026-02-02, 18
        e, 2026-02-02, 20
        f, 2026-02-02, 21
        g, 2026-02-02, 23
        h, 2026-02-02, 29
        i, 2026-02-02, 28
        j, 2026-02-02, 30
        k, 2026-02-02, 32
        l, 2026-02-02, 0
        m, 2026-02-02, 0
        n, 2026-02-02, 57
        o, 2026-02-02, 100
        p, 2026-02-02, 100

  - name: The hub average
    about: >-
      The four hubs average $25. HB_HUBAVG is off by 1 cent, 20 cents and $1 in three hours. The second puts only the
      path at HB_HUBAVG in doubt, the third also the path at one of the four, and neither the path between zones.
    cite: ERCOT Nodal Protocols, 3.5.2.6
    from: 2026-02-02
    to: 2026-02-02
    inputs:
      prices: made-up-hubs.csv
      crrs: |
        crr, owner, kind, source, sink, block, mw, start, end
        A, Alder, obligation, LZ_WEST, HB_HUBAVG, 7x8, 1, 2026-02-01, 2026-02-28
        B, Alder, obligation, LZ_WEST, HB_NORTH, 7x8, 1, 2026-02-01, 2026-02-28
        C, Alder, obligation, LZ_WEST, LZ_NORTH, 7x8, 1, 2026-02-01, 2026-02-28
    expect_all:
      odd_hub_average: |
        hour, value
        2026-02-02 01:00, 0.20
        2026-02-02 02:00, 1
    findings:
      hub_average_agrees: |
        hour, crr
        2026-02-02 01:00, A
        2026-02-02 02:00, A
        2026-02-02 02:00, B
