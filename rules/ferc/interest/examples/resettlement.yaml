# All figures here are made up.
inputs:
  prime_rates: |
    month,   rate
    2023-03, 7.3
    2023-04, 7.3
    2023-05, 7.3
  billed_amounts: |
    run, output, line, party, month,   amount, divided_by
    old, bill,   2,    A,     2023-06, 31000,
    new, bill,   2,    B,     2023-06, 92999,  3
    new, bill,   3,    B,     2023-06, 1,      3
  payment: |
    paid_on
    2023-07-30

examples:
  - name: The wrong party was paid, and no due date is given
    about: June's bill is taken as due on July 20. 31,000 x .0062 x 10 / 31 = 62.
    expect_all:
      amount_due: |
        party, month,   value
        A,     2023-06, -31062
        B,     2023-06, 31062
    expect:
      refunds: |
        value
        31062
      surcharges: |
        value
        31062

  - name: A run with findings
    inputs:
      compared_runs: |
        run, rulebook, digest, billed_rows, findings, accepted_gaps, proposal
        old, made-up,  aa,     1,           0,        1,             false
        new, made-up,  bb,     2,           2,        0,             true
    expect_all:
      proposed_run: |
        run, value
        new, true
      run_with_accepted_gaps: |
        run, value
        old, 1
    findings:
      run_has_no_findings: |
        run
        new
      party_is_in_both_runs: |
        party, month
        A,     2023-06
        B,     2023-06

  - name: The parties are meant to differ, and the new run knows the filings of an earlier day
    set: {parties_may_differ: true}
    inputs:
      compared_runs: |
        run, rulebook, digest, billed_rows, findings, accepted_gaps, proposal, known_on
        old, made-up,  aa,     1,           0,        0,             false,    2023-07-20
        new, made-up,  bb,     2,           0,        0,             false,    2023-07-01
    expect_all:
      billed_in_one_run: |
        party, month,   value
        A,     2023-06, -31000
        B,     2023-06, 31000
      swapped_run: |
        run, value
        new, true

  - name: Only the old run applied a dated filing
    set: {parties_may_differ: true}
    inputs:
      compared_runs: |
        run, rulebook, digest, billed_rows, findings, accepted_gaps, proposal, last_filed
        old, made-up,  aa,     1,           0,        0,             false,    2023-07-10
        new, made-up,  bb,     2,           0,        0,             false,
    expect_all:
      swapped_run: |
        run, value
        new, true

  - name: Only the new run is held to a day
    set: {parties_may_differ: true}
    inputs:
      compared_runs: |
        run, rulebook, digest, billed_rows, findings, accepted_gaps, proposal, known_on
        old, made-up,  aa,     1,           0,        0,             false,
        new, made-up,  bb,     2,           0,        0,             false,    2023-07-01
    expect_all:
      swapped_run: |
        run, value
        new, true

  - name: The new run applied fewer versions
    set: {parties_may_differ: true}
    inputs:
      compared_runs: |
        run, rulebook, digest, billed_rows, findings, accepted_gaps, proposal, versions
        old, made-up,  aa,     1,           0,        0,             false,    2
        new, made-up,  bb,     2,           0,        0,             false,    1
    expect_all:
      swapped_run: |
        run, value
        new, true
