# Why each surviving mutant survives. The script fails if one is missing from here, or is here and does not survive.
nyiso/loop-flow:
  'circulation_covariation | ((hour.circulation {- -> +} circulation_mean)': &centred >-
    Shifting one series by a constant adds that constant times the other's distances from its mean, which add up to zero.
  'circulation_covariation | * (hour.scheduled {- -> +} circulation_mean_s': *centred
  'circulation_correlation | lation_covariation {< -> <=} 0 then -size else': >-
    With no covariation the size is zero, and has no sign.
  'flowgate_price_gap | orne > 0 and borne {> -> >=} SP': >-
    When the two prices are equal, both gaps are zero on either branch.
  'flowgate_route_value | our, route.source] {> -> >=} flowgate_area_pric': >-
    Ends that bear the same price have the same gap.
  'flowgate_hourly_value | r[flowgate, route] {> -> >=} 0': &no-flow >-
    A path with a factor of zero puts no flow on the flowgate, and adds zero to the sum.
  'flowgate_hourly_value | r[flowgate, route] {< -> <=} 0))': *no-flow

nyiso/make-whole:
  'unmapped_rent | [constraint, hour] {< -> <=} 0 and outages_resp': &no-payment >-
    A payment of zero adds zero, whether or not it maps to a facility.
  'unmapped_rent | [constraint, hour] {> -> >=} 0 and returns_resp': *no-payment
  'monthly_auction_revenue | ole among month by {1 -> 2} rounded to 0.01 US': &equal-weights >-
    Equal weights give equal shares, whatever their size.
  'monthly_auction_make_whole | ole among month by {1 -> 2} rounded to 0.01 US': *equal-weights
  'monthly_make_whole_share | ole among month by {1 -> 2} rounded to 0.01 US': *equal-weights

nyiso/performance-incentive:
  'scheduled | orted[unit, day] > {0 -> 1} and any(unit_hours': >-
    The precondition no_missing_hours allows a day no rows or all of them, never one.
  'eford_span | f(period_start)) - {10 months -> 11} to month_of(period': >-
    It admits one earlier span, which no output reads.
  'baseline_history | 3 years to month - {1 month -> 2} where season_name(': >-
    Outputs read only baselines that start a season. The month just before is in the other season, and is left out.
  'full_outage_factor | = if FOH == 0 then {0 -> 1} else span_forced_o': >-
    The factor only multiplies forced outage hours, which are zero on this branch.
  'partial_outage_factor | = if AH == 0 then {0 -> 1} else SH / AH': >-
    The factor only multiplies derated hours, which cannot exceed available hours, and so are zero too.

nyiso/real-time-prices:
  'time_weighting_agrees | es[location, hour] {- swapped} posted.losses': &size-only >-
    The step is used only inside abs.
  'time_weighting_agrees | on[location, hour] {- swapped} posted.posted_cong': *size-only

nyiso/reservations:
  'etcnl_capacity | eason_name(season) {== -> !=} "Summer" then entr': >-
    Every encoded entry of Table 2 prints one capacity for both seasons, and an example cannot change a reference table.
