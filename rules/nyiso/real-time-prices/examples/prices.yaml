# All prices here are made up. Most examples allow long intervals, so that an hour needs few rows.
examples:
  - name: Intervals count by their length, and midnight ends the day's last hour
    about: >-
      15 and 45 minutes. LBMP is 60/4 + 20 x 3/4 = 30, losses are 5/4 + 1 x 3/4 = 2,
      and posted congestion is -10/4 + 2 x 3/4 = -1.
    set: {longest_dispatch_interval: 45}
    inputs:
      real_time_intervals: |
        location, hour,             interval_end,     lbmp, losses, posted_congestion
        A,        2024-07-01 23:00, 2024-07-01 23:15, 60,   5,      -10
        A,        2024-07-01 23:00, 2024-07-02 00:00, 20,   1,      2
    expect_all:
      real_time_lbmp: |
        location, hour,             value
        A,        2024-07-01 23:00, 30
      real_time_losses: |
        location, hour,             value
        A,        2024-07-01 23:00, 2
      real_time_congestion: |
        location, hour,             value
        A,        2024-07-01 23:00, 1
    findings: {}

  - name: An hour covered in part has no price, unless the hourly file gives one
    about: A's first six minutes count; its next step is a second too long, and so is taken for lost rows.
    inputs:
      real_time_intervals: |
        location, hour,             interval_end,        lbmp, losses, posted_congestion
        A,        2024-07-01 10:00, 2024-07-01 10:06:00, 60,   0,      0
        A,        2024-07-01 10:00, 2024-07-01 10:12:01, 60,   0,      0
        A,        2024-07-01 10:00, 2024-07-01 11:00:00, 60,   0,      0
        B,        2024-07-01 10:00, 2024-07-01 10:05:00, 60,   0,      0
      real_time_prices: |
        location, hour,             lbmp, losses, posted_congestion
        B,        2024-07-01 10:00, 41,   3,      -8
    expect_all:
      dispatch_coverage: |
        location, hour,             value
        A,        2024-07-01 10:00, 360
        B,        2024-07-01 10:00, 300
      real_time_lbmp: |
        location, hour,             value
        B,        2024-07-01 10:00, 41
      real_time_losses: |
        location, hour,             value
        B,        2024-07-01 10:00, 3
      real_time_congestion: |
        location, hour,             value
        B,        2024-07-01 10:00, 8
    findings:
      intervals_cover_the_hour: |
        location, hour
        A,        2024-07-01 10:00

  - name: The hourly file stands, and is compared to half a cent
    about: A is half a cent off in all three. B, C and D are 0.6 cents off in one each.
    set: {longest_dispatch_interval: 60}
    inputs:
      real_time_intervals: |
        location, hour,             interval_end,     lbmp,   losses, posted_congestion
        A,        2024-07-01 10:00, 2024-07-01 11:00, 30.005, 2.005,  -1.005
        B,        2024-07-01 10:00, 2024-07-01 11:00, 29.994, 2,      -1
        C,        2024-07-01 10:00, 2024-07-01 11:00, 30,     1.994,  -1
        D,        2024-07-01 10:00, 2024-07-01 11:00, 30,     2,      -1.006
      real_time_prices: |
        location, hour,             lbmp, losses, posted_congestion
        A,        2024-07-01 10:00, 30,   2,      -1
        B,        2024-07-01 10:00, 30,   2,      -1
        C,        2024-07-01 10:00, 30,   2,      -1
        D,        2024-07-01 10:00, 30,   2,      -1
    expect:
      real_time_lbmp: |
        location, hour,             value
        B,        2024-07-01 10:00, 30
      time_weighting_gap: |
        location, hour,             value
        A,        2024-07-01 10:00, 0.005
        B,        2024-07-01 10:00, -0.006
      time_weighting_agrees: |
        location, hour,             value
        A,        2024-07-01 10:00, true
        B,        2024-07-01 10:00, false
        C,        2024-07-01 10:00, false
        D,        2024-07-01 10:00, false

  - name: A stamp on the hour does not belong to the hour that it starts
    inputs:
      real_time_intervals: |
        location, hour,             interval_end,     lbmp, losses, posted_congestion
        A,        2024-07-01 10:00, 2024-07-01 10:00, 60,   0,      0
    error: interval_ends_in_its_hour

  - name: Nor does a stamp after the hour's end
    inputs:
      real_time_intervals: |
        location, hour,             interval_end,        lbmp, losses, posted_congestion
        A,        2024-07-01 10:00, 2024-07-01 11:00:01, 60,   0,      0
    error: interval_ends_in_its_hour

  - name: Implied energy agrees across locations, and the hour fits its intervals
    about: >-
      A implies 30 throughout. On the first day B implies 36 - 2 - 3.94 = 30.06 hourly and 30.03 in its interval, which
      both pass, though they are 3 cents apart. On the second its congestion has the wrong sign in both.
    set: {longest_dispatch_interval: 60}
    inputs:
      real_time_prices: |
        location, hour,             lbmp, losses, posted_congestion
        A,        2024-07-01 10:00, 29,   -1,     0
        B,        2024-07-01 10:00, 36,   2,      -3.94
        A,        2024-07-02 10:00, 29,   -1,     0
        B,        2024-07-02 10:00, 36,   2,      4
      real_time_intervals: |
        location, hour,             interval_end,     lbmp, losses, posted_congestion
        A,        2024-07-01 10:00, 2024-07-01 11:00, 29,   -1,     0
        B,        2024-07-01 10:00, 2024-07-01 11:00, 36,   2,      -3.97
        A,        2024-07-02 10:00, 2024-07-02 11:00, 29,   -1,     0
        B,        2024-07-02 10:00, 2024-07-02 11:00, 36,   2,      4
    expect_all:
      real_time_energy_spread: |
        hour,             value
        2024-07-01 10:00, 0.06
        2024-07-02 10:00, 8
      interval_energy_spread: |
        hour,             ending,           value
        2024-07-01 10:00, 2024-07-01 11:00, 0.03
        2024-07-02 10:00, 2024-07-02 11:00, 8
    findings:
      real_time_energy_agrees: |
        day
        2024-07-02
      interval_energy_agrees: |
        day
        2024-07-02
      hourly_prices_fit_intervals: |
        day
        2024-07-01
