format: 1
title: Real-time prices
about: Hourly real-time LBMPs, from NYISO's hourly files or else by time-weighting its dispatch intervals. Either input is enough.
imports: [nyiso/prices]

inputs:
  real_time_prices:
    about: Hourly real-time LBMPs for zones or generators (NYISO's rtlbmp files), daily CSVs or monthly zips.
    optional: true
    reader: nyiso/real-time-prices
    key: [location, hour]
    covers:
      - hour in real_time_hours_lacking
      - (location, hour) in real_time_price_holes
    sparse: Either real-time table may give an hour. A node may start or retire, and a month may be left out whole.
    columns:
      location: {type: text, alias: ptid}
      hour: hour
      ptid: {type: text, optional: true}
      lbmp: USD/MWh
      losses: USD/MWh
      posted_congestion: {type: USD/MWh, about: "As NYISO posts it, so that LBMP = energy + losses - this."}
  real_time_intervals:
    about: Real-time LBMPs of each dispatch interval (NYISO's realtime files), daily CSVs or monthly zips.
    optional: true
    reader: nyiso/real-time-intervals
    key: [location, hour, interval_end]
    dated_by: hour
    covers:
      - hour in real_time_hours_lacking where not given(real_time_prices)
      - (location, hour) in real_time_price_holes where not given(real_time_prices)
    sparse: Either real-time table may give an hour. A node may start or retire, and a month may be left out whole.
    columns:
      location: {type: text, alias: ptid}
      hour: {type: hour, about: "The hour that holds the interval: 23:00 for one that ends at midnight."}
      interval_end: {type: time, about: NYISO's time stamp.}
      ptid: {type: text, optional: true}
      lbmp: USD/MWh
      losses: USD/MWh
      posted_congestion: {type: USD/MWh, about: "As NYISO posts it, so that LBMP = energy + losses - this."}

outputs:
  real_time_lbmp: {role: supporting, title: Real-time LBMP of each location and hour}
  real_time_losses: {role: supporting, title: Losses component of the real-time LBMP}
  real_time_congestion: {role: supporting, title: Congestion component of the real-time LBMP}
  time_weighting_gap: {role: diagnostic, title: Time-weighted LBMP less NYISO's hourly one}
  time_weighting_agrees: {role: diagnostic, title: Whether the intervals give NYISO's hourly prices}

blind_spots:
  real_time_prices:
    misspell location: Nothing says which locations exist. The right name then has no price, and a rule that needs one fails.
  real_time_intervals:
    drop the table, drop a day, drop location, misspell location: >-
      Nothing says at which hour a location's prices should start or end. Hours lost at either end have no price, not a
      price of zero, and a rule that needs one fails.

versions:
  - id: posted
    status: accepted
    status_note: not a filing
    about: Describes the posted files. It is no filing, so it has no docket or dates and applies on any day.
    files: [time-weighting.tariff, prices.tariff, comparison.tariff, checks.tariff]
