# Made-up areas and figures.
inputs:
  interfaces: |
    interface, from_area, to_area
    AB,        A,         B
    BC,        B,         C
  interface_flows: |
    interface, hour,             flow_mw, limit_mw, reverse_limit_mw
    AB,        2024-11-01 00:00, 100,     500,      300
    BC,        2024-11-01 00:00, -70,     200,      60
  interface_prices: |
    interface, area, hour,             price,  congestion
    AB,        A,    2024-11-01 00:00, 32,     20
    AB,        B,    2024-11-01 00:00, 40.001, -20
    BC,        B,    2024-11-01 00:00, 50,     20.01
    BC,        C,    2024-11-01 00:00, -6,     -20.01
  interface_area_hours: |
    area, hour,             net_export_mw, gas_price
    A,    2024-11-01 00:00, 900,           4
    B,    2024-11-01 00:00, -400,          5
    C,    2024-11-01 00:00, 30,            2

examples:
  - name: Heat rates, regimes and interchange
    about: $32/MWh over $4/MMBtu is 8,000 Btu/kWh, which is not above the threshold; nor is $20 of congestion.
    expect_all:
      interface_heat_rate: |
        interface, area, hour,             value
        AB,        A,    2024-11-01 00:00, 8000
        AB,        B,    2024-11-01 00:00, 8000.2
        BC,        B,    2024-11-01 00:00, 10000
        BC,        C,    2024-11-01 00:00, -3000
      interface_regime: |
        interface, area, hour,             value
        AB,        A,    2024-11-01 00:00, normal
        AB,        B,    2024-11-01 00:00, high
        BC,        B,    2024-11-01 00:00, congested
        BC,        C,    2024-11-01 00:00, congested
      interface_neighbouring_export: |
        interface, area, hour,             value
        AB,        A,    2024-11-01 00:00, 0
        AB,        B,    2024-11-01 00:00, -70
        BC,        B,    2024-11-01 00:00, -100
        BC,        C,    2024-11-01 00:00, 0
      interface_room: |
        interface, area, hour,             value
        AB,        A,    2024-11-01 00:00, 400
        AB,        B,    2024-11-01 00:00, 400
        BC,        B,    2024-11-01 00:00, 270
        BC,        C,    2024-11-01 00:00, -10
      interface_step: |
        value
        25
    expect:
      interface_total_export: |
        interface, area, hour,             value
        AB,        B,    2024-11-01 00:00, -400

  - name: Price slopes follow the regime
    about: At A, (4 + 1) Btu/kWh per MW x $4/MMBtu = $0.02/MWh per MW. At B, (9 + 3) x $5 = $0.06.
    inputs:
      interface_responses: |
        interface, area, regime,    own, neighbouring, total
        AB,        A,    normal,    4,   2,            1
        AB,        B,    normal,    1,   1,            1
        AB,        B,    high,      9,   5,            3
        BC,        B,    congested, 20,  6,            4
        BC,        C,    congested, 7,   -1,           3
    expect:
      interface_own_slope: |
        interface, area, hour,             value
        AB,        A,    2024-11-01 00:00, 0.02
        AB,        B,    2024-11-01 00:00, 0.06
        BC,        B,    2024-11-01 00:00, 0.12
      interface_neighbouring_slope: |
        interface, area, hour,             value
        AB,        B,    2024-11-01 00:00, 0.04
        BC,        C,    2024-11-01 00:00, 0.004

  - name: Benefits by hour and month
    about: >-
      25 MW x ($8 + $6) / 2 = $175, and 25 x ($6 + $4) / 2 = $125. In reverse, -25 x (-$9 - $3) / 2 = $150.
      December was not searched, so it has no row.
    inputs:
      interface_searches: |
        hour,             ended
        2024-11-01 00:00, no gain
        2024-11-30 23:00, limit
        2025-01-01 00:00, no gain
      interface_exchanges: |
        interface, hour,             step, mw,  spread_before, spread_after
        AB,        2024-11-01 00:00, 1,    25,  8,             6
        AB,        2024-11-01 00:00, 2,    25,  6,             4
        BC,        2024-11-30 23:00, 1,    -25, -9,            -3
    expect:
      interface_monthly_benefit: |
        interface, month,   value
        AB,        2024-11, 300
        BC,        2024-11, 150
    expect_all:
      interface_monthly_total: |
        month,   value
        2024-11, 450
        2025-01, 0
      interface_hours_searched: |
        month,   value
        2024-11, 2
        2025-01, 1

  - name: An hour that lacks an interface
    inputs:
      interface_flows: |
        interface, hour,             flow_mw, limit_mw, reverse_limit_mw
        AB,        2024-11-01 00:00, 100,     500,      300
    error: interface_hour_is_whole

  - name: An exchange in an hour that was not searched
    inputs:
      interface_searches: |
        hour,             ended
        2024-11-01 00:00, no gain
      interface_exchanges: |
        interface, hour,             step, mw, spread_before, spread_after
        AB,        2024-11-01 01:00, 1,    25, 8,             6
    error: interface_exchange_was_searched
