"""The annex's sections, wired for the engine."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from zoneinfo import ZoneInfo

from ...schedules import Holidays, austria
from .. import allocation, common, timing
from .. import events as shared
from ..account import Deadline
from ..collateral import counted
from ..money import ZERO, cents
from ..notices import Notice
from ..rulebook import Concern, Figures, Handlers, Remedy, Rulebook
from ..working import Working
from . import collateral, explanation, margin_call, realisation, requirement
from . import events as ev
from .account import AgcsAccount, AgcsWorld
from .machines import COVER, NOTICES, PAYMENT, STEPS
from .parameters import AgcsParameters


class Agcs(Rulebook[AgcsParameters, AgcsAccount]):
    name = "agcs"
    title = "Austrian gas balancing: AGCS annex on risk management and collateral"
    edition = "AGCS annex v8.0, 2012"
    revision = 2
    currency = "EUR"
    zone = ZoneInfo("Europe/Vienna")
    machines = (COVER, PAYMENT)
    notices = NOTICES
    steps = STEPS
    parameters = AgcsParameters
    account = AgcsAccount

    def handlers(self) -> Handlers:
        return {
            **super().handlers(),
            shared.UserRegistered: requirement.register,
            ev.CollateralPosted: collateral.lodge,
            shared.ReleaseRequested: collateral.request_release,
            shared.PayablePaid: margin_call.pay_payable,
            ev.RealisationOrdered: realisation.realise,
            shared.AgreementTerminated: margin_call.terminate,
            ev.TurnoverEstimated: requirement.estimate_turnover,
            ev.ClearingCompleted: requirement.complete_clearing,
            ev.PricePublished: requirement.publish_price,
            ev.CreditClassSet: requirement.set_credit_class,
            ev.CallOffsObserved: requirement.observe_call_offs,
            ev.PositionObserved: requirement.observe_position,
            ev.RequirementRecalculated: requirement.recalculate,
            ev.DefaultImminent: margin_call.foresee_default,
        }

    def holidays(self, parameters: AgcsParameters) -> Holidays:
        return austria()

    def judge(self, world: AgcsWorld, account: AgcsAccount) -> None:
        requirement.refresh(world, account)
        realisation.judge(world, account)
        margin_call.judge(world, account)
        if account.cover == "terminated":
            allocation.meet_charges(world, account)

    def deadlines(self, world: AgcsWorld, account: AgcsAccount) -> list[Deadline]:
        return [
            *(realisation.due_date(world, claim) for claim in account.ledger.pending[:1]),
            *timing.chasing(world, account, "payment_reminder"),
            *realisation.weeks_running(world, account),
            *timing.expiries(world, account),
            *(margin_call.deadlines(world, account, account.call) if account.call else ()),
        ]

    def outlook(self, world: AgcsWorld, account: AgcsAccount) -> Iterator[Deadline]:
        yield from (realisation.due_date(world, claim) for claim in account.ledger.pending[1:])
        yield from timing.all_chasing(world, account, "payment_reminder")

    def fire(self, world: AgcsWorld, account: AgcsAccount, step: str, subject: str) -> None:
        if step == "due_date":
            timing.miss(world, account)
        elif step == "payment_grace":
            realisation.end_week(world, account, subject)
        elif step == "call_period" and account.call:
            margin_call.remind(world, account, account.call)
        else:
            # Every other step that acts is the notice of the same name.
            account.require(step, subject)
            account.ledger.to_chase.pop(subject, None)

    def issued(self, world: AgcsWorld, account: AgcsAccount, notice: Notice) -> None:
        if notice.kind == "requirement":
            account.told = Decimal(notice.facts["required"])
        elif account.call is not None:
            margin_call.issued(world, account, account.call, notice)

    def notice_facts(
        self, world: AgcsWorld, account: AgcsAccount, notice: Notice
    ) -> dict[str, str]:
        call, last = account.call, account.requirement
        if notice.kind == "requirement" and last:
            price = str(cents(Fraction(last.price)))
            return {"price": price, "forecast_price": "yes" if last.forecast else "no"}
        if notice.kind == "payment_reminder":
            ends = realisation.week_ends(world, account, notice.subject)
            facts = timing.overdue_facts(account, notice.subject, self.currency)
            return facts | timing.dated(world, deadline=ends)
        if call is None or notice.kind not in (call.kind, "reminder"):
            return {}
        facts = {"cure": f"Lodge EUR {margin_call.to_meet(world, account, call):,} of collateral."}
        if notice.kind == "reminder":
            hours = margin_call.grace_hours(world, account)
            facts["grace_hours"] = str(hours)
            return facts | timing.dated(world, deadline=world.now + hours * 3600)
        return facts | timing.dated(world, deadline=margin_call.call_deadline(world, account, call))

    def figures(self, world: AgcsWorld, account: AgcsAccount) -> Figures:
        last = account.requirement
        return {
            "required": account.required,
            "base_collateral": last.base if last else ZERO,
            "variation_collateral": last.variation if last else ZERO,
            "allowance": last.allowance if last else ZERO,
            **super().figures(world, account),
            "shortfall": requirement.shortfall(world, account),
            "withheld": explanation.withheld(account),
        }

    def gauge(self, world: AgcsWorld, account: AgcsAccount) -> dict[str, Decimal]:
        held = cents(counted(account.collateral, world.today))
        call_level = held + world.terms(account).call_threshold
        return {"Required": account.required, "Collateral": held, "Call level": call_level}

    def explain(self, world: AgcsWorld, account: AgcsAccount) -> list[Working]:
        last = account.requirement
        return explanation.explain(world, account, last) if last else []

    def concerns(self, world: AgcsWorld, account: AgcsAccount) -> list[Concern]:
        found = super().concerns(world, account)
        return [*found, Concern(None, common.NO_BASE_RATE)] if account.without_base_rate else found

    def remedy(self, world: AgcsWorld, account: AgcsAccount) -> Remedy:
        """Payments do not bear on the requirement, so only collateral cures.

        Meeting an older, lower call is enough, unless what is then lacking draws a new one.
        """
        short = requirement.shortfall(world, account)
        if account.call is not None:
            least = margin_call.to_meet(world, account, account.call)
            short = max(least, short - world.terms(account).call_threshold)
        return Remedy(None if short else ZERO, short)
