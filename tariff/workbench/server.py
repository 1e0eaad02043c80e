"""Serving the workbench, on this computer alone."""

from __future__ import annotations

import os
import secrets
import socket
import threading
from pathlib import Path
from typing import Any

from waitress import wasyncore
from waitress.server import create_server

from tariff.storage.library import PathLike
from tariff.workbench.app import App
from tariff.workbench.guards import ADDRESS, Guard
from tariff.workbench.uploads import LARGEST_UPLOAD
from tariff_engine.support.problems import Problem, TariffError

_STACK = 64 * 2**20  # bytes; the deepest rules need more than a thread gets on macOS and Windows
_BEAT = 0.2  # seconds


class Workbench:
    """A workbench that is being served. Whoever has `link` can use it."""

    def __init__(self, root: Path, listener: socket.socket) -> None:
        guard = Guard(secrets.token_urlsafe(32), listener.getsockname()[1])
        self._app = App(root, guard)
        self.folder = self._app.folder.root
        self.link = f"http://{ADDRESS}:{guard.port}/?token={guard.token}"
        threading.stack_size(_STACK)
        self._channels: dict[int, Any] = {}
        self._server = create_server(
            self._app,
            self._channels,
            sockets=[listener],
            threads=8,
            ident="tariff",
            max_request_body_size=LARGEST_UPLOAD,
        )
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()

    def wait(self) -> None:
        """Until it is closed from its page."""
        while not self._app.closing.wait(_BEAT):  # Windows cannot interrupt a wait that has no end
            pass
        self._closed.wait(_BEAT)  # for the page to get its answer

    def close(self) -> None:
        """Cancel its work, and stop listening."""
        self._app.closing.set()
        self._closed.set()
        self._thread.join()
        self._app.jobs.close()

    def __enter__(self) -> Workbench:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _serve(self) -> None:
        while not self._closed.is_set():
            wasyncore.loop(_BEAT, map=self._channels, count=1)
        self._server.task_dispatcher.shutdown()
        wasyncore.close_all(self._channels)


def open_workbench(folder: PathLike = ".", *, port: int = 0) -> Workbench:
    """Serve the workbench over `folder`, which is made if it is missing. Port 0 is any free one."""
    root = Path(folder)
    if root.exists() and not root.is_dir():
        raise TariffError(Problem(f"`{root}` is a file", "Give a folder, which may be new or empty."))
    try:
        listener = socket.create_server((ADDRESS, port))
    except (OSError, OverflowError) as error:
        reason = os.strerror(error.errno) if isinstance(error, OSError) and error.errno else "no such port"
        remedy = "Give another port, or leave it out to take a free one."
        raise TariffError(Problem(f"port {port} cannot be used: {reason}", remedy)) from None
    try:
        root.mkdir(parents=True, exist_ok=True)
        return Workbench(root, listener)
    except BaseException:
        listener.close()
        raise
