examples:
  - name: The day-ahead constraints of 2003-07-01
    cite: "Congestion Rents, Cost, Etc. (data of 2003-07-01), Day Ahead Market: Constraining Facility"
    about: All the printed rows. The source prints no totals, so each is a count of its rows; it prints no costs.
    inputs:
      day_ahead_constraints: day-ahead-constraints-2003-07-01.csv
    expect_all:
      day_ahead_hours_bound: |
        facility,                    contingency,                      value
        DUNWODIE 345 SHORE_RD 345 1, SPRNBRK_345_EGRDNCTY345CY49___,   19
        E13THSTA 345 FARRAGUT 345 1, BASE CASE,                        2
        E179THST 138 HELLGT_E 138 1, BASE CASE,                        17
        FRESHKLS 138 WILLWBRK 138 1, BASE CASE,                        9
        HUDS_AVE 138 JAMAICA_ 138 2, BASE CASE,                        24
        NIAGARA_ 345 ROCHESTR 345 1, KINTIGH_345_ROCHESTR345_SR-1__,   2
        PJ - NY,                     BASE CASE,                        4
        RAINEY__ 138 VERNON__ 138 1, "TWR: 22, 21,A2253",              16
        RAINEY__ 345 DUNWODIE 345 2, DUNWODIE345_RAINEY__ 345_72_____, 5
        VALLYSTR 138 EGRDNCTY 138 1, "BUS: E F BARRET 292, 459, BA",   7
        W49TH_ST 345 SPRNBRK_ 345 2, "SCB: SPBK (RS-4): M52, 99941",   6
        (none),                      ACTIVE DNI,                       4

  - name: The real-time constraints of 2003-07-01
    cite: "Congestion Rents, Cost, Etc. (data of 2003-07-01), Real Time Market: Constraining Facility"
    about: >-
      All the printed rows; the source prints no totals. The seven dispatches last 5, 1, 5, 5, 2, 5 and 5 minutes.
      AST EAST costs (2.87 x 2 + 32.67 x 5 + 2.27 x 5) / 60 = 180.44 / 60, and the others likewise.
    inputs:
      real_time_constraints: real-time-constraints-2003-07-01.csv
    expect_all:
      real_time_hours_listed: |
        facility,                 contingency, value
        VERNON/GREENWOOD,         N,           5/60
        ASTORIA WEST/QUEENSBRIDG, N,           28/60
        CONED CABLE INTERFACE,    N,           23/60
        DUN-SHORE RD Y50,         N,           23/60
        DUNWO-SHORR345 Y50 @,     C,           23/60
        AST EAST/CORONA/JAMAICA,  N,           17/60
      real_time_hours_bound: |
        facility,                 contingency, value
        VERNON/GREENWOOD,         N,           0
        ASTORIA WEST/QUEENSBRIDG, N,           28/60
        CONED CABLE INTERFACE,    N,           0
        DUN-SHORE RD Y50,         N,           0
        DUNWO-SHORR345 Y50 @,     C,           23/60
        AST EAST/CORONA/JAMAICA,  N,           12/60
      real_time_constraint_cost: |
        facility,                 contingency, value
        VERNON/GREENWOOD,         N,           0
        ASTORIA WEST/QUEENSBRIDG, N,           70096/6000
        CONED CABLE INTERFACE,    N,           0
        DUN-SHORE RD Y50,         N,           0
        DUNWO-SHORR345 Y50 @,     C,           41426/6000
        AST EAST/CORONA/JAMAICA,  N,           18044/6000

  - name: Day-ahead costs
    about: Made up. Both 01:00 hours count, a cost of 0 does not bind, and a constraint with no cost has no total.
    to: 2024-11-03
    inputs:
      day_ahead_constraints: |
        facility, contingency, hour,                 cost
        Line 1,   Base Case,   2024-11-03 01:00 EDT, 10.25
        Line 1,   Base Case,   2024-11-03 01:00 EST, -4
        Line 1,   Base Case,   2024-11-03 02:00,     0
        Line 1,   Base Case,   2024-11-04 00:00,     99
        Line 1,   Loss of 2,   2024-11-03 02:00,     7
        Line 2,   Base Case,   2024-11-03 02:00,
    expect_all:
      day_ahead_hours_bound: |
        facility, contingency, value
        Line 1,   Base Case,   2
        Line 1,   Loss of 2,   1
        Line 2,   Base Case,   1
      day_ahead_constraint_cost: |
        facility, contingency, value
        Line 1,   Base Case,   6.25
        Line 1,   Loss of 2,   7

  - name: A cost for only some hours is an error
    inputs:
      day_ahead_constraints: |
        facility, contingency, hour,             cost
        Line 1,   Base Case,   2024-11-04 01:00, 10
        Line 1,   Base Case,   2024-11-04 02:00,
    error: [cost, "2024-11-04 02:00"]

  - name: Where a real-time interval ends
    about: >-
      Made up. The first ends at another constraint's stamp in the next hour, the second after five minutes and the
      third at midnight. Line 1 costs (-60 x 3 + 30 x 2) / 60.
    inputs:
      real_time_constraints: |
        facility, contingency, time,                 cost
        Line 1,   Base Case,   2024-11-03 01:58 EDT, -60
        Line 2,   Base Case,   2024-11-03 01:01 EST, 12
        Line 1,   Base Case,   2024-11-03 23:58,     30
    expect_all:
      dispatch_length: |
        time,                 value
        2024-11-03 01:58 EDT, 3
        2024-11-03 01:01 EST, 5
        2024-11-03 23:58,     2
      real_time_hours_bound: |
        facility, contingency, value
        Line 1,   Base Case,   5/60
        Line 2,   Base Case,   5/60
      real_time_constraint_cost: |
        facility, contingency, value
        Line 1,   Base Case,   -2
        Line 2,   Base Case,   1

  - name: A dispatch may be taken to last an hour
    set: {longest_dispatch: 60}
    inputs:
      real_time_constraints: |
        facility, contingency, time,             cost
        Line 1,   Base Case,   2024-11-04 08:30, 12
    expect_all:
      real_time_constraint_cost: |
        facility, contingency, value
        Line 1,   Base Case,   12

  - name: A dispatch cannot be taken to last longer
    set: {longest_dispatch: 61}
    inputs:
      real_time_constraints: real-time-constraints-2003-07-01.csv
    error: longest_dispatch_is_within_an_hour

  - name: A dispatch must last some time
    set: {longest_dispatch: 0}
    inputs:
      real_time_constraints: real-time-constraints-2003-07-01.csv
    error: longest_dispatch_is_within_an_hour
