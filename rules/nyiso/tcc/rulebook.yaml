format: 1
title: Transmission Congestion Contract payments
about: What each TCC earns or owes on day-ahead prices, by hour, with monthly totals by contract and holder.
imports: [nyiso/prices]

inputs:
  tccs:
    about: One row for each contract, or an auction round's Summary of Awards as NYISO posts it.
    reader: nyiso/tcc-awards
    key: [tcc]
    sparse: Only the contracts to be settled are listed.
    columns:
      tcc: text
      holder: text
      poi: {type: text, references: day_ahead_prices.location, about: "Point of injection, by name or PTID."}
      pow: {type: text, references: day_ahead_prices.location, about: "Point of withdrawal, by name or PTID."}
      mw: {type: MW, min: 0}
      start: {type: day, about: First day of the term.}
      end: {type: day, min: start, about: Last day of the term.}

outputs:
  holder_payment: {role: billed, title: What each holder is paid or owes in a month, party: holder}
  tcc_payment: {role: supporting, title: What each contract earns or owes in a month}

blind_spots:
  tccs:
    drop tcc: Nothing else in the data says which contracts exist.
    misspell tcc: A contract's name is only a label, and its holder is paid the same.
    misspell holder: Nothing else in the data says who holds a contract.

versions:
  - id: attachment-n
    status: accepted
    status_note: not the filed equation
    about: >-
      Follows the definition in OATT Attachment N, section 20.2.3, not its filed equation.
      Its docket and effective date are not recorded here, so it applies on any day.
    files: [payments.tariff, invariants.tariff, checks.tariff]
