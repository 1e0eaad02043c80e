inputs:
  day_ahead_prices: made-up-zone-prices.csv
  zonal_load: made-up-zone-load.csv

examples:
  - name: Zonal rent over the end of a month
    about: >-
      Made up. N.Y.C. takes 100 MWh an hour, at $3 of congestion in January (24 x 300 = 7,200) and $5.25 in February,
      when one hour has only 0.5 MWh (23 x 525 + 2.625). NORTH takes 10 MWh at -$1, and none in that hour.
      PJM has a price and no load.
    expect:
      hourly_zonal_rent: |
        zone,   hour,             value
        N.Y.C., 2024-01-31 23:00, 300
        N.Y.C., 2024-02-01 17:00, 2.625
        NORTH,  2024-02-01 00:00, -10
    expect_all:
      monthly_zonal_rent: |
        zone,   month,   value
        N.Y.C., 2024-01, 7200
        N.Y.C., 2024-02, 12077.625
        NORTH,  2024-01, -240
        NORTH,  2024-02, -230
      zonal_rent: |
        zone,   value
        N.Y.C., 19277.625
        NORTH,  -470
      monthly_total_zonal_rent: |
        month,   value
        2024-01, 6960
        2024-02, 11847.625
      total_zonal_rent: |
        value
        18807.625

  - name: Load outside the period is left out
    about: Made up. January alone is 7,200 - 240.
    to: 2024-01-31
    expect_all:
      total_zonal_rent: |
        value
        6960

  - name: A day with no load is an error
    to: 2024-02-02
    error: [hour_has_load, "2024-02-02 00:00"]

  - name: An hour posted as zero in every zone is an error
    to: 2024-01-31
    inputs:
      zonal_load: |
        zone,   hour,             load_mwh
        N.Y.C., 2024-01-31 00:00, 0
        NORTH,  2024-01-31 00:00, 0
    error: [hour_has_load, "2024-01-31 00:00"]
