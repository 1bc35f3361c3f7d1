"""Refunds, set-offs, new dates, write-offs, excuses and the tolerance, under every rulebook."""

import random
from datetime import date, timedelta
from decimal import Decimal

import pytest
from story import AUSTRIA, GB, play

A = "2026-06-01 invoice.issued invoice=A amount=1000 due=2026-06-16\n"
B = "2026-06-02 invoice.issued invoice=B amount=400 due=2026-06-12\n"
DISPUTED = A + "2026-06-03 invoice.disputed invoice=A amount=300\n"


@pytest.fixture(params=["dcusa", "unc0112", "agcs"])
def tell(request):
    opening = AUSTRIA if request.param == "agcs" else GB
    return lambda text, until: play(opening + text, until, request.param)


def unpaid(story):
    return {invoice.invoice: invoice.unpaid for invoice in story.book.invoices()}


def dates(story):
    return [(p.amount, str(p.due)) for i in story.book.invoices() for p in i.instalments]


def chased(story):
    kinds = "payment_default", "payment_reminder"
    return [n.subject for n in story.book.notices() if n.kind in kinds and not n.withdrawn]


def test_a_refund_comes_off_the_prepayment_and_meets_no_later_invoice(tell):
    story = tell(
        """
        2026-05-04 payment.received amount=500
        2026-05-05 payment.refunded amount=450
        """
        + A,
        "2026-06-05",
    )
    assert story.figures("unpaid", "prepayment") == ("950.00", "0.00")
    assert story.exceptions() == {}


def test_nothing_is_released_while_more_was_refunded_than_was_prepaid(tell):
    story = tell(
        """
        2026-05-04 collateral.lodged collateral=X kind=cash amount=9000
        2026-05-04 payment.received amount=100
        2026-05-05 payment.refunded amount=450 id=refund
        2026-05-06 collateral.release_requested collateral=X amount=10
        2026-05-04 payment.received amount=350 recorded_at=2026-05-07
        2026-05-08 collateral.release_requested collateral=X amount=10
        """,
        "2026-05-08T12:00",
    )
    assert story.notices("release_refused") == ["2026-05-06T00:00"]
    assert story.notices("release_approved") == ["2026-05-08T00:00"]
    assert story.exceptions() == {}


def test_an_excess_refund_is_an_exception_and_no_debt(tell):
    story = tell(A + "2026-06-05 payment.refunded amount=450 id=refund", "2026-06-06")
    assert story.figures("unpaid", "prepayment") == ("1000.00", "0.00")
    assert "only 0.00 was prepaid" in story.exceptions()["refund"]


def test_a_set_off_goes_as_far_as_the_payables_and_is_allocated_as_a_payment(tell):
    story = tell(
        A
        + B
        + """
        2026-06-05 payable.recorded amount=1100
        2026-06-05 payable.offset amount=1200 invoice=A id=offset
        """,
        "2026-06-06",
    )
    assert (unpaid(story), story.figures("payables")) == ({"B": 300}, "0.00")
    assert "only 1100.00 was payable" in story.exceptions()["offset"]


def test_a_payout_beyond_the_balance_meets_later_payables(tell):
    story = tell(
        """
        2026-06-01 payable.paid amount=70 id=payout
        2026-06-05 payable.recorded amount=100
        """,
        "2026-06-06",
    )
    assert (story.figures("payables"), list(story.exceptions())) == ("30.00", ["payout"])


def test_time_to_pay_ends_the_default_keeps_the_miss_and_can_be_missed_again(tell):
    story = tell(A + "2026-06-18 invoice.rescheduled invoice=A due=2026-07-15", "2026-07-17")
    names = "payment", "overdue", "late_payments"
    assert story.figures(*names, at="2026-07-15") == ("current", "0.00", 1)
    assert story.figures(*names[1:]) == ("1000.00", 1)
    assert chased(story) == ["A", "A"]


def test_instalments_take_the_earliest_parts_and_bring_no_date_forward(tell):
    story = tell(
        DISPUTED
        + """
        2026-06-04 invoice.rescheduled invoice=A amount=200 due=2026-08-14
        2026-06-05 invoice.rescheduled invoice=A amount=600 due=2026-07-15
        2026-06-08 invoice.rescheduled invoice=A due=2026-06-30 id=sooner
        """,
        "2026-06-20",
    )
    assert dates(story) == [(500, "2026-07-15"), (200, "2026-08-14")]
    assert story.figures("unpaid", "late_payments") == ("1000.00", 0)
    assert "no date is brought forward" in story.exceptions()["sooner"]


def test_a_write_off_ends_the_pursuit_and_later_money_is_no_prepayment(tell):
    story = tell(
        DISPUTED
        + """
        2026-06-18 invoice.written_off invoice=A
        2026-06-22 payment.received invoice=A amount=600
        2026-06-23 payment.received invoice=A amount=450
        """,
        "2026-06-24",
    )
    names = "payment", "unpaid", "written_off", "prepayment"
    assert story.figures(*names, at="2026-06-19") == ("current", "0.00", "1000.00", "0.00")
    assert story.figures(*names, at="2026-06-22") == ("current", "0.00", "400.00", "0.00")
    assert story.figures(*names) == ("current", "0.00", "0.00", "50.00")


def test_money_meets_what_is_still_pursued_before_what_was_written_off(tell):
    story = tell(
        A
        + """
        2026-06-03 invoice.written_off invoice=A amount=300
        2026-06-04 payment.received invoice=A amount=800
        """,
        "2026-06-20",
    )
    assert story.figures("unpaid", "written_off", "late_payments") == ("0.00", "200.00", 0)


