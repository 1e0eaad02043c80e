format: 1
title: Made-up plants and zones
time_zone: America/New_York
seasons: {Summer: 5, Winter: 11}
units: [meter]
inputs:
  plants:
    about: One row for each made-up plant.
    key: [plant]
    columns:
      plant: {type: text, alias: number}
      number: {type: text, optional: true}
      owner: text
      zone: zones
      class: {type: text, one_of: [firm, spot]}
      capacity: {type: MW, min: 0, headers: [Nameplate]}
      meters: {type: meter, min: 1, max: 99}
      cap: {type: USD/MWh, optional: true}
versions:
  - {id: only, status: accepted, files: grid.tariff}
