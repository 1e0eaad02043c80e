format: 1
title: Critical Operating Day Performance Incentive
about: >-
  Monthly charges to capacity suppliers that under-perform on Critical Operating Days, and the payments that those
  charges fund.
imports: [nyiso/notices]

inputs:
  units:
    about: One row for each generator.
    key: [unit]
    sparse: This is the list of units. A unit that another table names and this one lacks is an error.
    columns:
      unit: text
      zone: {type: text, about: "The Locality whose capacity price applies, or NYCA."}
      icap_mw: {type: MW, min: 0, about: Installed capacity.}
      aeford: {type: ratio, min: 0, max: 1, optional: true, about: "The derating from ICAP to UCAP. If blank, it comes from gads."}
  unit_ratings:
    about: A unit's ICAP and AEFORd for a capability period. Each takes the place of the one in units.
    optional: true
    key: [unit, season]
    covers: (unit, _) in unit_ratings, season in seasons
    sparse: A unit with no row at all keeps its values in units.
    columns:
      unit: units
      season: {type: season, headers: [capability_period], about: "The capability period, such as Winter 2015-2016."}
      icap_mw: {type: MW, min: 0, optional: true, about: Installed capacity.}
      aeford: {type: ratio, min: 0, max: 1, optional: true, about: The derating from ICAP to UCAP.}
  carry_over:
    about: The pool at the end of earlier months. Last month's run folder holds this table, as carryover.csv.
    optional: true
    key: [month]
    dated_by: none
    sparse: Only the month before the first one settled is read, and last_run_has_last_month checks that it is there.
    columns:
      month: month
      balance: {type: USD, min: 0, headers: [value]}
  capacity_prices:
    about: The ICAP Market Clearing Price, per kW of UCAP.
    key: [zone, month]
    covers: zone in units.zone, month in months where (_, month) in capacity_prices or any(d in incentive_days for d in days(month))
    columns:
      zone: text
      month: month
      usd_per_kw_month: {type: USD/kW-month, min: 0}
  critical_days:
    about: One row for each Critical Operating Day. A run folder of nyiso/critical-days holds this table.
    key: [day]
    dated_by: none
    sparse: Only critical days are listed. They are checked against unit_hours, and against the days that were tested.
    columns:
      day: day
      noticed_at: {type: time, headers: [value], about: When the day was first noticed.}
  days_without_forecast:
    about: Days that nyiso/critical-days could not test for want of a forecast. Its run folder holds this table.
    key: [day]
    dated_by: none
    sparse: Only days that lacked a forecast are listed.
    columns:
      day: day
  two_day_notice:
    about: Days that nyiso/critical-days tested. Its run folder holds this table.
    optional: true
    key: [day]
    dated_by: none
    sparse: A day with no row was not tested, which every_day_was_tested reports.
    columns:
      day: day
      called: {type: boolean, headers: [value], about: Whether the day was called two days ahead.}
  unit_hours:
    about: Every hour of each critical day. For a unit that had no schedule, dam_mw is 0.
    key: [unit, hour]
    covers: (unit, day) in possible_day, hour in hours(day)
    columns:
      unit: units
      hour: hour
      dam_mw: {type: MW, min: 0, about: "Day-ahead schedule, energy plus ancillary services."}
      uol_mw:
        type: MW
        min: 0
        optional: true
        about: Real-time emergency Upper Operating Limit. Blank on a day that uol_intervals covers.
  uol_intervals:
    about: The emergency Upper Operating Limit over intervals of any length, in place of the hourly one.
    optional: true
    key: [unit, start]
    dated_by: none
    sparse: Only days with no hourly limit are listed. A counted day that neither table fills is an error.
    columns:
      unit: units
      start: time
      end: {type: time, min: start, about: The instant at which the next interval starts.}
      uol_mw: {type: MW, min: 0}
  supplemental_commitments:
    about: Commitments by Supplemental Resource Evaluation (SRE).
    optional: true
    key: [unit, day]
    sparse: Only units that were committed by SRE are listed.
    columns:
      unit: units
      day: {type: day, about: The operating day.}
      committed_at: {type: time, about: When the unit was first told.}
  committed_energy:
    about: The energy for which an SRE committed a unit. It is read only if sre_baseline is commitment.
    optional: true
    key: [unit, day]
    dated_by: none
    sparse: Only days on which a unit was committed by SRE alone are read, and a missing one is an error.
    columns:
      unit: units
      day: {type: day, about: The operating day.}
      committed_mwh: {type: MWh, min: 0}
  outages_at_close:
    about: Whether a unit was in a Forced Outage when the Day-Ahead Market closed. With no row, it was not.
    optional: true
    key: [unit, day]
    sparse: Only units that were out need be listed.
    columns:
      unit: units
      day: {type: day, about: The operating day.}
      forced_out: boolean
  icap_sales:
    about: Whether a unit sold its capacity for a month. With no row, it did.
    optional: true
    key: [unit, month]
    dated_by: none
    sparse: Only months in which a unit sold no ICAP need be listed.
    columns:
      unit: units
      month: month
      sold: boolean
  given_eford:
    about: EFORd values that are already known. Each takes the place of the one that GADS totals would give.
    key: [unit, month]
    dated_by: none
    sparse: A rate with no row comes from GADS totals, and it is an error if those are missing too.
    columns:
      unit: units
      month: {type: month, about: The month being settled.}
      baseline_eford: {type: ratio, min: 0, max: 1, optional: true, about: The like-season baseline.}
      critical_eford: {type: ratio, min: 0, max: 1, optional: true, about: The EFORd over the days that count (PI EFORd).}
  pooled_units:
    about: Units that pool their GADS totals with the others listed at the same PTID.
    optional: true
    key: [unit]
    sparse: Only units that pool their totals are listed.
    columns:
      unit: units
      ptid: text
  gads:
    about: A unit's GADS totals for each month of its history, for the AEFORd and the baseline.
    optional: true
    key: [unit, month]
    dated_by: none
    sparse: Only the months behind a rate that is not given are needed, and a missing one is an error.
    columns:
      unit: units
      month: month
      service_hours: {type: h, min: 0, max: available_hours, about: Hours in service (SH).}
      reserve_hours: {type: h, min: 0, max: available_hours, about: Hours of reserve shutdown (RSH).}
      available_hours: {type: h, min: 0, max: 745, about: Available hours (AH).}
      forced_hours: {type: h, min: 0, max: 745, about: Forced outage hours (FOH).}
      planned_or_maintenance_hours: {type: h, min: 0, max: 745, optional: true, about: Used only to check that the hours add up.}
      derated_hours: {type: h, min: 0, max: available_hours, about: Equivalent forced derated hours (EFDH).}
      forced_outages: {type: number, min: 0, about: Forced outages.}
      attempted_starts: {type: number, min: 0, about: Attempted starts.}
      actual_starts: {type: number, min: 0, max: attempted_starts, about: Actual starts.}
  daily_gads:
    about: A unit's GADS totals for each critical day. Only the days that count are read.
    optional: true
    key: [unit, day]
    dated_by: none
    sparse: Only the counted days behind a rate that is not given are needed, and a missing one is an error.
    columns:
      unit: units
      day: day
      service_hours: {type: h, min: 0, max: available_hours, about: Hours in service (SH).}
      reserve_hours: {type: h, min: 0, max: available_hours, about: Hours of reserve shutdown (RSH).}
      available_hours: {type: h, min: 0, max: 25, about: Available hours (AH).}
      forced_hours: {type: h, min: 0, max: 25, about: Forced outage hours (FOH).}
      planned_or_maintenance_hours: {type: h, min: 0, max: 25, optional: true, about: Used only to check that the hours add up.}
      derated_hours: {type: h, min: 0, max: available_hours, about: Equivalent forced derated hours (EFDH).}
      forced_outages: {type: number, min: 0, about: Forced outages.}
      attempted_starts: {type: number, min: 0, about: Attempted starts.}
      actual_starts: {type: number, min: 0, max: attempted_starts, about: Actual starts.}

