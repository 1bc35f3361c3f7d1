# As the documentation printed it.
# ruff: noqa
# fmt: off
from decimal import Decimal
from zoneinfo import ZoneInfo

from gridcover.rules import (
    Account,
    Amount,
    Count,
    Move,
    NoticeKind,
    Parameters,
    Remedy,
    Rulebook,
    StateMachine,
    Step,
    UserEvent,
    parameter,
)
from gridcover.schedules import Instant, united_kingdom


class DepositSet(UserEvent):
    """The cash that the user now has on deposit."""

    name_of_type = "deposit.set"
    amount: Amount


class HeatParameters(Parameters):
    free_credit: Amount = parameter("4000", "1", "What a user may owe beyond its deposit")
    cure_days: Count = parameter(3, "2", "Working Days from receipt to come within the cap")


class HeatAccount(Account):
    deposit: Decimal = Decimal("0.00")
    over_since: Instant | None = None


COVER = StateMachine(
    "cover",
    ["normal", "over_cap", "stopped"],
    [
        Move(("normal",), "over_cap", "2", "The user owes more than its cap"),
        Move(("over_cap",), "stopped", "3", "The stop notice is issued"),
        Move(("over_cap", "stopped"), "normal", "3", "The user is within its cap"),
    ],
)
PAYMENT = StateMachine(
    "payment",
    ["current", "overdue"],
    [
        Move(("current",), "overdue", "4", "Unpaid at the end of its due date"),
        Move(("overdue",), "current", "4", "Nothing is overdue"),
    ],
)


def set_deposit(world, account, event):
    account.deposit = event.amount


def excess(world, account):
    cap = world.terms(account).free_credit + account.deposit
    return max(account.ledger.unpaid - cap, Decimal("0.00"))


def over(world, account):
    return excess(world, account) > 0


class HeatNet(Rulebook[HeatParameters, HeatAccount]):
    name = "heatnet"
    title = "A fictional heat network"
    edition = "Heat network terms, 2026"
    currency = "GBP"
    zone = ZoneInfo("Europe/London")
    machines = (COVER, PAYMENT)
    parameters = HeatParameters
    account = HeatAccount
    notices = {
        "over_cap": NoticeKind("2", "The cap is exceeded", kept=True),
        "stop": NoticeKind("3", "Supply is stopped", kept=True, sanction=True),
    }
    steps = {
        "stop": Step("3", "Supply stops, unless the user is within its cap"),
        "due_date": Step("4", "Overdue, unless paid", routine=True),
    }

    def handlers(self):
        return {**super().handlers(), DepositSet: set_deposit}

    def holidays(self, parameters):
        return united_kingdom()

    def judge(self, world, account):
        payment = "overdue" if account.ledger.overdue else "current"
        if account.payment != payment:
            world.move(account, "payment", payment)

        since = account.over_since
        if since is not None and world.cured(account, since, lambda w, a: not over(w, a)):
            world.move(account, "cover", "normal")
            account.over_since = None
            account.drop("over_cap", "stop")
        if account.cover == "normal" and over(world, account) and world.may_begin(account, over):
            world.move(account, "cover", "over_cap")
            account.over_since = world.now
            account.require("over_cap")

    def deadlines(self, world, account):
        calendar, terms, found = world.calendar, world.terms(account), []
        for claim in account.ledger.pending[:1]:
            due = calendar.end_of(calendar.on_or_after(claim.due))
            found.append((due, "due_date", claim.subject))
        told = account.notice("over_cap")
        received = told.receipt(calendar, terms.receipt_cut_off) if told else None
        if received is not None and account.notice("stop") is None:
            found.append((calendar.end_of(calendar.after(received, terms.cure_days)), "stop", ""))
        return found

    def fire(self, world, account, step, subject):
        if step == "due_date":
            account.ledger.miss(world.today)
        else:
            account.require("stop")

    def issued(self, world, account, notice):
        if notice.kind == "stop":
            world.move(account, "cover", "stopped")

    def figures(self, world, account):
        own = {"collateral": account.deposit, "shortfall": excess(world, account)}
        return super().figures(world, account) | own

    def remedy(self, world, account):
        return Remedy(payment=excess(world, account), collateral=excess(world, account))
