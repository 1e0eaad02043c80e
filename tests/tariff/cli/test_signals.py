import subprocess
import sys

STOPPED_WHILE_FREEING = """
import signal, time
from tariff import cli

class Freed:
    def __del__(self):
        signal.raise_signal(signal.SIGTERM)

def work(*_, **__):
    Freed()
    for _ in range(2000):
        time.sleep(0.01)
    print("finished")

cli._application = lambda _: work
cli.main()
"""


def test_a_stop_that_comes_while_an_object_is_freed_still_stops_the_command():
    ended = subprocess.run([sys.executable, "-c", STOPPED_WHILE_FREEING], capture_output=True, text=True)
    assert (ended.returncode, ended.stdout, ended.stderr) == (143, "", "")
