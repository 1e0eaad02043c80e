"""Rendering a template as one file that needs no network."""

from __future__ import annotations

import base64
import hashlib
import re
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from importlib.resources import files
from pathlib import Path

import jinja2
from markupsafe import Markup

from tariff.storage.files import FileKind
from tariff.storage.library import PathLike
from tariff_engine import __version__
from tariff_engine.support.phrases import status_text

PAGE = FileKind("a page made by tariff", lambda start: b'<meta name="generator" content="tariff">' in start)
STATUS_TONES = {"accepted": "good", "proposed": "warn"}  # of a version's badge
_POLICY_SLOT = "<!--policy-->"
_SCRIPT = re.compile(r"<script>(.*?)</script>", re.DOTALL)


def render(template: str, /, **values: object) -> str:
    """A template puts in a file of `static` with `asset(name)`.

    Only a plain `<script>` element can run: the policy names each by its hash, which rules out `onclick`.
    """
    text = environment().get_template(template).render(**values)
    hashes = (base64.b64encode(hashlib.sha256(each.encode()).digest()) for each in _SCRIPT.findall(text))
    scripts = " ".join(f"'sha256-{each.decode()}'" for each in hashes) or "'none'"
    policy = (
        f"default-src 'none'; script-src {scripts}; style-src 'unsafe-inline'; img-src data:; "
        "base-uri 'none'; form-action 'none'"
    )
    return text.replace(_POLICY_SLOT, f'<meta http-equiv="Content-Security-Policy" content="{policy}">', 1)


def write_page(text: str, out: PathLike, overwrite: bool) -> Path:
    PAGE.write(Path(out), text.encode(), overwrite)
    return Path(out)


def _asset(name: str) -> Markup:
    return Markup(files("tariff.documents.pages").joinpath("static", name).read_text(encoding="utf-8"))


def _message(text: str) -> Markup:
    """A message written for the terminal, with its `names` set as code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(Markup.escape(text))))


def _as_written(text: str) -> Markup:
    """An attribute for a message that opens with the name of a file or a rule, which takes no capital."""
    return Markup(" data-as-written") if re.match(r"`|\S*\w[._/]\w|[^:]*\.\w{3,4}:", text) else Markup()


@cache
def environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("tariff.documents.pages"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(
        asset=_asset, status_text=status_text, status_tones=STATUS_TONES, tariff_version=__version__
    )
    environment.filters.update(message=_message, as_written=_as_written)
    return environment


def bar_scale(totals: Sequence[Fraction], width: int) -> tuple[Fraction, Fraction]:
    """Where zero stands, and the length of one unit, so that the bars fill `width`."""
    low, high = min([Fraction(0), *totals]), max([Fraction(0), *totals])
    scale = Fraction(width) / (high - low or 1)
    return -low * scale, scale
