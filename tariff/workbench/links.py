"""The addresses by which one screen leads to another."""

from __future__ import annotations

from collections.abc import Mapping
from urllib.parse import urlencode

from flask import request

SCREENS = {"start": "Start", "settle": "Settle", "trace": "Trace", "file": "File", "reconcile": "Reconcile"}
_KEY = "at."  # so that an index may be named `run` or `rule`


def screen_url(screen: str, /, **arguments: object) -> str:
    path = "/" if screen == "start" else f"/{screen}/"
    return f"{path}?{urlencode(arguments, safe='/:')}" if arguments else path


def run_url(run: str) -> str:
    return screen_url("trace", run=run)


def value_url(run: str, rule: str, key: Mapping[str, object]) -> str:
    return screen_url("trace", run=run, rule=rule, **{_KEY + index: value for index, value in key.items()})


def key_asked() -> dict[str, str]:
    """The key in the request's address, as `value_url` wrote it."""
    return {name.removeprefix(_KEY): value for name, value in request.args.items() if name.startswith(_KEY)}


def download_url(name: str) -> str:
    return f"/download?{urlencode({'name': name}, safe='/')}"
