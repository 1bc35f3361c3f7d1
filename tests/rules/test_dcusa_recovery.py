"""Parts 4 and 5: Payment Default and the use of cover."""

import pytest
from story import GB, play


@pytest.mark.parametrize(("paid", "late"), [("17:29:59", 0), ("17:30:00", 0), ("17:30:01", 1)])
def test_an_amount_unpaid_at_1730_on_its_payment_date_is_a_default(paid, late):
    story = play(
        f"""{GB}
        2026-06-01 invoice.issued invoice=A amount=10 due=2026-06-13 category=other
        2026-06-15T{paid} payment.received amount=10
        """,
        "2026-06-17",
    )
    assert story.entered("payment_default") == ["2026-06-15T17:30"] * late
    assert (story.figures("late_payments"), story.notices("payment_default")) == (late, [])


def test_each_invoice_still_unpaid_next_morning_gets_a_notice_with_the_recovery_plan():
    story = play(
        GB
        + """
        2026-06-01 collateral.lodged collateral=C kind=cash amount=500
        2026-06-01 payable.recorded amount=5
        2026-06-01 invoice.issued invoice=A amount=10 due=2026-06-12
        2026-06-01 invoice.issued invoice=B amount=20 due=2026-06-12
        2026-06-01 invoice.issued invoice=D amount=40 due=2026-06-12
        2026-06-15T09:00 payment.received amount=20 invoice=B
        """,
        "2026-06-30",
    )
    told = story.book.notices("acme")
    assert [(n.subject, f"{n.issued_at:%dT%H:%M}") for n in told] == [
        *(("A", "15T09:00"), ("D", "15T09:00"))
    ]
    assert told[0].facts["recovery_plan"] == "5.00 from payables, then 45.00 from cash C"
    assert story.figures("collateral", "payables") == ("500.00", "5.00"), "nothing is drawn unasked"


COVERED = f"""{GB}
    2026-01-05 rating.set party=parent agency=sp rating=A
    2026-06-01 collateral.lodged collateral=O kind=other amount=60000 effectiveness=50
    2026-06-01 guarantee.lodged guarantee=G provider=parent amount=50000
    2026-06-01 collateral.lodged collateral=L kind=letter_of_credit amount=4000
    2026-05-29 collateral.lodged collateral=X kind=letter_of_credit amount=7 bank_rating=B
    2026-06-01 collateral.lodged collateral=C kind=cash amount=300
    2026-06-01 collateral.lodged collateral=E kind=escrow amount=20
    2026-06-01 payable.recorded amount=1
    2026-06-01 invoice.issued invoice=later amount=8 due=2026-06-30
"""
ORDER = [
    ("payables", "4.2(a)", "1.00"),
    ("escrow", "4.2(b)", "20.00"),
    ("cash", "4.2(b)", "300.00"),
    ("letter_of_credit", "4.2(c)", "4000.00"),
    ("letter_of_credit", "4.2(c)", "7.00"),
    ("guarantee", "4.2(d)", "50000.00"),
]


def draws(story):
    return [(e.from_, e.clause, e.figures["amount"]) for e in story.book.log() if e.kind == "draw"]


@pytest.mark.parametrize(
    ("overdue", "taken", "left"),
    [
        (321, ORDER[:3], ("34000.00", "50000.00", "8.00", "current")),
        (54328, ORDER, ("30000.00", "0.00", "8.00", "current")),
        (64328, [*ORDER, ("other", "4.2(e)", "10000.00")], ("25000.00", "0.00", "8.00", "current")),
        (
            114428,
            [*ORDER, ("other", "4.2(e)", "60000.00")],
            ("0.00", "0.00", "108.00", "payment_default"),
        ),
    ],
)
def test_recovery_pays_what_is_overdue_in_the_order_of_4_2(overdue, taken, left):
    story = play(
        f"""{COVERED}
        2026-06-02 invoice.issued invoice=A amount={overdue} due=2026-06-03 category=other
        2026-06-04T12:00 recovery.ordered
        """,
        "2026-06-04T12:00",
    )
    assert draws(story) == taken
    assert story.figures("collateral", "credit_allowance", "unpaid", "payment") == left
    assert story.notices("draw") == ["2026-06-04T12:00"]


def test_a_draw_that_leaves_the_user_over_its_limit_asks_for_a_top_up():
    story = play(
        GB
        + """
        2026-06-01 collateral.lodged collateral=C kind=cash amount=50000
        2026-06-01 invoice.issued invoice=A amount=110000 due=2026-06-30
        2026-06-01 invoice.issued invoice=B amount=40001 due=2026-06-03 category=other
        2026-06-04T12:00 recovery.ordered
        """,
        "2026-06-05",
    )
    assert (story.notices("top_up"), story.entered("breached")) == (["2026-06-04T12:00"], [])


