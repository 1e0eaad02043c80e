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
    columns:
      location: {type: text, alias: ptid}
      hour: {type: hour, about: "The hour that holds the interval: 23:00 for one that ends at midnight."}
      interval_end: {type: time, about: NYISO's time stamp.}
      ptid: {type: text, optional: true}
      lbmp: USD/MWh
      losses: USD/MWh
      posted_congestion: {type: USD/MWh, about: "As NYISO posts it, so that LBMP = energy + losses - this."}

outputs:
  - real_time_lbmp
  - real_time_losses
  - real_time_congestion
  - time_weighting_gap
  - time_weighting_agrees

versions:
  - id: posted
    status: accepted
    about: Describes the posted files. It is no filing, so it has no docket or dates and applies on any day.
    files: [time-weighting.tariff, prices.tariff, comparison.tariff]
