"""Sets a table against what is known, so that it adds only what is new and a change shows."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import count
from typing import Any

from ...rules import Fault, Sourced
from ...rules.faults import quoted
from . import ids
from .event_table import content
from .export import Export
from .known import Known


def documents(export: Export, known: Known) -> Iterator[Sourced | Fault]:
    """All but a ledger's settlements, which wait until the batch's other payments are known."""
    yield from export.faults
    rows = [row for row in export.registrations if not _registered(row, known)]
    rows += [_successor(row, known) for row in export.derived]
    changed = _changed_rows(rows, known)
    for row in sorted(rows + export.given, key=lambda row: row.line or 0):
        if row.line in changed:
            yield changed[row.line]
        else:
            known.emit(row.fields)
            yield row
    targets = known.find([str(row.fields["event"]) for row in export.cancelled])
    for row in export.cancelled:
        if row.fields["event"] in targets:
            yield from _void(row, known)


def settlements(export: Export, known: Known) -> Iterator[Sourced | Fault]:
    rows = [_successor(row, known, compared=("at",)) for row in export.settlements]
    stored = known.find([str(row.fields["id"]) for row in rows])
    for row in rows:
        fields = row.fields
        if same := stored.get(str(fields["id"])):
            # The date is still compared, and a changed total shows on the invoice.
            yield row._replace(fields={**fields, "amount": same["amount"]})
            continue
        # What a statement or an earlier export has brought in is the same money.
        paid = known.payments(str(fields["user"]), str(fields["invoice"]))
        rest = Decimal(str(fields["amount"])) - sum(payment.amount for payment in paid)
        if rest > 0:
            row = row._replace(fields={**fields, "amount": str(rest)})
            known.emit(row.fields)
            yield row
    for row in export.unpaid:
        for payment in known.payments(str(row.fields["user"]), str(row.fields["invoice"])):
            # An export from before that day is merely old.
            if payment.id.startswith(ids.SETTLEMENT) and known.day(payment.at) < export.latest:
                cause = (
                    f"invoice {row.fields['invoice']} has changed: an earlier export showed it paid"
                    f" on {known.day(payment.at)}. If that was undone, void {quoted(payment.id)}"
                )
                yield Fault(cause, "settled", row.file, row.line)


def _registered(row: Sourced, known: Known) -> bool:
    """Whether another event has registered this customer in time."""
    event = known.event(row.fields)
    others = [
        e for e in known.registered.get(str(row.fields["user"]), ()) if e.id not in known.voided
    ]
    if event is None or any(other.id == event.id for other in others):
        return False
    return any(other.at <= event.at for other in others)


def _successor(row: Sourced, known: Known, compared: tuple[str, ...] = ()) -> Sourced:
    """Once the event of a row is voided, the corrected row takes the next id."""
    base = str(row.fields["id"])
    if base not in known.voided or base.startswith(ids.ROW):
        return row

    def said(fields: Mapping[str, object]) -> object:
        event = known.event(fields)
        return event and ([getattr(event, name) for name in compared] or content(event))

    for id in (ids.nth(base, number) for number in count(1)):
        stored = known.find([id]).get(id)
        if stored is None or id not in known.voided or said(stored) == said(row.fields):
            return row._replace(fields={**row.fields, "id": id})
    raise AssertionError


def _void(row: Sourced, known: Known) -> Iterator[Sourced]:
    """Voids whichever event stands for a row that the ledger has since cancelled."""
    base = str(row.fields["event"])
    for id in (ids.nth(base, number) for number in count(1)):
        found = known.find([id, f"void:{id}"])
        if id not in found:
            return
        if id not in known.voided or f"void:{id}" in found:
            void = {**row.fields, "id": f"void:{id}", "event": id}
            known.emit(void)
            yield row._replace(fields=void)
            return


def _changed_rows(rows: list[Sourced], known: Known) -> dict[int | None, Fault]:
    """New rows that differ in one field from an earlier row that this file should hold but lacks.

    A row with no id or number is known only by what it says, so a corrected one looks new.
    """
    ours = {str(row.fields["id"]): row for row in rows}
    stored = known.stored(ours)
    new = [row for id, row in ours.items() if id.startswith(ids.ROW) and id not in stored]
    if not new:
        return {}
    shared = [event.at for fields in stored.values() if (event := known.event(fields))]
    events = [(row, event) for row in new if (event := known.event(row.fields))]
    # A file that repeats nothing adds to the book; it does not restate it.
    times = [*shared, *(event.at for _, event in events)]
    earliest, latest = min(times), max(times)
    missing: dict[str, list[tuple[str, dict[str, Any]]]] = defaultdict(list)
    for fields in known.journal({event.type for _, event in events}):
        id = str(fields["id"])
        event = known.event(fields) if id.startswith(ids.ROW) and id not in ours else None
        if event and id not in known.voided and earliest <= event.at <= latest:
            said = content(event)
            if shared or said.keys() & {"invoice", "reference"}:
                for key in _all_but_one(said):
                    missing[key].append((id, said))
    faults: dict[int | None, Fault] = {}
    for row, event in events if missing else ():
        said = content(event)
        for key in _all_but_one(said):
            if not missing.get(key):
                continue
            id, was = missing[key][-1]
            field = next((f for f in {**was, **said} if was.get(f) != said.get(f)), None)
            if field in (None, "user", "party") or (not shared and field != "amount"):
                continue
            missing[key].pop()
            cause = (
                f"has changed: an earlier file had this row with {quoted(was.get(field or ''))}."
                f" If this corrects it, void {quoted(id)}; if both are real, give this row an id"
            )
            faults[row.line] = Fault(cause, field, row.file, row.line)
            break
    return faults


def _all_but_one(said: dict[str, Any]) -> list[str]:
    """Keys that two rows share if they differ in one field, or one lacks one."""
    items = sorted(said.items())
    return [repr(items[:index] + items[index + 1 :]) for index in range(len(items) + 1)]
