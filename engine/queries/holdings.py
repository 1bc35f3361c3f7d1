"""Invoices, cover and exposure, read from accounts that stand at one time."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from ...rules import Account
from ...rules.charges import accrued_interest, charges_owed
from ...rules.claims import total
from ...rules.money import ZERO, cents
from ...schedules import Day
from ..model.holdings import Charges, Holding, Instalment, OpenInvoice, Position
from ..storage.paging import as_fields
from .as_at import AsAt


def invoices(_view: AsAt, accounts: Sequence[Account]) -> Iterator[OpenInvoice]:
    for account in accounts:
        ledger = account.ledger
        for invoice in sorted(ledger.invoices.values(), key=lambda invoice: invoice.due):
            claims = ledger.claims_of(invoice)
            yield OpenInvoice(
                user=account.user,
                invoice=invoice.number,
                category="use_of_system" if invoice.use_of_system else "other",
                issued=date.fromordinal(invoice.issued),
                due=date.fromordinal(invoice.due),
                amount=invoice.amount,
                unpaid=invoice.undisputed + invoice.disputed,
                overdue=total(claim for claim in claims if claim.overdue),
                disputed=invoice.disputed,
                in_dispute=invoice.dispute is not None,
                instalments=[
                    Instalment(
                        subject=claim.subject,
                        amount=claim.amount,
                        due=date.fromordinal(claim.due),
                        overdue=claim.overdue,
                    )
                    for claim in claims
                ],
            )


def collateral(view: AsAt, accounts: Sequence[Account]) -> Iterator[Holding]:
    today = view.world.today
    lodgings = [held.event for account in accounts for held in account.collateral.values()]
    issuers = {row.id: as_fields(row).get("issuer") for row in view.draft.store.find(lodgings)}
    for account in accounts:
        for held in account.collateral.values():
            if held.amount or held.releasing:
                yield Holding(
                    user=account.user,
                    name=held.name,
                    kind=held.kind,
                    event=held.event,
                    issuer=issuers.get(held.event),
                    guarantor=None,
                    amount=held.amount,
                    counts=cents(held.counts(today, account.collateral)),
                    releasing=held.releasing,
                    expires=_date(held.expires),
                    why_not=held.why_not(today, account.collateral),
                )
        for guarantee in view.rulebook.held_guarantees(view.world, account):
            yield Holding(
                user=account.user,
                name=guarantee.name,
                kind="guarantee",
                event=guarantee.event,
                issuer=None,
                guarantor=guarantee.guarantor,
                amount=guarantee.amount,
                counts=None,
                releasing=ZERO,
                expires=_date(guarantee.expires),
                why_not=guarantee.why_not,
            )


def cover(view: AsAt, account: Account, collateral: Decimal) -> dict[str, Decimal]:
    """The amounts of a position that add up over a book."""
    exposure = view.rulebook.exposure(view.world, account)
    line = view.rulebook.credit_line(view.world, account)
    unsecured = max(exposure - collateral, ZERO)
    if line.pool is None:
        allowance, beyond = max(line.limit - collateral, ZERO), exposure - line.limit
    else:
        allowance = line.allowance if line.pool == account.user else ZERO
        beyond = exposure - exposure * 100 / line.ratio if line.ratio else exposure
    return {
        "exposure": cents(exposure),
        "unsecured": cents(unsecured),
        "allowance_counted": cents(allowance),
        "beyond_limit": cents(min(max(beyond, ZERO), unsecured)),
    }


def positions(view: AsAt, accounts: Sequence[Account]) -> Iterator[Position]:
    for account in accounts:
        figures = view.rulebook.figures(view.world, account)
        line = view.rulebook.credit_line(view.world, account)
        held = Decimal(figures["collateral"] or ZERO)
        yield Position(
            user=account.user,
            name=account.name,
            cover=account.cover,
            payment=account.payment,
            allowance=cents(line.allowance),
            collateral=held,
            limit=cents(line.limit),
            ratio=None if line.ratio is None else cents(line.ratio),
            shortfall=Decimal(figures["shortfall"] or ZERO),
            pool=line.pool,
            **cover(view, account, held),
        )


def charges(view: AsAt, accounts: Sequence[Account]) -> Iterator[Charges]:
    for account in accounts:
        yield Charges(
            user=account.user,
            name=account.name,
            brought_forward=account.charges_brought_forward,
            interest=accrued_interest(view.world, account),
            fees=account.fees,
            settled=account.charges_settled,
            owed=charges_owed(view.world, account),
        )


def _date(day: Day | None) -> date | None:
    return None if day is None else date.fromordinal(day)
