format: 1
title: Day-ahead prices
about: NYISO's calendar and posted prices, with congestion in the tariff's sign. Other rulebooks import it.
time_zone: America/New_York
seasons: {Summer: 5, Winter: 11}

inputs:
  day_ahead_prices:
    about: Day-ahead LBMPs for zones or generators (NYISO's damlbmp files), daily CSVs or monthly zips.
    reader: nyiso/day-ahead-prices
    key: [location, hour]
    covers:
      - (_, hour) in day_ahead_expected_hours
      - (location, hour) in day_ahead_price_holes
    sparse: A node may start or retire within the period, and a month may be left out whole. A price that a rule needs is never taken as zero.
    columns:
      location: {type: text, alias: ptid}
      hour: hour
      ptid: {type: text, optional: true}
      lbmp: {type: USD/MWh, symbol: LBMP}
      losses: USD/MWh
      posted_congestion: {type: USD/MWh, about: "As NYISO posts it, so that LBMP = energy + losses - this."}

versions:
  - id: posted
    status: accepted
    status_note: not a filing
    about: Describes the posted files. It is no filing, so it has no docket or dates and applies on any day.
    files: [prices.tariff, checks.tariff]
