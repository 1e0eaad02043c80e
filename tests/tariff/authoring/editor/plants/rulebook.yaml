title: Made-up plants
time_zone: America/New_York
imports: [nerc/calendar]
units: [meter]
inputs:
  plants:
    key: [plant]
    columns:
      plant: text
      zone: zones
      backup: {type: text, references: zones.zone, optional: true}
      capacity: {type: MW, symbol: K, about: The nameplate rating.}
  output:
    key: [plant, day]
    covers: plant in large, day in days
    columns: {plant: plants, day: day, energy: MWh}
outputs:
  charge: {role: billed, title: The charge for a day}
versions:
  - {id: first, status: accepted, files: [rules.tariff, zones.tariff]}
  - {id: rise, status: accepted, filed: 2024-10-01, effective_from: 2024-11-02, files: [rise.tariff]}
