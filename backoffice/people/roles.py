"""The least role that may record each type of event."""

from collections.abc import Mapping
from datetime import date
from typing import Any, NamedTuple, TypeAlias

from ...engine import ROLES, Book, Refused, Role
from ...rules import read_time

Fields: TypeAlias = Mapping[str, Any]


class Forbidden(Refused):
    """Well-formed, but beyond what this person may do."""


class Person(NamedTuple):
    """Whoever can open the database itself is an administrator, and may be nameless."""

    name: str | None
    role: Role = "administrator"

    def holds(self, role: Role) -> bool:
        return ROLES.index(self.role) >= ROLES.index(role)


class Rule(NamedTuple):
    role: Role
    backdated: Role
    """The role for an event that is dated before today."""
    four_eyes: bool = False


_BOOKKEEPING = Rule("clerk", "clerk")
_LIMIT = Rule("clerk", "approver")
_DECISION = Rule("approver", "approver")
_GRAVE_DECISION = Rule("approver", "approver", four_eyes=True)

VOID = "event.voided"
_NO_EVENT = "unidentified credit of "
"""How a bank's reversal names a credit that was not found. It only raises an exception."""

RULES: Mapping[str, Rule] = {
    # What the ledger, the bank and the post say.
    "account.registered": _BOOKKEEPING,
    "invoice.issued": _BOOKKEEPING,
    "credit_note.issued": _BOOKKEEPING,
    "payment.received": _BOOKKEEPING,
    "payment.assigned": _BOOKKEEPING,
    "payment.refunded": _BOOKKEEPING,
    "payment.reconciled": _BOOKKEEPING,
    "payment.linked": _BOOKKEEPING,
    "payment.separated": _BOOKKEEPING,
    "remittance.advised": _BOOKKEEPING,
    "debit.booked": _BOOKKEEPING,
    "alias.registered": _BOOKKEEPING,
    "statement.read": _BOOKKEEPING,
    "discrepancy.noted": _BOOKKEEPING,
    "payable.recorded": _BOOKKEEPING,
    "payable.paid": _BOOKKEEPING,
    "invoice.disputed": _BOOKKEEPING,
    "charges.settled": _BOOKKEEPING,
    "collateral.released": _BOOKKEEPING,
    "notice.received": _BOOKKEEPING,
    "response.received": _BOOKKEEPING,
    "assessment.requested": _BOOKKEEPING,
    "cover_dispute.raised": _BOOKKEEPING,
    "feed.completed": _BOOKKEEPING,
    "base_rate.set": _BOOKKEEPING,
    "price.published": _BOOKKEEPING,
    "clearing.completed": _BOOKKEEPING,
    "call_offs.observed": _BOOKKEEPING,
    "position.observed": _BOOKKEEPING,
    # Papers that move a credit limit.
    "user.registered": _LIMIT,  # the payment record runs from it
    "collateral.lodged": _LIMIT,
    "collateral.amended": _LIMIT,
    "collateral.release_requested": _LIMIT,
    "payment_record.elected": _LIMIT,
    # Judgements of credit, and steps for or against a user.
    "rav.set": _DECISION,
    "rating.set": _DECISION,
    "sovereign_rating.set": _DECISION,
    "assessment.received": _DECISION,
    "credit_class.set": _DECISION,
    "turnover.estimated": _DECISION,
    "requirement.recalculated": _DECISION,
    "guarantee.lodged": _DECISION,
    "guarantee.ended": _DECISION,
    "dispute.resolved": _DECISION,
    "cover_dispute.settled": _DECISION,
    "payable.offset": _DECISION,
    "invoice.rescheduled": _DECISION,
    "late_payment.excused": _DECISION,
    "hold.placed": _DECISION,
    "hold.lifted": _DECISION,
    "default.imminent": _DECISION,
    "agreement.terminated": _DECISION,
    "notice.declined": _DECISION,
    "notice.approved": _GRAVE_DECISION,
    "position.opened": _GRAVE_DECISION,  # it can put a user a day from suspension
    "recovery.ordered": _GRAVE_DECISION,
    "invoice.written_off": _GRAVE_DECISION,
    # The book's own terms.
    "calendar.changed": Rule("administrator", "administrator"),
    "parameter.set": Rule("administrator", "administrator", four_eyes=True),
    # It also needs whatever role its target would need today.
    VOID: Rule("clerk", "clerk", four_eyes=True),
}


def rule_for(event: Fields) -> Rule:
    """A type that is not listed, as of an operator's own rulebook, counts as a decision."""
    if event["type"] == "charges.settled" and event.get("waived"):
        return RULES["invoice.written_off"]
    return RULES.get(event["type"], _DECISION)


def role_for(book: Book, event: Fields, today: date, batch: Mapping[str, Fields]) -> Role:
    """The least role for a well-formed event. `batch` has those that come with it, by id."""
    if event["type"] == VOID:
        target = book.find([event["event"]]).get(event["event"]) or batch.get(event["event"])
        if target is None and event["event"].startswith(_NO_EVENT):
            return "clerk"
        # A void of what has not arrived yet would strike out anything that takes that id.
        if target is None or target["type"] == VOID:
            return "administrator"
        return role_for(book, target, today, batch)
    rule, zone = rule_for(event), book.rulebook.zone
    if rule.role == rule.backdated:
        return rule.role
    dated = read_time(event["at"], zone).astimezone(zone).date()
    return rule.backdated if dated < today else rule.role


def role_to_propose(role: Role) -> Role:
    """What a second person must confirm may be proposed from one role lower, but by no reader."""
    return ROLES[max(ROLES.index(role) - 1, ROLES.index("clerk"))]
