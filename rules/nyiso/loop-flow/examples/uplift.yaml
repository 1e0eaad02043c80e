# Made-up data. PJM less Ontario, in $/MWh, with congestion in the tariff's sign:
#          day-ahead congestion, losses    real-time congestion, losses
#   00:00  7, 3                            11, 5
#   01:00  2, 1.5                          4, 2
inputs:
  transactions: |
    transaction, hour,             entity, source, enters_from, leaves_to, sink,  mw
    T1,          2008-06-02 00:00, A,      NYISO,  ,            IESO,      PJM,   300
    T2,          2008-06-02 00:00, A,      MISO,   IESO,        ,          NYISO, 100
    T3,          2008-06-02 00:00, B,      PJM,    PJM,         IESO,      MISO,  50
    T1,          2008-06-02 01:00, A,      NYISO,  ,            IESO,      PJM,   40
  loop_flow_adjustments: |
    hour,             adjustment
    2008-06-02 00:00, 100
    2008-06-02 01:00, 60
  day_ahead_prices: |
    location, hour,             lbmp,  losses, posted_congestion
    O H,      2008-06-02 00:00, 27,    -1,     2
    PJM,      2008-06-02 00:00, 37.03, 2,      -5
    O H,      2008-06-02 01:00, 25.5,  -0.5,   -1
    PJM,      2008-06-02 01:00, 29,    1,      -3
  real_time_prices: |
    location, hour,             lbmp,  losses, posted_congestion
    O H,      2008-06-02 00:00, 35,    -2,     3
    PJM,      2008-06-02 00:00, 50.98, 3,      -8
    O H,      2008-06-02 01:00, 20,    -1,     -1
    PJM,      2008-06-02 01:00, 26,    1,      -5

examples:
  - name: The four categories
    about: >-
      At 00:00, 250 MW flow and 100 were foreseen: 100 x 7, 100 x 3, 150 x 11 and 150 x 5.
      At 01:00, 40 MW flow and 60 were foreseen: 60 x 2, 60 x 1.5, -20 x 4 and -20 x 2.
    findings: {}
    expect_all:
      hourly_uplift: |
        hour,             category,             value
        2008-06-02 00:00, day-ahead congestion, 700
        2008-06-02 00:00, day-ahead losses,     300
        2008-06-02 00:00, real-time congestion, 1650
        2008-06-02 00:00, real-time losses,     750
        2008-06-02 01:00, day-ahead congestion, 120
        2008-06-02 01:00, day-ahead losses,     90
        2008-06-02 01:00, real-time congestion, -80
        2008-06-02 01:00, real-time losses,     -40
      total_uplift: |
        category,             value
        day-ahead congestion, 820
        day-ahead losses,     390
        real-time congestion, 1570
        real-time losses,     710
    expect:
      path_charge: |
        hour,             entity, path,   component,  value
        2008-06-02 00:00, A,      Path 1, congestion, 2200
        2008-06-02 00:00, A,      Path 1, losses,     1000
        2008-06-02 00:00, A,      Path 1, energy,     0
        2008-06-02 00:00, B,      Path 5, congestion, 550
        2008-06-02 00:00, B,      Path 5, losses,     250
        2008-06-02 00:00, B,      Path 5, energy,     0

  - name: A missing adjustment is not zero
    inputs:
      loop_flow_adjustments: |
        hour,             adjustment
        2008-06-02 00:00, 100
    error: [uplift_hour_is_complete, "2008-06-02 01:00"]

  - name: Each kind of gap is listed, when the user chooses
    about: Only 00:00 is priced. 02:00 has no row at all, but lies between hours that do.
    set: {exclude_incomplete_hours: true}
    inputs:
      loop_flow_adjustments: |
        hour,             adjustment
        2008-06-02 00:00, 100
        2008-06-02 01:00, 60
        2008-06-02 03:00, 0
        2008-06-02 04:00, 0
        2008-06-02 05:00, 0
        2008-06-02 06:00, 0
      day_ahead_prices: |
        location, hour,             lbmp, losses, posted_congestion
        O H,      2008-06-02 00:00, 27,   -1,     2
        PJM,      2008-06-02 00:00, 37,   2,      -5
        O H,      2008-06-02 01:00, 25,   0,      0
        PJM,      2008-06-02 03:00, 25,   0,      0
        O H,      2008-06-02 04:00, 25,   0,      0
        PJM,      2008-06-02 04:00, 25,   0,      0
        O H,      2008-06-02 05:00, 25,   0,      0
        PJM,      2008-06-02 05:00, 25,   0,      0
      real_time_prices: |
        location, hour,             lbmp, losses, posted_congestion
        O H,      2008-06-02 00:00, 35,   -2,     3
        PJM,      2008-06-02 00:00, 51,   3,      -8
        O H,      2008-06-02 05:00, 20,   0,      0
      uplift_exclusions: |
        hour,             reason
        2008-06-02 06:00, Records lost
    expect_all:
      uplift_excluded: |
        hour,             value
        2008-06-02 01:00, no day-ahead PJM price
        2008-06-02 02:00, no loop-flow adjustment
        2008-06-02 03:00, no day-ahead Ontario price
        2008-06-02 04:00, no real-time Ontario price
        2008-06-02 05:00, no real-time PJM price
        2008-06-02 06:00, Records lost
      total_uplift: |
        category,             value
        day-ahead congestion, 700
        day-ahead losses,     300
        real-time congestion, 1650
        real-time losses,     750

  - name: Hours left out by name are listed, with or without data
    inputs:
      transactions: |
        transaction, hour,             entity, source, enters_from, leaves_to, sink, mw
        T1,          2008-06-02 01:00, A,      NYISO,  ,            IESO,      PJM,  40
      loop_flow_adjustments: |
        hour,             adjustment
        2008-06-02 01:00, 60
      uplift_exclusions: |
        hour,             reason
        2008-06-02 01:00, Schedules in doubt
        2008-06-02 09:00, Records lost
    expect_all:
      uplift_excluded: |
        hour,             value
        2008-06-02 01:00, Schedules in doubt
        2008-06-02 09:00, Records lost
      hourly_uplift: |
        hour, category, value

  - name: An energy gap of 4 cents is more than rounding
    inputs:
      real_time_prices: |
        location, hour,             lbmp,  losses, posted_congestion
        O H,      2008-06-02 00:00, 35,    -2,     3
        PJM,      2008-06-02 00:00, 50.97, 3,      -8
        O H,      2008-06-02 01:00, 20,    -1,     -1
        PJM,      2008-06-02 01:00, 25.96, 1,      -5
    findings:
      uplift_energy_is_uniform: |
        hour
        2008-06-02 01:00

  - name: A single hour is studied
    about: The one adjustment is for an hour that has all four prices.
    inputs:
      transactions: &no-transactions |
        transaction, hour, entity, source, enters_from, leaves_to, sink, mw
      loop_flow_adjustments: |
        hour,             adjustment
        2008-06-02 00:00, 100
    expect_all:
      uplift_data: |
        hour,             value
        2008-06-02 00:00, complete

  - name: With no transaction or adjustment there is no hour to study
    inputs:
      transactions: *no-transactions
      loop_flow_adjustments: |
        hour, adjustment
    expect_all:
      hourly_uplift: |
        hour, category, value
