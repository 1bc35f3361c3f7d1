"""2.1, 3.7: the written statement. It lays out a `Position`, and works nothing out again."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal

from ...schedules import first_day, iso, month_of
from .. import working
from ..money import ZERO
from ..ratings import NOTCH, lowest
from ..working import Working, figure, invoice_line, used
from .account import DcusaAccount, DcusaWorld, Guarantee
from .allowance import Allowance
from .guarantees import Support
from .ratio import Position
from .rav import starts
from .value_at_risk import ValueAtRisk, billing_of, net_billing


def explain(
    world: DcusaWorld,
    account: DcusaAccount,
    position: Position,
    why_not: Callable[[Guarantee], str | None],
) -> list[Working]:
    terms, support = position.terms, position.support
    at_risk = figure("value_at_risk", position.value_at_risk, "2.2")
    allowed = figure("credit_allowance", support.amount, "2.4")
    held = figure("collateral", position.collateral, "1.2")
    limit = figure("credit_limit", position.credit_limit, "2.15")
    idle = [
        figure(f"guarantee {g.name}", g.amount, "2.18", f"From {g.provider}; does not count: {why}")
        for g in account.guarantees.values()
        if (why := why_not(g))
    ]
    idle += _coming_rav(world, account)
    ratio_note = "Value at Risk as a percentage of the Credit Limit"
    if position.ratio is None:
        ratio_note = "The Credit Limit is zero, so any Value at Risk is above every threshold"
    fees = [
        figure(f"fee of {iso(day)}", fee, "3.5", f"For a shortfall of {shortfall} on Day+1")
        for day, shortfall, fee in account.fee_items
    ]
    return [
        figure("indebtedness_ratio", position.ratio, "2.16", ratio_note, at_risk, limit),
        _ratio_limit(account, position),
        _pooled(world, account, position),
        figure("credit_limit", position.credit_limit, "2.15", "The sum of", allowed, held),
        _support(world, support, idle),
        working.collateral(world, account, position.collateral, "1.2"),
        figure(
            "shortfall",
            position.shortfall,
            "3.2",
            f"The collateral that brings the ratio to {position.cure_ratio}%, rounded up",
            *(at_risk, limit, used(terms, "cure_ratio"), *_top_up(account, position)),
        ),
        working.unpaid(account),
        working.interest(world, account, "3.5", used(terms, "interest_margin")),
        figure("fees", account.fees, "3.5", "One for each Cover Default", *fees),
        *working.balances(world, account),
    ]


def _top_up(account: DcusaAccount, position: Position) -> Iterator[Working]:
    if account.cover == "top_up_due":
        note = f"The collateral that brings the ratio to its limit; due because {account.cause}"
        yield figure("top-up", position.collateral_for(position.ratio_limit), "1.5", note)


def _coming_rav(world: DcusaWorld, account: DcusaAccount) -> Iterator[Working]:
    for change in account.rav_changes:
        start = starts(world, account, change)
        when = "the user has had its notice period" if start is None else iso(start)
        yield figure("new rav", change.amount, "3.6", f"It does not count until {when}")


def _ratio_limit(account: DcusaAccount, position: Position) -> Working:
    terms = position.terms
    parts = [used(terms, "ratio_limit")]
    clause, note = "10.1", None
    if position.ratio_limit < terms.ratio_limit:
        in_default = account.cover == "terminated" or (account.breach and account.breach.day_0)
        until = "a year after its cure" if in_default else iso(account.limit_restored)
        clause, note = "3.4", f"Lowered by a Cover Default until {until}"
        parts.append(used(terms, "reduced_ratio_limit"))
    warning = figure(
        "warning ratio", position.warning_ratio, "2.17", None, used(terms, "warning_share")
    )
    return figure("ratio_limit", position.ratio_limit, clause, note, *parts, warning)


def _pooled(world: DcusaWorld, account: DcusaAccount, position: Position) -> Working:
    if len(position.at_risk) == 1:
        return _value_at_risk(world, account, position.at_risk[0], "value_at_risk")
    # The statement may go to the user, who should not see other users' invoices.
    parts = [
        _value_at_risk(world, account, one, f"value_at_risk of {one.user}")
        if one.user == account.user
        else figure(
            f"value_at_risk of {one.user}", one.value, "2.2", "Itemised in its own statement"
        )
        for one in position.at_risk
    ]
    note = "The sum over the users that share one provider's allowance"
    return figure("value_at_risk", position.value_at_risk, "2.19", note, *parts)


def _value_at_risk(
    world: DcusaWorld, account: DcusaAccount, own: ValueAtRisk, name: str
) -> Working:
    terms, ledger = world.terms(account), account.ledger
    charges = figure("unpaid charges", ledger.use_of_system, "2.2(a)", None, *_charges(account))
    if own.initial:
        note = "No use-of-system invoice has been issued yet"
        return figure(name, own.value, "2.3", note, used(terms, "initial_value_at_risk"), charges)
    net = "less credits and upheld disputes" if terms.value_basis == "net" else "as billed"
    fifteen_days = figure(
        "fifteen_days_value",
        own.fifteen_days_scaled / own.days,
        "2.2(b)",
        f"{terms.value_days}/{own.days} of the previous month's charges, {net}",
        *(*_billing(world, account), used(terms, "value_days"), used(terms, "value_basis")),
    )
    return figure(
        name,
        own.value,
        "2.2",
        "Unpaid charges plus the Fifteen Days' Value, less prepayment; never below zero",
        *(charges, fifteen_days, figure("prepayment", ledger.prepayment, "2.2(c)")),
    )


def _billing(world: DcusaWorld, account: DcusaAccount) -> Iterator[Working]:
    month = month_of(world.today)
    billed = billing_of(account, month - 1)
    if billed is None:
        yield figure("billed last month", ZERO)
        return
    invoices = [figure(f"invoice {number}", amount) for number, amount in billed.invoices]
    if stated := billed.total - sum(amount for _, amount in billed.invoices):
        invoices.insert(0, figure("stated at the cut-over", stated))
    name = iso(first_day(billed.month))[:7]
    yield figure(f"billed in {name}", billed.total, None, "Disputed or not", *invoices)
    if world.terms(account).value_basis == "gross":
        return
    if credited := account.credited.get(billed.month):
        yield figure(f"credited in {name}", -credited, None, "Credit notes issued in that month")
    if billed.cancelled:
        yield figure("cancelled", -billed.cancelled, None, "Of those invoices, by upheld disputes")
    if (since := net_billing(account, month)) < 0:
        yield figure("credited since", since, None, "This month's credits beyond its own billing")


def _charges(account: DcusaAccount) -> Iterator[Working]:
    for invoice in account.ledger.invoices.values():
        if not invoice.use_of_system:
            why = f"{invoice.undisputed + invoice.disputed} does not count: no use-of-system charge"
            yield invoice_line(invoice, Decimal(0), why)
        else:
            why = f"{invoice.disputed} does not count: it is in a Designated Dispute"
            yield invoice_line(invoice, invoice.undisputed, why if invoice.disputed else None)


def _support(world: DcusaWorld, support: Support, idle: Sequence[Working]) -> Working:
    guarantee = support.guarantee
    if support.own and guarantee is None and not support.own_grants:
        own = _allowance(world, support.own, "credit_allowance")
        return figure(own.name, own.value, own.clause, own.note, *own.parts, *idle)
    parts: list[Working] = []
    note = "The user's own allowance, less what it has granted to others"
    if support.own:
        parts += [_allowance(world, support.own, "own allowance"), *_grants(support.own_grants)]
    if guarantee and support.provider:
        note = "The provider's allowance, capped at the guarantee's amount"
        if guarantee.additional:
            note = "The user's own allowance, plus what the guarantee is granted"
        elif support.grants:
            pooled = guarantee.amount is None
            note = "What is left after the grants" if pooled else "What the guarantee is granted"
        cap = f"From {guarantee.provider}{'' if guarantee.amount is not None else ', with no cap'}"
        parts += [
            figure(f"guarantee {guarantee.name}", guarantee.amount, "2.18", cap),
            _allowance(world, support.provider, f"allowance of {guarantee.provider}"),
            *_grants(support.grants),
        ]
    return figure("credit_allowance", support.amount, "2.18", note, *parts, *idle)


def _grants(grants: Sequence[tuple[str, Decimal]]) -> Iterator[Working]:
    for user, amount in grants:
        yield figure(f"granted to {user}", amount, None, "Oldest first, as far as it goes")


def _allowance(world: DcusaWorld, found: Allowance, name: str) -> Working:
    terms = world.terms(found.party)
    rav = figure("rav", found.rav, "2.4", "No RAV is on file" if found.rav is None else None)
    parts = rav, used(terms, "rav_share"), _caf(world, found)
    return figure(name, found.amount, "2.4", f"RAV x {terms.rav_share}% x CAF", *parts)


def _caf(world: DcusaWorld, found: Allowance) -> Working:
    party, terms = found.party, world.terms(found.party)
    elected = "does not count: the Payment Record Factor is elected (2.11)"
    parts: list[Working] = []
    lower = lowest(party.ratings)
    for agency, rating in party.ratings.items():
        why = elected if party.record_elected else "does not count: below BB-/Ba3"
        if lower and NOTCH[rating] < NOTCH[lower] and not party.record_elected:
            why = "does not count: the lower rating applies"
        elif found.basis == "rating":
            why = None
        parts.append(figure(f"rating by {agency}", rating, "2.5", why))
    if party.score is not None:
        why = elected if party.record_elected else "does not count: the rating applies (2.5)"
        parts.append(figure("score", party.score, "2.8", None if found.basis == "score" else why))
    if found.parameter:
        row = used(terms, found.parameter)
        return figure("caf", str(found.caf), row.clause, f"Percent, by {found.basis}", *parts, row)
    since = (
        "No record has started" if party.record_start is None else f"From {iso(party.record_start)}"
    )
    if party.record_broken:
        missed = iso(first_day(party.record_broken))[:7]
        since += f"; earlier months do not count: a Payment Date was missed in {missed}"
    parts.append(figure("whole months of good payment", found.months, "2.13", since))
    parts += [used(terms, "record_monthly_factor"), used(terms, "record_maximum")]
    return figure("caf", str(found.caf), "2.12", "Percent, by payment record", *parts)
