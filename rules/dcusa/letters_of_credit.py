"""1.2(a), 3.10 and 10.1: when a Letter of Credit counts, and its renewal."""

from collections.abc import Iterator

from ...schedules import Day, add_months, iso
from .. import lodging, timing
from ..account import Deadline
from ..collateral import Instrument
from ..ratings import at_least
from .account import DcusaAccount, DcusaWorld, Renewal
from .events import CoverLodged


def lodge(world: DcusaWorld, account: DcusaAccount, held: Instrument, event: CoverLodged) -> None:
    held.issued = event.issued.toordinal() if event.issued else world.today
    held.replaces = event.replaces
    if world.revision > 1:
        _link(account, held)
    else:
        account.old_letters = True
    # 10.1: a bank rated single A, or one that the operator approves.
    rating, minimum = event.bank_rating, world.terms(account).bank_minimum_rating
    if rating and not event.bank_approved and not at_least(rating, minimum):
        held.bank_fault = f"its bank is rated {rating}, below {minimum}, and not approved (10.1)"
    review(world, account, held, new=True)


def _link(account: DcusaAccount, held: Instrument) -> None:
    old = account.collateral.get(held.replaces or "")
    if old and old.kind == held.kind:
        old.replaced_by += (held.name,)
    else:
        held.replaces = None


def upgrade(world: DcusaWorld, account: DcusaAccount) -> None:
    """Letters that were lodged under revision 1 come under today's rules."""
    account.old_letters = False
    for held in account.collateral.values():
        if held.kind == "letter_of_credit":
            held.replaced_by = ()
            _link(account, held)
            if held.held and not held.expired(world.today):
                review(world, account, held)


def _short_term(world: DcusaWorld, account: DcusaAccount, held: Instrument) -> str | None:
    """1.2(a): a period of not less than six months, with its first and last days."""
    months = world.terms(account).letter_of_credit_months
    if held.expires is None or held.issued is None:
        return None
    # Revision 1 left out the last day.
    if held.expires + (world.revision > 1) >= add_months(held.issued, months):
        return None
    return f"its term, {iso(held.issued)} to {iso(held.expires)}, is under {months} months (1.2(a))"


def review(
    world: DcusaWorld, account: DcusaAccount, held: Instrument, *, new: bool = False
) -> None:
    """The letter is new, or has a new expiry. Revision 1 ruled only on its first term."""
    if new or world.revision > 1:
        lodging.rule_on(world, account, held, held.bank_fault or _short_term(world, account, held))
    if held.ineligible or held.expires is None:
        return
    # 3.10: only an extension of six months or more is a renewal.
    renewal = account.renewals.setdefault(held.name, Renewal(held.expires))
    if held.expires >= _renewed_through(world, account, held.name):
        account.drop("renewal", subject=held.name)
        account.renewals[held.name] = Renewal(held.expires)
    else:
        renewal.expires = min(renewal.expires, held.expires)


def _renewed_through(world: DcusaWorld, account: DcusaAccount, name: str) -> Day:
    months = world.terms(account).letter_of_credit_months
    return add_months(account.renewals[name].expires, months)


def _replaced(world: DcusaWorld, account: DcusaAccount, old: Instrument) -> bool:
    """3.10: by an eligible letter that is still held, and runs six months beyond it."""
    if world.revision == 1:
        return any(
            new.replaces == old.name
            and new.held
            and not new.ineligible
            and (new.expires is None or new.expires > (old.expires or 0))
            for new in account.collateral.values()
        )
    for name in old.replaced_by:
        new = account.collateral[name]
        lasts = new.expires is None or new.expires >= _renewed_through(world, account, old.name)
        if (lasts and new.held and not new.ineligible) or (
            name in account.renewals and _replaced(world, account, new)
        ):
            return True
    return False


def _outstanding(world: DcusaWorld, account: DcusaAccount, name: str) -> bool:
    held = account.collateral[name]
    if held.expired(world.today) or held.ineligible or not held.held:
        return False
    return account.cover != "terminated" and not _replaced(world, account, held)


def drop_moot_renewals(world: DcusaWorld, account: DcusaAccount) -> None:
    for name in account.renewals:
        if account.notice("renewal", name) and not _outstanding(world, account, name):
            account.drop("renewal", subject=name)


def _last_day(world: DcusaWorld, account: DcusaAccount, name: str) -> Day:
    """3.10: ten Working Days before the original expiry."""
    return world.calendar.before(account.renewals[name].expires, world.terms(account).renewal_days)


def renewals(world: DcusaWorld, account: DcusaAccount) -> Iterator[Deadline]:
    for name, renewal in account.renewals.items():
        if not renewal.chased and _outstanding(world, account, name):
            yield timing.morning(world, account, _last_day(world, account, name)), "renewal", name


def notice_facts(world: DcusaWorld, account: DcusaAccount, name: str) -> dict[str, str]:
    months = world.terms(account).letter_of_credit_months
    last_day = _last_day(world, account, name)
    return {
        "expires": iso(account.collateral[name].expires or world.today),
        "renew_through": iso(_renewed_through(world, account, name)),
        "renewal_overdue": "yes" if last_day < world.today else "no",
        "cure": f"Extend the letter by {months} months or more, or replace it.",
        **timing.dated(world, deadline=world.calendar.end_of(last_day)),
    }
