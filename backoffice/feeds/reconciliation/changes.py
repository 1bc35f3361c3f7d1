"""Sets a table's rows against the book: each is new, known already, or changed.

A changed row is a fault. As a correction, it voids the event that stood for it and takes its place.
"""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import count

from ....rules import ZERO, Fault, Sourced, quoted
from .. import ids
from ..tables.export import Export
from ..tables.numbers import as_money
from . import references
from .facts import INVOICE, VOID, Facts, Fields, Invoice, Payment, as_sent
from .identity import Users, same_invoice, why_refused
from .unnamed_rows import changed_rows

_REMEDY = "to take the row as a correction, load the file with --correct"


class Rows:
    def __init__(self, export: Export, facts: Facts, users: Users, *, correct: bool) -> None:
        self._export, self._facts, self._users, self._correct = export, facts, users, correct
        self._refused: set[object] = set()
        """Users and lines whose other rows are not taken either."""
        self._replaced: set[tuple[object, object]] = set()
        self._found: dict[str, Fields] = {}
        invoices = (
            r.fields for r in (*export.derived, *export.given) if r.fields["type"] == INVOICE
        )
        self.listed = {(fields["user"], fields["invoice"]) for fields in invoices}
        self.current = self._is_current()
        self.repeats = False
        """Whether it has an invoice that was known, and so restates the ledger."""

    def _is_current(self) -> bool:
        """An export is old if it ends before an invoice that another gave for its customers."""
        export, facts, users = self._export, self._facts, {user for user, _ in self.listed}
        if not (users and export.latest) or export.open_items:
            return True
        last = facts.day(export.latest)
        later = (i for some in facts.numbers.values() for i in some if i.day > last)
        return not any(
            i.user in users and i.id.startswith(ids.INVOICE) and not facts.voided(i.id)
            for i in later
        )

    def documents(self) -> Iterator[Sourced | Fault]:
        """All but a ledger's settlements, which wait for the invoices of every file."""
        export, facts = self._export, self._facts
        yield from export.faults
        rows = [self._users.under_own_id(row) for row in (*export.derived, *export.given)]
        self._found = facts.find([str(row.fields["id"]) for row in rows])
        for row in export.registrations:
            if fault := self._users.twin(row, take=False):
                self._refused.add(row.fields["user"])
                yield fault
        unnamed, taken = changed_rows(export.derived, facts), list[Sourced | Fault]()
        for row in sorted(rows, key=lambda row: row.line or 0):
            if not self._refused.isdisjoint((row.line, row.fields.get("user"))):
                continue
            if change := unnamed.get(row.fields["id"]):
                cause = (
                    f"has changed: an earlier file had this row with {quoted(change.was)}. If both"
                    f" are real, give this an id; {_REMEDY}"
                )
                taken += self._changed(row, row, change.event, cause, change.field)
            elif fault := self._users.twin(row):
                taken.append(fault)
            else:
                taken += self._document(row)
        # A customer all of whose rows are refused may be another user under a new name.
        kept = {item.fields.get("user") for item in taken if isinstance(item, Sourced)}
        registered = [
            facts.emit(event)
            for row in export.registrations
            if row.fields["user"] in kept
            for event in self._users.registration(row, current=self.current)
        ]
        yield from sorted([*registered, *taken], key=lambda item: item.line or 0)
        targets = facts.find([str(row.fields["event"]) for row in export.cancelled])
        for row in export.cancelled:
            if row.fields["event"] in targets:
                yield from self._cancelled(row)
            elif sent := self._sent_ids.get(str(row.fields["event"])):
                yield from self._cancelled(row._replace(fields={**row.fields, "event": sent}))

    def _versions(self, base: str) -> Iterator[tuple[str, Fields | None]]:
        """The ids that a fact's corrections take in turn, up to the first that is free."""
        found = self._found.get(base) or self._facts.batch.get(base)
        for number in count(1):
            yield ids.nth(base, number), found
            if found is None or not self._is_over(ids.nth(base, number)):
                return
            following = ids.nth(base, number + 1)
            found = self._facts.find([following]).get(following)

    def _is_over(self, id: str) -> bool:
        return self._facts.voided(id) or (id.startswith(ids.SETTLEMENT) and id in self._returned)

    def _document(self, row: Sourced) -> Iterator[Sourced | Fault]:
        facts, base = self._facts, str(row.fields["id"])
        if (former := self._export.former.get(base)) and "invoice" in self._found.get(base, ()):
            row = row._replace(fields=former)
        if base.startswith(ids.ROW):
            yield facts.emit(row)
            return
        *earlier, (id, standing) = self._versions(base)
        self.repeats |= row.fields["type"] == INVOICE and bool(earlier or standing)
        if standing and self._export.open_amounts and standing["type"] == INVOICE:
            # What is left of an invoice is less once it is part paid.
            amount = max(Decimal(standing["amount"]), Decimal(str(row.fields["amount"])))
            row = _under(base, row, amount=as_money(amount))
        if not (self._correct and standing):
            for old, voided in earlier:
                if voided and not self._differences(voided, row.fields):
                    yield _under(old, row)
                    return
        if standing is None:
            yield from self._new(_under(id, row))
        elif not (differences := self._differences(standing, row.fields)):
            yield facts.emit(_under(id, row))
        elif (put_off := self._put_off(row, id, standing, differences)) is not None:
            yield from map(facts.emit, put_off)
        else:
            successor = _under(ids.nth(base, len(earlier) + 2), row)
            cause = f"{quoted(id)} has changed: {'; '.join(differences.values())}; {_REMEDY}"
            yield from self._changed(row, successor, id, cause, next(iter(differences)))
            if self._correct and standing["type"] == INVOICE:
                self._replaced.add((standing["user"], standing["invoice"]))

    def _differences(self, stored: Fields, fields: Fields) -> dict[str, str]:
        if stored == fields:
            return {}
        was, now = self._facts.written(stored) or {}, self._facts.written(fields) or {}
        return {
            name: f"{name} was {quoted(was.get(name))} and is now {quoted(now.get(name))}"
            for name in was | now
            if name not in ("id", "recorded_at") and was.get(name) != now.get(name)
        }

    def _new(self, row: Sourced) -> Iterator[Sourced | Fault]:
        facts, fields, other = self._facts, row.fields, None
        if fields["type"] == INVOICE:
            if sent := self._sent_before(fields):
                yield row._replace(fields=sent)
                return
            alike = facts.numbers.get(references.key(str(fields["invoice"])), ())
            other = same_invoice(row, alike, self.listed, facts)
        elif str(fields["id"]).startswith(ids.CREDIT_NOTE):
            alike = self._unlisted_credit_notes.get(references.key(_number(fields["id"])), ())
            other = same_invoice(row, alike, set(), facts)
        if other and not self._correct:
            self._refused.add(row.line)
            yield why_refused(row, other)
            return
        if other:
            yield self._void(other.id, row)
        if other and fields["type"] == INVOICE:
            yield from (self._void(p.id, row) for p in self._settled(other.user, other.number))
        yield facts.emit(row)

    def _sent_before(self, fields: Fields) -> Fields | None:
        """The same invoice under an id of the sender's own, as billing posts it to the API."""
        facts = self._facts
        known = facts.invoice(fields["user"], fields["invoice"])
        if known is None or known.day != facts.day(fields["at"]):
            return None
        sent = facts.stored([known.id]).get(known.id)
        if sent is None or self._differences(sent, fields).keys() & {"amount", "due"}:
            return None
        return as_sent(sent)

    @cached_property
    def _sent_ids(self) -> dict[str, str]:
        """Such invoices' own ids, by those that a ledger would give them."""
        invoices = (invoice for some in self._facts.numbers.values() for invoice in some)
        sent = (
            i for i in invoices if not (i.id.startswith(ids.INVOICE) or self._facts.voided(i.id))
        )
        return {ids.named("invoice", i.user, i.number): i.id for i in sent}

    @cached_property
    def _unlisted_credit_notes(self) -> dict[str, list[Invoice]]:
        """Those of earlier exports that this one lacks, by `references.key`."""
        listed, found = (
            {row.fields["id"] for row in self._export.derived},
            defaultdict[str, list[Invoice]](list),
        )
        for event in self._facts.live("credit_note.issued"):
            id = event["id"]
            if id.startswith(ids.CREDIT_NOTE) and id.partition("#")[0] not in listed:
                note = self._facts.as_invoice({**event, "invoice": _number(id)})
                found[references.key(note.number)].append(note)
        return found

    def _changed(
        self, row: Sourced, successor: Sourced, id: str, cause: str, field: str
    ) -> Iterator[Sourced | Fault]:
        if self._correct:
            yield self._void(id, row)
            yield self._facts.emit(successor)
        else:
            self._refused.add(row.line)
            yield Fault(cause, field, row.file, row.line)

    def _void(self, id: str, row: Sourced) -> Sourced:
        now = self._facts.now
        at = now.isoformat() if now else row.fields["at"]
        void = {"id": f"corrected:{ids.digest(id, at)}", "type": VOID, "at": at, "event": id}
        return self._facts.emit(row._replace(fields=void | {"note": "corrected by a later export"}))

    def _put_off(
        self, row: Sourced, id: str, stored: Fields, differences: dict[str, str]
    ) -> list[Sourced] | None:
        """A later due date is time to pay. None if the row has changed in another way."""
        facts, fields = self._facts, row.fields
        if "due" not in differences or stored["type"] != INVOICE:
            return None
        user, number, due = (str(fields[name]) for name in ("user", "invoice", "due"))
        names = [ids.named(kind, user, number, due) for kind in ("due", "instalment")]
        known = facts.find(names)
        # The earlier instalments drop out of a list of open items.
        expected = {"due", "amount"} if names[1] in known else {"due"}
        if due < str(stored["due"]) or differences.keys() - expected:
            return None
        same = {**fields, "id": id, "due": stored["due"], "amount": stored["amount"]}
        rows, issued = [row._replace(fields=same)], facts.day(str(stored["at"]))
        shown = [s.fields for s in self._export.settlements if s.line == row.line]
        paid = [facts.day(str(settlement["at"])) for settlement in shown]
        paid += (p.day for p in self._payments.get((user, number), ()) if not facts.voided(p.id))
        # The ledger does not say when it was agreed, so it is the earliest the export can be from.
        day = min(facts.day(self._export.latest or due), facts.day(due))
        day = min(day, max(paid) - 1) if paid else day
        at = date.fromordinal(day).isoformat() if day > issued else stored["at"]
        if not known and day >= issued:
            said = {"user": user, "invoice": number, "due": due}
            moved = {"id": names[0], "type": "invoice.rescheduled", "at": at, **said}
            rows.append(row._replace(fields=moved))
        return rows

    def _cancelled(self, row: Sourced) -> Iterator[Sourced]:
        """Voids whichever event stands for a row that the ledger has since cancelled."""
        base, facts = str(row.fields["event"]), self._facts
        for id in (ids.nth(base, number) for number in count(1)):
            found = facts.find([id, f"void:{id}"])
            if id not in found:
                return
            if not facts.voided(id) or f"void:{id}" in found:
                yield facts.emit(
                    row._replace(fields={**row.fields, "id": f"void:{id}", "event": id})
                )
                return

    # Settlements

    @cached_property
    def _payments(self) -> dict[tuple[object, object], list[Payment]]:
        naming: dict[tuple[object, object], list[Payment]] = defaultdict(list)
        for payment in self._facts.payments.values():
            if payment.invoice:
                naming[payment.user, payment.invoice].append(payment)
        return naming

    @cached_property
    def _linked(self) -> dict[str, list[str]]:
        originals: dict[str, list[str]] = defaultdict(list)
        for payment, finding in self._facts.findings().items():
            for repeat in finding.get("repeats", ()):
                originals[repeat["event"]].append(payment)
        return dict(originals)

    @cached_property
    def _returned(self) -> set[str]:
        """Settlements that the bank has undone, which the ledger is right to change."""
        return {id for id, some in self._linked.items() if all(map(self._came_back, some))}

    def _came_back(self, id: str) -> bool:
        void = self._facts.void_of(id)
        return void is not None and "bank" in (ids.source(id), ids.source(void["id"]))

    def _settled(self, user: object, number: object) -> list[Payment]:
        found = self._payments.get((user, number), ())
        return [p for p in found if p.source == "settlement" and not self._is_over(p.id)]

    def settlements(self) -> Iterator[Sourced | Fault]:
        export, facts = self._export, self._facts
        if not (export.settlements or export.unpaid):
            return
        vars(self).pop("_payments", None)  # another file's settlements may have come since
        self._found = facts.find([str(row.fields["id"]) for row in export.settlements])
        for row in export.settlements:
            if self._refused.isdisjoint((row.line, row.fields["user"])):
                yield from self._settlement(row)
        for row in (row for row in export.unpaid if row.line not in self._refused):
            for payment in self._settled(row.fields["user"], row.fields["invoice"]):
                day = date.fromordinal(payment.day).isoformat()
                # An export from before that day is merely old, and the bank outranks a ledger.
                if day >= export.latest or (payment.id in self._linked and not self._correct):
                    continue
                cause = (
                    f"invoice {row.fields['invoice']} has changed: an earlier export showed it paid"
                    f" on {day}. If that was undone, void {quoted(payment.id)} or, {_REMEDY}"
                )
                fault = Fault(cause, "settled", row.file, row.line)
                yield self._void(payment.id, row) if self._correct else fault

    def _settlement(self, row: Sourced) -> Iterator[Sourced | Fault]:
        """A ledger shows all that is paid to date, so only what its last export lacked is new."""
        fields, base = row.fields, str(row.fields["id"])
        key, shown = (fields["user"], fields["invoice"]), Decimal(str(fields["amount"]))
        if key in self._replaced:
            yield from (self._void(payment.id, row) for payment in self._settled(*key))
        *earlier, (id, standing) = self._versions(base)
        rest = shown - sum((payment.amount for payment in self._settled(*key)), ZERO)
        for old, over in () if key in self._replaced or (self._correct and standing) else earlier:
            same = {**fields, "id": old, "amount": over and over["amount"]}
            if over and not self._differences(over, same) and Decimal(over["amount"]) >= rest:
                yield row._replace(fields=same)
                return
        if standing is None:
            if rest > 0:
                yield self._facts.emit(_under(id, row, amount=as_money(rest)))
            return
        if id not in self._linked:
            # Before reconciliation, a settlement was recorded less the payments from elsewhere.
            others = (p for p in self._payments.get(key, ()) if p.source != "settlement")
            rest -= sum((payment.amount for payment in others), ZERO)
        now = _under(id, row, amount=as_money(Decimal(standing["amount"]) + max(rest, ZERO)))
        if differences := self._differences(standing, now.fields):
            cause = f"{quoted(id)} has changed: {'; '.join(differences.values())}; {_REMEDY}"
            successor = _under(ids.nth(base, len(earlier) + 2), now)
            yield from self._changed(row, successor, id, cause, "settled")
        else:
            yield self._facts.emit(now)


def _under(id: str, row: Sourced, **changes: object) -> Sourced:
    return row._replace(fields={**row.fields, "id": id, **changes})


def _number(id: object) -> str:
    """A credit note's own, which its event may not have."""
    return str(id).rpartition(":")[2].partition("#")[0]
