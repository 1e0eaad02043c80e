examples:
  - name: Half a cent is rounded up
    about: Made-up data. (10 kWh + 15 kWh) x $0.125 = $3.125, which rounds to $3.13.
    inputs:
      usage: |
        customer, day,        energy
        Mill,     2025-01-01, 10
        Mill,     2025-01-02, 15
    expect_all:
      bill: |
        customer, month,   value
        Mill,     2025-01, 3.13
