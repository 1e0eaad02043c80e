"""The settings of `--read`, which settle what a file leaves open."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fnmatch import fnmatchcase

from tariff_engine.support.problems import Problem, TariffError, listing, suggest
from tariff_engine.values.cell_error import CellError, quoted
from tariff_engine.values.zones import zone_named

_CHOICES = {
    "dates": ("month-first", "day-first"),
    "decimal": ("point", "comma"),
    "totals": ("skip", "data"),
    "hours": ("beginning", "ending"),
}
HEADING = "heading."  # and then a column's name
_NAMES = ("encoding", *_CHOICES, "zone", "table", f"{HEADING}COLUMN")
# Python's codecs include transforms, such as `unicode_escape`, that are no way to save a table.
_CODE_PAGE = re.compile(r"utf-8|(cp|iso8859|mac-|koi8|shift_jis|euc_|gb|big5|tis-).*")


@dataclass(frozen=True)
class FileReading:
    """The settings for one file, "" where there is none. `own` are those that were given with its name."""

    encoding: str = ""
    dates: str = ""
    decimal: str = ""
    totals: str = ""
    hours: str = ""
    zone: str = ""
    table: str = ""
    headings: tuple[tuple[str, str], ...] = ()  # a column, and the heading that gives it
    own: frozenset[str] = frozenset()
    from_1904: bool = False  # as a workbook says of itself


@dataclass(frozen=True)
class Reading:
    """Values by `NAME`, for every file, or by `FILE:NAME`."""

    settings: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def checked(cls, given: Mapping[str, str] | None) -> Reading:
        if not isinstance(given, Mapping | None):
            raise TariffError(Problem("`read` is not a mapping", 'Give one such as {"dates": "day-first"}.'))
        pairs = sorted((str(key), str(value)) for key, value in (given or {}).items())
        return cls({key: _checked(key.rpartition(":")[2], value) for key, value in pairs})

    def of(self, file: str) -> FileReading:
        """Of several that fit, the one with the longest FILE holds."""
        values, own = {}, set()
        for key in sorted(self.settings, key=len):
            pattern, _, name = key.rpartition(":")
            if not pattern or _names(pattern, file):
                values[name] = self.settings[key]
                own |= {name} if pattern else set()
        columns = [name for name in values if name.startswith(HEADING)]
        headings = tuple((name.removeprefix(HEADING), values.pop(name)) for name in columns)
        return FileReading(**values, headings=headings, own=frozenset(own), from_1904=False)


def flag(name: str, value: str, file: str = "") -> str:
    """A setting as it is typed, for a message."""
    setting = f"{file}:{name}={value}" if file else f"{name}={value}"
    return f"--read {setting}" if re.fullmatch(r"[\w./:=-]+", setting) else f'--read "{setting}"'


def flags_in(message: str) -> Iterator[tuple[str, str]]:
    """The file and the name of each `flag` in a message."""
    for quoted_setting, plain in re.findall(r'--read (?:"(.+?)=[\w/+-]+"|([\w./:-]+)=)', message):
        file, _, name = (quoted_setting or plain).rpartition(":")
        yield file, name


def _names(pattern: str, file: str) -> bool:
    """Whether it names the file, or the folder, zip or workbook that holds it."""
    pattern, path = pattern.replace("\\", "/").strip("/").casefold(), f"/{file}/".casefold()
    return fnmatchcase(path, f"*/{pattern.replace('[', '[[]')}/*")


def _checked(name: str, value: str) -> str:
    if name == "table" or (name.startswith(HEADING) and name != HEADING):
        if not value.strip():
            raise TariffError(Problem(f"`{name}` cannot be blank", "Give it a value, or leave it out."))
        return value
    if name not in _NAMES:
        remedy = suggest(name, _NAMES, f"Its settings are {listing(_NAMES)}.")
        raise TariffError(Problem(f"--read has no setting {quoted(name)}", remedy))
    if name == "zone":
        try:
            zone_named(value)
        except CellError as error:
            raise TariffError(Problem(error.cause, error.remedy)) from None
        return value
    value = value.lower()
    if name == "encoding":
        return _code_page(value)
    if value not in _CHOICES[name]:
        remedy = f"Write {listing((f'{name}={choice}' for choice in _CHOICES[name]), 'or')}."
        raise TariffError(Problem(f"`{name}` cannot be {quoted(value)}", remedy))
    return value


def _code_page(value: str) -> str:
    try:
        if _CODE_PAGE.fullmatch(codecs.lookup(value).name):
            return value
    except (LookupError, ValueError):
        pass
    remedy = "Name one such as cp1252, cp1251, cp932, gbk or mac-roman. UTF-16 needs no setting."
    raise TariffError(Problem(f"{quoted(value)} is not a code page", remedy))
