"""Steps that several journeys take, as a user takes them."""

NOVEMBER_PRICES = "nyiso/damlbmp_zone/20241101damlbmp_zone_csv.zip"
NOVEMBER_CONTRACTS = "cases/tcc/input/tccs.csv"


def link(page, name):
    return page.get_by_role("link", name=name, exact=True)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def checked(page, act):
    """Do what reloads Settle, and wait until the files have been looked at."""
    with page.expect_event("load"):
        act()
    page.locator("#survey[data-ready]").wait_for()


def drop(page, *files):
    checked(page, lambda: page.locator("input[type=file]").set_input_files(list(files)))


def choose_tcc_rules(page):
    link(page, "Settle your own files").click()
    page.get_by_label("Transmission Congestion Contract payments").check()
    press(page, "Continue")
    page.get_by_role("heading", name="Your files").wait_for()


def settle_november(page, shared):
    """From Start in an empty folder to the totals of a run on NYISO's prices. Gives the run's name."""
    choose_tcc_rules(page)
    drop(page, shared / NOVEMBER_PRICES, shared / NOVEMBER_CONTRACTS)
    assert "from 2024-11-01 to 2024-11-30" in page.locator(".verdict").inner_text()
    page.get_by_label("Name of the run").fill("November")
    press(page, "Settle")
    # As in cases/tcc/expected.
    assert "920,387.82" in page.get_by_role("row", name="Holder B").inner_text()
    return "runs/November"


def trace_an_hour(page):
    """From the totals of `settle_november` to contract T002 at 17:00 on 29 November."""
    for name in ("Holder B", "T002", "2024-11-29", "2024-11-29 17:00 EST"):
        page.locator("#traced").get_by_role("link", name=name, exact=True).first.click()
    headline = page.locator(".headline", has_text="hourly_payment")
    # 209.9 MW from CAPITL to H Q, whose congestion is posted as -30.74 and 0.00, rounded to the cent.
    assert "-6,452.33" in headline.inner_text()
