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

outputs:
  - outage_charge
  - return_payment
  - residual_rent
  - unmapped_rent
  - owner_make_whole
  - reported_gap
  - monthly_reported_gap
  - make_whole_coverage
  - national_grid_charge
  - national_grid_coverage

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