def test_an_excuse_lowers_late_payments_from_then_on_and_only_once(tell):
    story = tell(
        A
        + B
        + """
        2026-06-18 payment.received amount=1400
        2026-06-22 late_payment.excused invoice=A
        2026-06-23 late_payment.excused invoice=A id=again
        """,
        "2026-06-24",
    )
    assert story.figures("late_payments", at="2026-06-21") == 2
    assert (story.figures("late_payments"), list(story.exceptions())) == (1, ["again"])


@pytest.mark.parametrize("rulebook", ["dcusa", "unc0112"])
def test_an_excuse_restores_the_payment_record(rulebook):
    story = play(
        """
        2026-01-05 rav.set amount=25000000
        2026-01-05 user.registered
        2026-01-05 collateral.lodged collateral=C kind=cash amount=9000
        2026-01-05 invoice.issued invoice=J amount=10 due=2026-01-20
        2026-01-06 payment.received amount=10
        2026-06-18 payment.received amount=1000
        2026-06-22 late_payment.excused invoice=A
        """
        + A,
        "2026-06-24",
        rulebook,
    )
    assert story.figures("credit_allowance", at="2026-06-21") == "0.00"
    # 25,000,000 x 2% x five months at 0.033%.
    assert story.figures("credit_allowance") == "825.00"


@pytest.mark.parametrize(
    ("paid", "figures", "notices"),
    [("995", ("0.00", "5.00", 0), []), ("994.99", ("5.01", "0.00", 1), ["A"])],
)
def test_what_is_within_the_tolerance_is_written_off_at_its_deadline(tell, paid, figures, notices):
    story = tell(
        A
        + f"""
        2026-06-01 parameter.set name=payment_tolerance value=5
        2026-06-10 payment.received invoice=A amount={paid}
        """,
        "2026-06-18",
    )
    assert story.figures("written_off", at="2026-06-16T12:00") == "0.00"
    assert story.figures("unpaid", "written_off", "late_payments") == figures
    assert chased(story) == notices


def test_a_credit_note_meets_the_disputed_part_first(tell):
    story = tell(DISPUTED + "2026-06-04 credit_note.issued invoice=A amount=350", "2026-06-05")
    (invoice,) = story.book.invoices()
    assert (invoice.unpaid, invoice.disputed) == (650, 0)


@pytest.mark.parametrize(("credited", "upheld"), [("04", "05"), ("05", "04"), ("04", "04")])
@pytest.mark.parametrize("paid", [0, 700, 1000])
def test_a_dispute_that_is_upheld_and_credited_counts_once(tell, credited, upheld, paid):
    story = tell(
        DISPUTED
        + f"""
        2026-06-03T12:00 payment.received invoice=A amount={paid}
        2026-06-{credited} credit_note.issued invoice=A amount=300
        2026-06-{upheld} dispute.resolved invoice=A outcome=upheld
        """,
        "2026-06-08",
    )
    status = story.book.status("acme")
    assert status["unpaid"] - status["prepayment"] == 700 - paid


@pytest.mark.parametrize(
    ("issued", "left"), [("2026-06-15T14:00", {"B": 400}), ("2026-06-16", {"C": 400})]
)
def test_money_waits_for_the_invoice_it_names_only_that_day(tell, issued, left):
    story = tell(
        B
        + f"""
        2026-06-15 payment.received invoice=C amount=500
        {issued} invoice.issued invoice=C amount=500 due=2026-06-30
        """,
        "2026-06-18",
    )
    assert unpaid(story) == left
    assert chased(story) == (["B"] if "B" in left else [])


def test_after_termination_a_prepayment_meets_interest_and_fees():
    story = play(
        GB
        + """
        2026-06-01 invoice.issued invoice=A amount=120000 due=2026-07-31
        2026-06-08 agreement.terminated
        2026-06-09 payment.received amount=121000
        """,
        "2026-06-10",
    )
    # Three days on 50,000 at 11.75%, and the fee of 100.
    assert story.figures("charges_owed", at="2026-06-08") == "148.29"
    assert story.figures("charges_owed", "prepayment") == ("0.00", "851.71")


@pytest.mark.parametrize("seed", range(4))
def test_every_pound_is_counted_once_whatever_becomes_of_a_debt(tell, seed):
    chance, lines = random.Random(seed), []
    lines.append("2026-02-01 parameter.set name=payment_tolerance value=20")
    lines.append("2026-02-01 payable.recorded amount=100000")
    day, owed = date(2026, 2, 2), Decimal(0)
    for number in range(90):
        day += timedelta(chance.choice([0, 0, 1, 3]))
        at, amount = f"{day}T{chance.randrange(4, 24):02}:00", chance.randrange(1, 300)
        later = day + timedelta(chance.randrange(20))
        named = f"invoice=I{3 * (number // 3 + chance.randrange(-3, 2))}"
        if not number % 3:
            owed += 3 * amount
            lines.append(f"{at} invoice.issued invoice=I{number} amount={3 * amount} due={later}")
            continue
        money = "payment.received", "credit_note.issued", "payable.offset"
        other = "invoice.disputed", "invoice.written_off", f"invoice.rescheduled due={later}"
        kind = chance.choice([*money, *other, "dispute.resolved"])
        owed -= amount if kind in money else 0
        rest = "outcome=rejected" if kind == "dispute.resolved" else f"amount={amount}"
        lines.append(f"{at} {kind} {named} {rest}")
    story = tell("\n".join(lines), day + timedelta(5))
    status, invoices = story.book.status("acme"), story.book.invoices()
    assert status["unpaid"] + status["written_off"] - status["prepayment"] == owed
    assert status["unpaid"] == sum(invoice.unpaid for invoice in invoices)
    assert status["overdue"] == sum(invoice.overdue for invoice in invoices)
