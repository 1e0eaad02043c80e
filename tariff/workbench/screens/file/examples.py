"""Adding a worked example from a form."""

from __future__ import annotations

from typing import Any

from flask import Blueprint, request

import tariff
from tariff.workbench.context import folder, jobs
from tariff.workbench.jobs import Reply
from tariff.workbench.screens.file.filing import asked

step = Blueprint("examples", __name__)


@step.get("/example")
def page() -> str:
    filing = asked()
    shown = tariff.show(filing.path, version=filing.id).record
    listed = tariff.examples(filing.path).listed
    rules = [each for each in shown["rules"] if each["kind"] == "rule"]
    rules.sort(key=lambda each: (each["name"] not in filing.version["changes"], not each["output"]))
    rule = next((each for each in rules if each["name"] == request.args.get("rule")), next(iter(rules), None))
    model = next((each for each in listed if each["name"] == request.args.get("like")), None)
    return filing.page(
        "example",
        rules=rules,
        rule=rule,
        model=model,
        listed=listed,
        tables=_tables(shown["inputs"], rule["needs"] if rule else [], model["inputs"] if model else {}),
    )


@step.post("/example")
def add() -> Reply:
    filing, form = asked(), request.json

    def work() -> Reply:
        added = tariff.examples(folder.target(filing.rulebook)).add(
            form["name"],
            form["inputs"],
            form["expect"],
            about=form["about"],
            version=filing.id,
            from_day=form["from"] or None,
            to_day=form["to"] or None,
            keep_failing=form["keep"],
        )
        return {"html": filing.page("added", added=added), "kept": bool(added.path)}

    return jobs.start("Trying the example", work)


def _tables(inputs: list[dict[str, Any]], needs: list[str], given: dict[str, Any]) -> list[dict[str, Any]]:
    """A grid for each input that the rule may read. Those with rows come first, then those it needs."""
    tables = []
    for each in inputs:
        name = each["name"]
        if name in needs or name in given or each["optional"]:
            headings, *rows = given.get(name) or [[column["name"] for column in each["columns"]]]
            hints = {column["name"]: column["type"] for column in each["columns"]}
            grid = {"headings": headings, "rows": rows, "hints": hints}
            tables.append({"name": name, "about": each["about"], "needed": name in needs, "grid": grid})
    return sorted(tables, key=lambda each: (not each["grid"]["rows"], not each["needed"]))
