format: 1
title: ISO-NE day-ahead energy charges, as inferred from a statement
about: >-
  The energy, congestion and loss charges of an SR_DALOCSUM report. The formulas are inferred from the report's
  headings and figures, and were not compared with ISO-NE's tariff. A payment to the customer is positive.
time_zone: America/New_York

inputs:
  positions:
    about: One customer's position and prices at each location, from one version of each day's report.
    key: [location, hour]
    sparse: The report lists a location only in some hours. Its last row counts the others, and the count is checked.
    columns:
      location: {type: text, about: The location's ID.}
      hour: hour
      interchange: {type: MWh, about: "Adjusted net interchange, which is negative for a purchase."}
      energy_price: USD/MWh
      congestion_price: USD/MWh
      loss_price: USD/MWh
    layouts:
      SR_DALOCSUM:
        about: The customer's own table. The one after it gives the same by subaccount.
        records: {headings: H, data: D, comments: C, trailer: T, count: "{} lines"}
        units_row: true
        without: Subaccount ID
        dates: month-first
        columns:
          location: Location ID
          hour: {date: {title: "Date: {date} *"}, hour_ending: Trading Interval}
          interchange: Day Ahead Adjusted Net Interchange (L=D+K)
          energy_price: Day Ahead Energy Component
          congestion_price: Day Ahead Congestion Component
          loss_price: Day Ahead Marginal Loss Component

outputs:
  daily_total: {role: billed, title: What the customer is paid or owes for a day}
  energy_charge: {role: supporting, title: Energy charge or credit}
  congestion_charge: {role: supporting, title: Congestion charge or credit}
  loss_charge: {role: supporting, title: Loss charge or credit}

blind_spots:
  positions:
    drop location, misspell location: Nothing else in the data says where the customer has a position.
    negate interchange, negate energy_price, negate congestion_price, negate loss_price: >-
      Each can have either sign. Only a comparison with the report's own amounts would show it.

versions:
  - id: inferred
    status: accepted
    status_note: inferred from a statement
    about: Inferred from a report for 2016-06-03. No docket or effective date is known, so it applies on any day.
    files: [charges.tariff]
