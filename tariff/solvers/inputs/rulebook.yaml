format: 1
title: Solver inputs
about: The tables that `tariff solve` reads. It has no rules; the solvers' results are settled by other rulebooks.
time_zone: America/New_York
seasons: {Summer: 5, Winter: 11}

inputs:
  buses:
    about: The nodes of the network.
    key: [bus]
    columns:
      bus: text
      reference: {type: boolean, optional: true, about: True for the reference bus; by default the first by name.}
  branches:
    about: Lines, transformers and phase shifters. A flow is positive from `from_bus` to `to_bus`.
    key: [branch]
    columns:
      branch: text
      from_bus: {type: text, references: buses}
      to_bus: {type: text, references: buses}
      reactance: {type: ratio, about: Per unit on 100 MVA.}
      limit_mw: {type: MW, min: 0, optional: true, about: The rating in each direction; blank if not monitored.}
      emergency_limit_mw: {type: MW, min: 0, optional: true, about: The rating after a contingency; by default limit_mw.}
      tap: {type: ratio, min: 0.01, optional: true, about: A transformer's turns ratio; by default 1.}
      shift_degrees: {type: ratio, optional: true, about: A fixed phase shift; a positive one lowers the flow.}
      scheduled_mw: {type: MW, optional: true, about: The flow that a phase shifter holds.}
      in_service: {type: boolean, optional: true, headers: [status], about: By default true.}
      owner: {type: text, optional: true}
  branch_owners:
    about: Who owns each branch, for a network that does not say, such as a MATPOWER case.
    optional: true
    key: [branch]
    columns:
      branch: {type: text, references: branches}
      owner: text
  contingencies:
    about: One row for each branch that a contingency takes out.
    optional: true
    key: [contingency, branch]
    columns:
      contingency: text
      branch: {type: text, references: branches}
  tccs:
    about: Outstanding contracts.
    key: [tcc]
    columns:
      tcc: text
      holder: {type: text, optional: true}
      poi: {type: text, references: buses}
      pow: {type: text, references: buses}
      mw: {type: MW, min: 0}
      start: {type: day, optional: true}
      end: {type: day, min: start, optional: true}
  grandfathered_rights:
    about: Rights that use the network as contracts do, but are paid nothing.
    optional: true
    key: [right]
    columns:
      right: text
      holder: {type: text, optional: true}
      poi: {type: text, references: buses}
      pow: {type: text, references: buses}
      mw: {type: MW, min: 0}
      start: {type: day, optional: true}
      end: {type: day, min: start, optional: true}
  outages:
    about: Branches out of service, as nyiso/make-whole reads them.
    optional: true
    key: [outage]
    columns:
      outage: text
      branch: {type: text, references: branches, optional: true, about: Needed unless the outage does not count.}
      owner: {type: text, optional: true}
      start: {type: time, optional: true}
      end: {type: time, min: start, optional: true}
      in_auction_model: {type: boolean, optional: true, about: True if the auction already had it out.}
      configuration_change: {type: boolean, optional: true, about: True if it only changes the switching.}
      duplicate_of: {type: text, optional: true, references: outages, about: The outage that this is a part of.}
  returns_to_service:
    about: Branches that the auction had out, and that are back in service.
    optional: true
    key: [facility]
    columns:
      facility: text
      branch: {type: text, references: branches}
      owner: {type: text, optional: true}
      start: {type: time, optional: true}
      end: {type: time, min: start, optional: true}
  offers:
    about: Blocks of energy for sale.
    key: [offer]
    columns:
      offer: text
      bus: {type: text, references: buses}
      mw: {type: MW, min: 0}
      price: USD/MWh
      min_mw: {type: MW, min: 0, max: mw, optional: true, about: The part that must run; by default 0.}
      start: {type: time, optional: true}
      end: {type: time, min: start, optional: true}
  loads:
    about: Demand to be met.
    key: [bus, hour]
    columns:
      bus: {type: text, references: buses}
      hour: hour
      mw: MW
  rounds:
    about: Each reconfiguration auction, and each stage 1 round of a sub-auction.
    key: [round]
    columns:
      round: text
      held_on: {type: day, about: Rounds are cleared in this order.}
      kind: {type: text, one_of: [stage 1, reconfiguration]}
      first_month: month
      last_month: {type: month, min: first_month}
      sub_auction: {type: text, optional: true, about: The sub-auction that a stage 1 round is part of.}
      capacity_sold: {type: "%", min: 0, max: 100, optional: true, about: Share of capacity sold in a stage 1 round.}
  round_outages:
    about: The branches that each round models as out of service.
    optional: true
    key: [round, branch]
    columns:
      round: rounds
      branch: {type: text, references: branches}
  bids:
    about: Bids for contracts in an auction. The price is for the whole term.
    key: [round, bid]
    columns:
      round: rounds
      bid: text
      bidder: text
      poi: {type: text, references: buses}
      pow: {type: text, references: buses}
      mw: {type: MW, min: 0}
      price: USD/MW
  zones:
    about: The buses of each zone. A MW at the zone is spread over them by weight.
    optional: true
    key: [zone, bus]
    columns:
      zone: text
      bus: {type: text, references: buses}
      weight: {type: ratio, min: 0}
  etcnl_curves:
    about: The steps of the bid curve of each ETCNL entry, whose widths add up to its unreduced MW.
    key: [entry, step]
    columns:
      entry: text
      step: text
      poi: {type: text, about: A bus or zone.}
      pow: {type: text, about: A bus or zone.}
      mw: {type: MW, min: 0}
      price: {type: USD/MW, min: 0.01}
  rcrr_curves:
    about: The steps of the bid curve for RCRRs between each pair of zones.
    key: [zone_pair, step]
    columns:
      zone_pair: text
      step: text
      poi: {type: text, about: A bus or zone.}
      pow: {type: text, about: A bus or zone.}
      mw: {type: MW, min: 0}
      price: {type: USD/MW, min: 0.01}

versions:
  - id: first
    status: accepted
    files: [none.tariff]
