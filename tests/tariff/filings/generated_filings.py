"""Made-up rulebooks with filings, and data for them, drawn from a seed."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from random import Random

import tariff

# Each week holds the end of a month, and a day of 25 or of 23 hours.
WEEKS = [("America/New_York", date(2024, 10, 29)), ("Europe/London", date(2024, 3, 27))]
LENGTH = 8
INPUTS = """inputs:
  use: {key: [party, day], columns: {party: text, day: day, due: {type: USD, min: 0}}}
  loans: {key: [loan], columns: {loan: text, first: day, last: day}}
"""
# A declaration's `{n}` is the number that a filing changes.
BASE = {
    "fee": "parameter fee: USD = {n} USD",
    "rate": "parameter rate: ratio = {n}0%",
    "charge": "rule charge[(p, d) in use]: USD = rate * use[p, d] + {n} * fee",
}


@dataclass(frozen=True)
class Filing:
    filed: date
    first: date
    last: date | None
    wordings: dict


@dataclass(frozen=True)
class Case:
    zone: str
    days: list
    wordings: dict
    filings: tuple
    tables: dict

    @property
    def outputs(self):
        return [name for name, text in self.wordings.items() if text.startswith("rule")]

    def with_filing(self, filing):
        return replace(self, filings=(*self.filings, filing))

    def write(self, folder):
        (folder / "data").mkdir(parents=True)
        entries = ["id: v0, filed: 2023-01-01, effective_from: 2023-01-01, files: [v0.tariff]"]
        (folder / "v0.tariff").write_text("\n".join(self.wordings.values()) + "\n")
        for number, filing in enumerate(self.filings, 1):
            ends = f", effective_to: {filing.last}, temporary: true" if filing.last else ""
            dates = f"filed: {filing.filed}, effective_from: {filing.first}{ends}"
            entries.append(f"id: v{number}, {dates}, files: [v{number}.tariff]")
            text = "".join(f"replace {wording}\n" for wording in filing.wordings.values())
            (folder / f"v{number}.tariff").write_text(text)
        manifest = f"title: Made up\ntime_zone: {self.zone}\n{INPUTS}outputs: [{', '.join(self.outputs)}]\n"
        versions = "".join(f"  - {{status: accepted, {entry}}}\n" for entry in entries)
        (folder / "rulebook.yaml").write_text(f"{manifest}versions:\n{versions}")
        for name, text in self.tables.items():
            (folder / "data" / f"{name}.csv").write_text(text)
        return folder

    def run(self, folder, days=None, **options):
        """None if a value spans two versions, which is the one refusal that these rulebooks may meet."""
        days = days or self.days
        try:
            return tariff.run(folder, folder / "data", from_day=days[0], to_day=days[-1], **options)
        except tariff.TariffError as error:
            if all("spans two versions" in problem.cause for problem in error.problems):
                return None
            raise


def draw_case(random: Random, declarations, most_filings=3):
    zone, first = random.choice(WEEKS)
    days = [first + timedelta(n) for n in range(LENGTH)]
    templates = BASE | declarations
    changing = [name for name, text in templates.items() if "{n}" in text]

    def worded(names):
        return {name: templates[name].format(n=random.randint(1, 5)) for name in names}

    filings = tuple(
        draw_filing(random, days, number, worded(random.sample(changing, random.randint(1, 2))))
        for number in range(random.randint(1, most_filings))
    )
    return Case(zone, days, worded(templates), filings, draw_tables(random, days))


def draw_filing(random, days, number, wordings):
    """Filings are numbered as filed, and take effect in any order. From the third they are retroactive."""
    start = random.randrange(1, LENGTH)
    last = random.choice(days[start:]) if random.random() < 0.35 else None
    return Filing(days[0] + timedelta(20 * number - 30), days[start], last, wordings)


def draw_tables(random, days):
    use = "".join(f"{party},{day},{random.choice([0, 1, 7, 30, 80.25])}\n" for party in "ABC" for day in days)
    loans = f"K,{days[0]},{days[-1]}\nL,{random.choice(days[1:4])},{random.choice(days[4:])}\n"
    return {"use": f"party,day,due\n{use}", "loans": f"loan,first,last\n{loans}"}


def values(run, name):
    """A result's exact values, by the text of their indices."""
    frame = run.outputs[name]
    indices = frame.columns[: list(frame.columns).index("value")]
    keys = zip(*(map(str, frame[index]) for index in indices), strict=True)
    return dict(zip(keys, frame["value"], strict=True))
