examples:
  - name: Table 1's row sums
    about: >-
      Each printed cell is entered as one made-up exchange of 1 MW that saves that amount. This checks the
      table's addition only: the study's hourly data is not at hand, so its cells are not reproduced.
    cite: Interface Utilization Study, 2011-02-21 (Attachment V), Table 1
    inputs:
      interfaces: |
        interface, from_area, to_area
        Ontario-MISO, Ontario, MISO
        MISO-PJM, MISO, PJM
        PJM-NYISO, PJM, NYISO
        NYISO-Ontario, NYISO, Ontario
      interface_exchanges: interfaces-table-1.csv
      interface_searches: |
        hour,             ended
        2009-01-01 00:00, no gain
        2009-02-01 00:00, no gain
        2009-03-01 00:00, no gain
        2009-04-01 00:00, no gain
        2009-05-01 00:00, no gain
        2009-06-01 00:00, no gain
        2009-07-01 00:00, no gain
        2009-08-01 00:00, no gain
        2009-09-01 00:00, no gain
        2009-10-01 00:00, no gain
        2009-11-01 00:00, no gain
        2009-12-01 00:00, no gain
    printed:
      interface_monthly_total: |
        month,   value
        2009-02, 9920000
        2009-03, 21220000
        2009-04, 22750000
        2009-06, 23100000
        2009-07, 19900000
        2009-08, 15890000
        2009-09, 11360000
        2009-10, 15380000
        2009-11, 17720000
        2009-12, 19840000
    misprints:
      - rule: interface_monthly_total
        at: {month: 2009-01}
        printed: 20220000
        correct: 20230000
        why: The total is $0.01 million under the sum of its row, as adding before rounding could make it.
      - rule: interface_monthly_total
        at: {month: 2009-05}
        printed: 20630000
        correct: 20640000
        why: The total is $0.01 million under the sum of its row, as adding before rounding could make it.
