"""Runs each command once, briefly, as installed for this Python, in an empty folder."""

import http.client
import json
import os
import random
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from importlib.resources import files
from pathlib import Path
from urllib.parse import urlsplit

import xlsxwriter

TARIFF = shutil.which("tariff", path=sysconfig.get_path("scripts"))
FIXTURES = Path(str(files("tariff.fixtures")))
CHARGE = "hourly_payment tcc=T002 'hour=2024-11-03 01:00 EST'"
REFUND = "refund run smaller fixtures/ferc/interest/made-up-prime-rates.csv --paid-on 2024-12-31"

# The arguments, the exit status, and something that must be printed.
STEPS = [
    ("run --help", 0, "--out"),
    ("run --no-such-flag", 2, "See `tariff run --help`"),
    ("list", 0, "nyiso/tcc"),
    ("init nyiso/tcc mine", 0, "Next"),
    ("check mine", 0, "no errors"),
    ("format mine --check", 0, "already formatted"),
    ("show mine --html rules.html", 0, "rules.html"),
    ("run mine mine/data --out run", 0, "Digest"),
    (f"explain run {CHARGE}", 0, "tccs.csv"),
    ("verify run", 0, "Verified"),
    ("report run --out report.html", 0, "report.html"),
    (f"report run {CHARGE} --out charge.xlsx", 0, "charge.xlsx"),
    ("reconcile run holder_payment run/holder_payment.csv --out bill.xlsx --out bill.docx", 0, "bill.docx"),
    ("run mine smaller-data --out smaller", 0, "Digest"),
    ("diff run smaller", 1, "holder_payment"),
    (f"{REFUND} --due-dates due.csv --set parties_may_differ=true", 0, "interest"),
    ("new drafted loads.xlsx", 0, "Next"),
    ("new starter", 0, "Next"),
    ("test mine --cases 12", 0, "passed"),
    ("prove starter", 0, "proved"),
    ("amend mine idea hourly_payment", 0, "idea.tariff"),
    ("diff mine attachment-n idea", 0, ""),
    ("solve auction fixtures/network/grid fixtures/network/auctions --out sold", 0, "sold"),
    ("solve price-response study --out fit", 0, "fit"),
]


def step(arguments, status, expected, given=b""):
    done = subprocess.run([TARIFF, *shlex.split(arguments)], input=given, capture_output=True, timeout=600)
    said = (done.stdout + done.stderr).decode()
    if done.returncode != status or expected not in said:
        return f"tariff {arguments} ended with {done.returncode}, and should say `{expected}`:\n{said}"
    return None


def language_server():
    start = {"id": 1, "method": "initialize", "params": {"processId": None, "capabilities": {}}}
    messages = [start, {"id": 2, "method": "shutdown"}, {"method": "exit"}]
    bodies = [json.dumps({"jsonrpc": "2.0", **each}).encode() for each in messages]
    given = b"".join(b"Content-Length: %d\r\n\r\n%b" % (len(body), body) for body in bodies)
    return step("lsp", 0, "hoverProvider", given)


def workbench():
    with subprocess.Popen([TARIFF, "open", "--no-browser"], stdout=subprocess.PIPE, text=True) as server:
        try:
            link = urlsplit(server.stdout.readline().strip())
            connection = http.client.HTTPConnection(link.netloc, timeout=120)
            connection.request("GET", f"{link.path}?{link.query}")
            welcome = connection.getresponse()
            welcome.read()
            cookie = welcome.getheader("Set-Cookie", "").partition(";")[0]
            connection.request("GET", welcome.getheader("Location", link.path), headers={"Cookie": cookie})
            page = connection.getresponse().read().decode()
        finally:
            server.terminate()
    return None if "smaller" in page else f"the workbench does not list the runs:\n{page}"


def every_command_is_tried():
    listed = subprocess.check_output([TARIFF, "--help"], text=True).partition("Commands:")[2]
    tried = {"lsp", "open", *(arguments.split()[0] for arguments, _, _ in STEPS)}
    odd = tried ^ set(re.findall(r"^  (\w+)", listed, re.MULTILINE))
    return f"the commands and the steps differ in {sorted(odd)}" if odd else None


def lay_out_data():
    shutil.copytree(FIXTURES, "fixtures")
    shutil.copytree(FIXTURES / "nyiso" / "tcc", "smaller-data")
    tccs = Path("smaller-data/tccs.csv")
    tccs.write_bytes(b"".join(line for line in tccs.read_bytes().splitlines(True) if b"T002" not in line))
    Path("due.csv").write_text("month,due\n2024-11,2024-12-13\n")
    with xlsxwriter.Workbook("loads.xlsx") as book:
        sheet = book.add_worksheet("loads")
        for number, row in enumerate([("party", "mw"), ("A", 1.5), ("B", 2.5)]):
            sheet.write_row(number, 0, row)


def lay_out_study():
    """Two made-up days, as the shipped sample is too short to fit."""
    draw = random.Random(1).randint
    hours = [f"2008-06-0{day} {hour:02}:00" for day in (2, 3) for hour in range(24)]
    sides = [f"{area},{hour}" for area in "AB" for hour in hours]
    tables = {
        "interfaces": ("interface,from_area,to_area", ["AB,A,B"]),
        "interface_flows": (
            "interface,hour,flow_mw,limit_mw,reverse_limit_mw",
            [f"AB,{hour},{draw(-200, 200)},500,500" for hour in hours],
        ),
        "interface_prices": (
            "interface,area,hour,price,congestion",
            [f"AB,{s},{draw(20, 30)},0" for s in sides],
        ),
        "interface_area_hours": (
            "area,hour,net_export_mw,gas_price",
            [f"{s},{draw(0, 900)},4" for s in sides],
        ),
    }
    Path("study").mkdir()
    for name, (heading, rows) in tables.items():
        Path("study", f"{name}.csv").write_text("\n".join([heading, *rows, ""]))


with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
    os.chdir(scratch)
    lay_out_data()
    lay_out_study()
    outcomes = [*(step(*each) for each in STEPS), language_server(), workbench(), every_command_is_tried()]
    os.chdir(Path(scratch).parent)
failures = list(filter(None, outcomes))
print(
    *failures, f"Python {sys.version.split()[0]}: {len(failures)} of {len(outcomes)} steps failed", sep="\n"
)
sys.exit(bool(failures))
