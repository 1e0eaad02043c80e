# Made-up data.
inputs:
  plants: |
    plant, zone, capacity
    Ash,   A,    100
  output: |
    plant, day,        energy
    Ash,   2024-11-01, 10
examples:
  - name: Half the charge at a fee of 4
    set: {fee: 4}
    expect:
      charge: |
        plant, day,        value
        Ash,   2024-11-01, 20
    misprints:
      - {rule: charge, at: {plant: Ash, day: 2024-11-01}, printed: 40, correct: 20, why: The charge is halved.}
