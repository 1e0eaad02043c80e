format: 1
title: Lake Erie loop flow
about: >-
  The methods of NYISO's studies of loop flow around Lake Erie. Each part runs alone, on its own inputs.
imports: [nyiso/real-time-prices]

inputs:
  transactions:
    about: External transactions whose contract path includes NYISO, one row for each hour scheduled.
    key: [transaction, hour]
    covers: day in days where any(hour not in uplift_exclusions for hour in hours(day))
    sparse: A transaction has rows only for the hours in which it is scheduled.
    columns:
      transaction: text
      hour: hour
      entity: {type: text, about: Who scheduled it.}
      source: {type: text, one_of: [NYISO, IESO, MISO, PJM, ISO-NE, HQ, other], about: The sending control area.}
      enters_from:
        type: text
        optional: true
        one_of: [NYISO, IESO, PJM, ISO-NE, HQ]
        about: The area just before NYISO on the contract path. Blank or NYISO if it starts there.
      leaves_to:
        type: text
        optional: true
        one_of: [NYISO, IESO, PJM, ISO-NE, HQ]
        about: The area just after NYISO on the contract path. Blank or NYISO if it ends there.
      sink: {type: text, one_of: [NYISO, IESO, MISO, PJM, ISO-NE, HQ, other], about: The receiving control area.}
      mw: {type: MW, min: 0, about: "The hour's real-time schedule, from source to sink."}
  loop_flow_adjustments:
    about: The loop flow added to the Day-Ahead Market's assumptions. Write 0 for an hour with no adjustment.
    key: [hour]
    covers: hour in hours where hour not in uplift_exclusions
    columns:
      hour: hour
      adjustment: {type: MW, symbol: Reduction_MW, about: Positive for more clockwise flow.}
  uplift_exclusions:
    about: Hours to leave out of the charges not borne, such as those whose transactions are unknown.
    optional: true
    key: [hour]
    sparse: Only the hours to leave out are listed.
    columns:
      hour: hour
      reason: text
  simulation_cases:
    about: The original Real-Time Commitment run of each hour that was simulated.
    key: [hour]
    sparse: Only selected hours are simulated.
    columns:
      hour: hour
      circulation: {type: MW, about: Lake Erie circulation. Circuitous schedules make it more negative.}
      circuitous: {type: MW, min: 0, about: Circuitous schedules in the hour.}
      production_cost: {type: USD, about: Total production cost over the run's window.}
  simulation_runs:
    about: Each re-run of an hour with changed assumptions.
    key: [hour, simulation]
    covers: hour in simulation_cases
    sparse: Not every simulation is run for every hour.
    columns:
      hour: {type: hour, references: simulation_cases}
      simulation: text
      production_cost: {type: USD, about: Total production cost over the run's window.}
  circulation_hours:
    about: The two hourly series to correlate.
    key: [hour]
    covers:
      - day in days
      - hour in circulation_hours_span
    columns:
      hour: hour
      circulation: {type: MW, about: "Mean unscheduled flow at the Ontario border, clockwise if positive."}
      scheduled: {type: MW, min: 0, about: Real-time schedules from New York through Ontario and MISO to PJM.}
  flowgates:
    about: The flowgates studied. One that two areas monitor needs a name for each.
    key: [flowgate]
    sparse: Only the flowgates chosen for the study are listed.
    columns:
      flowgate: text
      monitor: {type: area_names, about: "The area that monitors it: IESO, MISO, NYISO or PJM."}
      ontario_proxy: {type: boolean, about: "True for the Michigan-Ontario lines, priced by Ontario's proxy."}
  flowgate_hours:
    about: The hours in which each flowgate is constrained.
    key: [flowgate, hour]
    covers:
      - day in days
      - flowgate in flowgates
    sparse: An hour in which a flowgate is not constrained has no row.
    columns:
      flowgate: flowgates
      hour: hour
      shadow_price: {type: USD/MWh, min: 0, optional: true, about: The monitor's real-time price. Blank for the proxy.}
      tlr: {type: boolean, about: Whether Transmission Line Loading Relief was called.}
  flowgate_redispatch:
    about: The shadow price of each other area that redispatched for a flowgate. It counts only under a TLR.
    optional: true
    key: [flowgate, area, hour]
    sparse: An area that did not redispatch has no row.
    columns:
      flowgate: flowgates
      area: area_names
      hour: hour
      shadow_price: {type: USD/MWh, min: 0}
  flowgate_shift_factors:
    about: The shift factor on each flowgate of every node outside the monitor's area.
    key: [flowgate, node]
    covers: (flowgate, area) in gtl_areas, node in area_members.node matching area
    columns:
      flowgate: flowgates
      node: area_nodes
      factor: {type: number, min: -1, max: 1}
  flowgate_leg_factors:
    about: The distribution factor on each flowgate of a transfer from one area to the next.
    key: [flowgate, sender, receiver]
    covers: >-
      (flowgate, route) in flowgate_routes, (same route, sender, receiver) in area_legs
      where not exists(flowgate_leg_factors[flowgate, receiver, sender])
    columns:
      flowgate: flowgates
      sender: area_names
      receiver: area_names
      factor: {type: number, min: -1, max: 1}
  area_nodes:
    about: Generation and load at each node of the planning case.
    key: [node]
    sparse: An area whose generation is outside the study has no nodes.
    columns:
      node: text
      area: area_names
      generation: {type: MW, min: 0}
      load: {type: MW, min: 0}
  area_hours:
    about: Each area's internal generation and load, for the hours in which another area's flowgate is constrained.
    key: [area, hour]
    covers: (flowgate, hour) in flowgate_hours, area in gtl_areas.area matching flowgate
    columns:
      area: area_names
      hour: hour
      generation: {type: MW, min: 0}
      load: {type: MW, min: 0}
  area_routes:
    about: Contract paths between the areas.
    key: [route]
    sparse: Only the contract paths that were used are listed.
    columns:
      route: text
      source: area_names
      via: {type: area_names, optional: true, about: The first area wheeled through.}
      then_via: {type: area_names, optional: true, about: The second area wheeled through.}
      sink: area_names
  area_schedules:
    about: Transactions between areas, by contract path and hour.
    key: [route, schedule, hour]
    covers:
      - (route, day) in area_route_days
      - (flowgate, hour) in flowgate_hours where (flowgate, _) in flowgate_routes and day_of(hour) in area_schedule_days
    sparse: A schedule has rows only for the hours in which it flows. Write 0 MW for a path that is idle all day.
    columns:
      route: area_routes
      schedule: text
      hour: hour
      mw: {type: MW, min: 0}
  area_ontario_prices:
    about: Congestion components of Ontario's real-time prices, for the hours that take the proxy.
    optional: true
    key: [hour]
    covers: (flowgate, hour) in flowgate_hours where flowgate.ontario_proxy
    columns:
      hour: hour
      west_congestion: USD/MWh
      niagara_congestion: USD/MWh
  interfaces:
    about: The interfaces of the utilisation study. A flow is positive from `from_area` to `to_area`.
    key: [interface]
    sparse: Only the interfaces chosen for the study are listed.
    columns: {interface: text, from_area: text, to_area: text}
  interface_flows:
    about: Actual net interchange and its limits. An hour has a row for every interface, or for none.
    key: [interface, hour]
    covers:
      - interface in interfaces, (_, _, hour) in interface_prices
      - interface in interfaces, hour in interface_searches where (_, _, hour) not in interface_prices
    columns:
      interface: interfaces
      hour: hour
      flow_mw: MW
      limit_mw: {type: MW, min: 0, about: The most that may flow from `from_area`.}
      reverse_limit_mw: {type: MW, min: 0, about: The most that may flow from `to_area`.}
  interface_prices:
    about: Each area's actual price at its own side of an interface.
    key: [interface, area, hour]
    covers: (interface, area, hour) in interface_borders
    columns:
      interface: interfaces
      area: text
      hour: hour
      price: USD/MWh
      congestion: {type: USD/MWh, about: The cost of congestion to or from the interface; either sign.}
  interface_area_hours:
    about: Each area's supply conditions.
    key: [area, hour]
    covers: (_, area, hour) in interface_borders
    columns:
      area: text
      hour: hour
      net_export_mw: {type: MW, about: "Net interchange over all its interfaces, studied or not; imports are negative."}
      gas_price: {type: USD/MMBtu, min: 0.01}
  interface_responses:
    about: The rise in a border's heat rate for each MW more that is exported. `tariff solve price-response` writes it.
    key: [interface, area, regime]
    covers: (interface, area) in interface_sides
    sparse: A regime with too few hours to fit has no row. The search refuses an hour that needs one.
    columns:
      interface: interfaces
      area: text
      regime: {type: text, one_of: [normal, high, congested]}
      own: {type: Btu/kWh-MW, about: For exports over this interface.}
      neighbouring: {type: Btu/kWh-MW, about: For exports over the area's other studied interfaces.}
      total: {type: Btu/kWh-MW, about: For the area's total net exports.}
      own_error: {type: Btu/kWh-MW, min: 0, optional: true, about: A standard error; no rule uses it.}
      neighbouring_error: {type: Btu/kWh-MW, min: 0, optional: true, about: A standard error; no rule uses it.}
      total_error: {type: Btu/kWh-MW, min: 0, optional: true, about: A standard error; no rule uses it.}
  interface_searches:
    about: The hours searched for exchanges, and why each search ended. `tariff solve exchanges` writes it.
    key: [hour]
    covers:
      - day in days
      - hour in interface_searches_span
      - (_, hour) in interface_flows
    columns:
      hour: hour
      ended: {type: text, one_of: [no gain, limit, cycle]}
      exchanges: {type: number, min: 0, optional: true, about: How many exchanges the search made in the hour.}
  interface_exchanges:
    about: The exchanges that the search made, numbered within each hour. `tariff solve exchanges` writes it.
    key: [interface, hour, step]
    sparse: An hour in which no exchange pays has no row.
    columns:
      interface: interfaces
      hour: hour
      step: text
      mw: {type: MW, about: Positive from `from_area` to `to_area`.}
      spread_before: {type: USD/MWh, about: The price in `to_area` less that in `from_area`.}
      spread_after: {type: USD/MWh, about: The same once the exchange has moved prices.}
  price_response_assumptions:
    about: What `tariff solve price-response` assumed. The run record lists it.
    optional: true
    key: [topic]
    sparse: There is one row for each assumption.
    columns: {topic: text, assumption: text}
  exchanges_assumptions:
    about: What `tariff solve exchanges` assumed. The run record lists it.
    optional: true
    key: [topic]
    sparse: There is one row for each assumption.
    columns: {topic: text, assumption: text}

outputs:
  total_uplift: {role: billed, title: Estimated charges that circuitous transactions left to customers, positive: charged}
  flowgate_total_value: {role: billed, title: Estimated value of mispriced loop flow on all flowgates}
  interface_monthly_total: {role: billed, title: Estimated monthly saving from better use of all interfaces}
  circuitous_path: {role: supporting, title: The kind of path that each transaction takes}
  net_path_mw: {role: supporting, title: "Each entity's circuitous MW, less its counterflow", party: entity}
  path_charge: {role: supporting, title: Charges that each entity did not bear, party: entity}
  hourly_uplift: {role: supporting, title: Charges left to customers in each hour}
  simulation_saving: {role: supporting, title: Production cost that each simulation saves in an hour}
  circulation_correlation: {role: supporting, title: Correlation of Lake Erie circulation with circuitous schedules}
  flowgate_distribution_factor: {role: supporting, title: The share of a schedule that crosses each flowgate}
  gtl_factor: {role: supporting, title: The share of an area's generation-to-load flow that crosses each flowgate}
  gtl_ratio: {role: supporting, title: The share of an area's generation that loads or relieves each flowgate}
  flowgate_hourly_value: {role: supporting, title: Value of mispriced loop flow by flowgate and hour}
  flowgate_value: {role: supporting, title: Value of mispriced loop flow on each flowgate}
  flowgate_monitor_value: {role: supporting, title: Value of mispriced loop flow on each area's flowgates, party: monitor}
  interface_heat_rate: {role: supporting, title: Each border's price as a heat rate}
  interface_regime: {role: supporting, title: The part of the supply curve that each border is on}
  interface_hourly_benefit: {role: supporting, title: Saving on each interface in each hour}
  interface_monthly_benefit: {role: supporting, title: Saving on each interface in each month}
  uplift_excluded: {role: diagnostic, title: "Hours left out of the charges, and why"}
  interface_hours_searched: {role: diagnostic, title: Hours of each month that were searched for exchanges}

blind_spots:
  transactions:
    drop transaction: Only Path 1 has a second record, in circulation_hours. Nothing else shows a counterflow or Path 5.
    misspell entity: No other table names the entities.
  flowgate_redispatch:
    drop the table, drop a day, drop flowgate, drop area: >-
      An area need not redispatch under a TLR, and no other table says whether it did.
  area_schedules:
    drop schedule: No other table lists the schedules on a contract path, or gives their total.
  area_ontario_prices:
    negate west_congestion, negate niagara_congestion: >-
      Either component may have either sign, and no other table holds Ontario's nodal prices.

versions:
  - id: studies
    status: filed
    status_note: not tariff text
    docket: ER08-1281-005 and -006
    filed: 2011-02-28
    about: Methods of studies, not tariff text. They have no effective dates and apply on any day.
    files:
      - circuitous.tariff
      - uplift-hours.tariff
      - uplift.tariff
      - simulations.tariff
      - circulation.tariff
      - flowgate-generation.tariff
      - flowgate-schedules.tariff
      - flowgate-values.tariff
      - interfaces.tariff
      - interface-checks.tariff
