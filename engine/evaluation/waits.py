"""What keeps a due notice back: a hold, a feed, a doubtful credit, or a person."""

from collections.abc import Iterator
from decimal import Decimal
from hashlib import sha256
from typing import Literal, NamedTuple

from ...rules import Account, AnyRulebook, Notice, suggestion
from ...rules.money import ZERO
from ...rules.sending import ADVERSE, NoticeApproved, NoticeDeclined, names
from ...schedules import Instant
from ..model.records import WITHDRAWAL
from .far_dates import FAR, misdated
from .world import BookWorld

_ACCRUING = "interest", "charges_owed"
"""Figures that grow each night. No approval could outlast a wait for a feed if they counted."""


class Wait(NamedTuple):
    """`reason` completes "the notice waits ...". A declined one asks for nothing more."""

    on: Literal["hold", "feed", "credit", "approval", "declined"]
    reason: str


def adverse(world: BookWorld, kind: str) -> bool:
    declared = world.loaded.notices[kind]
    return declared.sanction or kind in ADVERSE if declared.adverse is None else declared.adverse


def held(world: BookWorld, account: Account, notice: Notice) -> bool:
    return bool(account.hold) and world.loaded.notices[notice.kind].sanction


def unknown_kinds(rulebook: AnyRulebook, approve: str) -> str | None:
    """What is wrong with a value of the parameter `approve`, if anything."""
    known = [*rulebook.notices, "adverse", "all"]
    for name in names(approve):
        if name not in known:
            return (
                f"approve names no notice {name!r}{suggestion(name, known)}; while this value"
                " stands, every notice against a user waits for approval"
            )
    return None


def fingerprint(world: BookWorld, account: Account) -> str:
    """Of the figures that a user's letters give now."""
    figures = world.rulebook.figures(world, account)
    shown = (f"{name}={value or 0:.2f}" for name, value in figures.items() if name not in _ACCRUING)
    return sha256("\n".join(shown).encode()).hexdigest()[:16]


def owing(world: BookWorld, account: Account) -> tuple[Decimal, Decimal]:
    figures = world.rulebook.figures(world, account)
    return Decimal(figures["shortfall"] or ZERO), Decimal(figures["overdue"] or ZERO)


def waits(
    world: BookWorld, account: Account, notice: Notice, *, on_time: bool = False
) -> Iterator[Wait]:
    """With `on_time`, feeds and approvals are taken to come as soon as they are wanted."""
    if held(world, account, notice):
        yield Wait("hold", "for the hold to be lifted")
    if notice.declined:
        yield _declined(world, account, notice)
    if on_time:
        return
    if adverse(world, notice.kind):
        yield from _for_feeds(world, account, notice)
        yield from _for_credits(world, account, notice)
        yield from _for_invoices(world, account, notice)
    if not notice.declined and _needs_approval(world, account, notice.kind):
        approval = approval_of(world, notice)
        if approval is None:
            yield Wait("approval", "for approval")
        elif approval.fingerprint not in (None, fingerprint(world, account)):
            yield Wait("approval", "for approval again, since its figures have changed")


def approval_of(world: BookWorld, notice: Notice) -> NoticeApproved | None:
    row = world.draft.find(notice.approval) if notice.approval else None
    return row and world.loaded.event_as(row, NoticeApproved)


def _needs_approval(world: BookWorld, account: Account, kind: str) -> bool:
    if kind == WITHDRAWAL:
        return True  # Only those for closed cases are ever due; the rest go at once.
    approve = world.terms(account).approve
    if not approve:
        return False
    listed = names(approve)
    # A misspelling must not let a sanction go that somebody meant to hold.
    all_adverse = "adverse" in listed or unknown_kinds(world.rulebook, approve) is not None
    return kind in listed or "all" in listed or (all_adverse and adverse(world, kind))


def _declined(world: BookWorld, account: Account, notice: Notice) -> Wait:
    row = world.draft.find(notice.declined or "")
    decline = row and world.loaded.event_as(row, NoticeDeclined)
    why = f"{f' by {decline.actor}' if decline.actor else ''}: {decline.reason}" if decline else ""
    then = notice.declined_on or (ZERO, ZERO)
    if any(now > before for now, before in zip(owing(world, account), then, strict=True)):
        return Wait(
            "approval", f"for a new decision, as more is owed than when it was declined{why}"
        )
    return Wait("declined", f"since it was declined{why}")


def wanted_through(world: BookWorld, working_days: int = 1) -> Instant:
    """The end of the previous Working Day, or of one before that."""
    return world.calendar.end_of(world.calendar.before(world.today, working_days))


def _for_feeds(world: BookWorld, account: Account, notice: Notice) -> Iterator[Wait]:
    for feed in names(world.parameters.wait_for):
        arose = world.rulebook.cause_arose(world, account, notice) or notice.due_at or world.now
        needed = max(arose, wanted_through(world))
        if world.index.complete_through(feed, world.now) < needed:
            through = f"{world.calendar.local(needed):%Y-%m-%d %H:%M}"
            yield Wait("feed", f"until the {feed} feed is complete through {through}")


def _for_credits(world: BookWorld, account: Account, notice: Notice) -> Iterator[Wait]:
    """Credits that point to the user count together; one that could be anyone's counts alone."""
    unplaced = world.index.payments.doubtful(account.user)
    about_cover = not account.ledger.overdue_claim(notice.subject)
    slips = [*misdated(world, account, collateral=about_cover)]
    slips += (d for d in unplaced if d.at > max(world.now, world.known) + FAR)
    doubts = slips + [d for d in unplaced if d.at <= world.now]
    least = world.rulebook.least_to_lift(world, account, notice) if doubts else None
    if least is None:
        return
    likely = sum((doubt.amount for doubt in doubts if doubt.likely), ZERO)
    for doubt in sorted(doubts, key=lambda doubt: (not doubt.likely, -doubt.amount)):
        if least <= (likely if doubt.likely else likely + doubt.amount):
            credit = f"the credit of {doubt.amount:,} ({doubt.event})"
            year = world.calendar.local(doubt.at).year
            needs = f"is corrected from the year {year}" if doubt in slips else "is placed"
            yield Wait("credit", f"until {credit} {needs}, since it could lift the cause")
            return


def _for_invoices(world: BookWorld, account: Account, notice: Notice) -> Iterator[Wait]:
    """One that has dropped out of the ledger may be paid, and one billed twice another's."""
    doubted = world.index.payments.discrepancies.doubted(account)
    if doubted and (claim := account.ledger.overdue_claim(notice.subject)):
        doubted = [(invoice, why) for invoice, why in doubted if invoice.number == claim.invoice]
    least = world.rulebook.least_to_lift(world, account, notice) if doubted else None
    amounts = {invoice.number: invoice.undisputed for invoice, _ in doubted}
    if least is not None and least <= sum(amounts.values()):
        doubt = doubted[0][1].partition("; ")[0]
        yield Wait("credit", f"until this is settled or dismissed: {doubt}")
