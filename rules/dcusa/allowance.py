"""2.4 to 2.11: a party's own Credit Allowance."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from ...schedules import Day, add_months, iso, whole_months
from ..account import Deadline
from ..money import ZERO
from ..ratings import NOTCH, lowest
from ..world import CannotApply
from . import events as ev
from . import payment_record
from .account import DcusaAccount, DcusaWorld
from .parameters import DcusaParameters

_BY_NOTCH = [
    *["caf_aa"] * 3,
    *["caf_a"] * 4,
    *("caf_bbb_plus", "caf_bbb", "caf_bbb_minus", "caf_bb_plus", "caf_bb", "caf_bb_minus"),
]
_TWO_PERCENTAGES = Decimal("0.0001")


class Allowance(Struct, gc=False):
    amount: Decimal
    party: DcusaAccount
    rav: Decimal | None
    caf: Decimal
    basis: Literal["rating", "score", "record"]
    parameter: str | None = None
    """The row of the table that gave the CAF."""
    months: int = 0


def allowance(world: DcusaWorld, party: DcusaAccount, rav: Decimal | None) -> Allowance:
    """2.4: RAV x 2% x CAF. With no RAV on file it is zero."""
    terms = world.terms(party)
    found = _factor(terms, party, world.today)
    if rav is not None:
        found.rav = rav
        found.amount = rav * terms.rav_share * found.caf * _TWO_PERCENTAGES
    return found


def _factor(terms: DcusaParameters, party: DcusaAccount, today: Day) -> Allowance:
    # 2.11: an election overrides both tables.
    if not party.record_elected:
        # 2.5: a rating of BB-/Ba3 or better.
        rating = lowest(party.ratings)
        if rating is not None and NOTCH[rating] < len(_BY_NOTCH):
            row = _BY_NOTCH[NOTCH[rating]]
            return Allowance(ZERO, party, None, getattr(terms, row), "rating", row)
        # 2.6(a), 2.9: else the latest score.
        if party.score is not None:
            row = f"caf_score_{party.score}"
            return Allowance(ZERO, party, None, getattr(terms, row), "score", row)
    # 2.6(b): else the payment record.
    months = 0 if party.record_start is None else whole_months(party.record_start, today)
    caf = payment_record.factor(terms, months)
    return Allowance(ZERO, party, None, caf, "record", None, months)


def growth(world: DcusaWorld, party: DcusaAccount) -> Iterator[Deadline]:
    """2.12: the next monthly anniversary, if it raises the allowance."""
    terms = world.terms(party)
    found = _factor(terms, party, world.today)
    start = party.record_start
    if found.basis == "record" and start is not None and found.months < terms.record_full_months:
        yield world.calendar.at(add_months(start, found.months + 1)), "payment_record_growth", ""


def set_rating(world: DcusaWorld, party: DcusaAccount, event: ev.RatingSet) -> None:
    event.file_in(party.ratings)


def elect_record(world: DcusaWorld, account: DcusaAccount, event: ev.PaymentRecordElected) -> None:
    account.record_elected = event.elected


def request_assessment(
    world: DcusaWorld, account: DcusaAccount, event: ev.AssessmentRequested
) -> None:
    """2.7: once a year."""
    last = account.assessment_requested
    if last is not None:
        allowed = add_months(last, world.terms(account).assessment_interval_months)
        if world.today < allowed:
            raise CannotApply(
                f"an assessment was requested on {iso(last)};"
                f" the next may be from {iso(allowed)} (2.7)"
            )
    account.assessment_requested, account.assessment_owed = world.today, event.id


def receive_assessment(
    world: DcusaWorld, party: DcusaAccount, event: ev.AssessmentReceived
) -> None:
    """2.9, 2.10: the latest stands."""
    party.score, party.assessment_owed = event.score, None


def assessment_due(world: DcusaWorld, account: DcusaAccount) -> Iterator[Deadline]:
    """2.8: the operator has a month."""
    if account.assessment_owed and account.assessment_requested is not None:
        day = add_months(account.assessment_requested, world.terms(account).assessment_months)
        yield world.calendar.end_of(day), "assessment_due", account.assessment_owed
