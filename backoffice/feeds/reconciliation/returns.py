"""Money out: the payment that a return undoes, and debits that look like refunds."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from ....rules import Sourced
from ...wording import day_and_month, money
from .. import ids
from ..bank.statement import account_key
from .discrepancies import Discrepancies
from .facts import FEE, WINDOW, Facts, Fields, Payment
from .matching import Clues, Match, Matcher, end_to_end

_TOO_MANY = 200
"""A detail that so many credits share identifies none of them."""
_STRONG = "end_to_end", "bank_reference", "invoice", "reference"


class Returns:
    """Each return is given as the fields of a `debit.booked`."""

    def __init__(self, facts: Facts) -> None:
        self._facts = facts

    @cached_property
    def _matcher(self) -> Matcher:
        return Matcher(self._facts)

    @cached_property
    def _index(self) -> dict[tuple[str, object], list[Payment]]:
        """Payments by each detail that may identify them."""
        index: dict[tuple[str, object], list[Payment]] = defaultdict(list)
        for credit in self._facts.payments.values():
            if not credit.id.startswith(ids.BANK):
                index["elsewhere", (credit.user, credit.amount)].append(credit)
                continue
            details: list[tuple[str, object]] = [
                ("end_to_end", end_to_end(credit)),
                ("bank_reference", credit.id.partition("#")[0].rpartition(":")[2]),
                ("reference", credit.reference.casefold()),
                ("account", credit.account and (account_key(credit.account), credit.amount)),
                ("any", credit.amount),
            ]
            named = self._matcher.match(self._matcher.clues(credit)).parts
            details += (("invoice", (part.user, n)) for part in named for n in part.invoices)
            for detail in details:
                index[detail].append(credit)
        return index

    def _named(self, debit: Fields) -> Match:
        amount, day = Decimal(debit.get("original", debit["amount"])), self._facts.day(debit["at"])
        said = (debit.get(name, "") for name in ("reference", "end_to_end", "account"))
        return self._matcher.match(Clues(amount, day, *said))

    def credit(self, debit: Fields) -> Payment | None:
        """The strongest detail that fits any credit decides, and it must fit only one."""
        named, amount = self._named(debit), Decimal(debit.get("original", debit["amount"]))
        for kind, detail in () if debit.get("lumped") else _details(debit, named, amount):
            sharing = self._index.get((kind, detail), []) if detail else []
            sharing = [c for c in sharing if 0 <= amount - c.amount <= FEE * (kind in _STRONG)]
            fitting = [c for c in sharing if self._could_be(c, debit, named, kind)]
            fitting = [c for c in fitting if c.amount == amount] or fitting
            if not fitting:
                continue
            last = max(fitting, key=lambda credit: (credit.day, len(credit.id), credit.id))
            if kind == "any":
                # With no detail to go by, it must be the only such credit, and of the same day.
                certain = len(fitting) == 1 and last.day == self._facts.day(debit["at"])
            else:
                # Of one user's payments that are the same in everything, any will do.
                twins = {(c.at, c.user, c.invoice, c.reference, c.amount) for c in fitting}
                certain = len(fitting) == 1 or (len(twins) == 1 and last.user is not None)
            return last if certain and len(fitting) <= _TOO_MANY else None
        return None

    def payment_elsewhere(self, debit: Fields) -> Payment | None:
        """Where no statement shows the credit: the latest payment of that invoice and amount."""
        named, amount = self._named(debit), Decimal(debit.get("original", debit["amount"]))
        if not named.invoice or self._index.get(("invoice", (named.user, named.invoice))):
            return None
        found = [
            payment
            for payment in self._index.get(("elsewhere", (named.user, amount)), ())
            if payment.invoice == named.invoice and self._in_time(payment, debit)
        ]
        # The others repeat the one that is most trusted, and are undone with it.
        order = {"typed": 2, "table": 1}
        return max(found, key=lambda p: (order.get(p.source, 0), p.at, p.id), default=None)

    def _in_time(self, payment: Payment, debit: Fields) -> bool:
        latest = max(self._facts.day(debit["at"]), self._facts.day(debit["booked_on"]))
        return payment.day <= latest and not self._facts.voided(payment.id)

    def _could_be(self, credit: Payment, debit: Fields, named: Match, kind: str) -> bool:
        # One account can be written in two ways, so a strong detail outweighs it.
        same_account = credit.id.split(":")[1:2] == debit["id"].split(":")[1:2]
        if not self._in_time(credit, debit) or not (same_account or kind in _STRONG):
            return False
        pairs = [
            (account_key(credit.account), account_key(debit.get("account", ""))),
            (credit.user, named.user),
            (credit.invoice, named.invoice),
        ]
        # Some banks give a reversal a reference of its own, so that these outweigh it.
        if kind not in ("bank_reference", "invoice"):
            pairs.append((end_to_end(credit), debit.get("end_to_end")))
        return not any(ours and theirs and ours != theirs for ours, theirs in pairs)

    def settle(self, discrepancies: Discrepancies) -> Iterator[Sourced]:
        """Voids what waiting returns can now be matched with, and reports the other debits."""
        facts, amiss = self._facts, list[dict[str, Any]]()
        debits, voids = (
            facts.live("debit.booked"),
            {void["id"] for void in facts.of("event.voided")},
        )
        for debit in sorted((d for d in debits if d.get("returned")), key=_in_turn):
            of_credit, of_other = f"{debit['id']}:credit", f"{debit['id']}:payment"
            if of_credit in voids or discrepancies.dismissed("debit", debit["id"]):
                continue
            credit = self.credit(debit)
            found = credit or (None if of_other in voids else self.payment_elsewhere(debit))
            if found:
                void = {"id": of_credit if credit else of_other, "type": "event.voided"}
                void |= {"at": debit["at"], "event": found.id, "note": debit.get("note", "")}
                yield facts.emit(Sourced(void, None, None))
            elif of_other not in voids:
                reason = (
                    f"on {self._day(debit)} the bank took back an unidentified credit of"
                    f" {self._money(debit)} ({debit.get('reference') or 'no reference'});"
                    " load the statement that has it, or void the payment and dismiss this"
                )
                amiss.append({"about": debit["id"], "reason": reason})
        amiss += self._refunds([debit for debit in debits if not debit.get("returned")])
        yield from discrepancies.replace("debit", amiss)

    def _unexplained(self, debits: list[Fields]) -> Iterator[tuple[Fields, str]]:
        """Debits to a user's account that no refund or payout matches, each with that user."""
        facts, paid_out = self._facts, defaultdict[tuple[str, Decimal], list[int]](list)
        repeats = {r["event"] for f in facts.findings().values() for r in f.get("repeats", ())}
        for event in (*facts.live("payment.refunded"), *facts.live("payable.paid")):
            if event["id"] not in repeats:
                paid_out[event["user"], Decimal(event["amount"])].append(facts.day(event["at"]))
        for debit in sorted(debits, key=_in_turn):
            day, amount = facts.day(debit["at"]), Decimal(debit["amount"])
            first, last = facts.calendar.before(day, WINDOW), facts.calendar.after(day, WINDOW)
            owners = sorted(self._matcher.owners(debit.get("account", ""), day))
            near = [(d, u) for u in owners for d in paid_out[u, amount] if first <= d <= last]
            if near:
                paid_out[min(near)[1], amount].remove(min(near)[0])
            elif owners:
                yield debit, owners[0]

    def _refunds(self, debits: list[Fields]) -> Iterator[dict[str, Any]]:
        for debit, user in self._unexplained(debits) if debits else ():
            reason = (
                f"{self._money(debit)} went to its account on {self._day(debit)}, and no refund or"
                " payout of that is recorded; record it, or dismiss this"
            )
            yield {"about": debit["id"], "user": user, "reason": reason, "debit": debit["id"]}

    def _day(self, debit: Fields) -> str:
        return day_and_month(date.fromordinal(self._facts.day(debit["at"])))

    def _money(self, debit: Fields) -> str:
        return money(debit["amount"], self._facts.validator.rulebook.currency)


def _in_turn(debit: Fields) -> tuple[str, str]:
    return debit["at"], debit["id"]


def _details(debit: Fields, named: Match, amount: Decimal) -> Iterator[tuple[str, object]]:
    """Strongest first."""
    yield "end_to_end", debit.get("end_to_end")
    if len(debit.get("bank_reference", "")) >= 6:
        yield "bank_reference", ids.bank_mark(False, debit["bank_reference"])
    yield from (("invoice", (part.user, n)) for part in named.parts for n in part.invoices)
    # The bank repeats the payer's words, often with a few of its own before or after them.
    words = debit.get("reference", "").casefold().split()
    for before, after in sorted(((b, a) for b in range(5) for a in range(5)), key=sum):
        said = " ".join(words[before : max(len(words) - after, 0)])
        if len(said) >= 4 and re.search("[0-9]", said):
            yield "reference", said
    yield "account", (account_key(debit.get("account", "")), amount)
    yield "any", amount
