format: 1
title: Make Whole charges and payments (2003 proposal)
about: >-
  NYISO's Congestion Reduction Proposal of 2003-05-01: owners pay for the congestion rent that their outages lose, and
  earn what their returns to service add. It is a proposal, not today's Attachment N.
imports: [nyiso/congestion, nyiso/auction]

inputs:
  constraint_hours:
    about: Each constraint in each day-ahead hour in which it binds. An hour with no row had no binding constraint.
    covers:
      - day in days where not given(day_ahead_prices) and (_, day) not in dispatched_days
      - day in days where any(congested[hour] for hour in hours(day) where hour in congested)
    sparse: An hour in which no constraint binds has no row.
    key: [constraint, hour]
    columns:
      constraint: text
      hour: hour
      shadow_price: {type: USD/MWh, symbol: SP, about: Negative where the constraint limits flow in the direction counted as positive.}
      tcc_flow: {type: MW, symbol: A, about: "Flow of the TCCs valid after the last monthly auction, on the day-ahead grid."}
      grandfathered_flow: {type: MW, symbol: B, about: Flow of the schedules under grandfathered rights.}
      scheduled_flow: {type: MW, symbol: C, about: "Flow of all day-ahead schedules, grandfathered ones included."}
      phase_shifter_flow: {type: MW, optional: true, about: The part of both `tcc_flow` and `scheduled_flow` that phase shifters cause.}
  outages:
    about: One row for each spell in which a facility is out of service in the day-ahead model.
    sparse: Only facilities that were out are listed.
    key: [outage]
    columns:
      outage: text
      owner: text
      start: time
      end: {type: time, min: start, about: "23:59 and the next 00:00 both end an outage with the day."}
      branch: {type: text, optional: true, about: The network branch that is out. The solvers and checks read it.}
      in_auction_model: {type: boolean, optional: true, about: Whether the monthly auction already had it out.}
      duplicate_of: {type: text, optional: true, references: outages, about: The outage that this entry is only a part of.}
      configuration_change: {type: boolean, optional: true, about: Whether it only changes how the grid is switched.}
  outage_impacts:
    about: The constraints that each outage maps to. An outage with no row is remote from all of them.
    sparse: An outage is listed only with the constraints that it affects.
    key: [outage, constraint]
    columns:
      outage: outages
      constraint: text
      overload_mw:
        type: MW
        optional: true
        about: The overload that the TCCs cause with this outage alone; 0 if none. Needed only where outages share a constraint.
  returns_to_service:
    about: Facilities that the monthly auction had out of service, while the day-ahead model has them back.
    optional: true
    sparse: Only facilities that came back are listed.
    key: [facility]
    columns:
      facility: text
      owner: text
      start: {type: time, about: When it comes back.}
      end: {type: time, min: start, about: "When it goes out again, or the auction's model no longer has it out."}
      branch: {type: text, optional: true, about: The network branch that is back. The solvers and checks read it.}
  return_impacts:
    about: The constraints that each return to service relieves.
    optional: true
    sparse: A return is listed only with the constraints that it relieves.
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
    covers: day in days
    key: [day]
    columns:
      day: day
      reported: USD
  zonal_impacts:
    about: For the National Grid method, the transfer capability between two zones that each outage takes away.
    sparse: An outage within one zone takes no capability from between zones.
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
    covers: owner in facility_flows.owner, month in months
    key: [owner, month]
    dated_by: none
    columns:
      owner: text
      month: month
      etcnl: {type: USD, about: The month's part of the revenue for Existing Transmission Capacity for Native Load.}
      residual_tccs: {type: USD, about: The month's part of the revenue for Residual TCCs.}
      grandfathered: {type: USD, about: The month's imputed value of grandfathered TCCs and agreements.}
  part_months:
    about: The months that are knowingly billed for only some of their days.
    optional: true
    sparse: A month that is billed whole has no row.
    key: [month]
    dated_by: none
    columns:
      month: month
      days_billed: {type: number, min: 1, about: How many of its days the bill should have.}
  dispatch_hours:
    about: The hours that `tariff solve dispatch` solved.
    optional: true
    sparse: It lists the hours that had loads.
    key: [solved_hour]
    columns:
      solved_hour: hour
      binding_rows: {type: number, min: 0, about: How many rows it wrote in `constraint_hours`.}
  dispatch_spells:
    about: The returns, and the outages that count, with which `tariff solve dispatch` solved each hour.
    optional: true
    sparse: An hour with no outage or return has no row.
    key: [spell_kind, spell, solved_hour]
    columns:
      spell_kind: {type: text, one_of: [outage, return]}
      spell: text
      solved_hour: hour
      solved_branch: {type: text, optional: true}
      mapped_rows: {type: number, min: 0, about: How many of the hour's binding constraints it maps to.}
      mapped_mw: {type: MW, about: "Its overloads or reliefs on them, added up."}
  auction_assumptions:
    about: What `tariff solve auction` assumed. The run lists it with its own assumptions.
    optional: true
    sparse: It has a row for each assumption.
    key: [topic]
    columns: {topic: text, assumption: text}
  dispatch_assumptions:
    about: What `tariff solve dispatch` assumed. The run lists it with its own assumptions.
    optional: true
    sparse: It has a row for each assumption.
    key: [topic]
    columns: {topic: text, assumption: text}
  flows_assumptions:
    about: What `tariff solve flows` assumed. The run lists it with its own assumptions.
    optional: true
    sparse: It has a row for each assumption.
    key: [topic]
    columns: {topic: text, assumption: text}

outputs:
  owner_bill: {role: billed, title: "What each owner is paid for the month, or owes if negative", party: owner}
  bill_day_ahead_make_whole: {role: supporting, title: Bill line for day-ahead outages and returns, party: owner}
  bill_residual_share: {role: supporting, title: Bill line for the share of the day-ahead residual, party: owner}
  bill_auction_revenue: {role: supporting, title: Bill line for auction revenue, party: owner}
  bill_auction_make_whole: {role: supporting, title: Bill line for outages and returns in the auctions, party: owner}
  bill_make_whole_share: {role: supporting, title: Bill line for the share of the auctions' Make Whole amounts, party: owner}
  owner_make_whole: {role: supporting, title: Each owner's day-ahead payments less charges, party: owner}
  outage_charge: {role: supporting, title: Each outage's charge for a day}
  return_payment: {role: supporting, title: Each return's payment for a day}
  residual_rent: {role: supporting, title: The day's rent that is left after charges and payments}
  monthly_residual: {role: supporting, title: The month's residual that the owners share}
  imputed_revenue: {role: supporting, title: The revenue that sets each owner's share of the residual, party: owner}
  auction_make_whole: {role: supporting, title: Each auction's charges for outages and payments for returns}
  award_payment: {role: supporting, title: What each auction award costs}
  facility_value: {role: supporting, title: Each facility's flow-based value in an auction}
  auction_revenue_share: {role: supporting, title: Each owner's share of an auction's revenue, party: owner}
  make_whole_share: {role: supporting, title: Each owner's share of an auction's Make Whole amounts, party: owner}
  revenue_after_make_whole: {role: supporting, title: An auction's revenue after its Make Whole amounts}
  outages_without_impacts: {role: diagnostic, warn: true, title: "Outages charged nothing, as outage_impacts has no row for them"}
  outage_days_left_out: {role: diagnostic, warn: true, title: "Days next to the period with an outage, but no row in constraint_hours"}
  unmapped_rent: {role: diagnostic, title: Rent that maps to no outage or return}
  auction_unassigned: {role: diagnostic, title: Auction residuals that map to no outage or return}
  suspect_shadow_prices: {role: diagnostic, title: How many shadow prices look reversed}
  unbilled_days: {role: diagnostic, title: How many of the month's days the bill leaves out}
  reported_gap: {role: diagnostic, title: The day's calculated rent less the reported one}
  monthly_reported_gap: {role: diagnostic, title: The month's calculated rent less the reported one}
  make_whole_coverage: {role: diagnostic, title: The share of the reported shortfall that outages bear}
  national_grid_charge: {role: diagnostic, title: What the National Grid method would charge each outage}
  national_grid_coverage: {role: diagnostic, title: The share of the reported shortfall that the National Grid method would charge}

blind_spots:
  outage_impacts:
    drop outage: >-
      An outage with no row is remote, and where another outage maps to its constraint nothing is left unmapped.
      Only the tables of `tariff solve dispatch` can show it.
  return_impacts:
    drop facility, drop constraint: >-
      A surplus that maps to no return is ordinary, since unsold capability earns one.
      Only the tables of `tariff solve dispatch` can show it.
  zonal_impacts:
    drop outage, drop from_zone, drop to_zone: Nothing else says which outages lie between zones. No bill uses this table.
  auction_awards:
    misspell bid: A bid's name only labels its award, and the bidder pays the same.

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
      - day-ahead-checks.tariff
      - day-ahead-doubts.tariff
      - dispatch-checks.tariff
      - bill-checks.tariff
