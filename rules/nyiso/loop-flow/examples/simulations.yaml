examples:
  - name: The eight simulations
    about: >-
      Each change is as printed. Divided by 2.5 hours, they round to the printed -$35.8K, -$66.0K, -$3.53M, -$33.4K,
      -$52.1K, -$2.5M, $0.75M and -$1.77M an hour. Simulation 1 of case 3 is labelled a saving and is a cost. The
      study ran circulations of 0, 200 and 550 MW, which it marks as approximate.
    cite: Lake Erie loop flow compliance filing, 2011-02-28, Attachment I, cases 1 to 3
    inputs:
      simulation_cases: |
        hour, circulation, circuitous, production_cost
        2008-05-26 13:00, -2096, 2100, -31820808.00
        2008-05-26 20:00, -1880, 2095, -34747715.00
        2008-05-26 21:00, -1719, 2274, -32996237.00
      simulation_runs: |
        hour, simulation, production_cost
        2008-05-26 13:00, 1, -31910338.00
        2008-05-26 13:00, 2, -31985866.00
        2008-05-26 13:00, 3, -40634784.00
        2008-05-26 20:00, 1, -34831127.00
        2008-05-26 20:00, 2, -34877960.00
        2008-05-26 20:00, 3, -41029198.00
        2008-05-26 21:00, 1, -31119584.00
        2008-05-26 21:00, 3, -37430771.00
    expect_all:
      simulation_cost_change: |
        hour, simulation, value
        2008-05-26 13:00, 1, -89530
        2008-05-26 13:00, 2, -165058
        2008-05-26 13:00, 3, -8813976
        2008-05-26 20:00, 1, -83412
        2008-05-26 20:00, 2, -130245
        2008-05-26 20:00, 3, -6281483
        2008-05-26 21:00, 1, 1876653
        2008-05-26 21:00, 3, -4434534
      simulation_hourly_change: |
        hour, simulation, value
        2008-05-26 13:00, 1, -35812
        2008-05-26 13:00, 2, -66023.2
        2008-05-26 13:00, 3, -3525590.4
        2008-05-26 20:00, 1, -33364.8
        2008-05-26 20:00, 2, -52098
        2008-05-26 20:00, 3, -2512593.2
        2008-05-26 21:00, 1, 750661.2
        2008-05-26 21:00, 3, -1773813.6
      simulation_saving: |
        hour, simulation, value
        2008-05-26 13:00, 1, 35812
        2008-05-26 13:00, 2, 66023.2
        2008-05-26 13:00, 3, 3525590.4
        2008-05-26 20:00, 1, 33364.8
        2008-05-26 20:00, 2, 52098
        2008-05-26 20:00, 3, 2512593.2
        2008-05-26 21:00, 1, -750661.2
        2008-05-26 21:00, 3, 1773813.6
      simulation_circulation: |
        hour, value
        2008-05-26 13:00, 4
        2008-05-26 20:00, 215
        2008-05-26 21:00, 555

  - name: A shorter window
    about: >-
      Made up. $10,000 less and $1,000 more, over half an hour.
    inputs:
      simulation_cases: |
        hour, circulation, circuitous, production_cost
        2024-11-04 00:00, -900, 1000, 500000
      simulation_runs: |
        hour, simulation, production_cost
        2024-11-04 00:00, Made-up A, 490000
        2024-11-04 00:00, Made-up B, 501000
    expect_all:
      simulation_saving: |
        hour, simulation, value
        2024-11-04 00:00, Made-up A, 20000
        2024-11-04 00:00, Made-up B, -2000
    set:
      simulation_window: 0.5 h

  - name: A window of no length
    about: >-
      Made up.
    inputs:
      simulation_cases: |
        hour, circulation, circuitous, production_cost
        2024-11-04 00:00, -900, 1000, 500000
      simulation_runs: |
        hour, simulation, production_cost
        2024-11-04 00:00, Made-up A, 490000
        2024-11-04 00:00, Made-up B, 501000
    set:
      simulation_window: 0 h
    error: simulation_window_is_positive
