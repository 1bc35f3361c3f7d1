"""A figure with what it was made from."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from ..schedules import iso
from .account import Account
from .common import accrued_interest, charges_owed
from .ledger import Invoice, total
from .money import cents
from .parameters import Parameters
from .world import AnyWorld


@dataclass(frozen=True)
class Working:
    name: str
    value: str | None
    clause: str | None = None
    note: str | None = None
    parts: tuple["Working", ...] = ()


def figure(
    name: str,
    value: object,
    clause: str | None = None,
    note: str | None = None,
    *parts: Working,
) -> Working:
    """Money and ratios are shown to the cent; give a string to show more places."""
    shown = cents(value) if isinstance(value, Decimal | Fraction) else value
    return Working(name, None if shown is None else str(shown), clause, note, parts)


def used(terms: Parameters, name: str) -> Working:
    """A parameter as an input."""
    meaning = type(terms).model_fields[name].description
    return Working(name, str(getattr(terms, name)), terms.clause(name), f"Parameter: {meaning}")


def invoice_line(invoice: Invoice, amount: Decimal, why: str | None = None) -> Working:
    dates = f"issued {iso(invoice.issued)}, due {iso(invoice.due)}"
    return figure(f"invoice {invoice.number}", amount, None, f"{dates}; {why}" if why else dates)


def unpaid(account: Account) -> Working:
    ledger = account.ledger
    lines = [
        invoice_line(i, i.undisputed + i.disputed, f"{i.disputed} disputed" if i.disputed else None)
        for i in ledger.invoices.values()
    ]
    return figure("unpaid", ledger.unpaid, None, "Disputed amounts included", *lines)


def collateral(world: AnyWorld, account: Account, value: Decimal, clause: str) -> Working:
    lines: list[Working] = []
    for held in account.collateral.values():
        notes = [f"{held.kind.replace('_', ' ')} of {held.amount}"]
        why_not = held.why_not(world.today, account.collateral)
        if why_not:
            notes.append(f"does not count: {why_not}")
        elif held.expires is not None:
            notes.append(f"counts through {iso(held.expires)}")
        if held.releasing:
            notes.append(f"{held.releasing} is approved for release and does not count")
        if held.effectiveness != 100:
            notes.append(f"rated {held.effectiveness}% effective")
        counts = held.counts(world.today, account.collateral)
        lines.append(figure(f"collateral {held.name}", counts, clause, "; ".join(notes)))
    return figure("collateral", value, clause, "What counts today", *lines)


def balances(world: AnyWorld, account: Account) -> Iterator[Working]:
    ledger = account.ledger
    late = [
        figure(f"invoice {c.subject}", c.amount, None, f"due {iso(c.due)}") for c in ledger.overdue
    ]
    yield figure("overdue", total(ledger.overdue), None, "Undisputed, and past its deadline", *late)
    yield figure("late_payments", ledger.late_payments, None, "Invoices that missed their deadline")
    yield figure("prepayment", ledger.prepayment, None, "Held to meet later invoices")
    yield figure("payables", account.payables, None, "Owed to the user")
    yield figure(
        "charges_owed",
        charges_owed(world, account),
        None,
        "Interest and fees, less what was paid or waived",
        figure("interest", accrued_interest(world, account)),
        figure("fees", account.fees),
        figure("paid or waived", account.charges_settled),
    )


def interest(world: AnyWorld, account: Account, clause: str, margin: Working) -> Working:
    note = "Simple, on the shortfall at the end of each day that has ended"
    value = accrued_interest(world, account)
    return figure("interest", value, clause, note, *_periods(world, account), margin)


def _periods(world: AnyWorld, account: Account) -> Iterator[Working]:
    if account.interest is None:
        return
    today = world.calendar.day_of(world.now + 1)
    if earlier := Fraction(account.interest.earlier):
        yield figure("earlier periods", earlier, None, "Explain an earlier date to see them")
    for p in account.interest.periods:
        note = f"{p.amount} x {p.rate}% x {p.days(today)}/{p.basis} days"
        yield figure(f"from {iso(p.start)}", p.accrued(today), None, note)
