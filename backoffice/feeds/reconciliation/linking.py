"""Decides which sums are the same money.

Sources are taken in order of trust, the bank first. Each one's sums are set against what the
sources before it left standing, on the strongest evidence first. What repeats an earlier sum is
linked to it; what may is held. Only the sums decide, and never the order in which they came.
"""

from collections.abc import Iterable

from .facts import Facts
from .not_payments import NotPayments
from .rounds import Links, in_order
from .same_payments import SamePayments
from .sums import Sum

SOURCES = "bank", "typed", "table", "settlement"


def link_all(
    facts: Facts, payments: Iterable[Sum], not_payments: Iterable[Sum], refunds: Iterable[Sum]
) -> Links:
    links, payments = Links(facts), in_order(payments)
    cover = NotPayments(links, payments, in_order(not_payments))
    cover.link()
    _by_source(links, in_order([*payments, *links.diverted]), holding=True)
    cover.hold()
    # A refund that was held would leave its user with money that it has had back.
    _by_source(links, in_order(refunds), holding=False)
    return links


def _by_source(links: Links, sums: list[Sum], *, holding: bool) -> None:
    standing: list[Sum] = []
    for source in SOURCES:
        own = [one for one in sums if one.source == source]
        # Only a person can say that two entries of one source are the same.
        SamePayments(links, own, own).as_told(either_way=False)
        if standing and own:
            round = SamePayments(links, standing, [one for one in own if one.user])
            round.link()
            if holding:
                round.hold()
        standing = in_order(one for one in (*standing, *own) if one.amount)
