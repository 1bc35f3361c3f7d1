"""Events from bank statements: a payment for each credit, and a void for each reversal."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ....rules import Fault, Malformed, Sourced
from ..bank.statement import Entry, Statement
from ..tables.numbers import as_money
from .known import Known
from .matching import match
from .numbering import Numbering, Stored, heading
from .reversals import END_TO_END, Credits

_OF_FIRST_LOAD = ("user", "invoice", "event", "note")


def bank_events(statements: Sequence[Statement], known: Known) -> Iterator[Sourced | Fault]:
    # Reversals wait for the credits of every file, in whatever order the files were named.
    numbering = Numbering(known)
    for statement in statements:
        for entry, id, stored in numbering.entries(statement, reversals=False):
            yield from _event(statement, entry, id, stored, None, known)
    credits = Credits(known)
    for statement in statements:
        for entry, id, stored in numbering.entries(statement, reversals=True):
            target = None if stored else credits.reversed_by(entry, statement)
            yield from _event(statement, entry, id, stored, target, known)


def _event(
    statement: Statement,
    entry: Entry,
    id: str,
    stored: Stored | None,
    target: str | None,
    known: Known,
) -> Iterator[Sourced | Fault]:
    note = [heading(statement)]
    if entry.payer:
        note.append(f"from {entry.payer}")
    if entry.end_to_end:
        note.append(f"{END_TO_END}{entry.end_to_end}")
    fields: dict[str, object] = {"id": id}
    if entry.is_return:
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
        known.validator.admit(fields)
    except Malformed as error:
        yield from (replace(fault, file=statement.file, line=entry.line) for fault in error.faults)
        return
    known.emit(fields)
    yield Sourced(fields, statement.file, entry.line)
