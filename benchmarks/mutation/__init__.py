"""How many small changes to the shipped formulas `tariff test` catches: see docs/mutation.md."""
