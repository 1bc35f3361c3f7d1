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
    2026-06-01 collateral.lodged collateral=X kind=letter_of_credit amount=7 bank_rating=B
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
    ("guarantee", "4.2(d)", "50000.00"),
]


def draws(story):
    return [(e.from_, e.clause, e.figures["amount"]) for e in story.book.log() if e.kind == "draw"]


@pytest.mark.parametrize(
    ("overdue", "taken", "left"),
    [
        (321, ORDER[:3], ("34000.00", "50000.00", "8.00", "current")),
        (54321, ORDER, ("30000.00", "0.00", "8.00", "current")),
        (64321, [*ORDER, ("other", "4.2(e)", "10000.00")], ("25000.00", "0.00", "8.00", "current")),
        (
            114421,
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


def test_a_draw_that_leaves_the_user_over_its_limit_starts_a_breach():
    story = play(
        GB
        + """
        2026-06-01 collateral.lodged collateral=C kind=cash amount=50000
        2026-06-01 invoice.issued invoice=A amount=110000 due=2026-06-30
        2026-06-01 invoice.issued invoice=B amount=40000 due=2026-06-03 category=other
        2026-06-04T12:00 recovery.ordered
        """,
        "2026-06-05",
    )
    assert story.entered("breached") == ["2026-06-04T12:00"]


def test_after_termination_everything_unpaid_is_recoverable_due_or_not_disputed_or_not():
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
    assert draws(story) == [("cash", "5.1", "120.00")]
    assert story.figures("unpaid", "collateral") == ("0.00", "880.00")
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
