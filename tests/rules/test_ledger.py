"""Allocation, disputes and the other events that every rulebook shares."""

import pytest
from story import AUSTRIA, GB, play


@pytest.fixture(params=["dcusa", "unc0112", "agcs"])
def tell(request):
    opening = AUSTRIA if request.param == "agcs" else GB
    return lambda text, until: play(opening + text, until, request.param)


def unpaid(story):
    lines = next(f for f in story.book.explain("acme").figures if f.name == "unpaid").parts
    return {line.name.removeprefix("invoice "): line.value for line in lines}


THREE = """
    2026-06-01 invoice.issued invoice=late amount=300 due=2026-06-26
    2026-06-02 invoice.issued invoice=early amount=100 due=2026-06-16
    2026-06-03 invoice.issued invoice=middle amount=200 due=2026-06-19 category=other
"""


@pytest.mark.parametrize("money", ["payment.received", "credit_note.issued"])
def test_money_goes_to_the_invoice_it_names_then_to_the_earliest_due(tell, money):
    story = tell(THREE + f"2026-06-04 {money} amount=450 invoice=late", "2026-06-05")
    assert unpaid(story) == {"middle": "150.00"}


def test_money_that_names_an_unknown_invoice_names_none(tell):
    story = tell(THREE + "2026-06-04 payment.received amount=120 invoice=nil", "2026-06-05")
    assert unpaid(story) == {"middle": "180.00", "late": "300.00"}
    assert story.exceptions() == {}


def test_an_overpayment_is_held_and_counted_once_and_no_invoice_turns_negative(tell):
    story = tell(
        """
        2026-06-01 invoice.issued invoice=A amount=100 due=2026-06-16
        2026-06-02 payment.received amount=350 invoice=A
        2026-06-03 invoice.issued invoice=B amount=200 due=2026-06-16
        2026-06-04 invoice.issued invoice=C amount=200 due=2026-06-16
        """,
        "2026-06-05",
    )
    assert story.figures("unpaid", "prepayment", at="2026-06-02") == ("0.00", "250.00")
    assert story.figures("unpaid", "prepayment", at="2026-06-03") == ("0.00", "50.00")
    assert (unpaid(story), story.figures("prepayment")) == ({"C": "150.00"}, "0.00")


def test_money_that_names_no_invoice_leaves_a_disputed_amount_alone(tell):
    story = tell(
        THREE
        + """
        2026-06-04 invoice.disputed invoice=early amount=60
        2026-06-05 payment.received amount=600
        """,
        "2026-06-30",
    )
    assert story.figures("unpaid", "prepayment", "payment") == ("60.00", "60.00", "current")


def test_an_upheld_dispute_cancels_the_amount_and_returns_what_was_paid_under_protest(tell):
    story = tell(
        """
        2026-06-01 invoice.issued invoice=A amount=500 due=2026-06-16
        2026-06-02 invoice.disputed invoice=A amount=200
        2026-06-03 payment.received amount=380 invoice=A
        2026-06-22 dispute.resolved invoice=A outcome=upheld
        """,
        "2026-06-23",
    )
    assert story.figures("unpaid", "prepayment", at="2026-06-21") == ("120.00", "0.00")
    assert story.figures("unpaid", "prepayment", "late_payments") == ("0.00", "80.00", 0)


@pytest.mark.parametrize(
    ("resolved", "due"), [("2026-06-05", "2026-06-16"), ("2026-06-19", "2026-06-22")]
)
def test_a_rejected_dispute_is_due_on_the_next_working_day_or_its_own_date(tell, resolved, due):
    story = tell(
        f"""
        2026-06-01 invoice.issued invoice=A amount=500 due=2026-06-16
        2026-06-02 invoice.disputed invoice=A
        {resolved}T12:00 dispute.resolved invoice=A outcome=rejected
        """,
        "2026-06-24",
    )
    assert story.figures("overdue", at=f"{due}T17:29") == "0.00"
    assert story.figures("overdue", at=f"{due}T23:59:59") == "500.00"


def test_an_invoice_is_late_once_however_many_of_its_parts_are(tell):
    story = tell(
        """
        2026-06-01 invoice.issued invoice=A amount=500 due=2026-06-16
        2026-06-02 invoice.disputed invoice=A amount=200
        2026-06-18 dispute.resolved invoice=A outcome=rejected
        """,
        "2026-06-23",
    )
    assert story.figures("overdue", "late_payments") == ("500.00", 1)


def test_a_credit_that_clears_the_debt_clears_the_state(tell):
    story = tell(
        """
        2026-06-01 invoice.issued invoice=A amount=500 due=2026-06-16
        2026-06-18T10:00 credit_note.issued amount=500
        """,
        "2026-06-30",
    )
    assert story.entered("current") == ["2026-06-18T10:00"]


def test_one_paid_invoice_does_not_close_the_whole_case(tell):
    story = tell(
        THREE
        + """
        2026-06-22T10:00 payment.received amount=100 invoice=early
        2026-06-23T10:00 payment.received amount=199.99
        2026-06-24T10:00 payment.received amount=0.01
        """,
        "2026-06-25",
    )
    assert story.entered("current") == ["2026-06-24T10:00"]


