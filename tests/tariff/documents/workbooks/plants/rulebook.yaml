title: Made-up plants, which use the whole language
time_zone: America/New_York
inputs:
  plants:
    key: [plant]
    columns: {plant: text, zone: zones, size: kW, price: USD/MWh, cap: {type: USD/MWh, optional: true}}
outputs: [refund, tier_fee]
versions:
  - {id: first, status: proposed, files: [rules.tariff]}
