title: Shares by the reciprocals of made-up distances
time_zone: America/New_York
inputs:
  sites: {key: site, columns: {site: text, distance: number}}
outputs: [share]
versions:
  - {id: one, status: accepted, files: [rules.tariff]}
