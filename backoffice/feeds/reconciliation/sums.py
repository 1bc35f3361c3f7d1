"""Every sum of money that some source reports, in the one form in which they are compared."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from functools import cached_property

from ....rules import FINDINGS, ZERO
from ....schedules import Day
from .. import ids
from .facts import Facts, Fields, Invoice, Payment
from .matching import Match, Matcher, Part

_COVER = re.compile(
    r"\b(cover|collateral|deposit|margin call|kaution)\b|sicherheit(en|sleistung)?\b", re.IGNORECASE
).search


@dataclass(slots=True, eq=False)
class Sum:
    """One user's part of a payment, or the part that is nobody's yet."""

    of: Payment
    source: str
    amount: Decimal
    """Less what has proved to repeat other money, or to be no payment."""
    user: str | None
    parts: Sequence[Part] = ()
    invoices: dict[str, Invoice | None] = field(default_factory=dict[str, Invoice | None])
    purpose: str = "payment"
    likely: frozenset[str] = frozenset()
    """Whom the payment itself points to."""
    says_cover: bool = False
    returned: Day | None = None
    undoes: frozenset[str] | None = None
    """If a person voided it, the repeats that it had. Another typed entry may replace it."""
    old: bool = False
    """It was in the book before anything was reconciled. Two such sums stay as they were."""

    @property
    def day(self) -> Day:
        return self.of.day

    @property
    def billed(self) -> Decimal:
        return sum((invoice.amount for invoice in self.invoices.values() if invoice), ZERO)


class Sums:
    def __init__(self, facts: Facts) -> None:
        self._facts, self._matcher = facts, Matcher(facts)
        self.matches: dict[str, Match] = {}
        """How each payment counts by what it says, before people and other sources are heard."""
        self.assigned: dict[str, list[Fields]] = defaultdict(list)
        for event in sorted(facts.live("payment.assigned"), key=_in_turn):
            self.assigned[event["payment"]].append(event)

    @cached_property
    def _began(self) -> datetime | None:
        times = (e.get("recorded_at") for name in FINDINGS for e in self._facts.of(name))
        return min(map(datetime.fromisoformat, filter(None, times)), default=None)

    def _is_old(self, recorded_at: str | None) -> bool:
        if recorded_at is None:
            return False
        return self._began is None or datetime.fromisoformat(recorded_at) < self._began

    def payments(self) -> Iterator[Sum]:
        found = self._facts.findings()
        for payment in self._facts.payments.values():
            void = self._facts.void_of(payment.id)
            # Money that came back is kept, so that its repeats are undone with it.
            if void is None or payment.source == "bank" or void["id"].startswith(ids.BANK):
                for one in self._split(payment, self._facts.day(void["at"]) if void else None):
                    if void and not void["id"].startswith(ids.BANK):
                        repeats = found.get(payment.id, {}).get("repeats", ())
                        one.undoes = frozenset(repeat["event"] for repeat in repeats)
                    yield one

    def _split(self, payment: Payment, returned: Day | None) -> Iterator[Sum]:
        old = self._is_old(payment.recorded_at)
        said = self._match(payment)
        match = self.matches[payment.id] = Match(as_recorded(payment)) if old else said
        likely = frozenset({*said.named, *said.owners, *(part.user for part in match.parts)})
        assigned = self.assigned.get(payment.id, ())
        old = old and all(self._is_old(event.get("recorded_at")) for event in assigned)
        by_user: dict[tuple[str | None, str], list[Part]] = defaultdict(list)
        for part in _assigned(payment, match, assigned):
            by_user[part.user or None, part.purpose].append(part)
        for (user, purpose), parts in by_user.items():
            naming = [*parts, *(part for part in said.parts if part.user == user)]
            numbers = [n for part in naming for n in part.invoices if purpose == "payment"]
            invoices = {number: self._facts.invoice(user or "", number) for number in numbers}
            amount = sum((part.amount for part in parts), ZERO)
            one = Sum(payment, payment.source, amount, user, parts, invoices, purpose, likely)
            one.returned, one.old = returned, old
            if one.source == "bank" and not (numbers or assigned or old):
                one.says_cover = bool(_COVER(payment.reference))
            yield one

    def _match(self, payment: Payment) -> Match:
        """The user that a credit was recorded with stands, unless it names others' invoices."""
        recorded = Match(as_recorded(payment))
        if payment.source != "bank":
            return recorded
        found = self._matcher.match(self._matcher.clues(payment))
        if payment.user and (not found.named or (payment.user in found.named and not found.parts)):
            return recorded
        if payment.invoice and found.user and not found.named:
            return found._replace(parts=[Part(found.user, payment.amount, (payment.invoice,))])
        return found

    def others(self, name: str, purpose: str = "payment") -> Iterator[Sum]:
        for event in self._facts.live(name):
            if not event.get("waived"):
                yield self._other(event, purpose, Decimal(event["amount"]), event["user"])

    def not_payments(self) -> Iterator[Sum]:
        """Money that comes in by the bank as a payment does, and pays no invoice."""
        facts = self._facts
        yield from self.others("charges.settled", "charges")
        cash: dict[tuple[str, str], Decimal] = {}
        lodged = [event for event in facts.live("collateral.lodged") if event["kind"] == "cash"]
        for event in sorted([*lodged, *facts.live("collateral.amended")], key=facts.instant):
            key = event["user"], event["collateral"]
            if "kind" in event or (key in cash and "amount" in event):
                before, cash[key] = cash.get(key, ZERO), Decimal(event["amount"])
                if cash[key] > before:
                    yield self._other(event, "cash_cover", cash[key] - before, event["user"])
        yield from self._draws(with_payables=False)

    def set_offs(self) -> Iterator[Sum]:
        """What meets invoices and is no payment. A ledger allows for its own credit notes."""
        for name in ("credit_note.issued", "payable.offset"):
            for one in self.others(name, "set_off"):
                if not one.of.id.startswith(ids.CREDIT_NOTE):
                    if number := one.of.invoice:
                        one.invoices[number] = self._facts.invoice(one.user or "", number)
                    yield one
        yield from self._draws(with_payables=True)

    def _draws(self, *, with_payables: bool) -> Iterator[Sum]:
        facts = self._facts
        orders = {order["id"] for order in facts.live("recovery.ordered")}
        for decision in facts.of("decision.recorded"):
            for draw in decision.get("draws", ()) if decision["event"] in orders else ():
                if with_payables or draw["source"] != "payables":
                    yield self._other(decision, "draw", Decimal(draw["amount"]), draw["user"])

    def _other(self, event: Fields, purpose: str, amount: Decimal, user: str) -> Sum:
        of, old = self._facts.as_payment(event), self._is_old(event.get("recorded_at"))
        return Sum(of, ids.source(of.id), amount, user, purpose=purpose, old=old)


def _in_turn(event: Fields) -> tuple[datetime, str]:
    return Facts.instant(event), event["id"]


def as_recorded(payment: Payment) -> list[Part]:
    named = (payment.invoice,) if payment.invoice else ()
    return [Part(payment.user, payment.amount, named)] if payment.user else []


def _assigned(payment: Payment, match: Match, assigned: Sequence[Fields]) -> Iterator[Part]:
    """As the book shares a payment out. A part that is nobody's has an empty user."""
    free = payment.amount
    for event in assigned:
        amount = Decimal(event.get("amount", free))
        if 0 < amount <= free:
            free -= amount
            kept = payment.invoice if payment.user in (None, event.get("user")) else None
            named = (str(number),) if (number := event.get("invoice", kept)) else ()
            yield Part(event.get("user", ""), amount, named, event.get("purpose", "payment"))
    for part in match.parts if match.user or free == payment.amount else ():
        if amount := min(part.amount, free):
            free -= amount
            yield part._replace(amount=amount)
    if free:
        yield Part("", free)
