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
    covers: hour in hours_needing_schedules
    sparse: A schedule has no row in an hour in which it neither buys nor sells.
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
    covers: day in days_needing_bilaterals
    sparse: A transaction has no row in an hour in which it is not scheduled.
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
    sparse: Only the hours in which an owner is charged or paid are listed.
    columns:
      owner: text
      hour: hour
      shortfall_charge: {type: USD, min: 0, about: Paid by the owner.}
      surplus_payment: {type: USD, min: 0, about: Paid to the owner.}
  reference_prices:
    about: The LMP at the reference bus, in each hour to be priced from shadow prices.
    key: [hour]
    sparse: Only the hours to be priced from shadow prices are listed, and no other has a result.
    columns:
      hour: hour
      reference_lmp: USD/MWh
  binding_limits:
    about: The constraints that bind in each hour. An hour with no rows is uncongested.
    key: [constraint, hour]
    covers:
      - hour in reference_prices where hour in day_ahead_priced_hours and congested[hour]
      - hour in reference_prices where not given(day_ahead_prices) and (_, _, hour) in generator_shift_factors
      - (constraint, hour) in marginal_offers where (_, hour) in binding_limits
    sparse: An hour in which no constraint binds has no row.
    columns:
      constraint: text
      hour: hour
      limit_price: {type: USD/MWh, min: 0, about: "The shadow price, as a positive saving from one more MW of limit."}
      limit_mw: {type: MW, about: "The limit, in the direction in which it binds."}
  generator_shift_factors:
    about: One row for every location on every binding constraint; the reference bus has 0.
    key: [constraint, location, hour]
    covers: (constraint, hour) in binding_limits, location in generator_shift_factors.location
    columns:
      constraint: text
      location: text
      hour: hour
      shift_factor:
        type: ratio
        symbol: GSF
        about: Flow added in the binding direction by 1 MW injected here and withdrawn at the reference bus.
  marginal_offers:
    about: The two generators that are redispatched to hold a constraint at its limit.
    key: [constraint, hour]
    sparse: Only the constraints whose shadow price is to be worked out from offers are listed.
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
    covers: zone in union(load_zones, priced_load_zones), hour in hours
    columns:
      zone: {type: text, references: day_ahead_prices.location, about: By name or PTID.}
      hour: hour
      load_mwh: {type: MWh, about: "NYISO has posted a few negative loads, which are used with a warning."}
  day_ahead_constraints:
    about: The constraints that limit the day-ahead market (NYISO's DAMLimitingConstraints files).
    reader: nyiso/day-ahead-constraints
    key: [facility, contingency, hour]
    covers: day in days
    sparse: An hour in which nothing is limiting has no row.
    columns:
      facility: text
      contingency: text
      hour: hour
      cost: {type: USD/MWh, optional: true, about: "The constraint cost, in NYISO's sign. The layout of 2003 has none."}
  real_time_constraints:
    about: The constraints that limit each real-time dispatch (NYISO's LimitingConstraints files).
    reader: nyiso/real-time-constraints
    key: [facility, contingency, time]
    covers: day in days
    sparse: A dispatch in which nothing is limiting has no row.
    columns:
      facility: text
      contingency: {type: text, about: "In the layout of 2003, the constraint type: N or C."}
      time: time
      cost: {type: USD/MWh, about: "The constraint cost, in NYISO's sign."}

outputs:
  net_congestion_rents: {role: billed, title: Rents left in each hour after TCC payments and owners' adjustments}
  energy_rents: {role: supporting, title: Rents collected on energy schedules}
  bilateral_rents: {role: supporting, title: Rents collected on bilateral transactions}
  tcc_payments: {role: supporting, title: Payments to all TCC holders}
  rents_after_tccs: {role: supporting, title: Rents left after TCC payments}
  congested: {role: supporting, title: Whether each hour was congested}
  congestion_rental: {role: supporting, title: Price at each location less the reference price and losses}
  congestion_rent: {role: supporting, title: Congestion rent on each location's load}
  congestion_cost: {role: supporting, title: Congestion cost of the flow into each location}
  congestion_paid_to_generators: {role: supporting, title: Congestion paid to each location's generators}
  market_congestion_rent: {role: supporting, title: Congestion rent of the whole market}
  market_congestion_cost: {role: supporting, title: Congestion cost of the whole market}
  market_congestion_paid_to_generators: {role: supporting, title: Congestion paid to all generators}
  lmp: {role: supporting, title: Prices worked out from shadow prices}
  redispatch_shadow_price: {role: supporting, title: Shadow prices worked out from marginal offers}
  rent_from_lmps: {role: diagnostic, title: Rent at the prices worked out from shadow prices}
  rent_from_shadow_prices: {role: diagnostic, title: Value of the binding limits at their shadow prices}
  hourly_zonal_rent: {role: supporting, title: Congestion rent of each zone by hour}
  monthly_zonal_rent: {role: supporting, title: Congestion rent of each zone by month}
  zonal_rent: {role: supporting, title: Congestion rent of each zone over the period}
  monthly_total_zonal_rent: {role: supporting, title: Congestion rent of all zones by month}
  total_zonal_rent: {role: supporting, title: Congestion rent of all zones over the period}
  day_ahead_hours_bound: {role: supporting, title: Hours for which each constraint bound day-ahead}
  day_ahead_constraint_cost: {role: supporting, title: Day-ahead worth of 1 MW of each limit}
  real_time_hours_listed: {role: supporting, title: Hours for which each constraint was listed in real time}
  real_time_hours_bound: {role: supporting, title: Hours for which each constraint bound in real time}
  real_time_constraint_cost: {role: supporting, title: Real-time worth of 1 MW of each limit}

blind_spots:
  owner_adjustments:
    drop a day, drop owner, drop the table: Nothing else in this rulebook says which owners were charged or paid.

versions:
  - id: definitions
    status: accepted
    status_note: not the filed equations
    about: >-
      Follows the definitions in NYISO's presentation "Congestion Rents, Cost, Etc." (data of 2003-07-01) and in OATT
      Attachment N, section 20.2, not the filed equations. No docket or effective date is recorded, so it applies on any day.
    files:
      - measures.tariff
      - rents.tariff
      - zones.tariff
      - constraints.tariff
      - shadow-prices.tariff
      - checks.tariff
