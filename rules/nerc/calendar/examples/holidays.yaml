examples:
  - name: Independence Day moves from a Sunday to the Monday
    about: NERC lists Monday, July 5, for 2010.
    from: 2010-07-02
    to: 2010-07-05
    expect_all:
      nerc_holiday: |
        day,        value
        2010-07-02, false
        2010-07-03, false
        2010-07-04, false
        2010-07-05, true

  - name: Christmas Day stays on a Saturday
    about: NERC lists Saturday, December 25, for 2010.
    from: 2010-12-24
    to: 2010-12-27
    expect_all:
      nerc_holiday: |
        day,        value
        2010-12-24, false
        2010-12-25, true
        2010-12-26, false
        2010-12-27, false
