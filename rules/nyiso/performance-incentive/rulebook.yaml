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
    columns:
      unit: text
      zone: {type: text, about: "The Locality whose capacity price applies, or NYCA."}
      icap_mw: {type: MW, min: 0, about: Installed capacity.}
      aeford: {type: ratio, min: 0, max: 1, optional: true, about: "The derating from ICAP to UCAP. If blank, it comes from gads."}
  capacity_prices:
    about: The ICAP Market Clearing Price, per kW of UCAP.
    key: [zone, month]
    columns:
      zone: text
      month: month
      usd_per_kw_month: {type: USD/kW-month, min: 0}
  critical_days:
    about: One row for each Critical Operating Day. A run folder of nyiso/critical-days holds this table.
    key: [day]
    dated_by: none
    columns:
      day: day
      noticed_at: {type: time, headers: [value], about: When the day was first noticed.}
  days_without_forecast:
    about: Days that nyiso/critical-days could not test for want of a forecast. Its run folder holds this table.
    key: [day]
    dated_by: none
    columns:
      day: day
  unit_hours:
    about: Every hour of each critical day. A unit with no row at all on a day had no schedule on it.
    key: [unit, hour]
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
    columns:
      unit: units
      start: time
      end: {type: time, min: start, about: The instant at which the next interval starts.}
      uol_mw: {type: MW, min: 0}
  supplemental_commitments:
    about: Commitments by Supplemental Resource Evaluation (SRE).
    optional: true
    key: [unit, day]
    columns:
      unit: units
      day: {type: day, about: The operating day.}
      committed_at: {type: time, about: When the unit was first told.}
  outages_at_close:
    about: Whether a unit was in a Forced Outage when the Day-Ahead Market closed. With no row, it was not.
    optional: true
    key: [unit, day]
    columns:
      unit: units
      day: {type: day, about: The operating day.}
      forced_out: boolean
  icap_sales:
    about: Whether a unit sold its capacity for a month. With no row, it did.
    optional: true
    key: [unit, month]
    dated_by: none
    columns:
      unit: units
      month: month
      sold: boolean
  given_eford:
    about: EFORd values that are already known. Each takes the place of the one that GADS totals would give.
    key: [unit, month]
    dated_by: none
    columns:
      unit: units
      month: {type: month, about: The month being settled.}
      baseline_eford: {type: ratio, min: 0, max: 1, optional: true, about: The like-season baseline.}
      critical_eford: {type: ratio, min: 0, max: 1, optional: true, about: The EFORd over the days that count (PI EFORd).}
  pooled_units:
    about: Units that pool their GADS totals with the others listed at the same PTID.
    optional: true
    key: [unit]
    columns:
      unit: units
      ptid: text
  gads:
    about: A unit's GADS totals for each month of its history, for the AEFORd and the baseline.
    optional: true
    key: [unit, month]
    dated_by: none
    columns:
      unit: units
      month: month
      service_hours: {type: h, min: 0, max: available_hours, about: Hours in service (SH).}
      reserve_hours: {type: h, min: 0, max: available_hours, about: Hours of reserve shutdown (RSH).}
      available_hours: {type: h, min: 0, max: 745, about: Available hours (AH).}
      forced_hours: {type: h, min: 0, max: 745, about: Forced outage hours (FOH).}
      derated_hours: {type: h, min: 0, max: available_hours, about: Equivalent forced derated hours (EFDH).}
      forced_outages: {type: number, min: 0, about: Forced outages.}
      attempted_starts: {type: number, min: 0, about: Attempted starts.}
      actual_starts: {type: number, min: 0, max: attempted_starts, about: Actual starts.}
  daily_gads:
    about: A unit's GADS totals for each critical day. Only the days that count are read.
    optional: true
    key: [unit, day]
    dated_by: none
    columns:
      unit: units
      day: day
      service_hours: {type: h, min: 0, max: available_hours, about: Hours in service (SH).}
      reserve_hours: {type: h, min: 0, max: available_hours, about: Hours of reserve shutdown (RSH).}
      available_hours: {type: h, min: 0, max: 25, about: Available hours (AH).}
      forced_hours: {type: h, min: 0, max: 25, about: Forced outage hours (FOH).}
      derated_hours: {type: h, min: 0, max: available_hours, about: Equivalent forced derated hours (EFDH).}
      forced_outages: {type: number, min: 0, about: Forced outages.}
      attempted_starts: {type: number, min: 0, about: Attempted starts.}
      actual_starts: {type: number, min: 0, max: attempted_starts, about: Actual starts.}

outputs: [incentive, carryover, net_capacity_revenue, units_without_data, untested_days,
          derating, baseline_eford, critical_eford, eford_performance, performance_by_metric, metric_gap]

versions:
  - id: proposal
    status: proposed
    about: >-
      The design concept in "Fuel Assurance Initiative: Critical Operating Day Incentives", presented to NYISO's
      working groups on 2015-02-26. It has no docket or effective date, so it applies on any day.
    files: [eligibility.tariff, capacity.tariff, uol.tariff, settlement.tariff, invariants.tariff,
            eford.tariff, eford-spans.tariff, eford-totals.tariff, eford-formula.tariff, eford-comparison.tariff]
