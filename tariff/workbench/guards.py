"""Who may ask: only the browser that was given the link, from the workbench's own pages."""

from __future__ import annotations

import secrets
from dataclasses import dataclass

from flask import Response, request
from werkzeug.exceptions import Forbidden

ADDRESS = "127.0.0.1"
_HEADERS = {
    # Inline styles are for the report's charts and the editor. No style can reach the network.
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
        "connect-src 'self'; frame-src 'self'; form-action 'self'; frame-ancestors 'self'; base-uri 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Refused(Forbidden):
    """A request from a stranger, who is told nothing about the folder."""


@dataclass(frozen=True)
class Guard:
    token: str
    port: int

    @property
    def _cookie(self) -> str:
        return f"tariff-{self.port}"  # a browser shares cookies between ports

    def admit(self) -> None:
        host = request.headers.get("Host", "")
        port = "" if self.port == 80 else f":{self.port}"
        if host not in (ADDRESS + port, "localhost" + port):
            raise Refused("This address is not the workbench's own.")
        origin = request.headers.get("Origin")
        if origin not in (None, f"http://{host}"):
            raise Refused("This request came from another site.")
        if self._matches(request.args.get("token")):
            return
        if not self._matches(request.cookies.get(self._cookie)):
            raise Refused("This browser has not been given the workbench's link, or has an earlier one.")
        # A page on another port of this computer is the same site to a cookie, but not the same origin.
        is_foreign = request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin")
        if is_foreign or (origin is None and request.method not in ("GET", "HEAD")):
            raise Refused("This request did not come from one of the workbench's pages.")

    def seal(self, response: Response) -> Response:
        for name, value in _HEADERS.items():
            response.headers.setdefault(name, value)
        if response.status_code != Refused.code and self._matches(request.args.get("token")):
            response.set_cookie(self._cookie, self.token, httponly=True, samesite="Strict")
        return response

    def _matches(self, given: str | None) -> bool:
        return secrets.compare_digest((given or "").encode(errors="replace"), self.token.encode())
