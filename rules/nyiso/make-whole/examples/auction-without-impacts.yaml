examples:
  - name: A made-up auction outage without its constraints is refused
    from: 2024-06-01
    to: 2024-06-30
    inputs:
      auction_rounds: |
        round, kind
        June,  reconfiguration
      auction_constraints: |
        round, constraint, shadow_price, actual_flow, basecase_flow
        June,  K,          20,           130,         180
      auction_changes: |
        round, facility, owner, change
        June,  AC,       South, outage
    error: auction_changes_come_with_impacts
