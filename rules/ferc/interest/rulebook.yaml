format: 1
title: Refunds and surcharges, with interest at FERC's rates
about: >-
  FERC's refund interest rates from the prime rate, and what each party is refunded or surcharged when its bills are
  settled again. `tariff refund` fills the other tables from two runs. An amount due to a party is positive.
time_zone: any

inputs:
  prime_rates:
    about: The Federal Reserve's monthly bank prime loan rate, series MPRIME.
    key: [month]
    covers: month in first_prime_month to last_prime_month
    columns:
      month: {type: month, headers: [date, observation_date]}
      rate: {type: "%", min: 1, max: 30, headers: [value, MPRIME], about: "In percent, such as 7.5."}
  billed_amounts:
    about: The rows of the billed outputs of the old run and the new.
    key: [party, month, run, output, line]
    dated_by: none
    sparse: A party may be billed in only one run. Each run's rows are counted in compared_runs.
    columns:
      run: {type: text, one_of: [old, new]}
      output: text
      line: {type: number, min: 1, about: The row's line in the output's file.}
      row: {type: text, optional: true, about: What names the row in its result file.}
      party: text
      month: {type: month, about: The month that is billed.}
      amount: USD
      divided_by: {type: number, optional: true, min: 1, about: For an amount that has no finite decimal.}
  payment:
    about: The one day on which refunds and surcharges are paid.
    key: [paid_on]
    dated_by: none
    sparse: There is one row.
    columns:
      paid_on: day
  due_dates:
    about: The day on which each month's bill was due.
    optional: true
    key: [month]
    dated_by: none
    covers: (_, month) in principal
    columns:
      month: month
      due: {type: day, headers: [due_date, due_on]}
  compared_runs:
    about: The runs that the billed amounts come from.
    optional: true
    key: [run]
    covers: run in ["old", "new"]
    columns:
      run: {type: text, one_of: [old, new]}
      rulebook: text
      digest: text
      billed_rows: {type: number, min: 0}
      findings: {type: number, min: 0}
      accepted_gaps: {type: number, min: 0}
      proposal: boolean
      known_on: {type: day, optional: true, about: The day as of which the run knew the filings.}
      last_filed: {type: day, optional: true, about: When the latest of the versions that it applied was filed.}
      versions: {type: number, optional: true, min: 0, about: How many versions it applied.}

outputs:
  amount_due: {role: billed, title: "Principal and interest that each party is refunded, or owes if negative", party: party}
  principal: {role: supporting, title: The change in each month's bill, party: party}
  interest: {role: supporting, title: Interest on that change up to the day of payment, party: party}
  old_bill: {role: supporting, title: Each month's bill in the old run, party: party}
  new_bill: {role: supporting, title: Each month's bill in the new run, party: party}
  accrued: {role: supporting, title: The interest that each bill earns in each month, party: party}
  interest_base: {role: supporting, title: The amount that bears that interest, party: party}
  interest_days: {role: supporting, title: The days that earn it}
  applied_annual_rate: {role: supporting, title: The annual rate in each month of interest}
  applied_monthly_rate: {role: supporting, title: The monthly rate in each month of interest}
  paid_on: {role: supporting, title: The day of payment}
  refund_rate: {role: supporting, title: FERC's annual rate}
  monthly_rate: {role: supporting, title: FERC's rate for the month}
  due_day: {role: supporting, title: When each month's bill was due}
  run_digest: {role: diagnostic, title: The digests of the two runs}
  assumed_due_day: {role: diagnostic, warn: true, title: No due dates were given and one is assumed for the bills of}
  no_rate: {role: diagnostic, warn: true, title: The prime rates start too late to give a rate for}
  proposed_run: {role: diagnostic, warn: true, title: This is an estimate because proposed rules settled a run}
  run_with_accepted_gaps: {role: diagnostic, warn: true, title: Gaps were accepted in the data of a run}
  other_rulebook: {role: diagnostic, warn: true, title: The runs were settled under different rulebooks}
  billed_in_one_run: {role: diagnostic, warn: true, title: Only one run has a bill for}
  swapped_run:
    role: diagnostic
    warn: true
    title: The runs may be swapped, which would reverse every sign. The run that knows fewer filings was given as

blind_spots:
  billed_amounts:
    misspell party: A name is only a label. `tariff refund` copies it from the runs.
    negate amount: A bill can have either sign. The parameter positive_is says which way it runs.
  due_dates:
    drop the table: The due dates are then assumed, and the run warns of it.

versions:
  - id: published-method
    status: accepted
    status_note: not compared with the regulation
    about: >-
      Follows FERC's published rates and an ISO-NE worked example. The text of 18 CFR 35.19a was not compared, and no
      effective date is recorded here, so it applies on any day.
    files: [rates.tariff, principal.tariff, interest.tariff, runs.tariff, invariants.tariff]
