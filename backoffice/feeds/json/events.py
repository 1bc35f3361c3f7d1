"""Streams events from JSON Lines, a JSON array, or indented objects one after another."""

import re
from collections.abc import Iterator
from dataclasses import replace
from json import JSONDecodeError
from typing import Any, TextIO, cast

from ....rules import EventValidator, Fault, Malformed, Sourced
from .. import limits
from ..limits import Unreadable
from ..source import Source
from ..text import lines, opening
from .cloudevents import from_cloudevent
from .exact_json import Decoder, syntax_cause

_TOKEN = re.compile(r"[^\s\ufeff]").search
_INDENTED = re.compile(r'\{\s*\n\s*"|\{.*[,{]\s*\n\s*"').match


def json_events(source: Source, validator: EventValidator) -> Iterator[Sourced | Fault]:
    with source.text() as text:
        head = opening(text)
    decoder, name = Decoder(), source.name
    with source.text() as text:
        spans_lines = head.startswith("[") or _INDENTED(head)
        for line, value in (_Window(text).values if spans_lines else _Lines(text).values)(decoder):
            if type(value) is dict and not decoder.faults and "specversion" not in value:
                yield Sourced(cast(dict[str, object], value), name, line)
            elif isinstance(value, JSONDecodeError):
                yield Fault(syntax_cause(value), None, name, line)
            else:
                yield from _unusual(value, decoder.faults, validator, name, line)


def _unusual(
    value: Any, seen: list[Fault], validator: EventValidator, file: str, line: int
) -> Iterator[Sourced | Fault]:
    faults = list(seen)
    try:
        fields = value
        if type(value) is dict and "specversion" in value:
            fields = from_cloudevent(cast(dict[str, object], value))
            if not faults:
                yield Sourced(fields, file, line)
                return
        validator.admit(cast(object, fields))
    except Malformed as error:
        named = {fault.field for fault in seen}
        faults += [fault for fault in error.faults if fault.field not in named]
    for fault in faults:
        yield replace(fault, file=file, line=line)


class _Lines:
    """One value a line, so that a bad line spoils no other."""

    def __init__(self, text: TextIO) -> None:
        self._text = text

    def values(self, decoder: Decoder) -> Iterator[tuple[int, Any]]:
        for number, line in enumerate(lines(self._text), 1):
            # Files joined end to end keep their byte-order marks; DOS tools end with Ctrl-Z.
            if line := line.strip("\ufeff\x1a \t\n\xa0"):
                try:
                    yield number, decoder.whole(line)
                except JSONDecodeError as error:
                    yield number, error


class _Window:
    """Values that may span lines, read through a window that always holds a whole one."""

    def __init__(self, text: TextIO) -> None:
        self._text = text
        self._held = ""
        self._at = 0
        self._line = 1
        self._more = True

    def values(self, decoder: Decoder) -> Iterator[tuple[int, Any]]:
        while first := self._peek():
            if first != "[":
                yield self._value(decoder)
                continue
            self._move(self._at + 1)
            while self._peek() != "]":
                yield self._value(decoder)
                if self._peek() == ",":
                    self._move(self._at + 1)
                elif self._peek() != "]":
                    raise Unreadable("is not valid JSON: expecting ',' or ']'", self._line)
            self._move(self._at + 1)

    def _value(self, decoder: Decoder) -> tuple[int, Any]:
        line, limit = self._line, limits.LINE_CHARACTERS
        try:
            value, end = decoder.value(self._held, self._at)
        except JSONDecodeError as error:
            cut_short = error.pos - self._at > limit or error.msg.startswith("Unterminated")
            if cut_short and self._more:
                raise limits.too_long("the event", limit, line) from None
            self._move(error.pos)
            raise Unreadable(syntax_cause(error), self._line) from None
        if end - self._at > limit:
            raise limits.too_long("the event", limit, line)
        self._move(end)
        return line, value

    def _peek(self) -> str:
        """Moves to the next character that is not a space; empty at the end of the file."""
        ahead = limits.LINE_CHARACTERS + 100
        while True:
            token = _TOKEN(self._held, self._at)
            self._move(token.start() if token else len(self._held))
            if not self._more or len(self._held) - self._at > ahead:
                return token[0] if token else ""
            chunk = self._text.read(2 * ahead)
            self._held, self._at = self._held[self._at :] + chunk, 0
            self._more = len(chunk) == 2 * ahead

    def _move(self, to: int) -> None:
        self._line += self._held.count("\n", self._at, to)
        self._at = to
