format: 1
title: NERC holidays, on-peak hours and business days
about: Functions of any day or time, for other rulebooks to import. They read the clocks of the importer's time zone.
time_zone: any

inputs:
  other_holidays:
    about: Days other than NERC holidays on which no business is done. They do not change which hours are on-peak.
    optional: true
    key: [holiday]
    dated_by: none
    columns: {holiday: day}

versions:
  - id: method
    status: accepted
    status_note: not a filing
    about: The method that NERC describes for its lists of 2010 to 2015.
    files: [holidays.tariff, on-peak.tariff, business-days.tariff]
