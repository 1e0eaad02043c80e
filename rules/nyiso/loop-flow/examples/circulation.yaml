examples:
  - name: Series that rise together
    about: >-
      Made up. Distances from the means are -300, 0, 300 and -200, -100, 300, so the coefficient is 150,000 /
      sqrt(180,000 x 140,000) = sqrt(25/28) = 0.9449112.
    inputs:
      circulation_hours: |
        hour, circulation, scheduled
        2024-11-04 00:00, -100, 0
        2024-11-04 01:00, 200, 100
        2024-11-04 02:00, 500, 500
    expect:
      circulation_mean: |
        value
        200
      circulation_mean_schedule: |
        value
        200
      circulation_variation: |
        value
        180000
      circulation_schedule_variation: |
        value
        140000
      circulation_covariation: |
        value
        150000
      circulation_correlation: |
        value
        0.944911

  - name: Perfectly opposed series
    about: >-
      Made up. Two hours always lie on a line, however close they are.
    inputs:
      circulation_hours: |
        hour, circulation, scheduled
        2024-11-04 00:00, 1, 0
        2024-11-04 01:00, 0, 1
    expect:
      circulation_correlation: |
        value
        -1

  - name: Unrelated series
    about: >-
      Made up. The products of the distances are 100, 0 and -100.
    inputs:
      circulation_hours: |
        hour, circulation, scheduled
        2024-11-04 00:00, 0, 0
        2024-11-04 01:00, 10, 30
        2024-11-04 02:00, 20, 0
    expect:
      circulation_correlation: |
        value
        0

  - name: A constant schedule
    about: >-
      Made up.
    inputs:
      circulation_hours: |
        hour, circulation, scheduled
        2024-11-04 00:00, 0, 5
        2024-11-04 01:00, 10, 5
    error: circulation_and_schedules_vary

  - name: Constant circulation
    about: >-
      Made up.
    inputs:
      circulation_hours: |
        hour, circulation, scheduled
        2024-11-04 00:00, 5, 0
        2024-11-04 01:00, 5, 10
    error: circulation_and_schedules_vary

  - name: Series that rise together by a single MW
    about: Made up. Each is half a MW from its mean, so the covariation is 2 x 0.5 x 0.5 and the fit is perfect.
    inputs:
      circulation_hours: |
        hour,             circulation, scheduled
        2024-11-04 00:00, 0,           0
        2024-11-04 01:00, 1,           1
    expect:
      circulation_covariation: |
        value
        0.5
      circulation_correlation: |
        value
        1
