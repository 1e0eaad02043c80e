"""Made-up contracts on real prices, and bills with one kind of error. Nothing here uses tariff."""

import csv
import io
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

LINES = 80
HOURS = pd.date_range("2024-10-31", "2024-12-01 23:00", freq="h", tz="America/New_York")
DAYS = np.array([f"{hour:%Y-%m-%d}" for hour in HOURS])
NOVEMBER = np.flatnonzero(HOURS.month == 11)
REPEATED = HOURS.get_loc(pd.Timestamp("2024-11-03T01:00-05:00"))


def price_files(folder: Path) -> dict[str, bytes]:
    """November 2024 and a day on either side, from which a shifted bill takes an hour."""
    files = {}
    for day in sorted(set(DAYS)):
        stem = day.replace("-", "")
        with zipfile.ZipFile(folder / f"{stem[:6]}01damlbmp_zone_csv.zip") as archive:
            files[f"{stem}damlbmp_zone.csv"] = archive.read(f"{stem}damlbmp_zone.csv")
    return files


def congestion(files: dict[str, bytes]) -> tuple[list[str], np.ndarray]:
    """The zones, and their prices by hour in cents, with the tariff's sign."""
    zones: dict[str, list[int]] = {}
    for content in files.values():
        for row in list(csv.reader(io.StringIO(content.decode())))[1:]:
            zones.setdefault(row[1], []).append(-round(float(row[5]) * 100))
    return list(zones), np.array(list(zones.values()))


