"""Gives a statement's entries their ids: the same for a repeat, and new for a look-alike."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .. import ids
from ..bank.statement import Entry, Statement
from ..tables.numbers import as_money
from .facts import Facts
from .other_formats import OtherFormats

Stored = Mapping[str, Any]

_BALANCES = re.compile(r"\(balance (-?[0-9.]+) to (-?[0-9.]+)\)$").search


class Numbered(NamedTuple):
    entry: Entry
    id: str
    stored: Stored | None
    """The event that already has that id."""
    in_other_format: bool
    """The id is of an event that the same statement gave in another format."""


def heading(statement: Statement) -> str:
    """Opens each event's note, up to the first semicolon. Later loads read it back from there."""
    label = f"Statement {statement.label.replace(';', ',') or 'unnumbered'}"
    if statement.opening is None or statement.closing is None:
        return label
    return f"{label} (balance {statement.opening or 0:.2f} to {statement.closing or 0:.2f})"


@dataclass(slots=True)
class _Alike:
    """The events, in order, of entries that cannot be told apart, and where each came from."""

    events: list[Stored] = field(default_factory=list[Stored])
    ends: dict[object, int] = field(default_factory=dict[object, int])
    """The place after the last event of each heading, pair of balances and single balance."""

    def add(self, event: Stored) -> None:
        self.events.append(event)
        title = str(event.get("note")).partition(";")[0]
        marks: list[object] = [title]
        if found := _BALANCES(title):
            marks += [found.groups(), ("opening", found[1]), ("closing", found[2])]
        self.ends.update(dict.fromkeys(marks, len(self.events)))

    def start(self, title: str, count: int, after_own_file: int) -> int:
        """The place of the first of a statement's `count` such entries."""
        found = _BALANCES(title)
        end = self.ends.get(title)
        if end is None and found and not after_own_file:
            end = self.ends.get(found.groups())
        if end is not None:
            return max(end - count, 0)
        # A statement that follows on from another, as its balances show, has new entries.
        if found and found[1] != found[2]:
            if ("closing", found[1]) in self.ends:
                return self.ends["closing", found[1]]
            if ("opening", found[2]) in self.ends:
                return len(self.events)
        # One that overlaps another repeats its entries, but those of one file never overlap.
        return after_own_file


class Numbering:
    """Each entry that `entries` gives must be emitted to `facts` before the next is taken."""

    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        self._alike: dict[str, _Alike] = {}
        self._used: dict[tuple[str, str], int] = {}
        self._formats = OtherFormats(facts)

    def entries(self, statement: Statement, entries: list[Entry]) -> Iterator[Numbered]:
        bases = [_base(statement, entry) for entry in entries]
        self._fetch(set(bases).difference(self._alike))
        title, file = heading(statement), statement.file
        places = {
            base: self._alike[base].start(title, count, self._used.get((file, base), 0))
            for base, count in Counter(bases).items()
        }
        ahead, new = Counter(places), dict[int, Entry]()
        for index, base in enumerate(bases):
            if ahead[base] >= len(self._alike[base].events):
                new[index] = entries[index]
            ahead[base] += 1
        own = {event["id"] for base in places for event in self._alike[base].events}
        twins = self._formats.twins(statement, new, own) if new else {}
        for index, (entry, base) in enumerate(zip(entries, bases, strict=True)):
            if index in twins:
                yield from (Numbered(entry, id, None, True) for id in twins[index])
                continue
            alike, place = self._alike[base], places[base]
            places[base] = self._used[file, base] = place + 1
            id = ids.nth(base, place + 1)
            stored = alike.events[place] if place < len(alike.events) else None
            yield Numbered(entry, id, stored, False)
            if stored is None and id in self._facts.batch:
                alike.add(self._facts.batch[id])
                self._formats.add(id, statement, entry)

    def _fetch(self, bases: set[str]) -> None:
        self._alike.update((base, _Alike()) for base in bases)
        first = 1
        while bases:
            wanted = {base: [ids.nth(base, n) for n in range(first, 2 * first)] for base in bases}
            found = self._facts.stored(id for group in wanted.values() for id in group)
            for base, group in wanted.items():
                for id in filter(found.__contains__, group):
                    self._alike[base].add(found[id])
            bases = {base for base, group in wanted.items() if group[-1] in found}
            first *= 2


def _base(statement: Statement, entry: Entry) -> str:
    """From the bank's own reference if there is one, so that a changed entry is reported."""
    money = (as_money(entry.amount), entry.value_date)
    said = (*money, entry.reference, entry.payer_account, entry.end_to_end)
    mark = ids.bank_mark(not entry.is_credit, entry.bank_reference or said)
    return f"{ids.bank_prefix(statement.account)}{entry.booking_date}:{mark}"
