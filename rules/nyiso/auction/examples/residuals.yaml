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
    error: [rl_flow, R2]
