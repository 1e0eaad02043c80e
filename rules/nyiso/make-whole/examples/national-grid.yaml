# The source prints three price differences an hour. The prices here have those differences, with DUN at zero.
inputs:
  day_ahead_prices: national-grid-prices.csv
  outages: |
    outage, owner,     start,            end
    1,      Not given, 2002-11-16 15:30, 2003-06-01 23:59
    2,      Not given, 2003-01-03 04:00, 2003-01-06 18:00
    3,      Not given, 2003-01-03 04:00, 2003-01-03 23:59
    4,      Not given, 2003-01-03 00:00, 2003-01-03 23:59
  zonal_impacts: |
    outage, from_zone, to_zone, rating_mw
    1,      ISONE,     LI,      80
    2,      DUN,       LI,      725
    3,      NYC,       NYC,     0
    4,      DUN,       NYC,     800
  reported_rents: |
    day,        reported
    2003-01-03, -4293007.67

examples:
  - name: The National Grid method charges 53% of the shortfall to outages
    about: >-
      As printed, with outage 2 starting in hour 5. Cells that are illegible in the copy at hand are left out; the
      hourly totals cover them.
    cite: NYISO Congestion Reduction Proposal, 2003-05-01, National Grid Approach, Allocation to Outages
    inputs:
      outages: |
        outage, owner,     start,            end
        1,      Not given, 2002-11-16 15:30, 2003-06-01 23:59
        2,      Not given, 2003-01-03 05:00, 2003-01-06 18:00
        3,      Not given, 2003-01-03 04:00, 2003-01-03 23:59
        4,      Not given, 2003-01-03 00:00, 2003-01-03 23:59
    expect:
      national_grid_cost: |
        outage, from_zone, to_zone, hour,             value
        1,      ISONE,     LI,      2003-01-03 00:00, -1797.60
        1,      ISONE,     LI,      2003-01-03 01:00, -1732.80
        1,      ISONE,     LI,      2003-01-03 02:00, -1120.80
        1,      ISONE,     LI,      2003-01-03 03:00, -923.20
        1,      ISONE,     LI,      2003-01-03 04:00, -2104.80
        1,      ISONE,     LI,      2003-01-03 05:00, -2105.60
        1,      ISONE,     LI,      2003-01-03 06:00, -2685.60
        1,      ISONE,     LI,      2003-01-03 07:00, -4770.40
        1,      ISONE,     LI,      2003-01-03 08:00, -4224.80
        1,      ISONE,     LI,      2003-01-03 09:00, -7792.80
        1,      ISONE,     LI,      2003-01-03 10:00, -7764.00
        1,      ISONE,     LI,      2003-01-03 11:00, -4581.60
        1,      ISONE,     LI,      2003-01-03 12:00, -3217.60
        1,      ISONE,     LI,      2003-01-03 13:00, -3264.00
        1,      ISONE,     LI,      2003-01-03 14:00, -3272.00
        1,      ISONE,     LI,      2003-01-03 15:00, -4216.80
        1,      ISONE,     LI,      2003-01-03 16:00, -7849.60
        1,      ISONE,     LI,      2003-01-03 17:00, -6565.60
        1,      ISONE,     LI,      2003-01-03 18:00, -7148.80
        1,      ISONE,     LI,      2003-01-03 19:00, -4112.80
        1,      ISONE,     LI,      2003-01-03 20:00, -7797.60
        1,      ISONE,     LI,      2003-01-03 21:00, -8190.40
        1,      ISONE,     LI,      2003-01-03 22:00, -5328.00
        1,      ISONE,     LI,      2003-01-03 23:00, -3674.40
        2,      DUN,       LI,      2003-01-03 05:00, -27876.25
        2,      DUN,       LI,      2003-01-03 07:00, -53135.25
        2,      DUN,       LI,      2003-01-03 08:00, -49662.50
        2,      DUN,       LI,      2003-01-03 09:00, -86398.25
        2,      DUN,       LI,      2003-01-03 10:00, -84136.25
        2,      DUN,       LI,      2003-01-03 11:00, -54657.75
        2,      DUN,       LI,      2003-01-03 12:00, -43181.00
        2,      DUN,       LI,      2003-01-03 15:00, -51344.50
        2,      DUN,       LI,      2003-01-03 16:00, -86325.75
        2,      DUN,       LI,      2003-01-03 18:00, -76719.50
        4,      DUN,       NYC,     2003-01-03 00:00, -12744.00
        4,      DUN,       NYC,     2003-01-03 01:00, -17912.00
        4,      DUN,       NYC,     2003-01-03 02:00, -11696.00
        4,      DUN,       NYC,     2003-01-03 03:00, -11176.00
        4,      DUN,       NYC,     2003-01-03 04:00, -28448.00
        4,      DUN,       NYC,     2003-01-03 05:00, -35688.00
        4,      DUN,       NYC,     2003-01-03 06:00, -33480.00
        4,      DUN,       NYC,     2003-01-03 07:00, -40184.00
        4,      DUN,       NYC,     2003-01-03 08:00, -46248.00
        4,      DUN,       NYC,     2003-01-03 09:00, -63544.00
        4,      DUN,       NYC,     2003-01-03 10:00, -55728.00
        4,      DUN,       NYC,     2003-01-03 11:00, -53336.00
        4,      DUN,       NYC,     2003-01-03 12:00, -56872.00
        4,      DUN,       NYC,     2003-01-03 13:00, -56216.00
        4,      DUN,       NYC,     2003-01-03 14:00, -56368.00
        4,      DUN,       NYC,     2003-01-03 15:00, -53104.00
        4,      DUN,       NYC,     2003-01-03 16:00, -61632.00
        4,      DUN,       NYC,     2003-01-03 17:00, -74712.00
        4,      DUN,       NYC,     2003-01-03 18:00, -48568.00
        4,      DUN,       NYC,     2003-01-03 19:00, -46976.00
        4,      DUN,       NYC,     2003-01-03 20:00, -49104.00
        4,      DUN,       NYC,     2003-01-03 22:00, -40632.00
        4,      DUN,       NYC,     2003-01-03 23:00, -43376.00
    expect_all:
      hourly_national_grid_cost: |
        hour,             value
        2003-01-03 00:00, -14541.60
        2003-01-03 01:00, -19644.80
        2003-01-03 02:00, -12816.80
        2003-01-03 03:00, -12099.20
        2003-01-03 04:00, -30552.80
        2003-01-03 05:00, -65669.85
        2003-01-03 06:00, -68754.35
        2003-01-03 07:00, -98089.65
        2003-01-03 08:00, -100135.30
        2003-01-03 09:00, -157735.05
        2003-01-03 10:00, -147628.25
        2003-01-03 11:00, -112575.35
        2003-01-03 12:00, -103270.60
        2003-01-03 13:00, -102972.75
        2003-01-03 14:00, -103241.50
        2003-01-03 15:00, -108665.30
        2003-01-03 16:00, -155807.35
        2003-01-03 17:00, -159338.35
        2003-01-03 18:00, -132436.30
        2003-01-03 19:00, -100055.30
        2003-01-03 20:00, -139450.10
        2003-01-03 21:00, -140070.15
        2003-01-03 22:00, -104300.75
        2003-01-03 23:00, -91181.15
      national_grid_charge: |
        outage, day,        value
        1,      2003-01-03, -106241.60
        2,      2003-01-03, -1130623.00
        3,      2003-01-03, 0
        4,      2003-01-03, -1044168.00
      all_national_grid_charges: |
        day,        value
        2003-01-03, -2281032.60
      national_grid_gap: |
        day,        value
        2003-01-03, 2011975.07
    printed:
      national_grid_coverage: |
        day,        value
        2003-01-03, 53%

  - name: With outage 2 starting in hour 4, as the outage list says
    about: Hour 4 adds 725 MW x $36.87 = $26,730.75, and 2,307,763.35 / 4,293,007.67 is 53.8%.
    cite: NYISO Congestion Reduction Proposal, 2003-05-01, National Grid Approach, Allocation to Outages
    printed:
      national_grid_coverage: |
        day,        value
        2003-01-03, 53.8%
    misprints:
      - rule: national_grid_charge
        at: {outage: "2", day: 2003-01-03}
        printed: -1130623.00
        correct: -1157353.75
        why: The table starts this outage in hour 5. The outage list and the Make Whole tables start it in hour 4.
