title: My tariff
about: A made-up energy charge, to be replaced with your own rules.
time_zone: America/New_York

inputs:
  usage:
    about: What each customer used on each day.
    key: [customer, day]
    covers: customer in usage.customer, day in days  # a missing row is then a finding
    columns:
      customer: text
      day: day
      energy: {type: kWh, min: 0}

outputs:
  - bill: {role: billed, title: What each customer pays, party: customer, positive: charged}

versions:
  - {id: first, status: proposed, files: [rules.tariff]}
