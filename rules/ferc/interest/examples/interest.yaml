# The prime rates are made up, to give the monthly rates of ISO-NE's example: 7.75% and then 8.17% a year.
inputs:
  prime_rates: |
    month,   rate
    2023-03, 7.75
    2023-04, 7.75
    2023-05, 7.75
    2023-06, 8.00
    2023-07, 8.25
    2023-08, 8.25
  billed_amounts: |
    run, output, line, party, month,   amount
    old, bill,   2,    A,     2023-07, 50000
    new, bill,   2,    A,     2023-07, 150000
  due_dates: |
    month,   due
    2023-07, 2023-08-15
  payment: |
    paid_on
    2023-11-30

examples:
  - name: Rates by quarter
    about: (8 + 8.25 + 8.25) / 3 = 8.1667%. September has 7.75% x 30 / 365 = .00637, and October 8.17% x 31 / 365 = .00694.
    from: 2023-09-01
    to: 2023-10-31
    expect_all:
      refund_rate: |
        month,   value
        2023-09, 7.75
        2023-10, 8.17
      monthly_rate: |
        month,   value
        2023-09, 0.0064
        2023-10, 0.0069

  - name: ISO-NE's worked example
    about: It counts 15 days of August "from August 15", which are the 17th to the 31st. The year is made up.
    cite: ISO-NE's worked example of interest on a refund
    set: {interest_starts_after: 2 days}
    expect_all:
      accrued: |
        party, bill,   month,   value
        A,     202307, 2023-08, 319.35
        A,     202307, 2023-09, 640.00
        A,     202307, 2023-10, 696.62
        A,     202307, 2023-11, 676.43
      amount_due: |
        party, month,   value
        A,     2023-07, 102332.40
    expect:
      interest_base: |
        party, bill,   month,   value
        A,     202307, 2023-11, 100959.35

  - name: A surcharge, by twelfths, without the day of payment
    about: >-
      7.75% / 12 = .0065 and 8.17% / 12 = .0068. 650 x 16 / 31 = 335.48, and 650. Then 100,985.48 x .0068 = 686.70,
      and 29 / 30 of it is 663.81.
    set: {positive_is: charged, monthly_basis: twelfths, payment_day_counts: false}
    expect_all:
      interest: |
        party, month,   value
        A,     2023-07, -2335.99

  - name: Paid before the bill was due
    inputs:
      payment: |
        paid_on
        2023-08-10
    expect_all:
      amount_due: |
        party, month,   value
        A,     2023-07, 100000
    findings:
      paid_after_due: |
        month
        2023-07

  - name: Paid in a quarter that has no rate yet
    inputs:
      payment: |
        paid_on
        2024-01-02
    error: 2024-01
