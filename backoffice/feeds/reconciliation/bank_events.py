"""Events from bank statements: a payment for each credit, and a void for each return."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from operator import attrgetter
from typing import Any

from ....rules import ZERO, Fault, Malformed, Sourced
from .. import ids
from ..bank.statement import Entry, Statement
from ..tables.numbers import as_money
from .facts import Facts, as_sent
from .matching import END_TO_END, Clues, Matcher
from .numbering import Numbered, Numbering, heading
from .returns import Returns

_OF_FIRST_LOAD = ("user", "invoice", "event", "note", "reference", "account")


class BankEvents:
    def __init__(self, facts: Facts) -> None:
        self._facts, self._matcher = facts, Matcher(facts)
        self._numbering, self._returns = Numbering(facts), Returns(facts)
        self._spoilt: set[str | None] = set()

    def of(
        self, statements: Sequence[Statement], faults: Sequence[Fault]
    ) -> Iterator[Sourced | Fault]:
        """A file with one of the `faults` vouches for no day."""
        self._spoilt.update(fault.file for fault in faults)
        given: list[list[str]] = [[] for _ in statements]
        # Returns wait for the credits of every file, in whatever order the files were named.
        for wanted in (attrgetter("is_credit"), attrgetter("is_return"), self._is_to_a_user):
            for statement, known in zip(statements, given, strict=True):
                fresh = (e for e in statement.entries if e.booking_date > statement.counts_after)
                entries = list(filter(wanted, fresh))
                for numbered in self._numbering.entries(statement, entries):
                    known += [] if numbered.in_other_format else [numbered.id]
                    yield from self._events(statement, numbered)
        for statement, known in zip(statements, given, strict=True):
            yield from self._read(statement, known)

    def _is_to_a_user(self, entry: Entry) -> bool:
        if not (self._facts.book and entry.debit) or entry.reversal or entry.is_return:
            return False
        return bool(self._matcher.owners(entry.payer_account, self._facts.day(entry.value_date)))

    def _events(self, statement: Statement, numbered: Numbered) -> Iterator[Sourced | Fault]:
        entry, id, stored, in_other_format = numbered
        if in_other_format:
            first = self._facts.find([id])[id]
            yield Sourced(as_sent(first), statement.file, entry.line)
            if entry.is_credit and as_money(entry.amount) == first.get("amount"):
                yield from self._advice(entry, id, more=not first.get("invoice"))
            return
        note = [heading(statement)]
        note += [f"{'to' if entry.debit else 'from'} {entry.payer}"] if entry.payer else []
        note += [f"{END_TO_END}{entry.end_to_end}"] if entry.end_to_end else []
        fields: dict[str, Any] = {"id": id, "type": None, "at": entry.value_date}
        if entry.is_credit:
            fields |= self._credit(entry, note, matching=stored is None)
        else:
            fields |= self._debit(entry, id, note, stored["type"] if stored else None)
        fields |= {"currency": entry.currency, "note": "; ".join(note)}
        if stored:
            # What was read when it was first loaded stands, whatever has been learned since.
            fields |= {name: stored.get(name) for name in _OF_FIRST_LOAD if name in fields}
        fields = {name: value for name, value in fields.items() if value is not None}
        try:
            self._facts.validator.admit(fields)
        except Malformed as error:
            self._spoilt.add(statement.file)
            yield from (replace(f, file=statement.file, line=entry.line) for f in error.faults)
            return
        yield self._facts.emit(Sourced(fields, statement.file, entry.line))
        if entry.is_credit and not stored:
            yield from self._advice(entry, id, more=False)

    def _credit(self, entry: Entry, note: list[str], *, matching: bool) -> dict[str, object]:
        said = entry.reference, entry.end_to_end, entry.payer_account, entry.lumped, entry.advice
        clues = Clues(entry.amount, self._facts.day(entry.value_date), *said)
        match = self._matcher.match(clues) if matching else None
        if match and match.doubt:
            note.append(f"not matched: {match.doubt}")
        return {
            "type": "payment.received",
            "user": match and match.user,
            "amount": as_money(entry.amount),
            "invoice": match and match.invoice,
            "reference": entry.reference,
            "account": entry.payer_account or None,
        }

    def _debit(self, entry: Entry, id: str, note: list[str], was: str | None) -> dict[str, object]:
        """A return whose credit a book lacks waits there for it. With no book, nothing can."""
        debit: dict[str, Any] = {
            "type": "debit.booked",
            "amount": as_money(entry.amount),
            "returned": entry.is_return,
            "booked_on": entry.booking_date,
            "reference": entry.reference,
            "account": entry.payer_account,
            "end_to_end": entry.end_to_end,
            "bank_reference": entry.bank_reference,
            "lumped": entry.lumped,
        }
        if entry.original and entry.original <= entry.amount:
            debit["original"] = as_money(entry.original)
        if not entry.is_return or was == "debit.booked":
            return debit
        asked = {**debit, "id": id, "at": entry.value_date}
        target = None if was else self._returns.credit(asked)
        if not (target or was):
            if self._facts.book:
                return debit
            target = self._returns.payment_elsewhere(asked)
        note.append(f"reverses {as_money(entry.amount)} {entry.reference[:1000]}".strip())
        unknown = f"unidentified credit of {entry.currency} {as_money(entry.amount)} ({id})"
        return {"type": "event.voided", "event": target.id if target else unknown}

    def _advice(self, entry: Entry, payment: str, *, more: bool) -> Iterator[Sourced]:
        """With `more`, a second format lends its words, which the first may have cut short."""
        lines = [{"invoice": number, "amount": as_money(share)} for number, share in entry.advice]
        said = {"reference": entry.reference, "account": entry.payer_account} if more else {}
        fields = {name: value for name, value in (said | {"lines": lines}).items() if value}
        if fields:
            about = {"type": "remittance.advised", "at": entry.value_date, "payment": payment}
            yield from self._once({"id": f"advice:{ids.digest(about, fields)}", **about, **fields})

    def _read(self, statement: Statement, entries: list[str]) -> Iterator[Sourced]:
        facts, booked = self._facts, [entry.booking_date for entry in statement.entries]
        last = statement.closed_on or max(booked, default="")
        foreign = statement.currency not in ("", facts.validator.rulebook.currency)
        if not (facts.now and last) or foreign or statement.file in self._spoilt:
            return
        first = [last, *(day for day in booked if day >= statement.opened_on)]
        # An opening balance bears either the first day's date or the date of the day before.
        if statement.opened_on:
            first.append((date.fromisoformat(statement.opened_on) + timedelta(1)).isoformat())
        today = facts.now.date().isoformat()
        fields: dict[str, object] = {
            "type": "statement.read",
            "account": statement.account,
            "format": statement.format,
            "label": statement.label,
            "first": min(first),
            "last": last,
            # A list that was downloaded today may yet grow.
            "final": statement.final and (statement.format != "CSV" or last < today),
            "movement": as_money(sum((entry.signed for entry in statement.entries), ZERO)),
            "entries": entries,
        }
        for name, balance in (("opening", statement.opening), ("closing", statement.closing)):
            fields |= {} if balance is None else {name: as_money(balance)}
        id = f"statement:{ids.digest(fields)}"
        yield from self._once({"id": id, "at": min(last, today), **fields})

    def _once(self, fields: dict[str, Any]) -> Iterator[Sourced]:
        if self._facts.written(fields) and not self._facts.find([fields["id"]]):
            yield self._facts.emit(Sourced(fields, None, None))
