"""What rulebooks exist, and what one holds."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from tariff.runs.roles import in_role_order
from tariff.storage.library import PathLike, open_book, shipped, shipped_sample
from tariff_engine.compiler.linker import link
from tariff_engine.core.needs import inputs_needed
from tariff_engine.core.program import Program, Rule
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.loader import MANIFEST, read_source
from tariff_engine.rulebooks.manifest import InputEntry, Manifest
from tariff_engine.rulebooks.yaml_text import read_yaml
from tariff_engine.support.problems import Problem, TariffError, suggest
from tariff_engine.syntax.tree import Declaration
from tariff_engine.tables.layout_text import layout_lines
from tariff_engine.tables.schema import plain_name

if TYPE_CHECKING:
    import pandas as pd

Row = dict[str, Any]


class Description:
    """Tables of facts. `record` holds them as plain data, and `tables` as frames."""

    def __init__(self, record: Row) -> None:
        self.record = record

    @cached_property
    def tables(self) -> Mapping[str, pd.DataFrame]:
        import pandas as pd

        return {name: pd.DataFrame(rows) for name, rows in self.record.items() if isinstance(rows, list)}

    def __repr__(self) -> str:
        return f"Description({self.record!r})"


def list_rulebooks() -> Description:
    """The shipped rulebooks, in the table `rulebooks`."""
    rows = []
    for name, folder in shipped().items():
        manifest = read_yaml(read_source(folder / MANIFEST, f"{name}/{MANIFEST}")).validated(Manifest)
        row: Row = {"name": name, "title": manifest.title, "about": manifest.about}
        row["versions"] = [version.id for version in manifest.versions]
        rows.append(row | {"settles_sample": bool(manifest.outputs and shipped_sample(name))})
    return Description({"rulebooks": rows})


def show(
    rulebook: PathLike,
    rule: str | None = None,
    *,
    version: str | None = None,
    html: PathLike | None = None,
    overwrite: bool = False,
) -> Description:
    """A rulebook's `outputs`, `versions`, `rules` and `inputs`, or one rule and its inputs.

    `version` is by default the last. With `html`, it is also written there as a page.
    """
    book = open_book(rulebook)
    version = version or book.manifest.versions[-1].id
    program = link(book, version=version)
    rules = [_rule_row(program, each) for name, each in program.rules.items() if name == plain_name(name)]
    rules += [
        _declaration_row(table)
        for table in {plain_name(name): each for name, each in program.tables.items()}.values()
    ]
    rules += map(_function_row, program.functions.values())
    inputs = [
        _input_row(name, entry) | {"blind_spots": _blind_spots(book, name)}
        for each in reversed(book.family)
        for name, entry in each.manifest.inputs.items()
    ]
    names = [row["name"] for row in rules]
    if rule is not None and rule not in names:
        remedy = suggest(rule, names, f"`tariff show {book.name}` lists its rules.")
        raise TariffError(Problem(f"`{book.name}` has no rule `{rule}` in version {version}", remedy))
    record: Row = {
        "rulebook": book.name,
        "title": book.manifest.title,
        "about": book.manifest.about,
        "version": version,
        "time_zone": program.calendar.time_zone,
        "outputs": in_role_order(_output_rows(book, program), lambda row: row["role"]),
        "versions": [
            each.version_record(v) for each in reversed(book.family) for v in each.manifest.versions
        ],
        "rules": rules,
        "inputs": inputs,
    }
    if html is not None:
        from tariff.documents.pages.page import write_page
        from tariff.documents.pages.rulebook import rulebook_page

        write_page(rulebook_page(book, program, record, rule), html, overwrite)
    if rule is not None:
        chosen = rules[names.index(rule)]
        needed = [row for row in inputs if row["name"] in chosen["needs"] or row["optional"]]
        record |= {"rules": [chosen], "inputs": needed}
        record["outputs"] = [row for row in record["outputs"] if row["name"] == rule]
    return Description(record)


def _output_rows(book: Book, program: Program) -> Iterator[Row]:
    for name in program.outputs:
        yield {
            "name": name,
            "type": str(program.rules[name].type),
            **book.manifest.outputs[name].model_dump(),
        }


def _blind_spots(book: Book, table: str) -> dict[str, str]:
    stated = (each.manifest.blind_spots.get(table, {}) for each in book.family)
    return {damage: reason for reasons in stated for damage, reason in reasons.items()}


def _rule_row(program: Program, rule: Rule) -> Row:
    return _declaration_row(rule.declaration) | {
        "indices": [index.label for index in rule.indices],
        "type": str(rule.type),
        "output": rule.name in program.outputs,
        "needs": list(inputs_needed(program, rule.name)),
    }


def _function_row(function: Declaration) -> Row:
    return _declaration_row(function) | {
        "indices": [name.name for name, _ in function.arguments],
        "type": function.type.span.text if function.type else None,
    }


def _declaration_row(declaration: Declaration) -> Row:
    return {
        "name": declaration.name.name,
        "kind": declaration.kind,
        "indices": [name.name for name in declaration.key],
        "type": None,
        "output": False,
        "about": declaration.about,
        "formula": declaration.body.span.text if declaration.body else None,
        "text": declaration.span.text,
        "citations": list(declaration.citations),
        "assumptions": list(declaration.assumptions),
        "needs": [],
        "rulebook": declaration.book,
        "version": declaration.version,
        "file": declaration.span.source.name,
        "line": declaration.span.line,
    }


def _input_row(name: str, entry: InputEntry) -> Row:
    columns = [{"name": column, **spec.model_dump(mode="json")} for column, spec in entry.columns.items()]
    layouts = {title: layout_lines(layout) for title, layout in entry.layouts.items()}
    return {"name": name, **entry.model_dump(mode="json"), "columns": columns, "layouts": layouts}
