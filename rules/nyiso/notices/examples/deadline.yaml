examples:
  - name: Noon on the day before, by the clock
    about: Clocks went back on 2024-11-03, so its noon is 13 hours after its midnight.
    from: 2024-11-03
    to: 2024-11-04
    expect_all:
      notice_deadline: |
        day,        value
        2024-11-03, 2024-11-02 12:00 EDT
        2024-11-04, 2024-11-03 12:00 EST

  - name: An earlier cut-off
    from: 2024-07-01
    to: 2024-07-01
    set: {notice_cut_off: 10.5}
    expect_all:
      notice_deadline: |
        day,        value
        2024-07-01, 2024-06-30 10:30
