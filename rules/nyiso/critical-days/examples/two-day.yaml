# All data here is made up.
examples:
  - name: At and above each season's threshold
    about: The peaks are 30,001 and 30,000 MW in Summer, then 23,001 and 23,000 MW in Winter, which starts on November 1.
    inputs:
      posted_forecast: made-up-forecast.csv
    expect_all:
      two_day_peak: |
        day,        value
        2024-10-30, 30001
        2024-10-31, 30000
        2024-11-01, 23001
        2024-11-02, 23000
      two_day_notice: |
        day,        value
        2024-10-30, true
        2024-10-31, false
        2024-11-01, true
        2024-11-02, false
      critical_days: |
        day,        value
        2024-10-30, 2024-10-28 17:00
        2024-11-01, 2024-10-30 17:00
      days_without_forecast: |
        day, value

  - name: A missing forecast clears no day
    about: >-
      November 2 has only an older and a newer forecast. November 3 has 1 of its 25 hours.
      November 4 also has one hour, but that is enough to call it.
    inputs:
      posted_forecast: |
        posted_on,  hour,             load
        2024-10-30, 2024-11-02 17:00, 25000
        2024-11-01, 2024-11-02 17:00, 25000
        2024-11-01, 2024-11-03 17:00, 20000
        2024-11-02, 2024-11-04 17:00, 25000
    expect_all:
      two_day_notice: |
        day,        value
        2024-11-04, true
      days_without_forecast: |
        day,        value
        2024-11-02, 24
        2024-11-03, 24
        2024-11-04, 23

  - name: Declared conditions
    about: >-
      A declaration by 17:00 gives a two-day notice, with or without a forecast; one a minute later does not, and nor does
      an advisory. A day that the forecast also calls is noticed at the earlier time.
    inputs:
      posted_forecast: made-up-forecast.csv
      declarations: |
        day,        condition,             declared_at
        2024-10-30, reserves,              2024-10-28 09:00
        2024-10-31, transmission security, 2024-10-29 17:00
        2024-11-01, reserves,              2024-10-31 14:00
        2024-11-02, reserves,              2024-10-31 17:01
        2024-11-03, reserves,              2024-11-01 10:00
        2024-11-04, SCR/EDRP advisory,     2024-11-02 16:00
    expect_all:
      two_day_notice: |
        day,        value
        2024-10-30, true
        2024-10-31, true
        2024-11-01, true
        2024-11-02, false
        2024-11-03, true
      one_day_notice: |
        day,        value
        2024-10-30, false
        2024-10-31, false
        2024-11-01, false
        2024-11-02, true
        2024-11-03, false
        2024-11-04, true
      critical_days: |
        day,        value
        2024-10-30, 2024-10-28 09:00
        2024-10-31, 2024-10-29 17:00
        2024-11-01, 2024-10-30 17:00
        2024-11-02, 2024-10-31 17:01
        2024-11-03, 2024-11-01 10:00
        2024-11-04, 2024-11-02 16:00

  - name: One missing hour leaves a day open
    about: The forecast is low, but stops at 22:00, so it lacks 1 of 24 hours.
    inputs:
      posted_forecast: made-up-short-forecast.csv
    expect_all:
      two_day_notice: |
        day, value
      days_without_forecast: |
        day,        value
        2024-10-30, 1
