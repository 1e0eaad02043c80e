format: 1
title: ERCOT Congestion Revenue Rights
about: >-
  What Point-to-Point Obligations and Options earn or owe in the Day-Ahead Market, and the CRR Balancing Account.
  Paths that sink at a hub or load zone need only prices and crrs. No result was compared with an official payment.
time_zone: America/Chicago
imports: [nerc/calendar]

inputs:
  prices:
    about: Day-Ahead Settlement Point Prices, such as ERCOT's yearly workbook of hubs and load zones as posted.
    key: [point, hour]
    covers: point in prices.point, hour in hours
    columns:
      point: text
      hour: hour
      price: {type: USD/MWh, symbol: DASPP}
    layouts:
      ERCOT day-ahead hub and load zone prices:
        dates: month-first
        columns:
          point: Settlement Point
          hour: {date: Delivery Date, hour_ending: Hour Ending, repeated: Repeated Hour Flag}
          price: Settlement Point Price
  crrs:
    about: One row for each CRR that is held, net of any part that was sold.
    key: [crr]
    sparse: Only the CRRs to be settled are listed.
    columns:
      crr: text
      owner: text
      kind: {type: text, one_of: [obligation, option]}
      source: {type: text, references: prices.point}
      sink: {type: text, references: prices.point}
      block: {type: text, one_of: [5x16, 2x16, 7x8, 7x24], about: The time-of-use block. 7x24 is all three.}
      mw: {type: MW, min: 0}
      start: {type: day, about: First day of the term.}
      end: {type: day, min: start, about: Last day of the term.}
  other_hubs_and_zones:
    about: Hubs and load zones that ERCOT's 2024 workbook does not have.
    optional: true
    key: [point]
    sparse: Only those that a CRR names are needed.
    columns: {point: text}
  resources:
    about: Every Generation Resource and Energy Storage Resource at each Resource Node of a path that sinks at one.
    optional: true
    key: [resource]
    sparse: Resources at other nodes are not needed.
    columns:
      resource: text
      point: text
      category: resource_categories
      rmr_low: {type: USD/MWh, optional: true, about: "For an RMR Resource, its contract price at its Low Sustained Limit."}
      rmr_high: {type: USD/MWh, optional: true, about: "For an RMR Resource, its contract price at its High Sustained Limit."}
  fuel_prices:
    about: The Fuel Index Price of each day, for the hedge value at gas and diesel Resources.
    optional: true
    key: [day]
    covers: day in days
    columns:
      day: day
      fuel_price: {type: USD/MMBtu, symbol: FIP}
  constraints:
    about: Every constraint that binds in the Day-Ahead Market. One that is not oversold has a deration factor of 0.
    optional: true
    key: [constraint, hour]
    covers: [day in days, "(constraint, hour) in shifted_constraints"]
    sparse: An hour in which no constraint binds has no row.
    columns:
      constraint: text
      hour: hour
      shadow_price: {type: USD/MWh, min: 0, symbol: DASP}
      deration_factor: {type: ratio, min: 0, max: 1, symbol: DRF}
  shift_factors:
    about: Day-Ahead shift factors on each of those constraints, at both ends of each path that sinks at a Resource Node.
    optional: true
    key: [point, constraint, hour]
    sparse: Other points are not needed. A row that is needed and absent stops the run.
    columns:
      point: text
      constraint: text
      hour: hour
      shift_factor: {type: ratio, symbol: DAWASF}
  market_hours:
    about: The whole market's totals for each hour. They have ERCOT's sign, so a payment by ERCOT is negative.
    key: [hour]
    covers: hour in hours
    columns:
      hour: hour
      energy_sales: {type: USD, symbol: DAESAMTTOT}
      energy_purchases: {type: USD, symbol: DAEPAMTTOT}
      obligation_bids: {type: USD, symbol: DARTOBLAMTTOT}
      linked_obligation_bids: {type: USD, min: 0, symbol: DARTOBLLOAMTTOT}
      unlisted_credits: {type: USD, max: 0, about: Payments for all CRRs that are in neither crrs nor crrs_with_refund.}
      unlisted_charges: {type: USD, min: 0, about: Charges for those CRRs.}
  crrs_with_refund:
    about: An owner's amounts for Obligations and Options with Refund, from its statement and with ERCOT's sign.
    optional: true
    key: [owner, hour]
    sparse: An owner has no row for an hour in which it holds none.
    columns:
      owner: text
      hour: hour
      credits: {type: USD, max: 0, about: DAOBLRCROTOT plus DAOPTRAMTOTOT.}
      charges: {type: USD, min: 0, symbol: DAOBLRCHOTOT}
  market_months:
    about: The whole market's figures for each month.
    key: [month]
    dated_by: none
    covers: month in months
    columns:
      month: month
      option_award_charges: {type: USD, min: 0, symbol: CRRFEETOT}
      fund: {type: USD, min: 0, optional: true, about: "The fund as the month opens. After the first month, a blank carries it forward."}
      stated_credits: {type: USD, min: 0, optional: true, about: "CRRBACRTOT as ERCOT states it, to check the hours against."}
      stated_shortfalls: {type: USD, min: 0, optional: true, about: "CRRSAMTTOT as ERCOT states it, likewise."}
  load_shares:
    about: The Monthly Load Ratio Share of each Qualified Scheduling Entity (QSE) to be settled.
    key: [qse, month]
    dated_by: none
    covers: [month in months, "qse in load_shares.qse, month in months"]
    columns:
      qse: text
      month: month
      share: {type: ratio, min: 0, max: 1, symbol: MLRS}

outputs:
  owner_payment: {role: billed, title: What each owner is paid or owes for its CRRs in a month, party: owner}
  shortfall_payment: {role: billed, title: What each owner is charged for shortfalls in a month, party: owner}
  refund_payment: {role: billed, title: What each short-paid owner is refunded in a month, party: owner}
  surplus_payment: {role: billed, title: What each QSE is paid from the surplus above the fund's cap, party: qse}
  crr_payment: {role: supporting, title: What each CRR earns or owes in a month}
  closing_fund: {role: supporting, title: The CRR Balancing Account Fund at the end of each month}
  odd_hub_average: {role: diagnostic, warn: true, title: Hours in which HB_HUBAVG is not the mean of the four hubs}
  days_before_the_text:
    role: diagnostic
    warn: true
    title: Months with days before 2025-12-05, whose own edition of the Protocols may differ from the one encoded

blind_spots:
  crrs:
    drop crr: Nothing else in the data says which CRRs exist.
    misspell crr: A CRR's name is only a label, and its owner is paid the same.
    misspell owner: Nothing else in the data says who owns a CRR.
  market_hours:
    negate obligation_bids: It is a net of charges and payments, which can have either sign.
  crrs_with_refund:
    drop the table, drop a day, drop owner: Nothing else in the data says who holds CRRs with Refund, or when.
  load_shares:
    drop qse, misspell qse: A user may list only its own QSEs, so the shares need not add up to one.

versions:
  - id: protocols-2025-12-05
    status: accepted
    status_note: only the edition of 2025-12-05
    about: >-
      Nodal Protocols 7.9.1.1 to 7.9.1.3 and 7.9.3 in the edition of 2025-12-05, without the boxed passages that await
      system implementation. Earlier editions were not read, so it applies on any day, with a warning before that one.
    files:
      - paths.tariff
      - resource-prices.tariff
      - obligations.tariff
      - options.tariff
      - shortfalls.tariff
      - fund.tariff
      - payments.tariff
      - checks.tariff
      - invariants.tariff
