format: 1
title: Make Whole charges and payments (2003 proposal)
about: >-
  NYISO's Congestion Reduction Proposal of 2003-05-01: owners pay for the congestion rent that their outages lose, and
  earn what their returns to service add. It is a proposal, not today's Attachment N.
imports: [nyiso/congestion, nyiso/auction]

inputs:
  constraint_hours:
    about: Each constraint in each day-ahead hour in which it binds. An hour with no row had no binding constraint.
    key: [constraint, hour]
    columns:
      constraint: text
      hour: hour
      shadow_price: {type: USD/MWh, about: Negative where the constraint limits flow in the direction counted as positive.}
      tcc_flow: {type: MW, about: "Flow of the TCCs valid after the last monthly auction, on the day-ahead grid."}
      grandfathered_flow: {type: MW, about: Flow of the schedules under grandfathered rights.}
      scheduled_flow: {type: MW, about: "Flow of all day-ahead schedules, grandfathered ones included."}
  outages:
    about: One row for each spell in which a facility is out of service in the day-ahead model.
    key: [outage]
    columns:
      outage: text
      owner: text
      start: time
      end: {type: time, min: start, about: "23:59 and the next 00:00 both end an outage with the day."}
      branch: {type: text, optional: true, about: The network branch that is out. Only the solvers read it.}
      in_auction_model: {type: boolean, optional: true, about: Whether the monthly auction already had it out.}
      duplicate_of: {type: text, optional: true, references: outages, about: The outage that this entry is only a part of.}
      configuration_change: {type: boolean, optional: true, about: Whether it only changes how the grid is switched.}
  outage_impacts:
    about: The constraints that each outage maps to. An outage with no row is remote from all of them.
    key: [outage, constraint]
    columns:
      outage: outages
      constraint: text
      overload_mw:
        type: MW
        optional: true
        about: The overload that the TCCs cause with this outage alone. Needed only where outages share a constraint.
  returns_to_service:
    about: Facilities that the monthly auction had out of service, while the day-ahead model has them back.
    optional: true
    key: [facility]
    columns:
      facility: text
      owner: text
      start: {type: time, about: When it comes back.}
      end: {type: time, min: start, about: "When it goes out again, or the auction's model no longer has it out."}
      branch: {type: text, optional: true, about: The network branch that is back. Only the solvers read it.}
  return_impacts:
    about: The constraints that each return to service relieves.
    optional: true
    key: [facility, constraint]
    columns:
      facility: returns_to_service
      constraint: text
      relief_mw:
        type: MW
        optional: true
        about: The flow that this return alone takes off the constraint. Needed only where returns share a constraint.
  reported_rents:
    about: Each day's congestion rent surplus as NYISO's billing system reports it; negative for a shortfall.
    key: [day]
    columns:
      day: day
      reported: USD
  zonal_impacts:
    about: For the National Grid method, the transfer capability between two zones that each outage takes away.
    key: [outage, from_zone, to_zone]
    columns:
      outage: outages
      from_zone: {type: text, references: day_ahead_prices.location}
      to_zone: {type: text, references: day_ahead_prices.location}
      rating_mw: {type: MW, min: 0, about: The zonal impact rating.}
  auction_terms:
    about: The months in which the TCCs sold in each round are valid. Every round needs a row.
    covers: round in auction_rounds
    key: [round]
    columns:
      round: auction_rounds
      first_month: month
      last_month: {type: month, min: first_month}
  auction_prices:
    about: >-
      Each round's nodal prices, per MW for the whole term. A TCC costs the price at its point of withdrawal
      less the price at its point of injection.
    covers: round in auction_rounds, node in auction_prices.node
    key: [round, node]
    columns:
      round: auction_rounds
      node: text
      price: USD/MW
      but_for_price: {type: USD/MW, optional: true, about: 'In the "but for" auction; needed if the round has Make Whole amounts.'}
  auction_awards:
    about: The TCCs bought and sold in each round.
    sparse: Only the bids that won are listed. They are checked against the flows and the TCCs.
    key: [round, bid]
    columns:
      round: auction_rounds
      bid: text
      bidder: text
      poi: {type: text, references: auction_prices.node, about: Point of injection.}
      pow: {type: text, references: auction_prices.node, about: Point of withdrawal.}
      mw: {type: MW, about: "Positive if bought; negative if sold into the auction, as ETCNL and Residual TCCs are."}
  facility_flows:
    about: >-
      The flow of all TCCs and rights on each facility before and after a round, positive from `from_node` to `to_node`.
      A facility that is out of service carries 0. The "but for" auction is the round run without its `auction_changes`.
    covers:
      - round in auction_rounds, facility in facility_flows.facility
      - (round, facility) in auction_changes
    key: [round, facility]
    columns:
      round: auction_rounds
      facility: text
      owner: text
      from_node: {type: text, references: auction_prices.node}
      to_node: {type: text, references: auction_prices.node}
      initial_mw: {type: MW, about: "The Initial Condition: the flow before the round."}
      final_mw: {type: MW, about: The flow after the round.}
      but_for_initial_mw: {type: MW, optional: true, about: 'Before the "but for" auction; needed if the round has Make Whole amounts.'}
      but_for_mw: {type: MW, optional: true, about: 'After the "but for" auction; needed likewise.'}
  auction_changes:
    about: >-
      Facilities that a reconfiguration auction models differently from the capability period auction, and those that a
      capability period auction (its stage 1 rounds) models out of service. So `basecase_flow` in `auction_constraints` is
      the flow, on the round's own grid, of the TCCs valid after the capability period auction, or after its "but for" twin.
    optional: true
    sparse: Only the facilities that are out or back are listed.
    key: [round, facility]
    columns:
      round: auction_rounds
      facility: text
      owner: text
      change: {type: text, one_of: [outage, return]}
  auction_impacts:
    about: The constraints that each of `auction_changes` affects.
    optional: true
    sparse: A facility has no row for a constraint that it does not affect.
    key: [round, facility, constraint]
    columns:
      round: auction_rounds
      facility: {type: text, references: auction_changes.facility}
      constraint: text
      impact_mw: {type: MW, about: "The overload that the outage causes alone, or the relief that the return gives alone: positive, or 0 if it acts only with others."}
  other_revenue:
    about: >-
      Each owner's imputed revenue for a month, apart from residual auction revenue; positive if received.
      It sets shares of the monthly residual, and is not itself billed. Every month settled needs at least one row.
    key: [owner, month]
    dated_by: none
    columns:
      owner: text
      month: month
      etcnl: {type: USD, about: The month's part of the revenue for Existing Transmission Capacity for Native Load.}
      residual_tccs: {type: USD, about: The month's part of the revenue for Residual TCCs.}
      grandfathered: {type: USD, about: The month's imputed value of grandfathered TCCs and agreements.}

outputs:
  - outage_charge
  - return_payment
  - residual_rent
  - unmapped_rent
  - suspect_shadow_prices
  - owner_make_whole
  - reported_gap
  - monthly_reported_gap
  - make_whole_coverage
  - national_grid_charge
  - national_grid_coverage
  - auction_make_whole
  - auction_unassigned
  - award_payment
  - facility_value
  - auction_revenue_share
  - make_whole_share
  - revenue_after_make_whole
  - imputed_revenue
  - monthly_residual
  - bill_auction_revenue
  - bill_auction_make_whole
  - bill_make_whole_share
  - bill_day_ahead_make_whole
  - bill_residual_share
  - owner_bill
  - unbilled_days

versions:
  - id: "2003-05-01"
    status: proposed
    about: Prepared for the Market Structures Working Group. It has no docket or effective date, so it runs on any day.
    files:
      - constraints.tariff
      - outages.tariff
      - returns.tariff
      - day-ahead-totals.tariff
      - reported.tariff
      - national-grid.tariff
      - auction-make-whole.tariff
      - auction-revenue.tariff
      - auction-but-for.tariff
      - auction-months.tariff
      - auction-checks.tariff
      - auction-flow-checks.tariff
      - bill.tariff
