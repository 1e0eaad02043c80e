import subprocess
import sys

from tariff.cli import exit_status

LOADED = """
import sys
from tariff.cli import exit_status

status = exit_status(["check", "nyiso/tcc"])
print(status, *sorted({"numpy", "pyarrow", "pandas", "sympy", "tariff.cli.prove"} & set(sys.modules)))
"""


def test_checking_rules_loads_no_library_for_data_and_no_other_command():
    ended = subprocess.run([sys.executable, "-c", LOADED], capture_output=True, text=True)
    assert ended.stdout.splitlines()[-1] == "0"


def test_every_command_in_the_help_starts_alone(capsys):
    assert exit_status(["--help"]) == 0
    listed = capsys.readouterr().out.partition("Commands:\n")[2].splitlines()
    names = [line.split()[0] for line in listed if line[2:3].isalpha()]
    assert {"run", "check", "solve"} <= set(names)
    for name in names:
        assert exit_status([name, "--help"]) == 0
        assert capsys.readouterr().out.startswith(f"Usage: tariff {name} ")
