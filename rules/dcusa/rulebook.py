"""Schedule 1's parts, wired for the engine."""

from collections.abc import Iterator
from decimal import Decimal
from types import MappingProxyType
from zoneinfo import ZoneInfo

from ...schedules import Holidays, Instant, month_of, united_kingdom
from .. import charges, periods, recovery, releases, timing
from .. import events as shared
from ..account import Deadline
from ..holdings import CreditLine, HeldGuarantee
from ..ledger_events import LatePaymentExcused
from ..money import PERCENT, cents
from ..notices import Notice
from ..rulebook import Concern, Figures, Handlers, Remedy, Rulebook
from ..working import Working
from . import (
    allowance,
    causes,
    collateral,
    disputes,
    explanation,
    guarantees,
    letters_of_credit,
    notice_facts,
    opening,
    payment_default,
    payment_record,
    ratio,
    rav,
    timetable,
    use_of_cover,
    value_at_risk,
)
from . import events as ev
from .account import DcusaAccount, DcusaWorld, Guarantee
from .machines import COVER, NOTICES, PAYMENT, STEPS
from .parameters import DcusaParameters


class Dcusa(Rulebook[DcusaParameters, DcusaAccount]):
    name = "dcusa"
    title = "GB electricity distribution: DCUSA Schedule 1 (Cover)"
    edition = "DCUSA Schedule 1, 2005 draft"
    revision = 2
    former_defaults = MappingProxyType({1: {"breach_causes": "any", "value_basis": "gross"}})
    currency = "GBP"
    zone = ZoneInfo("Europe/London")
    machines = (COVER, PAYMENT)
    notices = NOTICES
    steps = STEPS
    parameters = DcusaParameters
    account = DcusaAccount

    def handlers(self) -> Handlers:
        return {
            **super().handlers(),
            shared.UserRegistered: rav.register,
            shared.InvoiceIssued: value_at_risk.issue_invoice,
            shared.CreditNoteIssued: value_at_risk.issue_credit_note,
            shared.DisputeResolved: value_at_risk.resolve_dispute,
            LatePaymentExcused: payment_record.excuse,
            ev.CoverLodged: collateral.lodge,
            shared.CollateralAmended: collateral.amend,
            shared.ReleaseRequested: self._request_release,
            shared.RecoveryOrdered: use_of_cover.recover,
            shared.AgreementTerminated: timetable.terminate,
            ev.RavSet: rav.set_rav,
            ev.RatingSet: allowance.set_rating,
            ev.AssessmentRequested: allowance.request_assessment,
            ev.AssessmentReceived: allowance.receive_assessment,
            ev.PaymentRecordElected: allowance.elect_record,
            ev.GuaranteeLodged: guarantees.lodge,
            ev.GuaranteeEnded: guarantees.end,
            ev.ResponseReceived: timetable.respond,
            ev.CoverDisputeRaised: disputes.raise_dispute,
            ev.CoverDisputeSettled: disputes.settle_dispute,
            opening.CoverOpened: opening.open_position,
        }

    def holidays(self, parameters: DcusaParameters) -> Holidays:
        return united_kingdom(parameters.region)

    def _support(self, world: DcusaWorld, account: DcusaAccount) -> guarantees.Support:
        return guarantees.support(world, account)

    def _why_not(
        self, world: DcusaWorld, account: DcusaAccount, guarantee: Guarantee
    ) -> str | None:
        if guarantee is guarantees.standing(account, world.today):
            return None
        return guarantees.lapsed(guarantee, world.today) or "a newer guarantee stands"

    def _measure(self, world: DcusaWorld, account: DcusaAccount) -> ratio.Position:
        return ratio.measure(world, account, self._support)

    def _request_release(
        self, world: DcusaWorld, account: DcusaAccount, event: shared.ReleaseRequested
    ) -> None:
        releases.request(world, account, event)
        if world.revision == 1:
            # It decided before the user was judged.
            collateral.decide_releases(world, account, self._measure)

    def judge(self, world: DcusaWorld, account: DcusaAccount) -> None:
        if account.old_letters and world.revision > 1:
            letters_of_credit.upgrade(world, account)
        if account.ledger.overdue or account.payment != "current":
            payment_default.judge(world, account)
        if account.cover != "terminated":
            timetable.judge(world, account, self._measure)
        else:
            charges.meet_charges(world, account)
            collateral.decide_releases(world, account, self._measure)
        if account.renewals and account.notices:
            letters_of_credit.drop_moot_renewals(world, account)

    def take_over(self, world: DcusaWorld, account: DcusaAccount) -> None:
        payment_default.miss_what_is_past(world, account)
        super().take_over(world, account)
        opening.resume(world, account, self._measure(world, account))

    def deadlines(self, world: DcusaWorld, account: DcusaAccount) -> list[Deadline]:
        # Most users have little going on, so each part is asked only where it can have a date.
        found: list[Deadline] = []
        ledger = account.ledger
        if ledger.pending:
            found.append(payment_default.deadline(world, account, ledger.pending[0]))
        if ledger.to_chase:
            found += timing.chasing(world, account, "payment_default")
        changes = value_at_risk.changes_next_month(world, account)
        if changes and ratio.next_month_matters(world, account, self._support):
            found.append(value_at_risk.next_month(world))
        if account.cover != "normal" or account.limit_restored > world.today:
            found += timetable.deadlines(world, account, self._measure)
        if self._growth_matters(world, account):
            found += allowance.growth(world, account)
        if account.collateral:
            found += timing.expiries(world, account)
            found += letters_of_credit.renewals(world, account)
            found += releases.deadlines(account)
        if account.guarantees:
            found += guarantees.expiries(world, account)
        if account.rav_changes:
            found += rav.deadlines(world, account)
        if account.dispute_since is not None:
            found += disputes.referral(world, account)
        return found

    def _growth_matters(self, world: DcusaWorld, account: DcusaAccount) -> bool:
        """A higher allowance cannot move a `normal` user, but may move those it guarantees."""
        if account.cover not in ("normal", "terminated"):
            return True
        tied = len(world.circle(account)) > 1
        return tied and account.user in guarantees.guaranteed(world, account)

    def invoice_dates(self, world: DcusaWorld, account: DcusaAccount) -> Iterator[Deadline]:
        for claim in account.ledger.pending[1:]:
            yield payment_default.deadline(world, account, claim)
        yield from timing.all_chasing(world, account, "payment_default")

    def outlook(self, world: DcusaWorld, account: DcusaAccount) -> Iterator[Deadline]:
        if value_at_risk.changes_next_month(world, account):
            yield value_at_risk.next_month(world)
        if account.cover != "terminated":
            yield from allowance.growth(world, account)
        yield from allowance.assessment_due(world, account)
        yield from collateral.releases_due(world, account)

    def fire(self, world: DcusaWorld, account: DcusaAccount, step: str, subject: str) -> None:
        if step == "payment_date":
            payment_default.miss(world, account)
        elif step == "cure_period" and account.breach:
            timetable.default(world, account, account.breach, self._measure)
        elif step == "interest_and_fee" and account.breach:
            timetable.charge(world, account, account.breach, self._measure(world, account))
        elif step == "payment_default":
            payment_default.chase(world, account, subject)
        else:
            # Every other step that acts is the notice of the same name.
            account.require(step, subject)
            if step == "renewal":
                account.renewals[subject].chased = True

    def issued(self, world: DcusaWorld, account: DcusaAccount, notice: Notice) -> None:
        if (kind := self.notices[notice.kind]).deadlines:
            periods.keep_word(world, account, kind, notice)
        elif notice.kind == "mpas_suspension":
            # 3.5, Day+5.
            world.move(account, "cover", "mpas_suspended")
            account.drop("mpas_reinstatement")

    def notice_facts(
        self, world: DcusaWorld, account: DcusaAccount, notice: Notice
    ) -> dict[str, str]:
        position = self._measure(world, account)
        facts = periods.stated_terms(position.terms, self.notices[notice.kind])
        facts |= notice_facts.pooling(account, position)
        facts |= notice_facts.not_counted(world, account, self.held_guarantees(world, account))
        if notice.kind in notice_facts.ABOUT_COVER:
            facts |= notice_facts.cover(world, account, notice.kind, position)
        elif notice.kind == "rav_change":
            facts |= rav.notice_facts(world, account, notice.subject)
        elif notice.kind == "renewal":
            facts |= letters_of_credit.notice_facts(world, account, notice.subject)
        elif notice.kind == "payment_default":
            facts |= timing.overdue_facts(account, notice.subject, self.currency)
            plan = use_of_cover.recovery_plan(world, account)
            facts["recovery_plan"] = recovery.describe(plan)
        return facts

    def cause_arose(
        self, world: DcusaWorld, account: DcusaAccount, notice: Notice
    ) -> Instant | None:
        return notice_facts.cause_arose(world, account, notice)

    def least_to_lift(
        self, world: DcusaWorld, account: DcusaAccount, notice: Notice
    ) -> Decimal | None:
        if notice.kind not in notice_facts.ABOUT_COVER:
            return super().least_to_lift(world, account, notice)
        return notice_facts.least_to_lift(account, notice.kind, self._measure(world, account))

    def figures(self, world: DcusaWorld, account: DcusaAccount) -> Figures:
        position = self._measure(world, account)
        return {
            "value_at_risk": cents(position.value_at_risk),
            "credit_allowance": cents(position.support.amount),
            "credit_limit": cents(position.credit_limit),
            "indebtedness_ratio": None if position.ratio is None else cents(position.ratio),
            "ratio_limit": cents(position.ratio_limit),
            **super().figures(world, account),
            "shortfall": position.shortfall,
        }

    def gauge(self, world: DcusaWorld, account: DcusaAccount) -> dict[str, Decimal]:
        position = self._measure(world, account)
        per_point = position.credit_limit * PERCENT
        return {
            "Value at Risk": cents(position.value_at_risk),
            "Limit": cents(per_point * position.ratio_limit),
            "Warning level": cents(per_point * position.warning_ratio),
            "Cure level": cents(per_point * position.cure_ratio),
        }

    def exposure(self, world: DcusaWorld, account: DcusaAccount) -> Decimal:
        return cents(value_at_risk.value_at_risk(world, account, month_of(world.today)).value)

    def credit_line(self, world: DcusaWorld, account: DcusaAccount) -> CreditLine:
        position = self._measure(world, account)
        support = position.support
        # A user is in one pool at most, so its first member names it.
        pool = support.pool[0].user if len(support.pool) > 1 else None
        return CreditLine(support.amount, position.credit_limit, position.ratio, pool)

    def held_guarantees(self, world: DcusaWorld, account: DcusaAccount) -> list[HeldGuarantee]:
        return [
            HeldGuarantee(
                g.name, g.event, g.provider, g.amount, g.expires, self._why_not(world, account, g)
            )
            for g in account.guarantees.values()
            if not g.ended
        ]

    def explain(self, world: DcusaWorld, account: DcusaAccount) -> list[Working]:
        position = self._measure(world, account)
        return explanation.explain(
            world, account, position, lambda guarantee: self._why_not(world, account, guarantee)
        )

    def concerns(self, world: DcusaWorld, account: DcusaAccount) -> list[Concern]:
        found = super().concerns(world, account)
        if account.rav is None:
            reason = "no RAV is on file, so every Credit Allowance is zero; record a rav.set (2.4)"
            found.append(Concern(None, reason))
        if account.without_base_rate:
            found.append(Concern(None, charges.NO_BASE_RATE))
        found += causes.concerns(world, account)
        for at, _, request in allowance.assessment_due(world, account):
            if at <= world.now:
                found.append(Concern(request, "the operator is late with the assessment (2.8)"))
        for at, _, name in collateral.releases_due(world, account):
            if at <= world.now:
                reason = f"the operator is late in releasing collateral {name} (3.9)"
                found.append(Concern(account.collateral[name].requested_by, reason))
        return found

    def remedy(self, world: DcusaWorld, account: DcusaAccount) -> Remedy:
        position = self._measure(world, account)
        return Remedy(
            ratio.least_payment(account, position, position.cure_ratio), position.shortfall
        )
