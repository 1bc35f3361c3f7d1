"""The deadlines and notice dates that every rulebook has."""

from collections.abc import Callable, Iterator
from itertools import islice

from ..schedules import Day, Instant, iso
from .account import Account, Deadline
from .claims import Invoice
from .world import AnyWorld


def morning(world: AnyWorld, account: Account, day: Day) -> Instant:
    return world.calendar.at(day, world.terms(account).notice_time)


def miss(world: AnyWorld, account: Account) -> Invoice | None:
    """The earliest pending claim is at its deadline. Within the tolerance, that is no miss."""
    tolerance = world.terms(account).payment_tolerance
    if tolerance and account.ledger.tolerate(tolerance, world.now):
        return None
    return account.ledger.miss(world.today)


def all_chasing(world: AnyWorld, account: Account, kind: str) -> Iterator[Deadline]:
    """A notice for each amount that is still unpaid on the morning after it was missed."""
    for subject, missed in account.ledger.to_chase.items():
        yield morning(world, account, world.calendar.after(missed)), kind, subject


def chasing(world: AnyWorld, account: Account, kind: str) -> Iterator[Deadline]:
    """The earliest of those notices, which is all that the engine need wake for."""
    return islice(all_chasing(world, account, kind), 1)


def chase(account: Account, kind: str, subject: str, deadline_on: Callable[[Day], Instant]) -> None:
    """The notice of an amount that is still unpaid falls due."""
    account.require(kind, subject)
    if notice := account.notice(kind, subject):
        notice.missed_at = deadline_on(account.ledger.to_chase.pop(subject))


def stop_chasing_what_is_paid(account: Account, kind: str) -> list[str]:
    """Gives the subjects that had been chased, and have ceased to be overdue since last asked."""
    cleared, account.ledger.cleared = account.ledger.cleared, []
    for subject in cleared:
        account.drop(kind, subject=subject)
    return cleared


def overdue_facts(account: Account, subject: str, currency: str) -> dict[str, str]:
    claim = account.ledger.overdue_claim(subject)
    if claim is None:
        raise LookupError(subject)
    return {
        "invoice": claim.invoice,
        "amount": str(claim.amount),
        "due": iso(claim.due),
        "cure": f"Pay {currency} {claim.amount:,} on invoice {claim.invoice}.",
    }


def dated(world: AnyWorld, **times: Instant | None) -> dict[str, str]:
    """Times as a notice's facts."""
    local = world.calendar.local
    return {name: local(at).isoformat() for name, at in times.items() if at is not None}


def expiries(world: AnyWorld, account: Account) -> Iterator[Deadline]:
    for held in account.collateral.values():
        if held.expires is not None and held.expires >= world.today and not held.ineligible:
            yield world.calendar.at(held.expires + 1), "collateral_expiry", held.name
