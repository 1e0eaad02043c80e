"""Usage: python -m benchmarks.mutation [RULEBOOK ...] [--again] [--cases N]"""

import argparse
import json
import signal
import sys
import time
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import yaml

import tariff
from benchmarks.mutation.mutants import Mutant, mutants
from benchmarks.mutation.trial import Trial, fails_whole_test
from tariff.storage.library import open_book
from tariff_engine.rulebooks.book import Book

ROOT = Path(__file__).parents[2]
TARGET = 0.95
SECONDS = 60  # of processor time for one mutant; one that needs more counts as a survivor
REFUSED, CAUGHT, SURVIVED = "refused", "caught", "survived"


def measure(rulebook: str, known: Mapping[str, str], cases: int = 0) -> dict[str, str]:
    """Each mutant's fate. One that `known` gives as caught or refused is not tried again."""
    book = open_book(rulebook)
    trial, fates = Trial(book), {}
    if cases and not tariff.test(rulebook, cases=cases, damage=False).passed:
        raise SystemExit(f"{rulebook} fails `tariff test` with no change made.")
    for mutant in mutants(book):
        fate = known.get(mutant.name, SURVIVED)
        fates[mutant.name] = _fate(book, trial, mutant, cases) if fate == SURVIVED else fate
    return fates


def complaints(fates: Mapping[str, str], explained: Mapping[str, str]) -> list[str]:
    survivors = [name for name, fate in fates.items() if fate == SURVIVED]
    return [
        *(f"unexplained: {name}" for name in survivors if not explained.get(name)),
        *(f"explained, but not a survivor: {name}" for name in explained if name not in survivors),
    ]


def _fate(book: Book, trial: Trial, mutant: Mutant, cases: int) -> str:
    if (text := trial.apply(mutant)) is None:
        return REFUSED
    try:
        with _time_limit():
            if trial.fails_an_example(mutant.declaration.name.name):
                return CAUGHT
            return CAUGHT if cases and fails_whole_test(book, mutant, text, cases) else SURVIVED
    except TimeoutError:
        print(f"out of time: {mutant.name}", file=sys.stderr)
        return SURVIVED


@contextmanager
def _time_limit() -> Iterator[None]:
    def stop(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def _row(name: str, counts: Counter[str]) -> str:
    caught, counted = counts[CAUGHT], counts[CAUGHT] + counts[SURVIVED]
    share = f"{caught / counted:.1%}" if counted else ""
    return f"| {name} | {counts[REFUSED]} | {counted} | {caught} | {counts[SURVIVED]} | {share} |"


def main(arguments: list[str] | None = None) -> int:
    shipped = [path.parent.relative_to(ROOT / "rules") for path in ROOT.glob("rules/*/*/rulebook.yaml")]
    parser = argparse.ArgumentParser(description="Count the changed formulas that `tariff test` catches.")
    parser.add_argument("rulebooks", nargs="*", default=sorted(path.as_posix() for path in shipped))
    parser.add_argument("--again", action="store_true", help="try only former survivors and new mutants")
    parser.add_argument("--cases", type=int, default=0, help="generated cases for what survives the examples")
    parser.add_argument("--records", type=Path, default=ROOT / "build/mutation", help="where fates are kept")
    options = parser.parse_args(arguments)
    explained = yaml.safe_load(Path(__file__).with_name("survivors.yaml").read_text(encoding="utf-8"))
    options.records.mkdir(parents=True, exist_ok=True)
    print("| Rulebook | Refused | Counted | Caught | Survived | Share |\n|---|--:|--:|--:|--:|--:|")
    total, faults = Counter(), []
    for rulebook in options.rulebooks:
        record, start = options.records / f"{Path(rulebook).name}.json", time.process_time()
        known = json.loads(record.read_text()) if options.again and record.exists() else {}
        fates = measure(rulebook, known, options.cases)
        record.write_text(json.dumps(fates, indent=1))
        print(f"{rulebook}: {time.process_time() - start:.0f} s", file=sys.stderr)
        print(_row(f"`{rulebook}`", Counter(fates.values())), flush=True)
        total.update(fates.values())
        faults += (f"{rulebook}: {each}" for each in complaints(fates, explained.get(rulebook, {})))
    print(_row("All", total))
    if len(options.rulebooks) == len(shipped) and total[CAUGHT] < TARGET * (total[CAUGHT] + total[SURVIVED]):
        faults.append(f"fewer than {TARGET:.0%} are caught")
    for fault in faults:
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
