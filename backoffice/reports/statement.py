"""The sheets of the auditor's workbook."""

import json
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from typing import Any

from ...engine import Book, Entry, IssuedNotice, NotFound, SentLetter, Status, Working
from .. import wording as w
from .collateral import register_of
from .period import Period
from .tables import Column, Kind, Row, Table, Value, sums

TIMES = "at", "recorded_at"

_AMOUNT = re.compile(r"-?[0-9]+\.[0-9]{2}").fullmatch
_KINDS: dict[str, Kind] = {
    **dict.fromkeys((*TIMES, "issued_at", "sent_at"), "time"),
    **dict.fromkeys(("issued", "due"), "date"),
    **dict.fromkeys(("amount", "unpaid", "overdue", "disputed"), "money"),
    **dict.fromkeys(("kind", "machine", "from", "to", "delivery", "recipient"), "code"),
}


def _table(title: str, names: str, rows: Sequence[Row]) -> Table:
    return Table(title, [Column(n, w.label(n), _KINDS.get(n, "text")) for n in names.split()], rows)


def _yes(fact: bool) -> str | None:
    return "yes" if fact else None


def standing(book: Book, closing: Status, span: Period) -> Iterator[Table]:
    """The user at each end of the period, and what its closing figures are made of."""
    user, at = closing.user, span.asked
    try:
        opening = book.status(user, at=span.since - timedelta(seconds=1))
    except NotFound:
        opening = None

    def value(status: Status | None, name: str) -> Value:
        found = None if status is None else status[name]
        return w.label(found) if isinstance(found, str) else found

    rows: list[Row] = [
        {"figure": w.label(name), "opening": value(opening, name), "closing": value(closing, name)}
        for name in ("at", "cover", "payment", *closing.figures)
    ]
    yield _table("Statement", "figure opening closing", rows)
    working = list(_working(book.explain(user, at=at).figures, 0))
    yield _table("Working", "figure value clause note", working)
    rows = [dict(invoice) for invoice in book.invoices(user, at=at)]
    amounts = "amount", "unpaid", "overdue", "disputed"
    invoices = _table("Open invoices", f"invoice issued due {' '.join(amounts)}", rows)
    yield replace(invoices, totals=sums(rows, amounts))
    yield register_of(book, book.collateral(user, at=at), span.at.date(), {user: closing.name})


def _working(parts: Sequence[Working], depth: int) -> Iterator[Row]:
    for part in parts:
        value = Decimal(part.value) if part.value and _AMOUNT(part.value) else part.value
        name = "    " * depth + w.label(part.name)
        yield {"figure": name, "value": value, "clause": part.clause, "note": part.note}
        yield from _working(part.parts, depth + 1)


def events(book: Book, found: Sequence[dict[str, Any]], voided: Collection[str]) -> Table:
    names, rows = "at recorded_at type amount details actor voided id", list[Row]()
    for event in found:
        rest = {name: value for name, value in event.items() if name not in names.split()}
        rows.append(
            {name: w.local(event[name], book.rulebook.zone) for name in TIMES}
            | {name: event.get(name) for name in ("type", "actor", "id")}
            | {
                "amount": None if event.get("amount") is None else Decimal(event["amount"]),
                "details": json.dumps(rest, ensure_ascii=False),
                "voided": _yes(event["id"] in voided),
            }
        )
    return _table("Events", names, rows).sorted("at")


def log(entries: Sequence[Entry]) -> Table:
    rows: list[Row] = [
        dict(entry)
        | {"from": entry.from_, "retracted": _yes(entry.retracted)}
        | {"figures": w.figures(entry.figures)}
        for entry in entries
    ]
    names = "seq at recorded_at kind machine from to clause cause retracted retracts figures hash"
    return _table("Log", names, rows)


def notices(issued: Sequence[IssuedNotice]) -> Table:
    rows: list[Row] = [dict(notice) | {"withdrawn": _yes(notice.withdrawn)} for notice in issued]
    names = "issued_at kind subject clause approved_by delivery withdrawn id"
    return _table("Notices", names, rows)


def letters(sent: Mapping[str, SentLetter]) -> Table:
    rows: list[Row] = [
        dict(letter) | {"addresses": ", ".join(letter.addresses), "file": f"{stem}.txt"}
        for stem, letter in sent.items()
    ]
    return _table("Letters", "sent_at reference subject recipient channel addresses file", rows)
