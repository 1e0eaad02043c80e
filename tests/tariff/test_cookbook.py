"""Each recipe of the cookbook gives the figure that its page works out by hand."""

import re
from datetime import datetime, timedelta

import tariff
from tests.engine.compiler.test_reference_pages import claims, page


def test_the_recipes_give_their_hand_calculations(tmp_path):
    text = page("cookbook.md")
    stated = [*claims(text), "bill == 10905.01 USD"]
    files = {"rules.tariff": "".join(f"check claim_{at}: {claim}\n" for at, claim in enumerate(stated))}
    for kind, name, block in re.findall(r"^```(\w+) ?(\w*)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        file = "rulebook.yaml" if kind == "yaml" else f"{name or 'rules'}.tariff"
        files[file] = files.get(file, "") + block
    starts = (datetime(2025, 1, 16) + timedelta(minutes=15 * at) for at in range(30 * 96))
    rows = (f"{at:%Y-%m-%d %H:%M},{50 if at == datetime(2025, 1, 21, 17) else 25}\n" for at in starts)
    files["meter.csv"] = "start,energy\n" + "".join(rows)
    for file, content in files.items():
        (tmp_path / file).write_text(content, encoding="utf-8")

    run = tariff.run(tmp_path, tmp_path / "meter.csv")

    assert len(stated) == 7
    assert [finding["rule"] for finding in run.record["findings"]] == ["claim_6"]
