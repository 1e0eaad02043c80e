# The source's fleet averages cannot be recomputed, as it gives no unit data. Here they are inputs, for made-up
# 100 MW units that perform on a critical day exactly at their existing EFORd.
inputs:
  capacity_prices: |
    zone, month,   usd_per_kw_month
    NYCA, 2014-07, 6
    NYCA, 2015-01, 6
  critical_days: |
    day,        noticed_at
    2014-07-13, 2014-07-01 09:00
    2015-01-13, 2014-07-01 09:00
  unit_hours: |
    unit, hour, dam_mw

examples:
  - name: Baseline EFORd table, Summer 2014
    about: >-
      Performance is the like-season baseline less the existing EFORd, times 100 MW.
    cite: "Fuel Assurance Initiative: Critical Operating Day Incentives, 2015-02-26, Appendix B, Baseline EFORd"
    from: 2014-07-01
    to: 2014-07-31
    set: {metric: eford}
    inputs:
      units: |
        unit,           zone, icap_mw, aeford
        Combined cycle, NYCA, 100,     6.4%
        Combustion,     NYCA, 100,     12.0%
        Fossil fuel,    NYCA, 100,     6.9%
        Nuclear steam,  NYCA, 100,     3.0%
        All types,      NYCA, 100,     10.0%
      supplemental_commitments: |
        unit,           day,        committed_at
        Combined cycle, 2014-07-13, 2014-07-01 09:00
        Combustion,     2014-07-13, 2014-07-01 09:00
        Fossil fuel,    2014-07-13, 2014-07-01 09:00
        Nuclear steam,  2014-07-13, 2014-07-01 09:00
        All types,      2014-07-13, 2014-07-01 09:00
      given_eford: |
        unit,           month,   baseline_eford, critical_eford
        Combined cycle, 2014-07, 5.2%,           6.4%
        Combustion,     2014-07, 10.4%,          12.0%
        Fossil fuel,    2014-07, 6.9%,           6.9%
        Nuclear steam,  2014-07, 2.3%,           3.0%
        All types,      2014-07, 8.7%,           10.0%
    expect_all:
      eford_performance: |
        unit,           month,   value
        Combined cycle, 2014-07, -1.2
        Combustion,     2014-07, -1.6
        Fossil fuel,    2014-07, 0.0
        Nuclear steam,  2014-07, -0.7
        All types,      2014-07, -1.3

  - name: Baseline EFORd table, Winter 2014-15
    about: >-
      Performance is the like-season baseline less the existing EFORd, times 100 MW.
    cite: "Fuel Assurance Initiative: Critical Operating Day Incentives, 2015-02-26, Appendix B, Baseline EFORd"
    from: 2015-01-01
    to: 2015-01-31
    set: {metric: eford}
    inputs:
      units: |
        unit,           zone, icap_mw, aeford
        Combined cycle, NYCA, 100,     5.0%
        Combustion,     NYCA, 100,     13.4%
        Fossil fuel,    NYCA, 100,     5.7%
        Nuclear steam,  NYCA, 100,     2.0%
        All types,      NYCA, 100,     10.4%
      supplemental_commitments: |
        unit,           day,        committed_at
        Combined cycle, 2015-01-13, 2014-07-01 09:00
        Combustion,     2015-01-13, 2014-07-01 09:00
        Fossil fuel,    2015-01-13, 2014-07-01 09:00
        Nuclear steam,  2015-01-13, 2014-07-01 09:00
        All types,      2015-01-13, 2014-07-01 09:00
      given_eford: |
        unit,           month,   baseline_eford, critical_eford
        Combined cycle, 2015-01, 4.1%,           5.0%
        Combustion,     2015-01, 14.7%,          13.4%
        Fossil fuel,    2015-01, 6.9%,           5.7%
        Nuclear steam,  2015-01, 3.7%,           2.0%
        All types,      2015-01, 11.3%,          10.4%
    expect_all:
      eford_performance: |
        unit,           month,   value
        Combined cycle, 2015-01, -0.9
        Combustion,     2015-01, 1.3
        Fossil fuel,    2015-01, 1.2
        Nuclear steam,  2015-01, 1.7
        All types,      2015-01, 0.9
