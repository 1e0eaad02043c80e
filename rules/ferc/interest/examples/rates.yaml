# All figures here are made up.
examples:
  - name: A leap year of 366 days
    about: 8.5% x 29 / 366 = .00673, where 365 days would give .00675. The run goes on to the quarter that the rates decide.
    set: {days_in_leap_year: 366 days}
    inputs:
      prime_rates: |
        month,   rate
        2023-09, 8.5
        2023-10, 8.5
        2023-11, 8.5
    expect_all:
      monthly_rate: |
        month,   value
        2024-01, 0.0072
        2024-02, 0.0067
        2024-03, 0.0072
