title: Made-up daily fees
time_zone: America/New_York
inputs:
  plants:
    key: plant
    columns: {plant: text, owner: text}
    sparse: Only plants that pay the fee are listed.
  readings:
    key: [plant, day]
    dated_by: day
    columns: {plant: text, day: day, energy: MWh}
    covers: plant in plants, day in days
outputs:
  reading_count: {role: diagnostic, title: Readings of each plant}
  metered: supporting
  fee: {role: billed, title: What each owner <b>pays</b>, party: owner}
blind_spots:
  plants:
    misspell owner: Nothing else names the owners.
versions:
  - {id: first, status: accepted, files: fees.tariff}
