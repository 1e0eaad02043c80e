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
    covers: day in days_due_a_forecast, posted_on in day - 2 days to day - 2 days, hour in hours(day)
    sparse: Whole months may be left out. Their days are listed in days_without_forecast, and the incentive will not pass them.
    columns:
      posted_on: {type: day, about: The day before the date in the file's name.}
      hour: hour
      load: {type: MW, min: 0, about: Without losses.}
  one_day_forecasts:
    about: The best available forecasts for the next operating day, which need not be the posted one.
    optional: true
    key: [day, forecast_at]
    dated_by: day
    covers: day in days_due_a_one_day_forecast
    sparse: A day that was already called needs none. Others without one are listed in days_without_one_day_forecast.
    columns:
      day: {type: day, about: The operating day.}
      forecast_at: {type: time, about: "When the forecast was made, before the operating day."}
      peak_with_losses: {type: MW, min: 0, about: "The load of the day's highest hour, including losses."}
  declarations:
    about: Conditions that the operator declared, and notices given in real time.
    optional: true
    key: [day, condition, declared_at]
    dated_by: day
    sparse: A condition with no row was not declared.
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
  critical_days: {role: supporting, title: "The Critical Operating Days, and when each was first noticed"}
  notice_kind: {role: supporting, title: How far ahead each critical day was noticed}
  timely_notice: {role: supporting, title: Whether the notice came in time for the incentive}
  two_day_notice: {role: supporting, title: Whether each day was called two days ahead}
  one_day_notice: {role: supporting, title: Whether each day was first called one day ahead}
  two_day_peak: {role: supporting, title: Peak load as forecast two days before}
  days_without_forecast: {role: diagnostic, title: Hours that the posted forecast lacks}
  days_without_one_day_forecast: {role: diagnostic, title: Days not tested against a one-day forecast}

blind_spots:
  posted_forecast:
    drop a day: >-
      A few days' files may start or end anywhere. The day is listed in days_without_forecast, which is a finding
      in the incentive.
  one_day_forecasts:
    drop the table, drop a day: Nothing else says on which days they start and end. The day is listed in days_without_one_day_forecast.
  declarations:
    drop the table, drop a day, drop condition: Nothing else in the data says what the operator declared.

versions:
  - id: proposal
    status: proposed
    about: Fuel Assurance Initiative, Critical Operating Day Incentives, 2015-02-26, Appendix C.
    files: [two-day.tariff, one-day.tariff, notices.tariff]
