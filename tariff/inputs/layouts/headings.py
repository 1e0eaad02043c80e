"""The headings, file names and advice that NYISO's layouts share."""

from tariff_engine.tables.schema import Column
from tariff_engine.values.types import TEXT

STAMP = Column("stamp", TEXT, headers=("Time Stamp",))
TIME_ZONE = Column("time_zone", TEXT, optional=True, headers=("Time Zone",))
REAL_TIME_NAMES = r"real[-_ ]?time|(?<![a-z])rt[cdm]?(?![a-z])"
DAY_AHEAD_NAMES = r"day[-_ ]?ahead|(?<![a-z])dam?(?![a-z])"
KEEP_ONE = "Keep the copy that is right, and remove the other."
