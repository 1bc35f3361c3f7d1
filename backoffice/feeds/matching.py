"""Says whose a bank credit is, where that is certain."""

from typing import NamedTuple

from ...rules.events import InvoiceIssued
from . import ids, references
from .known import Known, account_key
from .statement import Entry


class Match(NamedTuple):
    user: str | None = None
    invoice: str | None = None
    doubt: str | None = None
    """Why it has no user, for the person who is to assign it."""


def match(entry: Entry, known: Known) -> Match:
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
    for invoice in invoices.values():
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
    for text in (entry.reference, entry.end_to_end):
        hits = [
            (mention, [i for i in invoices.values() if i.id not in known.voided])
            for mention in references.mentions(text)
            if (invoices := known.invoices.get(mention.key))
        ]
        taken: set[int] = set()
        # In `INV 1001`, invoice INV-1001 is meant rather than invoice 1001.
        for mention, invoices in sorted(hits, key=lambda hit: hit[0].start - hit[0].end):
            span = set(range(mention.start, mention.end))
            # An end-to-end id is often the payer's own serial number.
            plain = mention.plain and (text is entry.reference or not text.isdigit())
            meant = [i for i in invoices if plain and references.exact(i.invoice) == mention.exact]
            # What could be a date or another number needs the amount to bear it out.
            meant = meant or [i for i in invoices if i.amount == entry.amount]
            if meant and not span <= taken:
                named.append([i for i in meant if i.user in owners] or meant)
                taken |= span
    return named


def _some(users: set[str]) -> str:
    return " and ".join(sorted(users)[:3])
