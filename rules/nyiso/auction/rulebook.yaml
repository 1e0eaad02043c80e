format: 1
title: Auction Constraint Residuals
about: The residual on each binding constraint of a TCC auction round (ACR), and the round's weight W.
time_zone: America/New_York
seasons: {Summer: 5, Winter: 11}

inputs:
  auction_rounds:
    about: Each reconfiguration auction, and every stage 1 round of each 6-month sub-auction.
    sparse: Rounds are listed as they are held, on no fixed calendar.
    key: [round]
    columns:
      round: text
      kind: {type: text, one_of: [stage 1, reconfiguration]}
      sub_auction: {type: text, optional: true, about: The sub-auction that a stage 1 round is part of.}
      capacity_sold: {type: "%", min: 0, max: 100, optional: true, about: Share of capacity sold in a stage 1 round.}
      held_on:
        type: day
        optional: true
        about: The day of the round, which chooses its version. Every round needs it once a dated filing changes the residual.
  auction_constraints:
    about: The constraints that bind in each round. Flows (the sheet's MW-p) and prices are for the whole period sold.
    sparse: Only the constraints that bind are listed, and a round may have none.
    key: [round, constraint]
    columns:
      round: auction_rounds
      constraint: text
      shadow_price: {type: USD/MW, symbol: SP, about: "Positive where more flow would raise the auction's value."}
      actual_flow:
        type: MW
        symbol: F_actual
        about: "The flow of the TCCs and rights that result from the reconfiguration auction, or from the whole sub-auction."
      basecase_flow: {type: MW, symbol: F_basecase, optional: true, about: "For B-15a: the flow of the base case's TCCs and rights."}
      rl_flow: {type: MW, symbol: F_RL, optional: true, about: "For B-15b: the flow that F_actual is set against."}
      use_b15b: {type: boolean, optional: true, about: Whether B-15b applies in place of B-15a.}
      awarded_flow: {type: MW, optional: true, about: "The flow of this round's awards alone, by which Make Whole checks its revenue."}
      effect_mw:
        type: MW
        min: 0
        optional: true
        about: >-
          The part of a shortfall that the round's outages cause together, or of a surplus that its returns do.
          It limits Make Whole charges and payments, and does not change the residual.

outputs:
  acr: {role: billed, title: Residual on each binding constraint of an auction round}
  round_weight: {role: supporting, title: Each round's weight in its sub-auction}

blind_spots:
  auction_constraints:
    drop round, drop constraint: >-
      These two tables do not say which constraints bind. nyiso/make-whole compares them with each round's revenue.
    misspell constraint: A constraint's name only labels its residual, which stays the same.

versions:
  - id: "2004-03-03"
    status: filed
    docket: ER04-294-000
    filed: 2004-03-03
    about: >-
      Sheet No. 420M as restated in the compliance filing. That proposes 2004-02-02 for its revisions, but it does
      not show when these formulas took effect, so they apply on any day.
    files: [residuals.tariff, checks.tariff]
