examples:
  - name: Days with no forecast are counted, unless they were declared critical anyway
    about: Made up. Three July days lack a forecast, and one of them was declared. August lacks none.
    from: 2015-07-01
    to: 2015-08-31
    inputs:
      days_without_forecast: |
        day
        2015-07-01
        2015-07-02
        2015-07-03
      critical_days: |
        day,        noticed_at
        2015-07-02, 2015-07-01 11:00
    expect_all:
      untested_days: |
        month,   value
        2015-07, 2
        2015-08, 0
