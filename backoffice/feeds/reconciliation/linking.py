"""Decides which sums are the same money.

Sources are taken in order of trust, the bank first. Each one's sums are set against what the
sources before it left standing, on the strongest evidence first. What repeats an earlier sum is
linked to it; what may is held. Only the sums decide, and never the order in which they came.
"""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import combinations

from ....rules import ZERO
from ....schedules import Day
from .facts import FEE, Facts
from .not_payments import NotPayments, SetOffs
from .rounds import Hold, Link, Links, between, by_user, in_order
from .same_payments import SamePayments
from .sums import Sum, Sums

SOURCES = "bank", "typed", "table", "settlement"


def link_all(facts: Facts, sums: Sums) -> tuple[list[Sum], Links]:
    """Every sum that may repeat another or be repeated, and what is found of them."""
    links, payments = Links(facts), in_order(sums.payments())
    cover = NotPayments(links, payments, in_order(sums.not_payments()))
    cover.link()
    for round in _by_source(links, in_order([*payments, *links.diverted])):
        round.hold()
    settlements = [one for one in payments if one.source == "settlement"]
    set_offs = SetOffs(links, settlements, in_order(sums.set_offs()))
    set_offs.link()
    set_offs.hold()
    cover.hold()
    _hold_relisted(links, payments)
    # A refund or credit note that was held would leave the user's debt wrong either way.
    refunds = in_order(sums.others("payment.refunded"))
    credit_notes = in_order(sums.others("credit_note.issued"))
    for some in (refunds, credit_notes):
        list(_by_source(links, some))
    _link_returns(links, payments, refunds)
    return [*payments, *refunds, *credit_notes, *links.diverted], links


def _by_source(links: Links, sums: list[Sum]) -> Iterator[SamePayments]:
    standing: list[Sum] = []
    for source in SOURCES:
        own = [one for one in sums if one.source == source]
        # Only a person can say that two entries of one source are the same.
        SamePayments(links, own, own).as_told(either_way=False)
        if standing and own:
            round = SamePayments(links, standing, [one for one in own if one.user])
            round.link()
            yield round
        standing = in_order(one for one in (*standing, *own) if one.amount)


def _hold_relisted(links: Links, payments: list[Sum]) -> None:
    """Two reports may list one receipt, one with a number or an invoice that the other lacks."""
    alike = defaultdict[tuple[str | None, Day, Decimal], list[Sum]](list)
    for one in payments:
        if one.source == "table" and one.returned is None:
            alike[one.user, one.day, one.of.amount].append(one)
    for some in alike.values():
        kinds = {(one.of.invoice or "", one.of.reference): one for one in some[:20]}
        for (said, one), (other_said, other) in combinations(sorted(kinds.items()), 2):
            differ = any(a and b and a != b for a, b in zip(said, other_said, strict=True))
            told = any({one.of.id, other.of.id} == set(pair) for pair in links.same)
            held, kept = (one, other) if one.amount else (other, one)
            if held.amount and not (differ or told or links.apart(one, other)):
                links.holds.setdefault(held, Hold(held.amount, [kept]))


def _link_returns(links: Links, payments: list[Sum], refunds: list[Sum]) -> None:
    """A ledger shows a payment that bounced as money going back. Its void has done that already."""
    own = by_user(refunds)
    for payment in (one for one in payments if one.user and one.returned):
        near = between(own.get(payment.user, ()), *links.reach(payment.returned or 0))
        whole = sum(part.amount for part in payment.parts)
        fitting = [one for one in near if 0 <= one.amount - whole <= FEE and one.day >= payment.day]
        fitting = [one for one in fitting if one.amount and not links.apart(payment, one)]
        if refund := min(fitting, key=lambda one: one.amount, default=None):
            links.made.append(Link(payment, refund, refund.amount, "the bank took it back"))
            refund.amount = ZERO
