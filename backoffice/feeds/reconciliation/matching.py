"""Says whose a bank credit is and which invoices it pays, where that is certain."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import NamedTuple

from ....schedules import Day
from ..bank.statement import account_key
from . import references
from .facts import Facts, Invoice, Payment

END_TO_END = "end-to-end id "
LUMPED = "it is several payments in one sum"
"""How a payment's note gives these: an event has no field for them."""

_NOTED = re.compile(f"; {END_TO_END}(.*?)(; not matched: |$)").search
_COMMON = 50
"""A number that so many users share identifies none of them."""
_AHEAD = 31
"""Days by which money may come before the invoice that it names."""


class Clues(NamedTuple):
    amount: Decimal
    day: Day
    reference: str = ""
    end_to_end: str = ""
    account: str = ""
    lumped: bool = False
    advice: Sequence[tuple[str, Decimal]] = ()


class Part(NamedTuple):
    user: str
    amount: Decimal
    invoices: tuple[str, ...] = ()
    purpose: str = "payment"


class Match(NamedTuple):
    parts: Sequence[Part] = ()
    doubt: str | None = None
    """Why it has no user, for the person who is to assign it."""
    named: Collection[str] = ()
    """The users whose invoices it names."""
    owners: Collection[str] = ()

    @property
    def user(self) -> str | None:
        users = {part.user for part in self.parts}
        return users.pop() if len(users) == 1 else None

    @property
    def invoice(self) -> str | None:
        numbers = [number for part in self.parts for number in part.invoices]
        return numbers[0] if len(numbers) == 1 else None


def end_to_end(credit: Payment) -> str:
    noted = _NOTED(credit.note)
    return noted[1] if noted else ""


class Matcher:
    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        self._advised = {advice["payment"]: advice for advice in facts.live("remittance.advised")}
        self._accounts: dict[str, list[tuple[Day, str]]] = defaultdict(list)
        for event in facts.live("account.registered"):
            registered = facts.day(event["at"]), event["user"]
            self._accounts[account_key(event["account"]) or "?"].append(registered)

    def clues(self, credit: Payment) -> Clues:
        more = self._advised.get(credit.id, {})
        return Clues(
            credit.amount,
            credit.day,
            " ; ".join(filter(None, [credit.reference, more.get("reference")])),
            end_to_end(credit),
            credit.account or more.get("account", ""),
            credit.note.endswith(LUMPED),
            [(line["invoice"], Decimal(line["amount"])) for line in more.get("lines", ())],
        )

    def owners(self, account: str, day: Day, *, or_later: bool = True) -> set[str]:
        """A later registration takes no earlier credit away from whoever had the account then."""
        registered = self._accounts.get(account_key(account), ())
        if or_later and registered:
            day = max(day, min(registered)[0])
        return {user for since, user in registered if since <= day}

    def match(self, clues: Clues) -> Match:
        if clues.lumped:
            return Match(doubt=LUMPED)
        owners = self.owners(clues.account, clues.day, or_later=False)
        groups = self._named(clues, owners)
        lines = [(self._meant(n, clues, owners), n, amount) for n, amount in clues.advice]
        users = {i.user for group in (*groups, *(line[0] for line in lines)) for i in group}
        if not users:
            owners = self.owners(clues.account, clues.day)
            if len(owners) == 1:
                return Match([Part(min(owners), clues.amount)], owners=owners)
            shared = f"its account is registered to {_some(owners)}"
            return Match((), shared if owners else "it has no known invoice or account", (), owners)
        if owners and not users & owners:
            doubt = f"it names an invoice of {_some(users)}, from {_some(owners)}'s account"
            return Match((), doubt, users, owners)
        parts = _advised(lines, users, clues.amount) or _shared_out(groups, users, clues.amount)
        return Match(
            parts, None if parts else f"it names invoices of {_some(users)}", users, owners
        )

    def _issued(self, key: str, day: Day, owners: set[str]) -> list[Invoice]:
        found = [i for i in self._facts.numbers.get(key, ()) if i.day <= day + _AHEAD]
        found = [i for i in found if i.user in owners] or found
        found = [i for i in found if not self._facts.voided(i.id)]
        return [i for i in found if i.day <= day] or found

    def _meant(self, number: str, clues: Clues, owners: set[str]) -> list[Invoice]:
        found = self._issued(references.key(number), clues.day, owners)
        return [i for i in found if references.exact(i.number) == references.exact(number)] or found

    def _named(self, clues: Clues, owners: set[str]) -> list[list[Invoice]]:
        """For each number in the reference, the invoices that it could mean."""
        named: list[tuple[int, list[Invoice]]] = []
        for text in dict.fromkeys((clues.reference, clues.end_to_end)):
            taken: set[int] = set()
            # In `INV 1001`, invoice INV-1001 is meant rather than invoice 1001.
            found = references.mentions(text, self._facts.numbers)
            for mention in sorted(found, key=lambda mention: mention.start - mention.end):
                invoices = self._issued(mention.key, clues.day, owners)
                # An end-to-end id is often the payer's own serial number.
                plain = mention.plain and (text == clues.reference or not text.isdigit())
                if len(invoices) >= _COMMON:
                    meant = invoices[:_COMMON] if plain else []
                else:
                    meant = [i for i in invoices if references.exact(i.number) == mention.exact]
                    if not (meant and plain):
                        # What could be a date or another number needs the amount to bear it out.
                        meant = [i for i in invoices if i.amount == clues.amount]
                span = set(range(mention.start, mention.end))
                if meant and not span <= taken:
                    named.append((mention.start, meant))
                    taken |= span
        return [group for _, group in sorted(named)] or self._adding_up(clues, owners)

    def _adding_up(self, clues: Clues, owners: set[str]) -> list[list[Invoice]]:
        """Bare numbers, as in `1001 1002`, are invoices if the amount is their sum."""
        found = references.mentions(clues.reference, self._facts.numbers)
        groups = [
            self._issued(key, clues.day, owners) for key in dict.fromkeys(m.key for m in found)
        ]
        groups = [group for group in groups if len(group) == 1]
        return groups if sum(group[0].amount for group in groups) == clues.amount else []


def _advised(
    lines: list[tuple[list[Invoice], str, Decimal]], users: set[str], amount: Decimal
) -> list[Part]:
    if not lines:
        return []
    if len(users) > 1:
        if any(len(meant) != 1 for meant, _, _ in lines) or sum(s for _, _, s in lines) != amount:
            return []
        return [Part(meant[0].user, share, (meant[0].number,)) for meant, _, share in lines]
    parts, user = list[Part](), min(users)
    for meant, number, share in lines:
        if share := min(share, amount):
            parts.append(Part(user, share, (meant[0].number if meant else number,)))
            amount -= share
    return [*parts, Part(user, amount)] if amount else parts


def _shared_out(groups: list[list[Invoice]], users: set[str], amount: Decimal) -> list[Part]:
    """Several users share a credit only if their invoices add up to it."""
    invoices = list(dict.fromkeys(invoice for group in groups for invoice in group))
    if len(users) == 1:
        return [Part(min(users), amount, tuple(dict.fromkeys(i.number for i in invoices)))]
    if any(len(group) > 1 for group in groups) or sum(i.amount for i in invoices) != amount:
        return []
    return [Part(invoice.user, invoice.amount, (invoice.number,)) for invoice in invoices]


def _some(users: set[str]) -> str:
    return " and ".join(sorted(users)[:3])
