"""YAML composed into nodes, within the limits. Nothing is ever constructed from them."""

from __future__ import annotations

import re
from contextlib import suppress
from itertools import chain
from typing import Any

import yaml
from yaml.composer import Composer
from yaml.resolver import BaseResolver

from tariff_engine.rulebooks.encodings import plain_yaml
from tariff_engine.support.limits import DEEPEST_YAML, MOST_YAML_ENTRIES, MOST_YAML_TEXT
from tariff_engine.support.parse_cache import remembered
from tariff_engine.support.problems import Problem, Source, Span, TariffError

_YAML_CAUSES = {
    "mapping values are not allowed": "a `: ` cannot stand here",
    "'\\t' that cannot start": "it holds a tab",
    "that cannot start any token": "a value cannot start with this character",
    "expected <block end>": "this does not line up with the entries above it",
}
# Where libyaml is more lenient than PyYAML, or counts otherwise: tabs, rare line breaks, directives, the ends
# of documents, and a comment hard against a block's `|` or `>`.
_READ_OTHERWISE = re.compile(r"[\t\r\x85\u2028\u2029\ufeff]|\n[%.]|\n---|[|>][-+0-9]*#")
_ODD_IN_FLOW = re.compile(r"\?|^:|:$|^$")


class _Composer(Composer, BaseResolver):
    """Stops at the first entry that passes a limit, counting an alias as all that it stands for."""

    def __init__(self, source: Source, events: Any) -> None:
        Composer.__init__(self)
        BaseResolver.__init__(self)
        self.check_event, self.peek_event = events.check_event, events.peek_event
        self.get_event = events.get_event
        self._source, self._level, self._entries, self._text = source, 0, 0, 0
        self._sizes: dict[yaml.Node, tuple[int, int, int]] = {}  # entries, characters, levels

    def compose_node(self, parent: Any, index: Any) -> Any:
        event = self.peek_event()
        at, entries, text = event.start_mark.index, self._entries, self._text
        is_alias = isinstance(event, yaml.AliasEvent)
        self._require(at, self._level)
        self._level += 1
        node: Any = super().compose_node(parent, index)
        self._level -= 1
        if is_alias:  # an alias inside what it stands for has no end
            more, longer, levels = self._sizes.get(node, (0, 0, DEEPEST_YAML + 1))
        elif isinstance(node, yaml.ScalarNode):
            # Escapes may spell a character in two halves, as JSON does; one half alone is refused.
            if not node.value.isascii():
                node.value = node.value.encode("utf-16", "surrogatepass").decode("utf-16")
            more, longer, levels = 1, len(node.value), 0
        else:
            items = chain(*node.value) if isinstance(node, yaml.MappingNode) else node.value
            more, longer, levels = 1, 0, 1 + max((self._sizes[item][2] for item in items), default=0)
        self._entries, self._text = self._entries + more, self._text + longer
        self._require(at, self._level + levels)
        self._sizes[node] = self._entries - entries, self._text - text, levels
        return node

    def _require(self, at: int, levels: int) -> None:
        if levels <= DEEPEST_YAML and self._entries <= MOST_YAML_ENTRIES and self._text <= MOST_YAML_TEXT:
            return
        for count, most, what in (
            (levels, DEEPEST_YAML, "levels"),
            (self._entries, MOST_YAML_ENTRIES, "entries"),
            (self._text, MOST_YAML_TEXT, "characters"),
        ):
            if count > most:
                cause = f"this file has over {most:,} {what}, counting what aliases repeat"
                remedy = "Write the entries out plainly, or move data to CSV files."
                raise TariffError(Problem(cause, remedy, Span(self._source, at, at + 1)))


class _QuickComposer(_Composer):
    """Takes libyaml's events, and gives up at any that PyYAML might have read otherwise."""

    def compose_node(self, parent: Any, index: Any) -> Any:
        event = self.peek_event()
        is_bare = isinstance(event, yaml.ScalarEvent) and not event.style
        in_flow = parent is not None and parent.flow_style
        if (
            getattr(event, "tag", None)
            or event.anchor
            or (is_bare and in_flow and _ODD_IN_FLOW.search(event.value))
        ):
            raise yaml.YAMLError
        return super().compose_node(parent, index)


@remembered
def compose(source: Source) -> yaml.Node | None:
    """PyYAML's own reader decides what is valid, and words every mistake. libyaml only saves time."""
    return composed_quickly(source) or composed_plainly(source)


def composed_quickly(source: Source) -> yaml.Node | None:
    text = plain_yaml(source.text)
    if yaml.__with_libyaml__ and text.endswith("\n") and not _READ_OTHERWISE.search("\n" + text):
        with suppress(yaml.YAMLError, ValueError, TariffError):
            return _QuickComposer(source, yaml.CBaseLoader(text)).get_single_node()
    return None


def composed_plainly(source: Source) -> yaml.Node | None:
    try:
        root = _Composer(source, yaml.BaseLoader(plain_yaml(source.text))).get_single_node()
    except (ValueError, OverflowError):
        cause = "this is not valid YAML: a backslash in double quotes names no character"
        raise TariffError(Problem(cause, "Use single quotes.", Span(source, 0, 0))) from None
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        at = mark.index if mark else getattr(error, "position", 0)
        cause = getattr(error, "problem", None) or "it holds a control character"
        for jargon, plain in _YAML_CAUSES.items():
            cause = plain if jargon in cause else cause
        remedy = (
            "Indent with spaces, not tabs, line entries up, and put text that holds `: ` or `%` in quotes."
        )
        raise TariffError(
            Problem(f"this is not valid YAML: {cause}", remedy, Span(source, at, at + 1))
        ) from None
    return root
