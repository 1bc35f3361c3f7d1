"""The annex's sections, wired for the engine."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from types import MappingProxyType
from zoneinfo import ZoneInfo

from ...schedules import Holidays, austria
from .. import allocation, charges, periods, releases, timing
from .. import events as shared
from ..account import Deadline
from ..collateral import counted
from ..money import ZERO, cents
from ..notices import Notice
from ..rulebook import Concern, Figures, Handlers, Remedy, Rulebook
from ..working import Working
from . import (
    collateral,
    explanation,
    margin_call,
    notice_facts,
    opening,
    payment_grace,
    realisation,
    requirement,
)
from . import events as ev
from .account import AgcsAccount, AgcsWorld
from .machines import ABOUT_COVER, COVER, NOTICES, PAYMENT, STEPS
from .parameters import AgcsParameters


class Agcs(Rulebook[AgcsParameters, AgcsAccount]):
    name = "agcs"
    title = "Austrian gas balancing: AGCS annex on risk management and collateral"
    edition = "AGCS annex v8.0, 2012"
    revision = 2
    former_defaults = MappingProxyType({1: dict[str, str]()})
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
            **{kind: realisation.repaying(handle) for kind, handle in allocation.HANDLERS.items()},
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
            opening.CallOpened: opening.open_position,
        }

    def holidays(self, parameters: AgcsParameters) -> Holidays:
        return austria()

    def judge(self, world: AgcsWorld, account: AgcsAccount) -> None:
        # 5.3(a): a request that came late is assessed again when it is decided.
        account.stale |= any(asked.decided_at <= world.now for asked in account.requests)
        requirement.refresh(world, account)
        payment_grace.judge(world, account)
        if account.cover == "terminated":
            charges.meet_charges(world, account)
        margin_call.judge(world, account)

    def keep_history(self, world: AgcsWorld, account: AgcsAccount) -> None:
        opening.keep_history(world, account)
        super().keep_history(world, account)

    def take_over(self, world: AgcsWorld, account: AgcsAccount) -> None:
        super().take_over(world, account)
        opening.remind_afresh(world, account)
        opening.resume(world, account)

    def deadlines(self, world: AgcsWorld, account: AgcsAccount) -> list[Deadline]:
        return [
            *(payment_grace.due_date(world, claim) for claim in account.ledger.pending[:1]),
            *timing.chasing(world, account, "payment_reminder"),
            *payment_grace.weeks_running(world, account),
            *releases.deadlines(account),
            *timing.expiries(world, account),
            *(margin_call.deadlines(world, account, account.call) if account.call else ()),
        ]

    def invoice_dates(self, world: AgcsWorld, account: AgcsAccount) -> Iterator[Deadline]:
        yield from (payment_grace.due_date(world, claim) for claim in account.ledger.pending[1:])
        yield from payment_grace.weeks_running(world, account, None)
        yield from timing.all_chasing(world, account, "payment_reminder")

    def fire(self, world: AgcsWorld, account: AgcsAccount, step: str, subject: str) -> None:
        if step == "due_date":
            timing.miss(world, account)
        elif step == "payment_grace":
            payment_grace.end_week(world, account, subject)
        elif step == "call_period" and account.call:
            margin_call.remind(world, account, account.call)
        elif step == "termination" and account.call:
            # The judgement that follows finds a cure, or the notice due.
            account.call.grace_over = True
        elif step == "payment_reminder":
            timing.chase(account, step, subject, world.calendar.end_of)

    def issued(self, world: AgcsWorld, account: AgcsAccount, notice: Notice) -> None:
        if (kind := self.notices[notice.kind]).deadlines:
            periods.keep_word(world, account, kind, notice)
        if notice.kind == "requirement":
            account.told = Decimal(notice.facts["required"])
        elif notice.kind == "payment_reminder":
            payment_grace.start_week(account, notice)
        elif notice.kind in ABOUT_COVER:
            margin_call.issued(world, account, notice)

    def notice_facts(
        self, world: AgcsWorld, account: AgcsAccount, notice: Notice
    ) -> dict[str, str]:
        facts = periods.stated_terms(world.terms(account), self.notices[notice.kind])
        if notice.kind == "requirement" and (last := account.requirement):
            price = str(cents(Fraction(last.price)))
            facts |= {"price": price, "forecast_price": "yes" if last.forecast else "no"}
        elif notice.kind == "payment_reminder":
            facts |= timing.overdue_facts(account, notice.subject, self.currency)
            ends = payment_grace.week_ends(world, account, notice.subject)
            facts |= timing.dated(world, deadline=ends)
        elif notice.kind in ABOUT_COVER:
            facts |= notice_facts.cover(world, account, notice)
        return facts

    def least_to_lift(
        self, world: AgcsWorld, account: AgcsAccount, notice: Notice
    ) -> Decimal | None:
        if notice.kind in ABOUT_COVER:
            return notice_facts.least_to_lift(world, account, notice)
        return super().least_to_lift(world, account, notice)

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
            "mutualised": account.ledger.mutualised,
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
        return [*found, Concern(None, charges.NO_BASE_RATE)] if account.without_base_rate else found

    def remedy(self, world: AgcsWorld, account: AgcsAccount) -> Remedy:
        """Payments do not bear on the requirement, so only collateral cures.

        Meeting an older, lower call is enough, unless what is then lacking draws a new one.
        """
        short = requirement.shortfall(world, account)
        if account.call is not None:
            least = margin_call.to_meet(world, account, account.call)
            short = max(least, short - world.terms(account).call_threshold)
        return Remedy(None if short else ZERO, short)
