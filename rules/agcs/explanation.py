"""The statement of a user's requirement. It lays out the last recalculation's own working."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from .. import working
from ..collateral import counted
from ..money import ZERO
from ..working import Working, figure, used
from .account import AgcsAccount, AgcsWorld, Requirement
from .margin_call import to_meet
from .parameters import AgcsParameters
from .requirement import shortfall


def explain(world: AgcsWorld, account: AgcsAccount, last: Requirement) -> list[Working]:
    then = world.terms(account).changed(last.terms)
    held = counted(account.collateral, world.today)
    short = figure("required", last.required), figure("collateral", held), *_missing(world, account)
    margin = used(world.terms(account), "interest_margin")
    return [
        figure("shortfall", shortfall(world, account), "5.1", "Required less collateral", *short),
        _required(world, account, last, then),
        figure(
            "base_collateral",
            last.base,
            "1.3",
            "As much as the variation collateral, plus call-offs",
            *(figure("variation_collateral", last.variation), _call_offs(account, last, then)),
        ),
        _variation(account, last, then),
        figure(
            "allowance",
            last.allowance,
            "2.5(e)",
            "A share of equity for each class better than 5, at most the variation collateral",
            figure("credit_class", account.credit_class, "2.5(c)"),
            figure("equity", account.equity),
            used(then, "equity_share"),
        ),
        working.collateral(world, account, held, "3.1"),
        figure("withheld", withheld(account), "5.2(b)", "Payables, from the reminder to the cure"),
        # The statement may go to the user, who should not see what each of the others holds.
        figure(
            "mutualised", account.ledger.mutualised, "6.1(b)", "Borne by others, and still owed"
        ),
        working.unpaid(account),
        working.interest(world, account, "5.2(c)", margin, "what is missing of the amount called"),
        figure("fees", account.fees, None, "The annex has none"),
        *working.balances(world, account),
    ]


def _missing(world: AgcsWorld, account: AgcsAccount) -> Iterator[Working]:
    call = account.call
    if call and call.called is not None:
        parts = [
            figure("required in the notice", call.called),
            figure("required", account.required),
        ]
        if call.spared:
            parts.append(figure("drawn for others since", call.spared, "6.1(b)", "Never missing"))
        note = "What collateral lacks of the lower requirement"
        yield figure("missing of the call", to_meet(world, account, call), "5.1", note, *parts)


def withheld(account: AgcsAccount) -> Decimal:
    return account.payables if account.withholding else ZERO


def _required(
    world: AgcsWorld, account: AgcsAccount, last: Requirement, then: AgcsParameters
) -> Working:
    parts = [
        figure("base_collateral", last.base),
        figure("variation_collateral", last.variation),
        figure("allowance", last.allowance),
    ]
    note = "Base plus variation, less the allowance, each unrounded"
    if lift := account.lift:
        note += ", and at least the extrapolated position"
        how = f"{lift.amount} over {lift.days} days, above the {lift.posted:.2f} then posted"
        parts.append(
            figure("open position", last.lifted_to, "2.4", how, used(then, "position_days"))
        )
    fixed = f"{world.calendar.local(last.at):%Y-%m-%d %H:%M}"
    return figure("required", last.required, "2.5", f"{note}; fixed at {fixed}", *parts)


def _variation(account: AgcsAccount, last: Requirement, then: AgcsParameters) -> Working:
    periods = [
        figure(c.period, str(c.turnover)) for c in account.clearings[-then.turnover_periods :]
    ]
    basis = "The mean of the latest periods" if periods else "The user's estimate"
    if account.estimate_for:
        basis = "The higher of the estimate and the mean of the latest periods"
        until = f"For a new balance group, until {account.estimate_for} is cleared"
        periods.append(figure("estimate", str(account.estimate), None, until))
    turnover_amount = figure(
        "turnover amount",
        last.turnover_amount,
        "2.5(a)",
        f"Turnover x {then.turnover_days}/{then.month_days} x (price + fee), taxed",
        figure("monthly turnover, MWh", last.turnover, "2.5(a)", basis, *periods),
        figure("price", _price(last), "2.5(a)", last.price_basis),
        *(used(then, name) for name in ("turnover_days", "clearing_fee", "tax_rate")),
    )
    cost_floor = figure(
        "cost floor",
        last.cost_floor,
        "2.5(a)",
        "A multiple of the highest (balancing cost + turnover x fee), taxed",
        *(
            figure(f"balancing cost of {c.period}", c.balancing_cost, None, f"{c.turnover} MWh")
            for c in account.clearings[-then.cost_periods :]
        ),
        used(then, "cost_multiple"),
    )
    note = "Half the higher of these two amounts, and at least the minimum"
    parts = turnover_amount, cost_floor, used(then, "minimum_base")
    return figure("variation_collateral", last.variation, "1.3", note, *parts)


def _price(last: Requirement) -> str:
    """To six places: times a month's turnover, a rounded cent is thousands of euro."""
    exact = Fraction(last.price)
    shown = f"{Decimal(exact.numerator) / exact.denominator:.6f}"
    return shown[:-4] + shown[-4:].rstrip("0")


def _call_offs(account: AgcsAccount, last: Requirement, then: AgcsParameters) -> Working:
    return figure(
        "call-offs",
        last.call_offs,
        "2.5(b)",
        "The higher of those open and a multiple of the highest recent cost, taxed",
        figure("open call-offs", account.open_call_offs),
        *(
            figure(f"call-off cost of {c.period}", c.call_off_cost)
            for c in account.clearings[-then.cost_periods :]
        ),
        used(then, "call_off_multiple"),
    )
