inputs:
  flowgates: |
    flowgate, monitor, ontario_proxy
    F, MISO, false
  flowgate_hours: |
    flowgate, hour, shadow_price, tlr
    F, 2024-11-04 00:00, 50, false
    F, 2024-11-04 01:00, 50, true
    F, 2024-11-04 02:00, 50, true
    F, 2024-11-04 03:00, 10, true
  flowgate_redispatch: |
    flowgate, area, hour, shadow_price
    F, NYISO, 2024-11-04 00:00, 80
    F, NYISO, 2024-11-04 01:00, 80
    F, PJM, 2024-11-04 01:00, 20
    F, NYISO, 2024-11-04 02:00, 30
    F, PJM, 2024-11-04 02:00, 10
    F, IESO, 2024-11-04 02:00, 50
  area_nodes: |
    node, area, generation, load
    G1, NYISO, 100, 0
    G2, NYISO, 300, 0
    G3, NYISO, 600, 0
    L1, NYISO, 0, 100
    L2, NYISO, 0, 300
    M1, MISO, 500, 500
  flowgate_shift_factors: |
    flowgate, node, factor
    F, G1, 0.30
    F, G2, 0.22
    F, G3, 0.05
    F, L1, 0.16
    F, L2, 0.08
  area_hours: |
    area, hour, generation, load
    NYISO, 2024-11-04 00:00, 1000, 1200
    NYISO, 2024-11-04 01:00, 900, 500
    NYISO, 2024-11-04 02:00, 1000, 1000
    NYISO, 2024-11-04 03:00, 1000, 1000
  area_routes: |
    route, source, via, then_via, sink
    NY-PJM, NYISO, , , PJM
    PJM-NY-ON, PJM, NYISO, , IESO
    NY-ON-MISO-PJM, NYISO, IESO, MISO, PJM
    MISO-PJM, MISO, , , PJM
    PJM-MISO, PJM, , , MISO
  flowgate_leg_factors: |
    flowgate, sender, receiver, factor
    F, NYISO, PJM, 0.10
    F, NYISO, IESO, -0.15
  area_schedules: |
    route, schedule, hour, mw
    NY-PJM, S1, 2024-11-04 00:00, 120
    NY-PJM, S2, 2024-11-04 00:00, 80
    NY-PJM, S1, 2024-11-04 01:00, 200
    NY-PJM, S1, 2024-11-04 02:00, 200
    PJM-NY-ON, S3, 2024-11-04 00:00, 40
    PJM-NY-ON, S3, 2024-11-04 01:00, 40
    PJM-NY-ON, S3, 2024-11-04 02:00, 40
    NY-ON-MISO-PJM, S4, 2024-11-04 00:00, 500
    MISO-PJM, S5, 2024-11-04 00:00, 500
    PJM-MISO, S6, 2024-11-04 00:00, 500

