"""The one line on a terminal that says what a long command is doing."""

from __future__ import annotations

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from tariff_engine.support.progress import heard_by

DELAY = 0.5  # seconds; quicker work shows nothing
_REDRAW = 0.1


class _Line:
    """Drawn with carriage returns and spaces alone, which every console understands."""

    def __init__(self) -> None:
        self.step = ""
        self.lock = threading.RLock()
        self._shown = ""

    def hear(self, step: str) -> None:
        self.step = step

    def erase(self) -> None:
        with self.lock:
            self.step = ""
            self._show("")

    def _show(self, text: str) -> None:
        if text == self._shown:
            return
        with suppress(OSError, ValueError):  # a terminal that has gone must not stop the work
            room = (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1  # or the line would wrap
            width = min(len(self._shown), room) if text else room  # at the end, also what was typed
            self._shown = text
            sys.stderr.write(f"\r{'':{width}}\r{text[:room]}")
            sys.stderr.flush()

    def follow(self, stop: threading.Event) -> None:
        start, wait = time.monotonic(), DELAY
        while not stop.wait(wait):
            wait = _REDRAW
            with self.lock:
                if self.step and _in_foreground():
                    step = self.step.encode("unicode_escape").decode()
                    self._show(f"{time.monotonic() - start:3.0f} s  {step}")


_line = _Line()


@contextmanager
def showing_progress() -> Iterator[None]:
    """Only if stderr is a terminal. The line is erased however the block ends."""
    if not (sys.stderr and sys.stderr.isatty()) or os.environ.get("TERM") == "dumb":
        yield
        return
    stop = threading.Event()
    threading.Thread(target=_line.follow, args=(stop,), daemon=True).start()
    try:
        with heard_by(_line.hear):
            yield
    finally:
        stop.set()
        _line.erase()


@contextmanager
def erased() -> Iterator[None]:
    """For printing. The line comes back with the next step."""
    with _line.lock:
        _line.erase()
        yield


def _in_foreground() -> bool:
    """A job in the background must not draw over the shell's prompt."""
    try:
        return os.tcgetpgrp(sys.stderr.fileno()) == os.getpgrp()
    except (AttributeError, OSError, ValueError):  # Windows, or not the terminal that controls this process
        return True
