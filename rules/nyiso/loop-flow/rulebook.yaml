format: 1
title: Lake Erie loop flow
about: >-
  The methods of NYISO's studies of loop flow around Lake Erie. Each part runs alone, on its own inputs.
imports: [nyiso/real-time-prices]

inputs:
  transactions:
    about: External transactions whose contract path includes NYISO, one row for each hour scheduled.
    key: [transaction, hour]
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
    columns:
      hour: hour
      adjustment: {type: MW, about: "The memorandum's Reduction_MW: positive for more clockwise flow."}
  uplift_exclusions:
    about: Hours to leave out of the charges not borne, such as those whose transactions are unknown.
    optional: true
    key: [hour]
    columns:
      hour: hour
      reason: text
  simulation_cases:
    about: The original Real-Time Commitment run of each hour that was simulated.
    key: [hour]
    columns:
      hour: hour
      circulation: {type: MW, about: Lake Erie circulation. Circuitous schedules make it more negative.}
      circuitous: {type: MW, min: 0, about: Circuitous schedules in the hour.}
      production_cost: {type: USD, about: Total production cost over the run's window.}
  simulation_runs:
    about: Each re-run of an hour with changed assumptions.
    key: [hour, simulation]
    columns:
      hour: {type: hour, references: simulation_cases}
      simulation: text
      production_cost: {type: USD, about: Total production cost over the run's window.}
  circulation_hours:
    about: The two hourly series to correlate.
    key: [hour]
    columns:
      hour: hour
      circulation: {type: MW, about: "Mean unscheduled flow at the Ontario border, clockwise if positive."}
      scheduled: {type: MW, min: 0, about: Real-time schedules from New York through Ontario and MISO to PJM.}
  flowgates:
    about: The flowgates studied. One that two areas monitor needs a name for each.
    key: [flowgate]
    columns:
      flowgate: text
      monitor: {type: area_names, about: "The area that monitors it: IESO, MISO, NYISO or PJM."}
      ontario_proxy: {type: boolean, about: "True for the Michigan-Ontario lines, priced by Ontario's proxy."}
  flowgate_hours:
    about: The hours in which each flowgate is constrained.
    key: [flowgate, hour]
    columns:
      flowgate: flowgates
      hour: hour
      shadow_price: {type: USD/MWh, min: 0, optional: true, about: The monitor's real-time price. Blank for the proxy.}
      tlr: {type: boolean, about: Whether Transmission Line Loading Relief was called.}
  flowgate_redispatch:
    about: The shadow price of each other area that redispatched for a flowgate. It counts only under a TLR.
    optional: true
    key: [flowgate, area, hour]
    columns:
      flowgate: flowgates
      area: area_names
      hour: hour
      shadow_price: {type: USD/MWh, min: 0}
  flowgate_shift_factors:
    about: The shift factor on each flowgate of every node outside the monitor's area.
    key: [flowgate, node]
    columns:
      flowgate: flowgates
      node: area_nodes
      factor: {type: number, min: -1, max: 1}
  flowgate_leg_factors:
    about: The distribution factor on each flowgate of a transfer from one area to the next.
    key: [flowgate, sender, receiver]
    columns:
      flowgate: flowgates
      sender: area_names
      receiver: area_names
      factor: {type: number, min: -1, max: 1}
  area_nodes:
    about: Generation and load at each node of the planning case.
    key: [node]
    columns:
      node: text
      area: area_names
      generation: {type: MW, min: 0}
      load: {type: MW, min: 0}
  area_hours:
    about: Each area's internal generation and load, for the hours in which another area's flowgate is constrained.
    key: [area, hour]
    columns:
      area: area_names
      hour: hour
      generation: {type: MW, min: 0}
      load: {type: MW, min: 0}
  area_routes:
    about: Contract paths between the areas.
    key: [route]
    columns:
      route: text
      source: area_names
      via: {type: area_names, optional: true, about: The first area wheeled through.}
      then_via: {type: area_names, optional: true, about: The second area wheeled through.}
      sink: area_names
  area_schedules:
    about: Transactions between areas, by contract path and hour.
    key: [route, schedule, hour]
    columns:
      route: area_routes
      schedule: text
      hour: hour
      mw: {type: MW, min: 0}
  area_ontario_prices:
    about: Congestion components of Ontario's real-time prices, for the hours that take the proxy.
    optional: true
    key: [hour]
    columns:
      hour: hour
      west_congestion: USD/MWh
      niagara_congestion: USD/MWh
  interfaces:
    about: The interfaces of the utilisation study. A flow is positive from `from_area` to `to_area`.
    key: [interface]
    columns: {interface: text, from_area: text, to_area: text}
  interface_flows:
    about: Actual net interchange and its limits. An hour has a row for every interface, or for none.
    key: [interface, hour]
    columns:
      interface: interfaces
      hour: hour
      flow_mw: MW
      limit_mw: {type: MW, min: 0, about: The most that may flow from `from_area`.}
      reverse_limit_mw: {type: MW, min: 0, about: The most that may flow from `to_area`.}
  interface_prices:
    about: Each area's actual price at its own side of an interface.
    key: [interface, area, hour]
    columns:
      interface: interfaces
      area: text
      hour: hour
      price: USD/MWh
      congestion: {type: USD/MWh, about: The cost of congestion to or from the interface; either sign.}
  interface_area_hours:
    about: Each area's supply conditions.
    key: [area, hour]
    columns:
      area: text
      hour: hour
      net_export_mw: {type: MW, about: "Net interchange over all its interfaces, studied or not; imports are negative."}
      gas_price: {type: USD/MMBtu, min: 0.01}
  interface_responses:
    about: The rise in a border's heat rate for each MW more that is exported. `tariff solve price-response` writes it.
    key: [interface, area, regime]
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
    columns:
      hour: hour
      ended: {type: text, one_of: [no gain, limit, cycle]}
  interface_exchanges:
    about: The exchanges that the search made, numbered within each hour. `tariff solve exchanges` writes it.
    key: [interface, hour, step]
    columns:
      interface: interfaces
      hour: hour
      step: text
      mw: {type: MW, about: Positive from `from_area` to `to_area`.}
      spread_before: {type: USD/MWh, about: The price in `to_area` less that in `from_area`.}
      spread_after: {type: USD/MWh, about: The same once the exchange has moved prices.}

outputs:
  - circuitous_path
  - net_path_mw
  - path_charge
  - hourly_uplift
  - total_uplift
  - uplift_excluded
  - simulation_saving
  - circulation_correlation
  - flowgate_distribution_factor
  - gtl_factor
  - gtl_ratio
  - flowgate_hourly_value
  - flowgate_value
  - flowgate_monitor_value
  - flowgate_total_value
  - interface_heat_rate
  - interface_regime
  - interface_hourly_benefit
  - interface_hours_searched
  - interface_monthly_benefit
  - interface_monthly_total

versions:
  - id: studies
    status: filed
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