def test_a_reversed_payment_restores_the_debt(tell):
    story = tell(
        """
        2026-06-01 invoice.issued invoice=A amount=500 due=2026-06-16
        2026-06-15 payment.received amount=500 id=bounced
        2026-06-18 event.voided event=bounced
        """,
        "2026-06-19",
    )
    assert story.figures("overdue", "late_payments") == ("500.00", 1)


def test_a_backdated_payment_takes_its_penalties_with_it(tell):
    story = tell(
        """
        2026-06-01 invoice.issued invoice=A amount=500 due=2026-06-16
        2026-06-16T12:00 payment.received amount=500 recorded_at=2026-06-26
        """,
        "2026-06-29",
    )
    assert story.figures("payment", "late_payments") == ("current", 0)


def test_an_assigned_bank_credit_counts_from_its_value_date(tell):
    story = tell(
        """
        2026-06-01 invoice.issued invoice=A amount=500 due=2026-06-16
        2026-06-15 payment.received user=null amount=500 reference=X id=credit
        2026-06-18 payment.assigned payment=credit
        """,
        "2026-06-19",
    )
    assert story.figures("unpaid", "late_payments") == ("0.00", 0)


@pytest.mark.parametrize(("settled_since", "owed"), [(23, "0.00"), (24, "7.00")])
def test_an_invoice_number_is_refused_while_among_the_last_24_settled(tell, settled_since, owed):
    others = "".join(
        f"2026-06-02 invoice.issued invoice=N{n} amount=1 due=2026-06-16\n"
        for n in range(settled_since)
    )
    story = tell(
        f"""
        2026-06-01 invoice.issued invoice=A amount=5 due=2026-06-16
        2026-06-01 payment.received amount={5 + settled_since}
        {others}
        2026-06-03 invoice.issued invoice=A amount=7 due=2026-06-16 id=again
        """,
        "2026-06-05",
    )
    assert story.figures("unpaid") == owed
    assert ("again" in story.exceptions()) == (owed == "0.00")


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("invoice.issued invoice=early amount=1 due=2026-06-30", "was issued already"),
        ("invoice.disputed invoice=nil", "unknown or settled"),
        ("dispute.resolved invoice=early outcome=upheld", "not in dispute"),
        ("collateral.amended collateral=nil amount=1", "nil is unknown"),
        ("collateral.release_requested collateral=nil amount=1", "nil is unknown"),
        ("collateral.lodged collateral=K kind=cash amount=1", "lodged already"),
        ("collateral.released collateral=K", "no release of K is approved"),
        ("payable.paid amount=1", "only 0.00 was payable"),
        ("hold.lifted", "no hold stands"),
        ("recovery.ordered", "the order drew nothing"),
        ("credit_note.issued user=nobody amount=1", "nobody is not registered"),
    ],
)
def test_an_event_that_cannot_apply_changes_nothing_and_says_why(tell, line, reason):
    lodged = "2026-06-01 collateral.lodged collateral=K kind=cash amount=5\n"
    story = tell(THREE + lodged + f"2026-06-05 {line} id=odd", "2026-06-08")
    assert reason in story.exceptions()["odd"]
    assert story.book.status("acme").figures == story.book.status("acme", at="2026-06-04").figures


def test_a_second_termination_is_an_exception(tell):
    story = tell(
        "2026-06-01 agreement.terminated\n2026-06-02 agreement.terminated id=again", "2026-06-03"
    )
    assert story.exceptions() == {"again": "the agreement is terminated already"}


def test_a_part_dispute_rejected_before_the_due_date_leaves_one_debt(tell):
    story = tell(
        """
        2026-06-01 invoice.issued invoice=A amount=500 due=2026-06-16
        2026-06-02 invoice.disputed invoice=A amount=200
        2026-06-03 dispute.resolved invoice=A outcome=rejected
        """,
        "2026-06-18",
    )
    chased = [n.facts["amount"] for n in story.book.notices() if n.subject == "A"]
    assert (chased, story.figures("overdue")) == (["500.00"], "500.00")


def test_a_dispute_raised_late_ends_the_default_but_the_miss_stands(tell):
    story = tell(
        """
        2026-06-01 invoice.issued invoice=A amount=500 due=2026-06-16
        2026-06-18 invoice.disputed invoice=A amount=9000
        """,
        "2026-06-19",
    )
    assert story.figures("payment", "unpaid", "late_payments") == ("current", "500.00", 1)


@pytest.mark.parametrize(
    "decided", ["recovery.ordered", "collateral.release_requested collateral=K amount=900"]
)
def test_a_decision_stands_with_an_exception_when_a_correction_empties_its_source(tell, decided):
    owed = "2026-06-01 invoice.issued invoice=A amount=900 due=2026-06-02"
    story = tell(
        f"""
        2025-12-31 collateral.lodged collateral=K kind=cash amount=900 id=a
        {owed if decided == "recovery.ordered" else ""}
        2026-06-15 {decided} id=decided
        2026-06-10 collateral.amended collateral=K amount=100 recorded_at=2026-06-16
        """,
        "2026-06-16",
    )
    assert "only 100.00" in story.exceptions()["decided"]
    assert story.figures("unpaid") == "0.00"
    assert len(story.notices("draw") + story.notices("release_approved")) == 1
