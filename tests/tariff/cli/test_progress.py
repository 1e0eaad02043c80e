import io
import os
import sys
import threading

import pytest

import tariff
from tariff.cli import progress, terminal
from tariff_engine.support.progress import announce, heard_by, one_step


class Screen(io.StringIO):
    def __init__(self):
        super().__init__()
        self.drawn = threading.Event()

    def isatty(self):
        return True

    def fileno(self):
        return -1

    def flush(self):
        self.drawn.set()

    def lines(self):
        """As a terminal would show them."""
        shown = []
        for line in self.getvalue().split("\n"):
            text = ""
            for part in line.split("\r"):
                text = part + text[len(part) :]
            shown.append(text.rstrip())
        return shown


@pytest.fixture
def screen(monkeypatch):
    def attach():  # pytest puts its own stderr back between a fixture and its test
        monkeypatch.setattr(sys, "stderr", Screen())
        return sys.stderr

    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setattr(os, "get_terminal_size", lambda _: os.terminal_size((30, 24)))
    return attach


def test_a_run_tells_its_steps(shares):
    steps = []
    with heard_by(steps.append):
        run = tariff.run(shares, "loads.csv")
    assert steps[:3] == ["reading files", "reading files: 1 of 1", "checking the data"]
    assert {f"working out {name}" for name in run.outputs} < set(steps)
    assert steps[-1] == "writing the results"


def test_steps_within_one_step_are_not_told():
    steps = []
    with heard_by(steps.append):
        with one_step("outer"):
            announce("inner")
        announce("next")
    assert steps == ["outer", "next"]


def test_the_line_is_plain_fits_and_makes_way_for_printing(screen):
    shown = screen()
    with progress.showing_progress():
        announce("a \x1b[2J and a long tail to cut off")
        assert shown.drawn.wait(30)
        with progress._line.lock:
            assert shown.lines()[0].endswith(r" s  a \x1b[2J and a long t")
        terminal.warn("hello")
    assert shown.lines() == ["hello", ""]


def test_the_line_is_erased_on_ctrl_c(screen):
    shown = screen()
    with pytest.raises(KeyboardInterrupt), progress.showing_progress():
        announce("working")
        assert shown.drawn.wait(30)
        raise KeyboardInterrupt
    assert "working" in shown.getvalue()
    assert shown.lines() == [""]


def test_nothing_listens_without_a_terminal(capsys):
    with progress.showing_progress():
        announce("working")
        assert not progress._line.step
    assert capsys.readouterr().err == ""