outputs:
  incentive: {role: billed, title: What each unit is paid or charged, party: unit}
  carryover: {role: supporting, title: What is left in the pool at the end of each month}
  net_capacity_revenue: {role: supporting, title: Capacity revenue after the incentive, party: unit}
  derating: {role: supporting, title: The share of ICAP that is not UCAP, party: unit}
  baseline_eford: {role: supporting, title: The EFORd that each unit is expected to meet, party: unit}
  critical_eford: {role: supporting, title: The EFORd over the critical days, party: unit}
  eford_performance: {role: supporting, title: MW of performance by the EFORd metric, party: unit}
  performance_by_metric: {role: diagnostic, title: MW of performance by each metric, party: unit}
  metric_gap: {role: diagnostic, title: How much better each unit fares by EFORd than by UOL, party: unit}
  units_without_data: {role: diagnostic, title: Units with no hours on a critical day}
  critical_days_taken_on_trust: {role: diagnostic, warn: true, title: "Months whose critical days were taken on trust, with no run of nyiso/critical-days"}
  untested_days: {role: diagnostic, title: Days that were not tested against a load forecast}

blind_spots:
  supplemental_commitments:
    drop the table, drop a day, drop unit: A unit with no schedule and no SRE is an idle unit, which is common.
  icap_sales:
    drop the table, drop a day, drop unit: Nothing else in the data says who sold capacity.
  pooled_units:
    drop the table: Nothing else in the data says which units share a PTID.

versions:
  - id: proposal
    status: proposed
    about: >-
      The design concept in "Fuel Assurance Initiative: Critical Operating Day Incentives", presented to NYISO's
      working groups on 2015-02-26. It has no docket or effective date, so it applies on any day.
    files: [eligibility.tariff, tested-days.tariff, capacity.tariff, uol.tariff, settlement.tariff, opening.tariff,
            pool.tariff, invariants.tariff, eford.tariff, eford-spans.tariff, eford-totals.tariff,
            eford-formula.tariff, eford-comparison.tariff, gads-checks.tariff]
