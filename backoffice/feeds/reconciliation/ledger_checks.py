"""Says where a ledger and the book disagree: an open invoice that is gone, or a balance."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from operator import attrgetter
from typing import Any

from ....engine import Book, Refused
from ....rules import ZERO, Sourced
from ...wording import day_and_month
from .. import ids
from ..reading import some
from ..tables.export import Export
from ..tables.numbers import as_money
from .changes import Rows
from .discrepancies import Discrepancies
from .facts import WINDOW, Facts, Invoice, Payment
from .subsets import adding_up


def dropped(
    export: Export, rows: Rows, facts: Facts, book: Book, discrepancies: Discrepancies
) -> Iterator[Sourced]:
    """A file that repeats no invoice only adds to the ledger, so nothing can drop out of it."""
    for noted in discrepancies.standing("dropped"):
        if (noted["user"], noted["invoice"]) in rows.listed:
            yield from discrepancies.note("dropped", f"{noted['user']} {noted['invoice']}")
    missing = _unlisted(rows, facts) if rows.repeats else []
    missing = [i for i in missing if export.open_items or i.day <= facts.day(export.latest)]
    unpaid = {(open.user, open.invoice) for open in book.invoices()} if missing else ()
    for invoice in (i for i in missing if (i.user, i.number) in unpaid):
        reason = (
            f"invoice {invoice.number} is open here, but has dropped out of the ledger; it stays"
            " owed, and letters that rest on it wait. Record its payment, credit note or write-off,"
            " or dismiss this"
        )
        about = f"{invoice.user} {invoice.number}"
        yield from discrepancies.note(
            "dropped", about, user=invoice.user, invoice=invoice.number, reason=reason
        )


def _unlisted(rows: Rows, facts: Facts) -> list[Invoice]:
    """An export of one customer says nothing of the others."""
    users = {user for user, _ in rows.listed}
    return [
        invoice
        for same_number in facts.numbers.values()
        for invoice in same_number
        if (invoice.user, invoice.number) not in rows.listed and invoice.id.startswith(ids.INVOICE)
        if (len(users) > 1 or invoice.user in users) and not facts.voided(invoice.id)
    ]


def balances(
    export: Export, rows: Rows, facts: Facts, book: Book, discrepancies: Discrepancies
) -> Iterator[Sourced]:
    """Payments of the last few days, which the ledger has yet to post, are no disagreement."""
    if not (export.balances and rows.current):
        return
    try:
        events = list(facts.batch.values())
        ours = book.forecast(events=events, until=book.now(), among=export.balances).users
    except Refused:
        return
    unposted, unlisted = _unposted(facts), defaultdict[str, list[Invoice]](list)
    lately = facts.calendar.before(book.now().toordinal(), WINDOW)
    differing = {
        user: status["unpaid"] - status["prepayment"]
        for user, status in ours.items()
        if status["unpaid"] - status["prepayment"] != export.balances[user]
    }
    for open in book.invoices() if differing else ():
        invoice = facts.invoice(open.user, open.invoice)
        if invoice and (open.user, open.invoice) not in rows.listed:
            unlisted[open.user].append(invoice._replace(amount=open.unpaid))
    for user in ours:
        theirs, said = export.balances[user], dict[str, Any]()
        gap = theirs - differing.get(user, theirs)
        if gap and not _making(gap, [p for p in unposted[user] if p.day >= lately]):
            gap += sum((invoice.amount for invoice in unlisted[user]), ZERO)
            items = _items(gap, unlisted[user], unposted[user])
            reason = f"the ledger shows {theirs:,.2f} owed, and the book {differing[user]:,.2f}"
            said = {"user": user, "balance": as_money(theirs), "reason": reason + items}
        yield from discrepancies.note("balance", user, **said)


def _unposted(facts: Facts) -> dict[str | None, list[Payment]]:
    """The payments that count, and that no ledger has shown."""
    posted, found = set[str](), facts.findings()
    for payment, finding in found.items():
        repeats = [repeat["event"] for repeat in finding.get("repeats", ())]
        posted.update(repeats, [payment] * any(ids.source(id) != "typed" for id in repeats))
    unposted: dict[str | None, list[Payment]] = defaultdict(list)
    for paid in sorted(facts.payments.values(), key=attrgetter("at")):
        if paid.source in ("bank", "typed") and not (paid.id in posted or facts.voided(paid.id)):
            parts = found.get(paid.id, {}).get("parts", [{"user": paid.user}])
            for user in {part["user"] for part in parts if "purpose" not in part}:
                unposted[user].append(paid)
    return unposted


def _making(gap: Decimal, payments: list[Payment]) -> list[Payment]:
    single = [payment for payment in payments if payment.amount == gap][-1:]
    return single or adding_up(payments, gap, attrgetter("amount"), attrgetter("day"))


def _items(gap: Decimal, unlisted: list[Invoice], unposted: list[Payment]) -> str:
    lacks = [f"invoice {invoice.number} ({invoice.amount:,.2f} open)" for invoice in unlisted]
    paid = _making(gap, unposted)
    lacks += (
        f"the payment of {p.amount:,.2f} on {day_and_month(date.fromordinal(p.day))}" for p in paid
    )
    said = f". The ledger lacks {some(lacks)}" if lacks else ""
    if gap and not paid:
        what = "a payment or credit note" if gap < 0 else "a charge or refund"
        said += f". No item here explains {abs(gap):,.2f}; the book may lack {what}"
    return said
