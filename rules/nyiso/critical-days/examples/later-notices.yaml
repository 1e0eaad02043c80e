# All data here is made up.
inputs:
  posted_forecast: |
    posted_on, hour, load

examples:
  - name: At and above each season's one-day threshold
    about: Summer starts on May 1. The first forecast above the threshold gives the notice, and a lower one leaves it standing.
    to: 2024-05-03
    inputs:
      one_day_forecasts: |
        day,        forecast_at,      peak_with_losses
        2024-04-29, 2024-04-28 10:00, 24200
        2024-04-30, 2024-04-29 10:00, 24201
        2024-05-01, 2024-04-30 10:00, 31200
        2024-05-02, 2024-05-01 08:00, 31000
        2024-05-02, 2024-05-01 09:00, 31201
        2024-05-02, 2024-05-01 10:00, 32000
        2024-05-02, 2024-05-01 11:00, 31000
    expect_all:
      one_day_notice: |
        day,        value
        2024-04-29, false
        2024-04-30, true
        2024-05-01, false
        2024-05-02, true
      critical_days: |
        day,        value
        2024-04-30, 2024-04-29 10:00
        2024-05-02, 2024-05-01 09:00
      days_without_one_day_forecast: |
        day,        value
        2024-05-03, true

  - name: Kinds of notice, and which are timely
    about: Only a notice before noon on the day before is timely. From midnight a notice is real-time.
    inputs:
      declarations: |
        day,        condition,             declared_at
        2024-07-01, reserves,              2024-06-29 12:00
        2024-07-02, SCR/EDRP advisory,     2024-07-01 11:59
        2024-07-03, transmission security, 2024-07-02 12:00
        2024-07-04, real time,             2024-07-04 00:00
        2024-07-05, reserves,              2024-07-05 23:59
    expect_all:
      notice_kind: |
        day,        value
        2024-07-01, two-day
        2024-07-02, one-day
        2024-07-03, one-day
        2024-07-04, real-time
        2024-07-05, real-time
      timely_notice: |
        day,        value
        2024-07-01, true
        2024-07-02, true
        2024-07-03, false
        2024-07-04, false
        2024-07-05, false

  - name: A declaration after the day
    inputs:
      declarations: |
        day,        condition, declared_at
        2024-07-01, reserves,  2024-07-02 00:00
    error: declared_before_the_day_ends

  - name: A real-time notice before the day
    inputs:
      declarations: |
        day,        condition, declared_at
        2024-07-01, real time, 2024-06-30 23:59
    error: real_time_is_on_the_day

  - name: A one-day forecast on the day itself
    inputs:
      one_day_forecasts: |
        day,        forecast_at,      peak_with_losses
        2024-07-01, 2024-07-01 00:00, 32000
    error: forecast_is_ahead
