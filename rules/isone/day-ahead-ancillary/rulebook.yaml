format: 1
title: ISO-NE day-ahead ancillary services, as inferred from a statement
about: >-
  The product credits and close-out charges in the first table of an SD_DAASDT report, for whole assets and before
  any ownership share. The formulas are inferred from the report's headings and figures, and were not compared with
  ISO-NE's tariff. A payment to the asset is positive.
time_zone: America/New_York

inputs:
  obligations:
    about: What each asset sold of each product, from one version of each day's report.
    key: [asset, product, hour]
    sparse: An hour with no award has no product. The report's last row counts the others, and the count is checked.
    columns:
      asset: {type: text, about: The asset's ID.}
      product: {type: text, one_of: [DA TMSR, DA TMNSR, DA TMOR, DA EIR]}
      hour: hour
      obligation: {type: MWh, min: 0}
      clearing_price: USD/MWh
      strike_price: USD/MWh
      hub_price: {type: USD/MWh, about: The hub's real-time price.}
    layouts:
      SD_DAASDT:
        records: {headings: H, data: D, comments: C, trailer: T, count: "{} lines"}
        units_row: true
        skip: {Product Type: (blank)}
        dates: month-first
        columns:
          asset: Asset ID
          product: Product Type
          hour: {date: {title: "Date: {date} *"}, hour_ending: Trading Interval}
          obligation: Product Obligation
          clearing_price: Product Clearing Price
          strike_price: Strike Price
          hub_price: Hub RT LMP

outputs:
  daily_total: {role: billed, title: What each asset is paid or owes for a day, party: asset}
  product_credit: {role: supporting, title: Product credit}
  close_out_charge: {role: supporting, title: Product close-out charge}

blind_spots:
  obligations:
    drop a day, drop asset, drop product, misspell asset: Nothing else in the data says what was awarded, or to whom.
    negate clearing_price, negate strike_price, negate hub_price: >-
      No limit on these prices is known here. Only a comparison with the report's own amounts would show it.

versions:
  - id: inferred
    status: accepted
    status_note: inferred from a statement
    about: Inferred from a report for 2024-11-15. No docket or effective date is known, so it applies on any day.
    files: [charges.tariff]
