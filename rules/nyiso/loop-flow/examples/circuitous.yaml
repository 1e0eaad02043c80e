# Made-up transactions.
examples:
  - name: The eight circuitous paths, and their near misses
    inputs:
      transactions: |
        transaction, hour,             entity, source, enters_from, leaves_to, sink,   mw
        C1,          2008-06-02 00:00, A,      NYISO,  ,            IESO,      PJM,    1
        C2,          2008-06-02 00:00, A,      PJM,    IESO,        ,          NYISO,  1
        C3,          2008-06-02 00:00, A,      NYISO,  ,            PJM,       IESO,   1
        C4,          2008-06-02 00:00, A,      IESO,   PJM,         ,          NYISO,  1
        C5,          2008-06-02 00:00, A,      PJM,    PJM,         IESO,      MISO,   1
        C6,          2008-06-02 00:00, A,      MISO,   IESO,        PJM,       PJM,    1
        C7,          2008-06-02 00:00, A,      MISO,   PJM,         IESO,      IESO,   1
        C8,          2008-06-02 00:00, A,      IESO,   IESO,        PJM,       MISO,   1
        D1,          2008-06-02 00:00, A,      NYISO,  ,            PJM,       PJM,    1
        D2,          2008-06-02 00:00, A,      NYISO,  ,            IESO,      IESO,   1
        D3,          2008-06-02 00:00, A,      NYISO,  ,            IESO,      MISO,   1
        D4,          2008-06-02 00:00, A,      PJM,    PJM,         ,          NYISO,  1
        D5,          2008-06-02 00:00, A,      IESO,   IESO,        ,          NYISO,  1
        D6,          2008-06-02 00:00, A,      MISO,   IESO,        ,          NYISO,  1
        D7,          2008-06-02 00:00, A,      PJM,    PJM,         IESO,      IESO,   1
        D8,          2008-06-02 00:00, A,      IESO,   IESO,        PJM,       PJM,    1
        D9,          2008-06-02 00:00, A,      MISO,   PJM,         HQ,        HQ,     1
        E1,          2008-06-02 00:00, A,      HQ,     HQ,          IESO,      MISO,   1
        E2,          2008-06-02 00:00, A,      MISO,   IESO,        ISO-NE,    ISO-NE, 1
        E3,          2008-06-02 00:00, A,      HQ,     HQ,          PJM,       MISO,   1
    expect:
      circuitous_test: |
        transaction, hour,             value
        C1,          2008-06-02 00:00, i
        C2,          2008-06-02 00:00, i
        C3,          2008-06-02 00:00, ii
        C4,          2008-06-02 00:00, ii
        C5,          2008-06-02 00:00, iii
        C6,          2008-06-02 00:00, iii
        C7,          2008-06-02 00:00, iii
        C8,          2008-06-02 00:00, iii
    expect_all:
      circuitous_path: |
        transaction, hour,             value
        C1,          2008-06-02 00:00, Path 1
        C2,          2008-06-02 00:00, other circuitous
        C3,          2008-06-02 00:00, other circuitous
        C4,          2008-06-02 00:00, other circuitous
        C5,          2008-06-02 00:00, Path 5
        C6,          2008-06-02 00:00, other circuitous
        C7,          2008-06-02 00:00, other circuitous
        C8,          2008-06-02 00:00, other circuitous
        D1,          2008-06-02 00:00, not circuitous
        D2,          2008-06-02 00:00, not circuitous
        D3,          2008-06-02 00:00, not circuitous
        D4,          2008-06-02 00:00, not circuitous
        D5,          2008-06-02 00:00, not circuitous
        D6,          2008-06-02 00:00, not circuitous
        D7,          2008-06-02 00:00, not circuitous
        D8,          2008-06-02 00:00, not circuitous
        D9,          2008-06-02 00:00, not circuitous
        E1,          2008-06-02 00:00, not circuitous
        E2,          2008-06-02 00:00, not circuitous
        E3,          2008-06-02 00:00, not circuitous

  - name: Counterflow nets within one entity, hour and path
    about: >-
      A is the memorandum's pair, and nets to nothing. B has 100 + 20 - 30 on Path 1 and 50 - 15 on Path 5;
      its import from PJM and its import an hour later net against neither. C's spare counterflow earns nothing.
    cite: Lake Erie loop flow compliance filing, 2011-02-28, Attachment III, note 2
    inputs:
      transactions: |
        transaction, hour,             entity, source, enters_from, leaves_to, sink,  mw
        A1,          2008-06-02 00:00, A,      NYISO,  ,            IESO,      PJM,   100
        A2,          2008-06-02 00:00, A,      MISO,   IESO,        ,          NYISO, 100
        B1,          2008-06-02 00:00, B,      NYISO,  ,            IESO,      PJM,   100
        B2,          2008-06-02 00:00, B,      NYISO,  ,            IESO,      PJM,   20
        B3,          2008-06-02 00:00, B,      IESO,   IESO,        ,          NYISO, 30
        B4,          2008-06-02 00:00, B,      PJM,    PJM,         IESO,      MISO,  50
        B5,          2008-06-02 00:00, B,      IESO,   IESO,        PJM,       PJM,   15
        B6,          2008-06-02 00:00, B,      PJM,    PJM,         ,          NYISO, 7
        B7,          2008-06-02 01:00, B,      MISO,   IESO,        ,          NYISO, 9
        C1,          2008-06-02 00:00, C,      PJM,    PJM,         IESO,      MISO,  10
        C2,          2008-06-02 00:00, C,      MISO,   IESO,        PJM,       PJM,   25
    expect_all:
      net_path_mw: |
        hour,             entity, path,   value
        2008-06-02 00:00, A,      Path 1, 0
        2008-06-02 00:00, B,      Path 1, 90
        2008-06-02 00:00, B,      Path 5, 35
        2008-06-02 00:00, C,      Path 5, 0

  - name: An export must say where it leaves New York
    inputs:
      transactions: |
        transaction, hour,             entity, source, enters_from, leaves_to, sink, mw
        T1,          2008-06-02 00:00, A,      NYISO,  ,            ,          PJM,  100
    error: [path_names_its_borders, T1]

  - name: The ban starts on 23 July 2008
    about: >-
      T1 flows on both sides of midnight. T2 is on a path that is not priced, and T3's counterflow does not excuse
      T1. T4 is direct, and T5 schedules nothing.
    inputs:
      transactions: |
        transaction, hour,             entity, source, enters_from, leaves_to, sink,  mw
        T1,          2008-07-22 23:00, A,      NYISO,  ,            IESO,      PJM,   100
        T1,          2008-07-23 00:00, A,      NYISO,  ,            IESO,      PJM,   100
        T1,          2008-07-23 01:00, A,      NYISO,  ,            IESO,      PJM,   100
        T2,          2008-07-24 00:00, B,      NYISO,  ,            PJM,       IESO,  0.5
        T3,          2008-07-23 00:00, A,      MISO,   IESO,        ,          NYISO, 100
        T4,          2008-07-23 00:00, B,      NYISO,  ,            PJM,       PJM,   100
        T5,          2008-07-23 00:00, B,      NYISO,  ,            IESO,      PJM,   0
    findings:
      no_circuitous_schedule: |
        transaction, entity, day
        T1,          A,      2008-07-23
        T2,          B,      2008-07-24
