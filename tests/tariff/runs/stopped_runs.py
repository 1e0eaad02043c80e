"""Run as a script: forks a `tariff run` for each case on stdin, and stops it at a set point.

Forking spares each case the imports. Prints the exit statuses.
"""

import json
import os
import resource
import shutil
import signal
import sys
from pathlib import Path

import tariff.runs.settlement  # noqa: F401
from tariff.cli import main
from tariff.storage import folders
from tariff_engine.syntax.parser import _parser

# The call after which the signal comes, and which of its calls.
POINTS = {
    "writing": (folders, "_sync", lambda folder: folder.name == "new"),
    "written": (Path, "mkdir", lambda path, *_: path == Path.cwd()),
    "moved aside": (Path, "rename", lambda path, to: to.name == "old"),
    "exchanged": (folders, "_exchange", lambda one, other: True),
    "clearing": (shutil, "rmtree", lambda path: True),
}


def signal_after(point, name):
    owner, attribute, is_the_call = POINTS[point]
    call = getattr(owner, attribute)

    def signalling(*arguments, **options):
        result = call(*arguments, **options)
        if is_the_call(*arguments):
            setattr(owner, attribute, call)
            os.kill(os.getpid(), getattr(signal, name))
        return result

    setattr(owner, attribute, signalling)
    if point == "moved aside":
        folders._exchange = lambda one, other: False


def child(folder, point, how):
    os.chdir(folder)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGHUP, signal.SIG_DFL)
    if point == "disk full":
        resource.setrlimit(resource.RLIMIT_FSIZE, (how, how))
    else:
        signal_after(point, how)
    sys.argv = [
        "tariff",
        "run",
        "../shares",
        "../loads.csv",
        "--set",
        "cost=1",
        "--out",
        "out",
        "--overwrite",
    ]
    try:
        main()
    except SystemExit as stop:
        os._exit(stop.code)


if __name__ == "__main__":
    _parser()
    statuses = []
    for case in json.load(sys.stdin):
        if not (process := os.fork()):
            child(*case)
        statuses.append(os.waitstatus_to_exitcode(os.waitpid(process, 0)[1]))
    print(json.dumps(statuses))
