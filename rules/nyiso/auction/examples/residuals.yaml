# All rounds and figures here are made up.
inputs:
  auction_rounds: |
    round, kind,            sub_auction, capacity_sold
    R1,    stage 1,         Summer,      10
    R2,    stage 1,         Summer,      30
    R3,    stage 1,         Winter,      25
    June,  reconfiguration, ,
  auction_constraints: |
    round, constraint, shadow_price, actual_flow, basecase_flow, rl_flow, use_b15b
    R1,    East,       200,          900,         1000,          ,
    R2,    East,       40,           900,         1000,          950,     yes
    June,  East,       7,            530,         500,           100,     no

examples:
  - name: Weights and residuals
    about: >-
      R1 sold 10 of its sub-auction's 40. R1 by B-15a is 200 x -100 x 0.25; R2 by B-15b is 40 x -50 x 0.75;
      June by B-15a is 7 x 30 x 1.
    expect_all:
      round_weight: |
        round, value
        R1,    0.25
        R2,    0.75
        R3,    1
        June,  1
      acr: |
        round, constraint, value
        R1,    East,       -5000
        R2,    East,       -1500
        June,  East,       210

  - name: B-15b without F_RL
    inputs:
      auction_constraints: |
        round, constraint, shadow_price, actual_flow, basecase_flow, use_b15b
        R2,    East,       40,           900,         1000,          yes
    error: [reference_flow_is_given, R2]

  - name: B-15a without F_basecase
    inputs:
      auction_constraints: |
        round, constraint, shadow_price, actual_flow, rl_flow
        R2,    East,       40,           900,         950
    error: [reference_flow_is_given, R2]

  - name: B-15b needs no F_basecase
    about: -8 x (70 - 100) x 0.75.
    inputs:
      auction_constraints: |
        round, constraint, shadow_price, actual_flow, rl_flow, use_b15b
        R2,    East,       -8,           70,          100,     yes
    expect_all:
      acr: |
        round, constraint, value
        R2,    East,       180
      acr_b15a: |
        round, constraint, value

  - name: Stage 1 sells everything
    about: A reconfiguration auction is no part of the total, whatever its row says.
    inputs:
      auction_rounds: |
        round, kind,            sub_auction, capacity_sold
        R1,    stage 1,         Summer,      100
        R2,    stage 1,         Summer,      0
        June,  reconfiguration, Summer,      50
      auction_constraints: |
        round, constraint, shadow_price, actual_flow, basecase_flow
        R1,    East,       10,           130,         100
    expect_all:
      round_weight: |
        round, value
        R1,    1
        R2,    0
        June,  1

  - name: A small sale is not rounded
    about: 10 x 30 x 0.1 / 0.7.
    inputs:
      auction_rounds: |
        round, kind,            sub_auction, capacity_sold
        R1,    stage 1,         Summer,      0.1
        R2,    stage 1,         Summer,      0.6
      auction_constraints: |
        round, constraint, shadow_price, actual_flow, basecase_flow
        R1,    East,       10,           130,         100
    expect_all:
      acr: |
        round, constraint, value
        R1,    East,       300/7

  - name: Stage 1 sells nothing
    inputs:
      auction_rounds: |
        round, kind,            sub_auction, capacity_sold
        R1,    stage 1,         Summer,      0
      auction_constraints: |
        round, constraint, shadow_price, actual_flow, basecase_flow
        R1,    East,       10,           130,         100
    error: [stage_1_sells_a_share, Summer]

  - name: Stage 1 sells more than there is
    inputs:
      auction_rounds: |
        round, kind,            sub_auction, capacity_sold
        R1,    stage 1,         Summer,      60
        R2,    stage 1,         Summer,      40.1
      auction_constraints: |
        round, constraint, shadow_price, actual_flow, basecase_flow
        R1,    East,       10,           130,         100
    error: [stage_1_sells_a_share, Summer]

  - name: A stage 1 round with no sub-auction
    inputs:
      auction_rounds: |
        round, kind,            sub_auction, capacity_sold
        R1,    stage 1,         ,            10
      auction_constraints: |
        round, constraint, shadow_price, actual_flow, basecase_flow
        R1,    East,       10,           130,         100
    error: [stage_1_is_described, R1]

  - name: A stage 1 round with no share
    inputs:
      auction_rounds: |
        round, kind,            sub_auction, capacity_sold
        R1,    stage 1,         Summer,
      auction_constraints: |
        round, constraint, shadow_price, actual_flow, basecase_flow
        R1,    East,       10,           130,         100
    error: [stage_1_is_described, R1]
