format: 1
title: Congestion rents and costs
about: >-
  The four measures of congestion, LMPs from shadow prices and shift factors,
  and each hour's net congestion rents after TCC payments.
imports: [nyiso/tcc]

inputs:
  energy_schedules:
    about: Day-ahead purchases and sales of energy at the LBMP. Leave out bilateral transactions.
    key: [schedule, hour]
    columns:
      schedule: text
      hour: hour
      location: {type: text, references: day_ahead_prices.location, about: By name or PTID.}
      withdrawal_mwh: {type: MWh, min: 0, about: Bought by load or for export.}
      injection_mwh: {type: MWh, min: 0, about: Sold by a generator or from an import.}
  bilateral_schedules:
    about: Day-ahead bilateral transactions, which pay for transmission alone.
    optional: true
    key: [transaction, hour]
    columns:
      transaction: text
      hour: hour
      poi: {type: text, references: day_ahead_prices.location, about: "Point of injection, by name or PTID."}
      pow: {type: text, references: day_ahead_prices.location, about: "Point of withdrawal, by name or PTID."}
      mwh: {type: MWh, min: 0}
  owner_adjustments:
    about: Transmission owners' charges and payments, both written as positive amounts.
    optional: true
    key: [owner, hour]
    columns:
      owner: text
      hour: hour
      shortfall_charge: {type: USD, min: 0, about: Paid by the owner.}
      surplus_payment: {type: USD, min: 0, about: Paid to the owner.}
  reference_prices:
    about: The LMP at the reference bus, in each hour to be priced from shadow prices.
    key: [hour]
    columns:
      hour: hour
      reference_lmp: USD/MWh
  binding_limits:
    about: The constraints that bind in each hour. An hour with no rows is uncongested.
    key: [constraint, hour]
    columns:
      constraint: text
      hour: hour
      limit_price: {type: USD/MWh, min: 0, about: "The shadow price, as a positive saving from one more MW of limit."}
      limit_mw: {type: MW, about: "The limit, in the direction in which it binds."}
  generator_shift_factors:
    about: One row for every location on every binding constraint; the reference bus has 0.
    key: [constraint, location, hour]
    columns:
      constraint: text
      location: text
      hour: hour
      shift_factor:
        type: ratio
        about: Flow added in the binding direction by 1 MW injected here and withdrawn at the reference bus.
  marginal_offers:
    about: The two generators that are redispatched to hold a constraint at its limit.
    key: [constraint, hour]
    columns:
      constraint: text
      hour: hour
      raised_location: {type: text, references: generator_shift_factors.location}
      raised_offer: {type: USD/MWh, min: lowered_offer}
      lowered_location: {type: text, references: generator_shift_factors.location}
      lowered_offer: USD/MWh
  zonal_load:
    about: Each zone's actual load in every hour (NYISO's palIntegrated files), daily CSVs or monthly zips.
    reader: nyiso/integrated-load
    key: [zone, hour]
    columns:
      zone: {type: text, references: day_ahead_prices.location, about: By name or PTID.}
      hour: hour
      load_mwh: {type: MWh, min: 0}
  day_ahead_constraints:
    about: The constraints that limit the day-ahead market (NYISO's DAMLimitingConstraints files).
    reader: nyiso/day-ahead-constraints
    key: [facility, contingency, hour]
    columns:
      facility: text
      contingency: text
      hour: hour
      cost: {type: USD/MWh, optional: true, about: "The constraint cost, in NYISO's sign. The layout of 2003 has none."}
  real_time_constraints:
    about: The constraints that limit each real-time dispatch (NYISO's LimitingConstraints files).
    reader: nyiso/real-time-constraints
    key: [facility, contingency, time]
    columns:
      facility: text
      contingency: {type: text, about: "In the layout of 2003, the constraint type: N or C."}
      time: time
      cost: {type: USD/MWh, about: "The constraint cost, in NYISO's sign."}

outputs:
  - congested
  - congestion_rental
  - congestion_rent
  - congestion_cost
  - congestion_paid_to_generators
  - market_congestion_rent
  - market_congestion_cost
  - market_congestion_paid_to_generators
  - energy_rents
  - bilateral_rents
  - tcc_payments
  - rents_after_tccs
  - net_congestion_rents
  - lmp
  - redispatch_shadow_price
  - rent_from_lmps
  - rent_from_shadow_prices
  - hourly_zonal_rent
  - monthly_zonal_rent
  - zonal_rent
  - monthly_total_zonal_rent
  - total_zonal_rent
  - day_ahead_hours_bound
  - day_ahead_constraint_cost
  - real_time_hours_listed
  - real_time_hours_bound
  - real_time_constraint_cost

versions:
  - id: definitions
    status: accepted
    about: >-
      Follows the definitions in NYISO's presentation "Congestion Rents, Cost, Etc." (data of 2003-07-01) and in OATT
      Attachment N, section 20.2, not the filed equations. No docket or effective date is recorded, so it applies on any day.
    files:
      - measures.tariff
      - rents.tariff
      - zones.tariff
      - constraints.tariff
      - shadow-prices.tariff
