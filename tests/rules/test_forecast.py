"""A forecast is what then happens, and its cures are the least that work."""

from decimal import Decimal

import pytest
from story import AUSTRIA, GB, Clock, events, minute, play

from gridcover.engine import Book

NOW, END, CENT = "2026-06-10T12:00", "2026-12-31", Decimal("0.01")

# 70,000 becomes 105,000 with July's Fifteen Days' Value.
RISING = f"""{GB}
    2026-02-02 collateral.lodged collateral=L kind=letter_of_credit amount=1000 expires=2026-09-11
    2026-06-02 invoice.issued invoice=A amount=70000 due=2026-07-20
"""
GROUP = f"""{RISING}
    2026-01-05 user.registered user=bee
    2026-01-05 rating.set party=parent agency=sp rating=BBB
    2026-01-05 guarantee.lodged guarantee=G provider=parent
    2026-01-05 guarantee.lodged user=bee guarantee=G provider=parent expires=2026-08-14
"""
CALLED = f"""{AUSTRIA}
    2026-06-01 invoice.issued invoice=A amount=700 due=2026-06-15
    2026-06-10T10:00 turnover.estimated monthly_mwh=25000
"""


@pytest.mark.parametrize("user", ["acme", None])
@pytest.mark.parametrize(
    ("rulebook", "text", "supposed"),
    [
        ("dcusa", RISING, ""),
        ("dcusa", RISING, "2026-07-08 payment.received amount=70000"),
        ("dcusa", GROUP, ""),
        (
            "unc0112",
            GROUP,
            "2026-06-12 invoice.issued user=bee invoice=B amount=30000 due=2026-07-01",
        ),
        ("agcs", CALLED, ""),
        ("agcs", CALLED, "2026-06-24 recovery.ordered"),
    ],
    ids=["dcusa", "dcusa, paid", "dcusa group", "unc0112, billed", "agcs", "agcs, realised"],
)
def test_a_forecast_is_what_then_happens(rulebook, text, supposed, user):
    book = play(text, NOW, rulebook).book
    steps = book.forecast(user, events=events(supposed, rulebook), until=END).steps
    later = play(text + supposed, END, rulebook).book
    happened = [(e.at, e.user, e.kind, e.to, e.figures) for e in later.log(user)]
    happened += [(n.issued_at, n.user, "notice", n.kind, n.facts) for n in later.notices(user)]
    foreseen = [(s.at, s.user, s.kind, s.name, s.figures) for s in steps if s.kind != "deadline"]
    assert len(foreseen) > 3
    assert sorted(foreseen, key=repr) == sorted(
        (h for h in happened if h[0] > book.now()), key=repr
    )


def test_a_forecast_dates_the_new_months_value_the_defaults_and_the_expiry():
    steps = play(RISING, NOW).book.forecast("acme", until=END).steps
    dated = {(step.name, minute(step.at)) for step in steps}
    assert dated >= {
        ("fifteen_days_value", "2026-07-01T00:00"),
        ("breached", "2026-07-01T00:00"),
        ("cover_default", "2026-07-06T23:59"),
        ("mpas_suspended", "2026-07-13T09:00"),
        ("payment_default", "2026-07-20T17:30"),
        ("renewal", "2026-08-27T09:00"),
        ("collateral_expiry", "2026-09-12T00:00"),
    }
    assert steps[0].figures["value_at_risk"] == "105000.00"


def test_a_forecast_stores_nothing(tmp_path):
    with Book.open(tmp_path / "cover.db", "dcusa", clock=Clock(NOW)) as book:
        book.submit(events(RISING))
        before = list(book.export()), book.log(), book.notices(), book.status("acme"), book.verify()
        supposed = events(f"{NOW} invoice.issued invoice=B amount=90000 due=2026-07-20")
        assert book.forecast("acme", events=supposed).users["acme"].cover == "breached"
        assert book.forecast().steps
        after = list(book.export()), book.log(), book.notices(), book.status("acme"), book.verify()
        assert after == before
        assert book.submit(supposed).recorded == 1


BREACH = GB + "2026-06-09 invoice.issued invoice=A amount=120000.01 due=2026-07-20\n"
PAY, LODGE = "payment.received", "collateral.lodged collateral=N kind=cash"


@pytest.mark.parametrize(
    ("rulebook", "text", "payment", "collateral"),
    [
        ("dcusa", BREACH, "40000.01", "50000.02"),
        # Money meets the earlier invoice first, though that is no part of Value at Risk.
        (
            "dcusa",
            BREACH + "2026-06-09 invoice.issued invoice=X amount=300 due=2026-07-01 category=other",
            *("40300.01", "50000.02"),
        ),
        # 170,000 x 15/31 = 82,258.0645 is all Fifteen Days' Value: only a prepayment lowers it.
        (
            "dcusa",
            f"""{GB}
            2026-05-04 invoice.issued invoice=A amount=170000 due=2026-05-29
            2026-05-04 payment.received amount=170000
            2026-06-09 invoice.issued invoice=B amount=20000 due=2026-07-20
            """,
            *("22258.07", "27822.59"),
        ),
        # The sister's 120,000 is beyond any payment of this user's.
        (
            "unc0112",
            GROUP + "2026-06-09 invoice.issued user=bee invoice=B amount=120000 due=2026-07-20",
            *(None, "141500.00"),
        ),
        ("agcs", CALLED, None, "20000.00"),
        # The call was for 120,000. Of the 144,000 now required, 2,000 may stay uncovered.
        (
            "agcs",
            CALLED + "2026-06-10T11:00 turnover.estimated monthly_mwh=30000",
            None,
            "42000.00",
        ),
    ],
    ids=["plain", "other invoice", "prepayment", "pool", "call", "call outgrown"],
)
def test_the_least_payment_and_collateral_cure_and_a_cent_less_does_not(
    rulebook, text, payment, collateral
):
    cure = play(text, NOW, rulebook).book.forecast("acme", until=NOW).cures["acme"].as_json()
    assert (cure["least_payment"], cure["least_collateral"]) == (payment, collateral)

    def cured(event, amount):
        story = play(f"{text}\n{NOW} {event} amount={amount}", NOW, rulebook)
        return story.figures("cover") == "normal"

    for event, least in ((PAY, payment), (LODGE, collateral)):
        if least is None:
            assert not cured(event, 10**9)
        else:
            assert cured(event, least)
            assert not cured(event, Decimal(least) - CENT)


def test_a_user_who_is_not_short_needs_no_cure():
    assert play(RISING, NOW).book.forecast("acme").cures == {}
