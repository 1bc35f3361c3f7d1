"""Sets a table against what is known, so that it adds only what is new and a change shows."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import count
from typing import Any

from ....rules import Fault, Sourced, quoted
from .. import ids
from ..tables.cells import spelling
from ..tables.event_table import content
from ..tables.export import Export
from .known import Known


def documents(export: Export, known: Known) -> Iterator[Sourced | Fault]:
    """All but a ledger's settlements, which wait until the batch's other payments are known."""
    yield from export.faults
    twins = _twins(export, known)
    yield from twins.values()
    rows = [row for row in export.registrations if not _registered(row, known)]
    rows += [_successor(row, known) for row in export.derived]
    changed = _changed_rows(rows, known)
    for row in sorted(rows + export.given, key=lambda row: row.line or 0):
        if row.fields.get("user") in twins:
            continue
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
    stored = known.find([str(row.fields["id"]) for row in export.settlements])
    twins = _twins(export, known)
    for row in export.settlements:
        if row.fields["user"] in twins:
            continue
        if fields := _settlement(row.fields, stored.get(str(row.fields["id"])), known):
            known.emit(fields)
            yield row._replace(fields=fields)
    for row in export.unpaid:
        for payment in known.payments(str(row.fields["user"]), str(row.fields["invoice"])):
            # An export from before that day is merely old.
            if payment.id.startswith(ids.SETTLEMENT) and known.day(payment.at) < export.latest:
                cause = (
                    f"invoice {row.fields['invoice']} has changed: an earlier export showed it paid"
                    f" on {known.day(payment.at)}. If that was undone, void {quoted(payment.id)}"
                )
                yield Fault(cause, "settled", row.file, row.line)


def _settlement(
    fields: Mapping[str, object], stored: Mapping[str, Any] | None, known: Known
) -> Mapping[str, object] | None:
    """What a statement or an earlier export has brought in is the same money, so it is left out."""
    paid = known.payments(str(fields["user"]), str(fields["invoice"]))
    rest = Decimal(str(fields["amount"])) - sum(payment.amount for payment in paid)
    id, number = str(fields["id"]), 1
    while stored is not None:
        amount = Decimal(stored["amount"])
        if id not in known.voided:
            # The book reports it as changed if the date differs, or more is now shown as paid.
            return {**fields, "id": id, "amount": str(amount + max(rest, 0))}
        was, now = known.event(stored), known.event(fields)
        if was and now and was.at == now.at and amount >= rest:
            return {**fields, "id": id, "amount": str(amount)}
        number += 1
        id = ids.nth(str(fields["id"]), number)
        stored = known.find([id]).get(id)
    return {**fields, "id": id, "amount": str(rest)} if rest > 0 else None


def _twins(export: Export, known: Known) -> dict[object, Fault]:
    """`ACME` beside the book's `acme` would be a second user, with no allowance."""
    live = [
        u for u, some in known.registered.items() if any(e.id not in known.voided for e in some)
    ]
    spelt, users = {spelling(user): user for user in live}, set(live)
    faults: dict[object, Fault] = {}
    for row in export.registrations:
        user = str(row.fields["user"])
        if user not in users and (other := spelt.get(spelling(user))):
            cause = (
                f"{quoted(user)} is spelt {quoted(other)} in the book; use that spelling, or"
                " register it first if it is another user"
            )
            faults[user] = Fault(cause, "user", row.file, row.line)
    return faults


def _registered(row: Sourced, known: Known) -> bool:
    """Whether another event has registered this customer in time."""
    event = known.event(row.fields)
    others = [
        e for e in known.registered.get(str(row.fields["user"]), ()) if e.id not in known.voided
    ]
    if event is None or any(other.id == event.id for other in others):
        return False
    return any(other.at <= event.at for other in others)


def _successor(row: Sourced, known: Known) -> Sourced:
    """Once the event of a row is voided, the corrected row takes the next id."""
    id, number = str(row.fields["id"]), 1
    while id in known.voided and not id.startswith(ids.ROW):
        stored = known.find([id]).get(id)
        was, now = known.event(stored or {}), known.event(row.fields)
        if not was or not now or content(was) == content(now):
            break
        number += 1
        id = ids.nth(str(row.fields["id"]), number)
    return row if number == 1 else row._replace(fields={**row.fields, "id": id})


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
    """A row with no id or number is known only by what it says, so a corrected one looks new."""
    ours = {id: row for row in rows if (id := str(row.fields["id"])).startswith(ids.ROW)}
    stored = known.stored(ours)
    faults: dict[int | None, Fault] = {}
    for name in {row.fields["type"] for id, row in ours.items() if id not in stored}:
        of_type = {id: row for id, row in ours.items() if row.fields["type"] == name}
        faults |= _corrections(str(name), of_type, stored.keys() & of_type.keys(), known)
    return faults


def _corrections(
    name: str, ours: dict[str, Sourced], repeated: set[str], known: Known
) -> dict[int | None, Fault]:
    """New rows that differ in one field from an earlier row that this file should hold but lacks.

    A file that repeats nothing adds to the book rather than restating it. There, only another
    amount at the same time, for the same invoice or reference, is taken as a change.
    """
    lacked = [
        event
        for fields in known.journal([name])
        if fields["id"].startswith(ids.ROW) and fields["id"] not in ours
        if fields["id"] not in known.voided and (event := known.event(fields))
    ]
    if not lacked:
        return {}
    events = {id: event for id, row in ours.items() if (event := known.event(row.fields))}
    times = [event.at for event in events.values()]
    earliest, latest = min(times), max(times)
    missing: dict[str, list[tuple[str, dict[str, Any]]]] = defaultdict(list)
    for event in lacked:
        if earliest <= event.at <= latest:
            said = content(event)
            if repeated or said.keys() & {"invoice", "reference"}:
                for key in _all_but_one(said):
                    missing[key].append((event.id, said))
    faults: dict[int | None, Fault] = {}
    for id in sorted(events.keys() - repeated) if missing else ():
        row, said = ours[id], content(events[id])
        for key in _all_but_one(said):
            old, was = missing[key][-1] if missing.get(key) else ("", said)
            field = next((f for f in {**was, **said} if was.get(f) != said.get(f)), "")
            if field and field not in ("user", "party") and (repeated or field == "amount"):
                missing[key].pop()
                cause = (
                    f"has changed: an earlier file had this row with {quoted(was.get(field, ''))}."
                    f" If this corrects it, void {quoted(old)}; if both are real, give this an id"
                )
                faults[row.line] = Fault(cause, field, row.file, row.line)
                break
    return faults


def _all_but_one(said: dict[str, Any]) -> list[str]:
    """Keys that two rows share if they differ in one field, or one lacks one."""
    items = sorted(said.items())
    return [repr(items[:index] + items[index + 1 :]) for index in range(len(items) + 1)]
