"""A figure with what it was made from."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from ..schedules import iso
from .account import Account
from .charges import accrued_interest, charges_owed
from .claims import Invoice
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
    lines: list[Working] = []
    for invoice in ledger.invoices.values():
        claims = ledger.claims_of(invoice) if invoice.reschedulings else []
        notes = [f"{claim.amount} is now due {iso(claim.due)}" for claim in claims]
        if invoice.disputed:
            notes.append(f"{invoice.disputed} disputed")
        lines.append(invoice_line(invoice, invoice.undisputed + invoice.disputed, "; ".join(notes)))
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
    yield figure("overdue", ledger.overdue_total, None, "Undisputed, and past its deadline", *late)
    missed = "Invoices that missed their deadline, and are not excused"
    yield figure("late_payments", ledger.late_payments, None, missed)
    yield figure("prepayment", ledger.prepayment, None, "Held to meet later invoices")
    lost = [figure(f"invoice {number}", amount) for number, amount in ledger.write_offs.items()]
    yield figure("written_off", ledger.written_off, None, "No longer pursued", *lost)
    ahead = f"; {ledger.paid_out_ahead} was paid out ahead" if ledger.paid_out_ahead else ""
    yield figure("payables", account.payables, None, f"Owed to the user{ahead}")
    earlier = account.charges_brought_forward
    yield figure(
        "charges_owed",
        charges_owed(world, account),
        None,
        "Interest and fees, less what was paid or waived",
        figure("interest", accrued_interest(world, account)),
        figure("fees", account.fees),
        *([figure("brought forward", earlier)] if earlier else []),
        figure("paid or waived", account.charges_settled),
    )


def interest(
    world: AnyWorld, account: Account, clause: str, margin: Working, on: str = "the shortfall"
) -> Working:
    note = f"Simple, on {on} at the end of each day that has ended"
    value = accrued_interest(world, account)
    return figure("interest", value, clause, note, *_periods(world, account), margin)


def _periods(world: AnyWorld, account: Account) -> Iterator[Working]:
    if account.interest is None:
        return
    today = world.calendar.day_of(world.now + 1)
    if earlier := Fraction(account.interest.earlier):
        yield figure("earlier periods", earlier, None, "Explain an earlier date to see them")
    if forgone := Fraction(account.interest.forgone):
        yield figure("not charged", -forgone, None, "Added by events recorded after a cure")
    for p in account.interest.periods:
        note = f"{p.amount} x {p.rate}% x {p.days(today)}/{p.basis} days"
        yield figure(f"from {iso(p.start)}", p.accrued(today), None, note)
