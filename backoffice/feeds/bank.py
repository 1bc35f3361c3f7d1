"""Events from bank statements: a payment for each credit, and a void for each reversal."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ...rules import Fault, Sourced
from ...rules.door import Malformed
from . import ids
from .known import Known
from .matching import match
from .numbers import as_money
from .reversals import END_TO_END, Credits
from .statement import Entry, Statement

# The note is the only place in an event for the balances, and a later load reads them from it.
_BALANCES = re.compile(r"^Statement .*? \(balance (-?[0-9.]+) to (-?[0-9.]+)\)").match
_OF_FIRST_LOAD = ("user", "invoice", "event", "note")

Stored = Mapping[str, Any]


def bank_events(statements: Sequence[Statement], known: Known) -> Iterator[Sourced | Fault]:
    # Reversals wait for the credits of every file, in whatever order the files were named.
    yield from _events(statements, known, None)
    yield from _events(statements, known, Credits(known))


def _events(
    statements: Sequence[Statement], known: Known, credits: Credits | None
) -> Iterator[Sourced | Fault]:
    """The credits or, once there are `credits` to choose from, the reversals."""
    given: dict[tuple[str, str], set[object]] = defaultdict(set)
    for statement in statements:
        entries = [entry for entry in statement.entries if entry.reversal == (credits is not None)]
        for entry, id, stored in _identified(statement, entries, known, given):
            target = credits.reversed_by(entry, statement) if credits and not stored else None
            yield from _event(statement, entry, id, stored, target, known)


def _base(statement: Statement, entry: Entry) -> str:
    """From the bank's own reference if there is one, so that a changed entry is reported."""
    said = (
        as_money(entry.amount),
        entry.value_date,
        entry.reference,
        entry.payer_account,
        entry.end_to_end,
    )
    mark = ids.bank_mark(entry.reversal, entry.bank_reference or said)
    return f"{ids.bank_prefix(statement.account)}{entry.booking_date}:{mark}"


def _identified(
    statement: Statement,
    entries: list[Entry],
    known: Known,
    given: dict[tuple[str, str], set[object]],
) -> Iterator[tuple[Entry, str, Stored | None]]:
    """Each entry with its id, and the event that already has that id."""
    bases = [_base(statement, entry) for entry in entries]
    earlier = _earlier(set(bases), known)
    this = (statement.label, statement.opening, statement.closing)
    counted = Counter[str]()
    first: dict[str, int] = {}
    for entry, base in zip(entries, bases, strict=True):
        alike, in_file = earlier[base], given[statement.file, base]
        if base not in first:
            another_in_file = bool(in_file) and this not in in_file
            first[base] = _first_place(statement, alike, another_in_file)
            in_file.add(this)
        place = first[base] + counted[base]
        counted[base] += 1
        yield entry, ids.nth(base, place + 1), alike[place] if place < len(alike) else None


def _earlier(bases: set[str], known: Known) -> dict[str, list[Stored]]:
    """The events, in order, that have taken the ids of each base."""
    earlier: dict[str, list[Stored]] = {base: [] for base in bases}
    ahead = 1
    while bases:
        wanted = {
            base: [ids.nth(base, len(earlier[base]) + n + 1) for n in range(ahead)]
            for base in bases
        }
        found = known.find([id for group in wanted.values() for id in group])
        for base, group in wanted.items():
            earlier[base] += [found[id] for id in group if id in found]
        bases = {base for base, group in wanted.items() if group[-1] in found}
        ahead *= 2
    return earlier


def _first_place(statement: Statement, alike: list[Stored], another_in_file: bool) -> int:
    """Where this statement's entries start among those that look the same.

    A statement that overlaps an earlier one repeats its entries. One that follows on from it,
    as its balances show, has new ones.
    """
    notes = [str(event.get("note")) for event in alike]
    heading = _heading(statement)
    for place, note in enumerate(notes):
        if note == heading or note.startswith(f"{heading};"):
            return place
    opening, closing = f"{statement.opening or 0:.2f}", f"{statement.closing or 0:.2f}"
    balances = [found.groups() if (found := _BALANCES(note)) else ("", "") for note in notes]
    if another_in_file:
        return len(alike)
    if (opening, closing) in balances:
        return balances.index((opening, closing))
    follows = any(opening == theirs[1] or closing == theirs[0] for theirs in balances)
    return len(alike) if follows and opening != closing else 0


def _heading(statement: Statement) -> str:
    heading = f"Statement {statement.label or 'unnumbered'}"
    if statement.opening is None or statement.closing is None:
        return heading
    return f"{heading} (balance {statement.opening or 0:.2f} to {statement.closing or 0:.2f})"


def _event(
    statement: Statement,
    entry: Entry,
    id: str,
    stored: Stored | None,
    target: str | None,
    known: Known,
) -> Iterator[Sourced | Fault]:
    note = [_heading(statement)]
    if entry.payer:
        note.append(f"from {entry.payer}")
    if entry.end_to_end:
        note.append(f"{END_TO_END}{entry.end_to_end}")
    fields: dict[str, object] = {"id": id}
    if entry.reversal:
        unknown = f"unidentified credit of {entry.currency} {as_money(entry.amount)} ({id})"
        note.append(f"reverses {as_money(entry.amount)} {entry.reference[:1000]}".strip())
        fields |= {"type": "event.voided", "at": entry.value_date, "event": target or unknown}
    else:
        user, invoice, doubt = (None, None, None) if stored else match(entry, known)
        if doubt:
            note.append(f"not matched: {doubt}")
        fields |= {
            "type": "payment.received",
            "at": entry.value_date,
            "user": user,
            "amount": as_money(entry.amount),
            "invoice": invoice,
            "reference": entry.reference,
            "account": entry.payer_account or None,
        }
    fields |= {"currency": entry.currency, "note": "; ".join(note)}
    if stored:
        # What was decided when it was first loaded stands, whatever has been learned since.
        fields |= {name: stored.get(name) for name in _OF_FIRST_LOAD if name in fields}
    fields = {name: value for name, value in fields.items() if value is not None}
    try:
        known.door.admit(fields)
    except Malformed as error:
        yield from (replace(fault, file=statement.file, line=entry.line) for fault in error.faults)
        return
    known.emit(fields)
    yield Sourced(fields, statement.file, entry.line)
