title: Made-up shares of a cost
time_zone: America/New_York
inputs:
  loads:
    key: party
    columns: {party: text, mw: MW}
  fees:
    key: party
    columns: {party: text, amount: USD}
  credits:
    optional: true
    key: party
    columns: {party: text, amount: USD}
outputs: [charge, fee]
versions:
  - {id: first, status: accepted, files: [shares.tariff]}
  - {id: idea, status: proposed, files: [idea.tariff]}
