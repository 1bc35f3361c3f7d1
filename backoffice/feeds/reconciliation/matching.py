"""Says whose a bank credit is, where that is certain."""

from itertools import islice
from typing import NamedTuple

from ....rules import InvoiceIssued
from .. import ids
from ..bank.statement import Entry, account_key
from . import references
from .known import Known

_COMMON = 50
"""A number that so many users share identifies none of them."""


class Match(NamedTuple):
    user: str | None = None
    invoice: str | None = None
    doubt: str | None = None
    """Why it has no user, for the person who is to assign it."""


def match(entry: Entry, known: Known, *, reversing: bool = False) -> Match:
    if entry.lumped:
        return Match(doubt="it is several payments in one sum")
    registered = known.accounts.get(account_key(entry.payer_account) or "?", ())
    owners = {event.user for event in registered if event.id not in known.voided}
    named = _named(entry, known, owners)
    users = {invoice.user for group in named for invoice in group}
    if len(users) > 1:
        return Match(doubt=f"it names invoices of {_some(users)}")
    if users and owners and not users <= owners:
        return Match(doubt=f"it names an invoice of {_some(users)}, from {_some(owners)}'s account")
    if not users and len(owners) > 1:
        return Match(doubt=f"its account is registered to {_some(owners)}")
    if not users:
        return Match(*owners) if owners else Match(doubt="it has no known invoice or account")
    invoices = {invoice.invoice: invoice for group in named for invoice in group}
    for invoice in () if reversing else invoices.values():
        paid = known.payments(invoice.user, invoice.invoice)
        if any(payment.id.startswith(ids.SETTLEMENT) for payment in paid) and (
            entry.amount > invoice.amount - sum(payment.amount for payment in paid)
            or any(payment.amount == entry.amount for payment in paid)
        ):
            doubt = f"a ledger shows {invoice.invoice} of {invoice.user} as paid, so this may be"
            return Match(doubt=f"{doubt} the same money")
    return Match(users.pop(), next(iter(invoices)) if len(invoices) == 1 else None)


def _named(entry: Entry, known: Known, owners: set[str]) -> list[list[InvoiceIssued]]:
    """For each number in the reference, the invoices that it could mean."""
    named: list[list[InvoiceIssued]] = []
    for text in dict.fromkeys((entry.reference, entry.end_to_end)):
        taken: set[int] = set()
        # In `INV 1001`, invoice INV-1001 is meant rather than invoice 1001.
        for mention in sorted(references.mentions(text, known.invoices), key=_longest_first):
            by_user = known.invoices[mention.key]
            users = [user for user in owners if user in by_user] or list(islice(by_user, _COMMON))
            invoices = [i for user in users for i in by_user[user] if i.id not in known.voided]
            # An end-to-end id is often the payer's own serial number.
            plain = mention.plain and (text == entry.reference or not text.isdigit())
            meant = [i for i in invoices if plain and references.exact(i.invoice) == mention.exact]
            if len(users) == _COMMON:
                meant = invoices if plain else []
            elif not meant:
                # What could be a date or another number needs the amount to bear it out.
                meant = [i for i in invoices if i.amount == entry.amount]
            span = set(range(mention.start, mention.end))
            if meant and not span <= taken:
                named.append(meant)
                taken |= span
    return named


def _longest_first(mention: references.Mention) -> int:
    return mention.start - mention.end


def _some(users: set[str]) -> str:
    return " and ".join(sorted(users)[:3])
