format: 1
title: Critical Operating Days
about: Which days are declared critical, two days ahead, one day ahead or in real time, and whether the notice is timely.
imports: [nyiso/notices]

inputs:
  posted_forecast:
    about: The system load forecast that NYISO posts each morning, as `isolf` files.
    reader: nyiso/load-forecast
    key: [posted_on, hour]
    dated_by: hour
    columns:
      posted_on: {type: day, about: The day before the date in the file's name.}
      hour: hour
      load: {type: MW, min: 0, about: Without losses.}
  one_day_forecasts:
    about: The best available forecasts for the next operating day, which need not be the posted one.
    optional: true
    key: [day, forecast_at]
    dated_by: day
    columns:
      day: {type: day, about: The operating day.}
      forecast_at: {type: time, about: "When the forecast was made, before the operating day."}
      peak_with_losses: {type: MW, min: 0, about: "The load of the day's highest hour, including losses."}
  declarations:
    about: Conditions that the operator declared, and notices given in real time.
    optional: true
    key: [day, condition, declared_at]
    dated_by: day
    columns:
      day: {type: day, about: The operating day.}
      condition:
        type: text
        one_of: [reserves, transmission security, SCR/EDRP advisory, real time]
        about: >-
          `reserves` is an inability to meet load or reserve requirements, system-wide or in a location.
          `real time` is a notice on the day itself, for any cause.
      declared_at: time

outputs:
  - two_day_notice
  - one_day_notice
  - critical_days
  - notice_kind
  - timely_notice
  - two_day_peak
  - days_without_forecast
  - days_without_one_day_forecast

versions:
  - id: proposal
    status: proposed
    about: Fuel Assurance Initiative, Critical Operating Day Incentives, 2015-02-26, Appendix C.
    files: [two-day.tariff, one-day.tariff, notices.tariff]
