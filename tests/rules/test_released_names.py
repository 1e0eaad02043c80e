"""A rulebook written against release 0.1.0 keeps working, whatever names the shipped ones have gained."""

from pathlib import Path

import pytest

import tariff
from tariff.storage.library import open_book, sample_data, shipped
from tariff_engine.rulebooks.name_clashes import declared_names, reserved_names

RELEASED = [name for name in shipped() if name.startswith("nyiso/")]


def importer(folder, imported, rules):
    folder.mkdir()
    (folder / "rulebook.yaml").write_text(
        f"title: Mine\nimports: [{imported}]\noutputs: [mine]\n"
        "versions: [{id: first, status: accepted, files: [rules.tariff]}]\n"
    )
    (folder / "rules.tariff").write_text(rules)
    return Path(folder)


def later_names(book):
    return sorted({name for each in book.family for name in declared_names(each) - reserved_names(each)})


@pytest.mark.parametrize("name", RELEASED)
def test_no_released_name_is_lost(name):
    book = open_book(name)
    assert reserved_names(book) <= declared_names(book)


@pytest.mark.parametrize("name", RELEASED)
def test_an_importer_may_declare_every_later_name(name, tmp_path):
    names = later_names(open_book(name))
    rules = "".join(f"parameter {each}: USD = 1 USD\n" for each in names)
    book = importer(
        tmp_path / "mine", name, f"{rules}rule mine: USD = {' + '.join(['0 USD', *names[:50]])}\n"
    )
    tariff.check(book)
    schemas = [entry for each in open_book(name).family for entry in each.manifest.inputs.values()]
    # The prefix would reach a column of that name too, and its files would no longer fit.
    assert not {column for entry in schemas for column in entry.columns} & set(names)


def test_a_step_may_have_a_later_name_and_the_import_still_checks_its_data(tmp_path):
    prices = open_book("nyiso/prices")
    names = later_names(prices)
    steps = "".join(f"  let {each} = 1 USD\n" for each in names)
    book = importer(tmp_path / "mine", "nyiso/prices", f"rule mine: USD\n{steps}  = {' + '.join(names)}\n")
    run = tariff.run(book, sample_data(prices))
    assert run.record["outputs"]["mine"]["total"] == f"{len(names)}.00"
    assert any(name.startswith("prices__") for name in run.record["checked"])
    assert tariff.verify(run).passed


def test_a_released_name_is_still_refused(tmp_path):
    book = importer(tmp_path / "mine", "nyiso/prices", "parameter congestion: USD = 0\nrule mine: USD = 0\n")
    with pytest.raises(tariff.TariffError, match="already declared"):
        tariff.check(book)


def test_an_importer_may_declare_the_name_of_an_imports_row_or_step(tmp_path):
    rules = "parameter price: USD = 1 USD\nparameter withdrawal: USD = 2 USD\nparameter LBMP: USD = 4 USD\n"
    book = importer(tmp_path / "mine", "nyiso/tcc", f"{rules}rule mine: USD = price + withdrawal + LBMP\n")
    run = tariff.run(book, sample_data(open_book("nyiso/tcc")))
    assert run.record["outputs"]["mine"]["total"] == "7.00"
    assert not run.record["findings"]
