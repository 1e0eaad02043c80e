"""A case's figures, as Markdown."""

from dataclasses import dataclass, field

from benchmarks.measuring import Figures


@dataclass(frozen=True)
class Row:
    name: str
    figures: Figures | None  # None for a peer that is not installed
    target: str = ""
    met: bool | None = None


@dataclass(frozen=True)
class Table:
    """The ratio is each row's elapsed time over the first's."""

    rows: list[Row]
    notes: list[str] = field(default_factory=list)
    ratios: bool = True

    def markdown(self, judged: bool) -> str:
        first = self.rows[0].figures
        lines = ["| | Elapsed | CPU | Peak memory | Ratio | Target | Met |", "|---|--:|--:|--:|--:|---|---|"]
        for row in self.rows:
            cells = ["not installed", "", "", ""]
            if figures := row.figures:
                ratio = f"{figures.elapsed / first.elapsed:.2f}" if first and self.ratios else ""
                times = [
                    f"{seconds:.{2 if seconds >= 0.1 else 3}f} s"
                    for seconds in (figures.elapsed, figures.cpu)
                ]
                cells = [*times, f"{figures.megabytes:,.0f} MB", ratio]
            met = "" if row.met is None or not judged else "yes" if row.met else "**no**"
            lines.append(f"| {' | '.join([row.name, *cells, row.target, met])} |")
        return "\n\n".join(["\n".join(lines), *self.notes])
