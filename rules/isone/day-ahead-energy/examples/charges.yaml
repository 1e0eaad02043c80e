# All figures here are made up.
examples:
  - name: A purchase and a sale
    about: >-
      Buying 10 MWh costs 300 + 20 + 5 = $325. Selling 2.5 MWh earns 75 - 2.50 + 0.03 = $72.53, as 0.025 rounds up.
    inputs:
      positions: |
        location, hour,             interchange, energy_price, congestion_price, loss_price
        1,        2024-07-15 17:00, -10,         30,           2,                0.50
        2,        2024-07-15 17:00, 2.5,         30,           -1,               0.01
    expect:
      daily_total: |
        day,        value
        2024-07-15, -252.47

  - name: A day without its report
    from: 2024-07-15
    to: 2024-07-16
    inputs:
      positions: |
        location, hour,             interchange, energy_price, congestion_price, loss_price
        1,        2024-07-15 17:00, -10,         30,           2,                0.50
    findings:
      day_has_a_report: |
        day
        2024-07-16
