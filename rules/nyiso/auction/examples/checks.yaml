# All rounds and figures here are made up.
inputs:
  auction_rounds: |
    round, kind,            sub_auction, capacity_sold
    R1,    stage 1,         Summer,      10
    R2,    stage 1,         Summer,      30
    June,  reconfiguration, ,

examples:
  - name: Flows of a round in place of the sub-auction's
    about: East's F_actual and West's F_basecase differ between the rounds. North's differ by no more than the tolerance.
    inputs:
      auction_constraints: |
        round, constraint, shadow_price, actual_flow, basecase_flow
        R1,    East,       200,          225,         1000
        R2,    East,       40,           900,         1000
        R1,    West,       200,          900,         950
        R2,    West,       40,           900,         1000
        R1,    North,      200,          900,         1000
        R2,    North,      40,           900.1,       999.9
        June,  North,      40,           500,         700
    findings:
      actual_flow_is_the_sub_auctions: |
        sub_auction, constraint
        Summer,      East
      basecase_flow_is_the_sub_auctions: |
        sub_auction, constraint
        Summer,      West

  - name: Signs that disagree
    about: A constraint may be measured wholly in reverse, and a round may start from a counterflow or leave one.
    inputs:
      auction_constraints: |
        round, constraint,  shadow_price, actual_flow, basecase_flow, rl_flow, use_b15b
        June,  Price,       -7,           500,         530,           ,
        June,  Flow,        7,            -500,        -530,          ,
        June,  Base,        7,            500,         -530,          ,
        June,  RL,          7,            500,         530,           -530,    yes
        June,  Reverse,     -7,           -500,        -530,          ,
        June,  Turned,      7,            500,         -500.1,        ,
        R1,    Counterflow, 7,            -20,         -10,           ,
        R1,    Flow,        7,            -20,         10,            ,
        R1,    Price,       -7,           20,          -10,           ,
    findings:
      auction_price_follows_flow: |
        round, constraint
        June,  Price
        June,  Flow
        R1,    Flow
        R1,    Price
      auction_flows_share_a_direction: |
        round, constraint
        June,  Base
        June,  RL
