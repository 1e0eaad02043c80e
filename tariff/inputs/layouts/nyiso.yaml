# NYISO's files, and gridstatus's frames of them. Columns are written as in docs/layouts.md, and `unit` gives the type
# of one that the reader does not pass on. These settings are for this file alone:
#   like                             start from another layout
#   steps                            the algorithms of catalog.py that finish the rows, in order
#   check, claims, copies, complete  algorithms that refuse a lookalike, settle a tie, compare copies, and finish one
#                                    file from the others
#   named, not_named, others_are     the `names` that speak for and against a file, and what it holds in the second case
#   any_name, market                 the headings, or the column Market, decide in place of the name
#   marks                            a file with none of these columns is not a poor copy of this layout
#   ids                              columns of digits, which a spreadsheet may have formatted as numbers
#   short_rows_lack                  a last column that a row may lack
#   has_titles                       the steps read the lines above the headings
#   seldom_negative                  columns in which a negative value gets a warning

layouts:
  posted hourly prices:
    columns:
      hour: {beginning: Time Stamp, zone_column: {heading: Time Zone, optional: true}}
      location: Name
      ptid: PTID
      lbmp: LBMP ($/MWHr)
      losses: Marginal Cost Losses ($/MWHr)
      # Before mid-2016 the last heading is cut short.
      posted_congestion: [Marginal Cost Congestion ($/MWHr), Marginal Cost Congestion ($/MWH]
    ids: ptid
    steps: hours by order

  posted day-ahead prices:
    like: posted hourly prices
    check: not quoted as real-time

  posted interval prices:
    like: posted hourly prices
    columns:
      interval_end: {ending: Time Stamp, zone_column: {heading: Time Zone, optional: true}}
    claims: five-minute stamps
    steps: dispatch intervals

  custom day-ahead prices:
    columns:
      hour:
        beginning: Eastern Date Hour
        zone_column: {heading: [Eastern Date Hour Time Zone, Time Zone], optional: true}
      location: [Zone Name, Gen Name]
      ptid: [Zone PTID, Gen PTID]
      lbmp: [DAM Zonal LBMP, DAM Gen LBMP]
      losses: [DAM Zonal Losses, DAM Gen Losses]
      posted_congestion: [DAM Zonal Congestion, DAM Gen Congestion]
    ids: ptid
    marks: [lbmp, losses, posted_congestion]
    any_name: true
    steps: [hours by order, warn that order is presumed]

  custom hourly real-time prices:
    like: custom day-ahead prices
    columns:
      lbmp: [TWI Zonal LBMP, TWI Gen LBMP]
      losses: [TWI Zonal Losses, TWI Gen Losses]
      posted_congestion: [TWI Zonal Congestion, TWI Gen Congestion]

  custom interval prices:
    like: custom day-ahead prices
    columns:
      interval_end:
        ending: RTD End Time Stamp
        zone_column: {heading: [RTD End Time Stamp Time Zone, Time Zone], optional: true}
      lbmp: [RTD Zonal LBMP, RTD Gen LBMP]
      losses: [RTD Zonal Losses, RTD Gen Losses]
      posted_congestion: [RTD Zonal Congestion, RTD Gen Congestion]
    steps: dispatch intervals

  gridstatus day-ahead prices:
    market: DAY_AHEAD_HOURLY
    columns:
      hour: {beginning: Interval Start}
      market: Market
      location: Location
      ptid: {heading: PTID, optional: true}
      lbmp: LMP
      energy: {heading: Energy, unit: USD/MWh}
      posted_congestion: {heading: Congestion, reverse_sign: true}
      losses: Loss
    ids: ptid
    marks: lbmp
    steps: [components add up, hours by order]

  gridstatus hourly real-time prices:
    like: gridstatus day-ahead prices
    market: REAL_TIME_HOURLY

  gridstatus interval prices:
    like: gridstatus day-ahead prices
    market: REAL_TIME_5_MIN
    columns:
      # gridstatus starts every interval five minutes before its end, whatever its length.
      interval_end: {ending: Interval End}
    steps: [components add up, dispatch intervals]

  posted load:
    columns:
      hour: {beginning: Time Stamp, zone_column: {heading: Time Zone, optional: true}}
      zone: Name
      ptid: {heading: PTID, optional: true}
      load_mwh: Integrated Load
    ids: ptid
    steps: [drop stale time zones, zonal hours by order, doubt hours with two loads]

  custom load:
    columns:
      hour:
        beginning: Eastern Date Hour
        zone_column: {heading: [Eastern Date Hour Time Zone, Time Zone], optional: true}
      zone: Zone Name
      ptid: {heading: Zone PTID, optional: true}
      load_mwh: TWI Actual Load
    ids: ptid
    marks: load_mwh
    any_name: true
    steps: [zonal hours by order, warn that order is presumed, doubt hours with two loads]

  posted forecast:
    columns:
      hour: {beginning: Time Stamp, zone_column: {heading: Time Zone, optional: true}}
      load: NYISO
      # The zones fill no column, but their headings mark a file that has been renamed.
      Capitl: {optional: true, unit: MW}
      Centrl: {optional: true, unit: MW}
      Dunwod: {optional: true, unit: MW}
      Genese: {optional: true, unit: MW}
      Hud Vl: {optional: true, unit: MW}
      Longil: {optional: true, unit: MW}
      Mhk Vl: {optional: true, unit: MW}
      Millwd: {optional: true, unit: MW}
      N.Y.C.: {optional: true, unit: MW}
      North: {optional: true, unit: MW}
      West: {optional: true, unit: MW}
    marks: [load, Capitl, Centrl, Dunwod, Genese, Hud Vl, Longil, Mhk Vl, Millwd, N.Y.C., North, West]
    short_rows_lack: load
    steps: [leave out a lone repeated hour, posting day]

  posted day-ahead constraints:
    columns:
      hour: {beginning: Time Stamp, zone_column: {heading: Time Zone, optional: true}}
      facility: Limiting Facility
      contingency: Contingency
      # The layout of 2003 has neither of these.
      ptid: {heading: Facility PTID, optional: true}
      cost: {heading: [Constraint Cost($), Constraint Cost], optional: true}
    ids: ptid
    steps: [hours by time zone, name blank facilities]

  posted real-time constraints:
    columns:
      time: {beginning: Time Stamp, zone_column: {heading: Time Zone, optional: true}}
      # The second headings are those of 2003.
      facility: [Limiting Facility, Constraint Name]
      contingency: [Contingency, Constraint Type]
      ptid: {heading: [Facility PTID, Point ID], optional: true}
      cost: [Constraint Cost($), Constraint Cost]
    ids: ptid
    steps: [times by order, name blank facilities]

  summary of awards:
    columns:
      period: {heading: Period ID, optional: true}
      start: Start Date
      end: End Date
      poi: POI
      poi_name: {heading: POI Name, optional: true}
      pow: POW
      pow_name: {heading: POW Name, optional: true}
      kind: Award Type
      mw: TCCs Awarded
      holder: {heading: [Holder, Market Participant], optional: true}
      # Not settled. As the last cell, it shows that a row is whole.
      price: {heading: MCP ($/TCC-Period Duration), optional: true}
    ids: [poi, pow]
    marks: [kind, mw]
    short_rows_lack: price
    has_titles: true
    steps: awards as contracts

# What a file's name may say that it holds, as regular expressions.
names:
  day-ahead: 'day[-_ ]?ahead|(?<![a-z])dam?(?![a-z])'
  real-time: 'real[-_ ]?time|(?<![a-z])rt[cdm]?(?![a-z])'
  damlbmp: damlbmp
  day-ahead prices: 'dam?[-_ ]?lbmp'
  any real-time prices: '(rt[cd]?|ham)[-_ ]?lbmp'
  hourly real-time prices: 'rt[-_ ]?lbmp'
  interval prices: 'realtime[-_ ]?(zone|gen)'
  advisory prices: '(ham|rtc)[-_ ]?lbmp|(?<![a-z])(rtc|ham)(?![a-z])|(hour|look)[-_ ]?ahead'
  hourly load: 'pal[-_ ]?integrated'
  five-minute load: '(?<![a-z])pal(?![a-z]|[-_ ]integrated)'
  forecast: isolf
  day-ahead constraints: 'dam[-_ ]?limiting[-_ ]?constraints'
  damlimiting: damlimiting
  real-time constraints: '([0-9]|current)limitingconstraints|^limitingconstraints-[0-9]{8}'

readers:
  nyiso/day-ahead-prices:
    gives: {location: text, hour: hour, ptid: text, lbmp: USD/MWh, losses: USD/MWh, posted_congestion: USD/MWh}
    layouts: [posted day-ahead prices, gridstatus day-ahead prices, custom day-ahead prices]
    named: damlbmp
    not_named: [any real-time prices, real-time]
    others_are: real-time prices, not day-ahead

  nyiso/real-time-prices:
    gives: {location: text, hour: hour, ptid: text, lbmp: USD/MWh, losses: USD/MWh, posted_congestion: USD/MWh}
    layouts: [posted hourly prices, gridstatus hourly real-time prices, custom hourly real-time prices]
    named: hourly real-time prices
    not_named: [day-ahead prices, advisory prices, day-ahead, interval prices]
    others_are: other prices than hourly real-time ones

  nyiso/real-time-intervals:
    gives:
      {location: text, hour: hour, ptid: text, lbmp: USD/MWh, losses: USD/MWh, posted_congestion: USD/MWh, interval_end: time}
    layouts: [posted interval prices, gridstatus interval prices, custom interval prices]
    named: interval prices
    not_named: [day-ahead prices, advisory prices, day-ahead, hourly real-time prices]
    others_are: other prices than those of real-time intervals

  nyiso/integrated-load:
    gives: {zone: text, hour: hour, ptid: text, load_mwh: MWh}
    layouts: [posted load, custom load]
    named: hourly load
    not_named: five-minute load
    others_are: five-minute load, not the hourly load of `palIntegrated`
    seldom_negative: load_mwh

  nyiso/load-forecast:
    gives: {posted_on: day, hour: hour, load: MW}
    layouts: posted forecast
    named: forecast

  nyiso/day-ahead-constraints:
    gives: {facility: text, contingency: text, ptid: text, cost: USD/MWh, hour: hour}
    layouts: posted day-ahead constraints
    named: day-ahead constraints
    not_named: [real-time constraints, real-time]
    others_are: real-time constraints, not day-ahead
    copies: same constraints by hour

  nyiso/real-time-constraints:
    gives: {facility: text, contingency: text, ptid: text, cost: USD/MWh, time: time}
    layouts: posted real-time constraints
    named: real-time constraints
    not_named: [damlimiting, day-ahead]
    others_are: day-ahead constraints, not real-time
    copies: same constraints by time

  nyiso/tcc-awards:
    gives: {tcc: text, holder: text, poi: text, pow: text, mw: MW, start: day, end: day}
    layouts: summary of awards
    copies: same awards
    complete: locate awards by name