class Book:
    """Half the contracts have a round size, the rest any tenth of a MW. A quarter have shorter terms."""

    def __init__(self, zones: list[str], prices: np.ndarray, seed: int) -> None:
        random = np.random.default_rng(seed)
        self.zones, self.prices, self.names = zones, prices, [f"T{n:02}" for n in range(LINES)]
        self.poi, self.pow = np.array([random.choice(len(zones), 2, replace=False) for _ in range(LINES)]).T
        round_sizes = random.choice([1, 5, 10, 25, 50, 100], LINES) * 10
        self.tenths = np.where(random.random(LINES) < 0.5, round_sizes, random.integers(10, 2000, LINES))
        part = random.random(LINES) < 0.25
        self.start = np.array([f"2024-11-{d:02}" for d in np.where(part, random.integers(1, 11, LINES), 1)])
        self.end = np.array([f"2024-11-{d:02}" for d in np.where(part, random.integers(20, 31, LINES), 30)])
        self.held = (self.start[:, None] <= DAYS) & (self.end[:, None] >= DAYS)
        self.hourly = self.settle(prices, self.tenths)
        self.right = self.hourly.sum(axis=1)

    def settle(self, prices: np.ndarray, tenths: np.ndarray) -> np.ndarray:
        """Cents by contract and hour, with halves away from zero."""
        mills = tenths[:, None] * (prices[self.pow] - prices[self.poi]) * self.held
        return np.sign(mills) * ((abs(mills) + 5) // 10)

    def frame(self) -> pd.DataFrame:
        zones = np.array(self.zones)
        columns = {"tcc": self.names, "holder": "H", "poi": zones[self.poi], "pow": zones[self.pow]}
        return pd.DataFrame(columns | {"mw": self.tenths / 10, "start": self.start, "end": self.end})


@dataclass
class Bill:
    """`cents` by line. A right cause of a line has the kind and the words in `truth`."""

    cents: np.ndarray
    truth: dict[int, tuple[str, str]] = field(default_factory=dict)

    def all_for(self, kind: str, words: str) -> "Bill":
        return Bill(self.cents, dict.fromkeys(range(LINES), (kind, words)))


Random = np.random.Generator


def _some(book: Book, random: Random, count: int = 6) -> list[int]:
    return random.choice(np.flatnonzero(book.right), count, replace=False).tolist()


def _busy_hour(book: Book, random: Random) -> int:
    return int(random.choice(np.flatnonzero(book.hourly.any(axis=0))))


def wrong_price(book: Book, random: Random) -> Bill:
    prices, zone = book.prices.copy(), random.integers(len(book.zones))
    change = random.integers(50, 5000) * random.choice([-1, 1])
    prices[zone, random.choice(NOVEMBER)] += change
    return Bill(book.settle(prices, book.tenths).sum(axis=1)).all_for("input", f"for {book.zones[zone]}")


def flat_fee(book: Book, random: Random) -> Bill:
    cents, fee = book.right.copy(), random.choice([250, 500, 1250, 2500, 10000])
    cents[_some(book, random, 12)] -= fee
    return Bill(cents).all_for("flat", "taken off")


def percentage(book: Book, random: Random) -> Bill:
    factor = 1 + random.integers(1, 40) / 400
    return Bill(np.round(book.right * factor).astype(int)).all_for("factor", f"by {factor:g}")


def wrong_mw(book: Book, random: Random) -> Bill:
    tenths, truth = book.tenths.copy(), {}
    for line in _some(book, random):
        tenths[line] = abs(tenths[line] + random.choice([-100, -50, -10, 5, 10, 50, 100, 250])) or 20
        truth[line] = "input", f"`tccs.mw` for {book.names[line]} is taken as {tenths[line] / 10:g} MW"
    return Bill(book.settle(book.prices, tenths).sum(axis=1), truth)


def missing_day(book: Book, random: Random) -> Bill:
    day = DAYS[_busy_hour(book, random)]
    return Bill(book.hourly[:, day != DAYS].sum(axis=1)).all_for("day", f"{day} is left out")


def missing_day_of_one_line(book: Book, random: Random) -> Bill:
    bill = Bill(book.right.copy())
    for line in _some(book, random):
        day = random.choice(np.unique(DAYS[book.hourly[line] != 0]))
        bill.cents[line] -= book.hourly[line, day == DAYS].sum()
        bill.truth[line] = "day", f"{day} is left out"
    return bill


def missing_hour(book: Book, random: Random) -> Bill:
    hour = _busy_hour(book, random)
    return Bill(book.right - book.hourly[:, hour]).all_for("hour", f"{HOURS[hour]:%Y-%m-%d %H:%M %Z}")


def repeated_hour(book: Book, random: Random) -> Bill:
    return Bill(book.right + random.choice([-1, 1]) * book.hourly[:, REPEATED]).all_for(
        "hour", "clocks repeat"
    )


def shifted_hour(book: Book, random: Random) -> Bill:
    step = random.choice([-1, 1])
    cents = book.settle(np.roll(book.prices, -step, axis=1), book.tenths).sum(axis=1)
    return Bill(cents).all_for("shift", "hour after" if step > 0 else "hour before")


def swapped_parties(book: Book, random: Random) -> Bill:
    bill, lines = Bill(book.right.copy()), _some(book, random)
    for both in map(sorted, zip(lines[::2], lines[1::2], strict=True)):
        bill.cents[both] = book.right[both[::-1]]
        bill.truth |= dict.fromkeys(both, ("swap", " and ".join(f"tcc={book.names[n]}" for n in both)))
    return bill


def transposed_digits(book: Book, random: Random) -> Bill:
    cents = book.right.copy()
    for line in _some(book, random):
        digits = list(f"{abs(cents[line]):02}")
        at = random.integers(len(digits) - 1)
        digits[at : at + 2] = digits[at + 1], digits[at]
        cents[line] = np.sign(cents[line]) * int("".join(digits))
    return Bill(cents).all_for("digits", "")


def flipped_sign(book: Book, random: Random) -> Bill:
    cents = book.right.copy()
    cents[_some(book, random)] *= -1
    return Bill(cents).all_for("sign", "")


def missing_hour_of_one_line(book: Book, random: Random) -> Bill:
    bill = Bill(book.right.copy())
    for line in _some(book, random):
        hour = random.choice(np.flatnonzero(book.hourly[line]))
        bill.cents[line] -= book.hourly[line, hour]
        bill.truth[line] = "hour", f"{HOURS[hour]:%Y-%m-%d %H:%M %Z}"
    return bill


def any_amounts(book: Book, random: Random) -> Bill:
    return Bill(book.right + (10 ** random.uniform(2, 6, LINES)).astype(int) * random.choice([-1, 1], LINES))


def round_amounts(book: Book, random: Random) -> Bill:
    cents = book.right.copy()
    cents[_some(book, random)] -= (
        random.choice([5, 10, 18, 25, 45, 50, 90, 100, 250, 1000], 6, replace=False) * 100
    )
    return Bill(cents)


def own_prices(book: Book, random: Random) -> Bill:
    """Each line has a wrong price of its own, so its error is of the very size of an hour's amount."""
    return Bill(
        book.right + book.tenths * random.integers(1, 2000, LINES) * random.choice([-1, 1], LINES) // 10
    )


def missing_stretch(book: Book, random: Random) -> Bill:
    cents = book.right.copy()
    for line in _some(book, random, 12):
        start = random.choice(NOVEMBER)
        cents[line] -= book.hourly[line, start : start + random.integers(30, 100)].sum()
    return Bill(cents)


def wrong_location(book: Book, random: Random) -> Bill:
    cents = book.right.copy()
    for line in _some(book, random):
        prices = book.prices.copy()
        prices[book.pow[line]] = book.prices[random.integers(len(book.zones))]
        cents[line] = book.settle(prices, book.tenths)[line].sum()
    return Bill(cents)


Planter = Callable[[Book, Random], Bill]
LISTED: list[Planter] = [
    *(wrong_price, flat_fee, percentage, wrong_mw, missing_day, missing_day_of_one_line, missing_hour),
    *(
        repeated_hour,
        shifted_hour,
        swapped_parties,
        transposed_digits,
        flipped_sign,
        missing_hour_of_one_line,
    ),
]
UNLISTED: list[Planter] = [any_amounts, round_amounts, own_prices, missing_stretch, wrong_location]