examples:
  - name: 40% forward and 60% reverse
    about: >-
      The shares are the study's; the nodes are made up. WLSF is (100 x 0.16 + 300 x 0.08) / 400 = 0.10. FGTL is
      (100 x 0.20 + 300 x 0.12) / 400 = 0.14. MISO monitors the flowgate, so its own node has no part.
    cite: Lake Erie loop flow compliance filing, 2011-02-28, Attachment IV, section C
    expect_all:
      gtl_wlsf: |
        flowgate, area, value
        F, NYISO, 0.10
      gtl_gldf: |
        flowgate, area, node, value
        F, NYISO, G1, 0.20
        F, NYISO, G2, 0.12
        F, NYISO, G3, -0.05
      gtl_ratio: |
        flowgate, area, direction, value
        F, NYISO, forward, 40
        F, NYISO, reverse, 60
      gtl_factor: |
        flowgate, area, direction, value
        F, NYISO, forward, 0.14
        F, NYISO, reverse, -0.05
      area_net_native_load: |
        area, hour, value
        NYISO, 2024-11-04 00:00, 1000
        NYISO, 2024-11-04 01:00, 500
        NYISO, 2024-11-04 02:00, 1000
        NYISO, 2024-11-04 03:00, 1000

  - name: A generator at the WLSF, and none in reverse
    about: >-
      Made up. WLSF is 0.10, so G2 is in neither direction. G1's half a MW is a quarter of the generation.
    inputs:
      area_nodes: |
        node, area, generation, load
        G1, NYISO, 0.5, 0
        G2, NYISO, 1.5, 0.5
      flowgate_shift_factors: |
        flowgate, node, factor
        F, G1, 0.30
        F, G2, 0.10
    expect_all:
      gtl_ratio: |
        flowgate, area, direction, value
        F, NYISO, forward, 25
        F, NYISO, reverse, 0
      gtl_factor: |
        flowgate, area, direction, value
        F, NYISO, forward, 0.20
        F, NYISO, reverse, 0

  - name: Legs add, and paths through the monitor are left out
    about: >-
      Made up. PJM to NYISO is the opposite of the 0.10 given, and -0.10 - 0.15 = -0.25.
    expect_all:
      flowgate_distribution_factor: |
        flowgate, route, value
        F, NY-PJM, 0.10
        F, PJM-NY-ON, -0.25
      area_legs: |
        route, sender, receiver, value
        NY-PJM, NYISO, PJM, true
        PJM-NY-ON, PJM, NYISO, true
        PJM-NY-ON, NYISO, IESO, true
        NY-ON-MISO-PJM, NYISO, IESO, true
        NY-ON-MISO-PJM, IESO, MISO, true
        NY-ON-MISO-PJM, MISO, PJM, true
        MISO-PJM, MISO, PJM, true
        PJM-MISO, PJM, MISO, true

  - name: MISO to NYISO by way of PJM
    about: >-
      The path is the study's; the factors are made up. 0.20 - 0.07 = 0.13, as a leg's own direction is used when
      both are given.
    cite: Lake Erie loop flow compliance filing, 2011-02-28, Attachment IV, section C
    inputs:
      flowgates: |
        flowgate, monitor, ontario_proxy
        F, IESO, false
      flowgate_shift_factors: |
        flowgate, node, factor
        F, G1, 0.30
        F, G2, 0.22
        F, G3, 0.05
        F, L1, 0.16
        F, L2, 0.08
        F, M1, 0
      area_hours: |
        area, hour, generation, load
        NYISO, 2024-11-04 00:00, 1000, 1200
        NYISO, 2024-11-04 01:00, 900, 500
        NYISO, 2024-11-04 02:00, 1000, 1000
        NYISO, 2024-11-04 03:00, 1000, 1000
        MISO, 2024-11-04 00:00, 0, 0
      flowgate_hours: |
        flowgate, hour, shadow_price, tlr
        F, 2024-11-04 00:00, 0, false
      flowgate_redispatch: |
        flowgate, area, hour, shadow_price
      area_routes: |
        route, source, via, then_via, sink
        MISO-PJM-NY, MISO, PJM, , NYISO
        MISO-PJM-ON-NY, MISO, PJM, IESO, NYISO
      area_schedules: |
        route, schedule, hour, mw
      flowgate_leg_factors: |
        flowgate, sender, receiver, factor
        F, MISO, PJM, 0.20
        F, PJM, NYISO, -0.07
        F, NYISO, PJM, 0.08
    expect_all:
      flowgate_distribution_factor: |
        flowgate, route, value
        F, MISO-PJM-NY, 0.13

  - name: $30,000 an hour
    about: >-
      150 MW of forward loop flow at $200/MWh. The schedule, 1,500 MW at a factor of 0.10, is made up.
    cite: Lake Erie loop flow compliance filing, 2011-02-28, Attachment IV, section D
    inputs:
      flowgate_hours: |
        flowgate, hour, shadow_price, tlr
        F, 2024-11-04 00:00, 200, false
      flowgate_redispatch: |
        flowgate, area, hour, shadow_price
      area_schedules: |
        route, schedule, hour, mw
        NY-PJM, S1, 2024-11-04 00:00, 1500
    expect:
      flowgate_route_flow: |
        flowgate, hour, route, value
        F, 2024-11-04 00:00, NY-PJM, 150
      flowgate_hourly_value: |
        flowgate, hour, cause, direction, pricing, value
        F, 2024-11-04 00:00, schedules, forward, under-priced, 30000

  - name: With and without a TLR
    about: >-
      Made up. Generation puts 56 and -30 MW on the flowgate (half that in hour 1), and the two paths 20 and -10 MW.
      Hour 0 has no TLR, so all is under-priced by $50. In hour 1 NYISO and NY-PJM are $30 over, and PJM-NY-ON is
      $30 under. In hour 2 NYISO and NY-PJM are $20 under, and PJM-NY-ON bears the monitor's price. In hour 3 nobody
      redispatches, so generation is $10 under.
    expect:
      flowgate_hourly_value: |
        flowgate, hour, cause, direction, pricing, value
        F, 2024-11-04 00:00, generation, forward, under-priced, 2800
        F, 2024-11-04 00:00, generation, reverse, under-priced, -1500
        F, 2024-11-04 00:00, generation, forward, over-priced, 0
        F, 2024-11-04 00:00, generation, reverse, over-priced, 0
        F, 2024-11-04 00:00, schedules, forward, under-priced, 1000
        F, 2024-11-04 00:00, schedules, reverse, under-priced, -500
        F, 2024-11-04 00:00, schedules, forward, over-priced, 0
        F, 2024-11-04 00:00, schedules, reverse, over-priced, 0
        F, 2024-11-04 01:00, generation, forward, under-priced, 0
        F, 2024-11-04 01:00, generation, reverse, under-priced, 0
        F, 2024-11-04 01:00, generation, forward, over-priced, 840
        F, 2024-11-04 01:00, generation, reverse, over-priced, -450
        F, 2024-11-04 01:00, schedules, forward, under-priced, 0
        F, 2024-11-04 01:00, schedules, reverse, under-priced, -300
        F, 2024-11-04 01:00, schedules, forward, over-priced, 600
        F, 2024-11-04 01:00, schedules, reverse, over-priced, 0
        F, 2024-11-04 02:00, generation, forward, under-priced, 1120
        F, 2024-11-04 02:00, generation, reverse, under-priced, -600
        F, 2024-11-04 02:00, generation, forward, over-priced, 0
        F, 2024-11-04 02:00, generation, reverse, over-priced, 0
        F, 2024-11-04 02:00, schedules, forward, under-priced, 400
        F, 2024-11-04 02:00, schedules, reverse, under-priced, 0
        F, 2024-11-04 02:00, schedules, forward, over-priced, 0
        F, 2024-11-04 02:00, schedules, reverse, over-priced, 0
        F, 2024-11-04 03:00, generation, forward, under-priced, 560
        F, 2024-11-04 03:00, generation, reverse, under-priced, -300
        F, 2024-11-04 03:00, generation, forward, over-priced, 0
        F, 2024-11-04 03:00, generation, reverse, over-priced, 0
    expect_all:
      flowgate_value: |
        flowgate, cause, direction, pricing, value
        F, generation, forward, under-priced, 4480
        F, generation, reverse, under-priced, -2400
        F, generation, forward, over-priced, 840
        F, generation, reverse, over-priced, -450
        F, schedules, forward, under-priced, 1400
        F, schedules, reverse, under-priced, -800
        F, schedules, forward, over-priced, 600
        F, schedules, reverse, over-priced, 0
      flowgate_total_value: |
        direction, pricing, value
        forward, under-priced, 5880
        reverse, under-priced, -3200
        forward, over-priced, 1440
        reverse, over-priced, -450

  - name: Ontario's proxy, beside another monitor
    about: >-
      Made up. NYISO's generation puts 20 MW on P. The proxy is $12 - $4 = $8 in hour 0 and -$3 in hour 2, which
      gives $160 - $60 under-priced. In hour 3 it is 0 and NYISO bears $0.50: $10 over-priced. F, at $1 for an hour,
      adds $56 and -$30.
    inputs:
      flowgates: |
        flowgate, monitor, ontario_proxy
        F, MISO, false
        P, IESO, true
      flowgate_hours: |
        flowgate, hour, shadow_price, tlr
        F, 2024-11-04 00:00, 1, false
        P, 2024-11-04 00:00, , false
        P, 2024-11-04 02:00, , true
        P, 2024-11-04 03:00, , true
      flowgate_redispatch: |
        flowgate, area, hour, shadow_price
        P, NYISO, 2024-11-04 03:00, 0.50
      area_ontario_prices: |
        hour, west_congestion, niagara_congestion
        2024-11-04 00:00, 12, 4
        2024-11-04 02:00, 2, 5
        2024-11-04 03:00, 5, 5
      area_nodes: |
        node, area, generation, load
        G1, NYISO, 100, 0
        G2, NYISO, 300, 0
        G3, NYISO, 600, 0
        L1, NYISO, 0, 100
        L2, NYISO, 0, 300
      flowgate_shift_factors: |
        flowgate, node, factor
        F, G1, 0.30
        F, G2, 0.22
        F, G3, 0.05
        F, L1, 0.16
        F, L2, 0.08
        P, G1, 0.2
        P, G2, 0
        P, G3, 0
        P, L1, 0
        P, L2, 0
      area_routes: |
        route, source, via, then_via, sink
      area_schedules: |
        route, schedule, hour, mw
    expect_all:
      area_ontario_proxy_price: |
        hour, value
        2024-11-04 00:00, 8
        2024-11-04 02:00, -3
        2024-11-04 03:00, 0
      flowgate_monitor_value: |
        monitor, direction, pricing, value
        IESO, forward, under-priced, 100
        IESO, reverse, under-priced, 0
        IESO, forward, over-priced, 10
        IESO, reverse, over-priced, 0
        MISO, forward, under-priced, 56
        MISO, reverse, under-priced, -30
        MISO, forward, over-priced, 0
        MISO, reverse, over-priced, 0
      flowgate_total_value: |
        direction, pricing, value
        forward, under-priced, 156
        reverse, under-priced, -30
        forward, over-priced, 10
        reverse, over-priced, 0

  - name: A path that ends where it starts
    about: >-
      Made up.
    inputs:
      area_routes: |
        route, source, via, then_via, sink
        R, PJM, NYISO, , PJM
      area_schedules: |
        route, schedule, hour, mw
    error: area_route_is_a_chain

  - name: A path through its own sink
    about: >-
      Made up.
    inputs:
      area_routes: |
        route, source, via, then_via, sink
        R, PJM, NYISO, , NYISO
      area_schedules: |
        route, schedule, hour, mw
    error: area_route_is_a_chain

  - name: A second wheel with no first
    about: >-
      Made up.
    inputs:
      area_routes: |
        route, source, via, then_via, sink
        R, PJM, , NYISO, IESO
      area_schedules: |
        route, schedule, hour, mw
    error: area_route_is_a_chain

  - name: A path through one area twice
    about: >-
      Made up.
    inputs:
      area_routes: |
        route, source, via, then_via, sink
        R, PJM, NYISO, NYISO, IESO
      area_schedules: |
        route, schedule, hour, mw
    error: area_route_is_a_chain

  - name: A blank shadow price
    about: >-
      Made up.
    inputs:
      flowgate_hours: |
        flowgate, hour, shadow_price, tlr
        F, 2024-11-04 00:00, , false
      flowgate_redispatch: |
        flowgate, area, hour, shadow_price
    error: flowgate_has_one_price

  - name: The proxy outside Ontario
    about: >-
      Made up.
    inputs:
      flowgates: |
        flowgate, monitor, ontario_proxy
        F, MISO, false
        P, PJM, true
    error: flowgate_proxy_is_in_ontario

  - name: The proxy twice
    about: >-
      Made up.
    inputs:
      flowgates: |
        flowgate, monitor, ontario_proxy
        F, MISO, false
        P, IESO, true
        Q, IESO, true
    error: flowgate_proxy_is_used_once

  - name: Redispatch by the monitor
    about: >-
      Made up.
    inputs:
      flowgate_redispatch: |
        flowgate, area, hour, shadow_price
        F, MISO, 2024-11-04 01:00, 5
    error: flowgate_redispatch_is_for_a_listed_hour

  - name: Redispatch in an hour not listed
    about: >-
      Made up.
    inputs:
      flowgate_redispatch: |
        flowgate, area, hour, shadow_price
        F, PJM, 2024-11-04 09:00, 5
    error: flowgate_redispatch_is_for_a_listed_hour

  - name: An area with no load
    about: >-
      Made up.
    inputs:
      area_nodes: |
        node, area, generation, load
        G1, NYISO, 100, 0
        G2, NYISO, 300, 0
        G3, NYISO, 600, 0
        L1, NYISO, 0, 100
        L2, NYISO, 0, 300
        M1, MISO, 500, 500
        P1, PJM, 10, 0
    error: area_has_generation_and_load

  - name: An area with no generation
    about: >-
      Made up.
    inputs:
      area_nodes: |
        node, area, generation, load
        G1, NYISO, 100, 0
        G2, NYISO, 300, 0
        G3, NYISO, 600, 0
        L1, NYISO, 0, 100
        L2, NYISO, 0, 300
        M1, MISO, 500, 500
        P1, PJM, 0, 10
    error: area_has_generation_and_load

  - name: An area with no nodes
    about: >-
      Made up.
    inputs:
      area_hours: |
        area, hour, generation, load
        NYISO, 2024-11-04 00:00, 1000, 1200
        NYISO, 2024-11-04 01:00, 900, 500
        NYISO, 2024-11-04 02:00, 1000, 1000
        NYISO, 2024-11-04 03:00, 1000, 1000
        PJM, 2024-11-04 00:00, 10, 10
    error: area_is_in_the_planning_case
