"""Open invoices, cover and positions, as the library gives them."""

from datetime import date

import pytest
from story import AUSTRIA, GB, play

from gridcover.engine import NotFound


def shown(rows, *names):
    return [tuple(row.as_json()[name] for name in names) for row in rows]


def test_an_invoice_shows_what_is_overdue_disputed_and_rescheduled():
    book = play(
        GB
        + """
        2026-02-02 invoice.issued invoice=A amount=1000 due=2026-02-16
        2026-02-02 invoice.issued invoice=B amount=50 due=2026-02-10
        2026-02-03 payment.received amount=50 invoice=B
        2026-02-04 invoice.disputed invoice=A amount=100
        2026-02-05 invoice.rescheduled invoice=A amount=300 due=2026-04-01
        """,
        "2026-02-20",
    ).book
    (invoice,) = book.invoices()
    assert shown([invoice], "amount", "unpaid", "overdue", "disputed") == [
        ("1000.00", "1000.00", "600.00", "100.00")
    ]
    assert [(part.amount, part.due) for part in invoice.instalments] == [
        (600, date(2026, 2, 16)),
        (300, date(2026, 4, 1)),
    ]
    assert shown(book.invoices("acme", at="2026-02-02"), "invoice") == [("B",), ("A",)]
    with pytest.raises(NotFound):
        book.invoices("nobody")


def test_the_register_has_what_counts_nothing_and_says_why():
    book = play(
        GB
        + """
        2026-01-06 collateral.lodged collateral=O kind=other amount=1000 effectiveness=50 issuer=Tay
        2026-01-06 collateral.lodged collateral=E kind=escrow amount=700 expires=2026-01-31
        2026-01-07 guarantee.lodged guarantee=G provider=parent
        """,
        "2026-02-20",
    ).book
    assert shown(book.collateral(), "name", "issuer", "guarantor", "counts", "why_not") == [
        ("O", "Tay", None, "500.00", None),
        ("E", None, None, "0.00", "it expired at the end of 2026-01-31"),
        ("G", None, "parent", None, None),
    ]


@pytest.mark.parametrize("rulebook", ["dcusa", "unc0112"])
def test_a_pooled_user_has_its_own_exposure_and_the_pool_s_ratio(rulebook):
    book = play(
        GB
        + """
        2026-01-05 user.registered user=beta
        2026-01-05 rating.set party=parent agency=sp rating=BBB+
        2026-01-06 guarantee.lodged guarantee=G provider=parent
        2026-01-06 guarantee.lodged guarantee=G provider=parent user=beta
        2026-01-07 invoice.issued invoice=A amount=10000 due=2026-02-16
        2026-01-07 invoice.issued invoice=B amount=30000 due=2026-02-16 user=beta
        """,
        "2026-01-20",
        rulebook,
    ).book
    assert shown(book.positions(), "exposure", "allowance", "ratio", "pool") == [
        ("10000.00", "100000.00", "40.00", "acme"),
        ("30000.00", "100000.00", "40.00", "acme"),
    ]


def test_under_agcs_collateral_stands_against_the_requirement():
    book = play(AUSTRIA, "2026-01-20", "agcs").book
    assert shown(book.positions(), "exposure", "limit", "ratio") == [
        ("100000.00", "100000.00", "100.00")
    ]
