"""Events from bank statements: a payment for each credit, and a void for each reversal."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ...rules import Fault, Sourced
from ...rules.door import Malformed
from ...rules.events import PaymentReceived
from . import ids
from .known import Known, account_key
from .matching import Match, match
from .numbers import as_money
from .statement import Entry, Statement

# The note is the only place in an event for these, and a later load reads them back from it.
_BALANCES = re.compile(r"^Statement .*? \(balance (-?[0-9.]+) to (-?[0-9.]+)\)").match
_END_TO_END = re.compile(r"; end-to-end id (.*?)(; not matched: |$)").search
_OF_FIRST_LOAD = ("user", "invoice", "event", "note")

Stored = Mapping[str, Any]


def bank_events(statements: Sequence[Statement], known: Known) -> Iterator[Sourced | Fault]:
    # Reversals wait for the credits of every file, in whatever order the files were named.
    for reversals in (False, True):
        given: dict[tuple[str, str], list[tuple[object, ...]]] = defaultdict(list)
        for statement in statements:
            entries = [entry for entry in statement.entries if entry.reversal == reversals]
            for entry, id, stored in _identified(statement, entries, known, given):
                yield from _event(statement, entry, id, stored, known)


def _prefix(statement: Statement) -> str:
    return f"{ids.BANK}{ids.digest(account_key(statement.account))[:6]}:"


def _base(statement: Statement, entry: Entry) -> str:
    """From the bank's own reference if there is one, so that a changed entry is reported."""
    said = (
        as_money(entry.amount),
        entry.value_date,
        entry.reference,
        entry.payer_account,
        entry.end_to_end,
    )
    mark = _mark(entry.reversal, entry.bank_reference or said)
    return f"{_prefix(statement)}{entry.booking_date}:{mark}"


def _mark(reversal: bool, identity: object) -> str:
    return ids.digest(reversal, identity)[:12]


def _identified(
    statement: Statement,
    entries: list[Entry],
    known: Known,
    given: dict[tuple[str, str], list[tuple[object, ...]]],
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
            in_file.append(this)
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
    statement: Statement, entry: Entry, id: str, stored: Stored | None, known: Known
) -> Iterator[Sourced | Fault]:
    note = [_heading(statement)]
    if entry.payer:
        note.append(f"from {entry.payer}")
    if entry.end_to_end:
        note.append(f"end-to-end id {entry.end_to_end}")
    fields: dict[str, object] = {"id": id}
    if entry.reversal:
        reversed = None if stored else _reversed(statement, entry, known)
        unknown = f"unidentified credit of {entry.currency} {as_money(entry.amount)} ({id})"
        note.append(f"reverses {as_money(entry.amount)} {entry.reference[:1000]}".strip())
        fields |= {"type": "event.voided", "at": entry.value_date, "event": reversed or unknown}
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


def _reversed(statement: Statement, reversal: Entry, known: Known) -> str | None:
    """The one credit to this account, of this amount, that the reversal's details point to."""
    prefix, named = _prefix(statement), match(reversal, known)
    fitting = [
        (_likeness(credit, reversal, named, known), credit)
        for credit in known.credits.get(reversal.amount, {}).values()
        if credit.id.startswith(prefix)
        and credit.id not in known.voided
        and known.day(credit.at) <= max(reversal.value_date, reversal.booking_date)
    ]
    fitting = [(likeness, credit) for likeness, credit in fitting if likeness is not None]
    best = max((likeness or 0 for likeness, _ in fitting), default=0)
    chosen = [credit for likeness, credit in fitting if likeness == best]
    # A shared date is enough only where no other credit could be meant.
    if reversal.lumped or best == 0 or (best == 1 and len(fitting) > 1):
        return None
    # Of payments that are the same in everything, it makes no difference which is voided.
    twins = {(c.at, c.user, c.invoice, c.reference, c.account) for c in chosen}
    if len(chosen) > 1 and (len(twins) > 1 or chosen[0].user is None):
        return None
    return max(credit.id for credit in chosen)


def _likeness(credit: PaymentReceived, reversal: Entry, named: Match, known: Known) -> int | None:
    """How strongly the details tie the two; None if they show another payment."""
    theirs, ours = account_key(credit.account or ""), account_key(reversal.payer_account)
    if (theirs and ours and theirs != ours) or (
        named.user and credit.user not in (None, named.user)
    ):
        return None
    noted = _END_TO_END(credit.note or "")
    if noted and noted[1] == reversal.end_to_end:
        return 4
    if len(reversal.bank_reference) >= 6 and _mark(False, reversal.bank_reference) in credit.id:
        return 4
    if named.invoice and credit.invoice:
        return 3 if named.invoice == credit.invoice else None
    if noted and reversal.end_to_end:
        return None
    said, was = (f" {(text or '').casefold()} " for text in (reversal.reference, credit.reference))
    if len(was) >= 6 and re.search(r"[0-9]", was) and was in said:
        return 3
    return 2 if theirs and ours else int(known.day(credit.at) == reversal.value_date)
