"""Long work in the background, with progress and a way to cancel."""

from __future__ import annotations

import secrets
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from threading import Event
from typing import Any

from flask import copy_current_request_context, request, url_for

from tariff.workbench.problems import problems_record
from tariff_engine.support.confinement import confined_to
from tariff_engine.support.progress import heard_by

Reply = Mapping[str, Any]
_KEPT = 50  # ended jobs whose replies can still be fetched


class _Cancelled(BaseException):
    """Like Ctrl-C, it passes every `except Exception`, and half-written work is cleared on its way."""


@dataclass
class Job:
    title: str
    url: str
    state: str = "waiting"  # then working; then done, failed or cancelled
    step: str = "waiting for earlier work"
    reply: Reply = field(default_factory=dict)
    stopping: bool = False
    ended: Event = field(default_factory=Event)

    @property
    def record(self) -> Reply:
        return {name: getattr(self, name) for name in ("title", "state", "step", "stopping", "reply")}

    def hear(self, step: str) -> None:
        if self.stopping:
            raise _Cancelled
        self.step = step


class Jobs:
    """One job works at a time: each may fill the memory, and two must not choose the same new name."""

    def __init__(self, root: Path) -> None:
        self._root = root
        self._jobs: dict[str, Job] = {}
        self._worker = ThreadPoolExecutor(1)

    def start(self, title: str, work: Callable[[], Reply]) -> Reply:
        """`work` may use the request that started it. The page's script follows the reply's `job`."""
        for old in [name for name, job in list(self._jobs.items()) if job.ended.is_set()][:-_KEPT]:
            self._jobs.pop(old, None)
        request.get_data(parse_form_data=True)  # now, while the connection is open
        name = secrets.token_hex(8)
        job = self._jobs[name] = Job(title, url_for("services.job", name=name))
        self._worker.submit(copy_current_request_context(self._work), job, work)
        return {"job": job.url, "title": title}

    def find(self, name: str) -> Job | None:
        return self._jobs.get(name)

    def unfinished(self) -> list[Job]:
        return [job for job in list(self._jobs.values()) if not job.ended.is_set()]

    def close(self) -> None:
        for job in self.unfinished():
            job.stopping = True
        self._worker.shutdown()

    def _work(self, job: Job, work: Callable[[], Reply]) -> None:
        try:
            job.hear("starting")
            job.state = "working"
            with confined_to(self._root), heard_by(job.hear):
                job.reply = work()
            job.state = "done"
        except _Cancelled:
            job.state = "cancelled"
        except Exception as error:
            job.reply = problems_record(error)
            job.state = "failed"
        finally:
            job.ended.set()