@pytest.mark.parametrize(("rulebook", "doubt"), [("dcusa", ""), ("unc0112", "enforceable=false")])
def test_every_outstanding_guarantee_is_drawn_the_one_that_stands_first(rulebook, doubt):
    story = play(
        f"""{GB}
        2026-02-02 guarantee.lodged guarantee=oldest provider=p amount=10
        2026-02-03 guarantee.lodged guarantee=doubted provider=p amount=10 {doubt}
        2026-02-04 guarantee.lodged guarantee=expired provider=p amount=10 expires=2026-06-03
        2026-02-05 guarantee.lodged guarantee=ended provider=p amount=10
        2026-02-06 guarantee.lodged guarantee=newest provider=p amount=10
        2026-02-09 guarantee.ended guarantee=ended
        2026-06-01 invoice.issued invoice=A amount=90 due=2026-06-03
        2026-06-04 recovery.ordered
        """,
        "2026-06-05",
        rulebook,
    )
    drawn = [entry.figures["instrument"] for entry in story.book.log() if entry.kind == "draw"]
    assert drawn == ["newest", "oldest"] + ["doubted"] * (not doubt)


def test_what_has_expired_or_is_approved_for_release_is_not_drawn():
    story = play(
        GB
        + """
        2026-05-01 collateral.lodged collateral=old kind=cash amount=500 expires=2026-06-03
        2026-05-01 collateral.lodged collateral=C kind=cash amount=100
        2026-05-05 collateral.release_requested collateral=C amount=70
        2026-06-01 invoice.issued invoice=A amount=90 due=2026-06-03
        2026-06-04 recovery.ordered
        """,
        "2026-06-05",
    )
    assert draws(story) == [("cash", "4.2(b)", "30.00")]


@pytest.mark.parametrize("again", ["", "2026-06-18 recovery.ordered recorded_at=2026-06-22"])
def test_after_termination_cover_meets_interest_and_fees_once(again):
    # Nine days on 50,000 at 11.75% are 144.86, and the fee is 100.
    story = play(
        f"""{GB}
        2026-06-02T10:00 invoice.issued invoice=A amount=120000 due=2026-12-01
        2026-06-17 agreement.terminated
        2026-06-17 collateral.lodged collateral=C kind=cash amount=1000
        2026-06-17 payment.received amount=120000
        2026-06-19 recovery.ordered
        {again}
        """,
        "2026-06-23",
    )
    assert draws(story) == [("cash", "5.1", "244.86")]
    assert story.figures("charges_owed", "prepayment") == ("0.00", "0.00")


def test_after_termination_all_that_is_undisputed_is_recoverable_due_or_not():
    story = play(
        GB
        + """
        2026-06-01 collateral.lodged collateral=C kind=cash amount=1000
        2026-06-01 invoice.issued invoice=A amount=100 due=2026-06-30
        2026-06-01 invoice.issued invoice=B amount=20 due=2026-06-30
        2026-06-02 invoice.disputed invoice=B
        2026-06-03 recovery.ordered id=early
        2026-06-04 recovery.ordered
        2026-06-04 agreement.terminated
        """,
        "2026-06-05",
    )
    assert draws(story) == [("cash", "5.1", "100.00")]
    assert story.figures("unpaid", "collateral") == ("20.00", "900.00")
    assert "nothing was overdue" in story.exceptions()["early"]


def test_a_backdated_order_leaves_alone_what_a_later_release_took():
    story = play(
        GB
        + """
        2026-06-01 collateral.lodged collateral=C kind=cash amount=1000
        2026-06-10 collateral.release_requested collateral=C amount=900
        2026-06-01 invoice.issued invoice=A amount=400 due=2026-06-03 recorded_at=2026-06-11
        2026-06-05 recovery.ordered recorded_at=2026-06-11
        """,
        "2026-06-12",
    )
    assert draws(story) == [("cash", "4.2(b)", "100.00")]
    assert story.figures("unpaid", "collateral") == ("300.00", "0.00")


def test_an_invoice_issued_after_its_own_deadline_is_in_default_from_its_issue():
    story = play(
        GB + "2026-06-10T10:00 invoice.issued invoice=A amount=1 due=2026-06-03", "2026-06-12"
    )
    assert story.entered("payment_default") == ["2026-06-10T10:00"]
    assert story.notices("payment_default") == ["2026-06-11T09:00"]
