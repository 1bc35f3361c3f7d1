"""Section 6. An invoice due on Monday 8 June 2026 is realisable from 09:00 on the 16th."""

import pytest
from story import AUSTRIA, play

ORDER = "2026-06-16T10:00 recovery.ordered\n"


def tell(text, until="2026-06-16T10:00"):
    return play(AUSTRIA + text, until, "agcs")


def owing(amount):
    return f"2026-06-01 invoice.issued invoice=A amount={amount} due=2026-06-08\n"


def member(user, cash, call_offs=0):
    """Its base collateral is 50,000 and 1.2 times its call-offs."""
    return f"""
        2026-01-05 user.registered user={user}
        2026-01-05 collateral.lodged user={user} collateral=C kind=cash amount={cash}
        2026-01-05 call_offs.observed user={user} amount={call_offs}
    """


def draws(story):
    return [(e.user, e.from_, e.figures["amount"]) for e in story.book.log() if e.kind == "draw"]


def shares(story):
    return {user: amount for user, _, amount in draws(story) if user != "acme"}


@pytest.mark.parametrize(("paid", "late"), [("08T23:59:58", 0), ("08T23:59:59", 0), ("09", 1)])
def test_an_amount_unpaid_at_the_end_of_its_due_date_is_overdue(paid, late):
    story = tell(owing(10) + f"2026-06-{paid} payment.received amount=10")
    assert story.entered("overdue") == ["2026-06-08T23:59"] * late
    assert story.notices("payment_reminder") == []


@pytest.mark.parametrize(("paid", "run"), [("08:59:59", 0), ("09:00:00", 0), ("09:00:01", 1)])
def test_a_week_after_the_reminder_the_user_is_realisable(paid, run):
    story = tell(owing(10) + f"2026-06-16T{paid} payment.received amount=10")
    assert story.notices("payment_reminder") == ["2026-06-09T09:00"]
    assert story.entered("realisable") == ["2026-06-16T09:00"] * run


def test_the_week_ends_at_the_same_local_time_when_the_clocks_change():
    story = tell("2026-03-02 invoice.issued invoice=A amount=10 due=2026-03-24")
    assert story.entered("realisable") == ["2026-04-01T09:00"]


def test_an_order_takes_only_invoices_whose_week_has_run():
    story = tell(f"""{owing(1000)}
        2026-06-01 invoice.issued invoice=B amount=70 due=2026-06-10
        2026-06-15 recovery.ordered id=early
        {ORDER}
    """)
    assert draws(story) == [("acme", "cash", "1000.00")]
    assert story.figures("unpaid", "payment") == ("70.00", "overdue")
    assert "drew nothing" in story.exceptions()["early"]


def test_cash_goes_before_guarantees_whose_surplus_stays_as_collateral():
    guarantee = "2026-01-02 collateral.lodged collateral=G kind=bank_guarantee amount=150000\n"
    story = tell(guarantee + member("bee", 100000) + owing(130000) + ORDER)
    assert draws(story) == [("acme", "cash", "100000.00"), ("acme", "bank_guarantee", "30000.00")]
    assert story.figures("collateral", "cover", "payment") == ("120000.00", "normal", "current")
    assert (story.notices("draw"), story.notices("draw", "bee")) == (["2026-06-16T10:00"], [])


def test_the_others_share_the_rest_by_the_base_that_each_has_furnished():
    # Bases furnished: 50,000; 110,000; and 40,000, which is all that dee has.
    others = member("bee", 900000) + member("cee", 160000, 50000) + member("dee", 40000)
    story = tell(others + owing(120000) + ORDER)
    assert shares(story) == {"bee": "5000.00", "cee": "11000.00", "dee": "4000.00"}
    assert story.figures("cover", user="dee") == "terminated"


@pytest.mark.parametrize(
    ("call_offs", "expected"),
    [
        (0, {"bee": "0.34", "cee": "0.33", "dee": "0.33"}),
        (10, {"bee": "0.33", "cee": "0.33", "dee": "0.34"}),
    ],
)
def test_spare_cents_go_to_the_largest_remainders_and_ties_by_user(call_offs, expected):
    others = member("dee", 200000, call_offs) + member("cee", 200000) + member("bee", 200000)
    assert shares(tell(others + owing(100001) + ORDER)) == expected


@pytest.mark.parametrize(
    ("owed", "share", "unpaid"),
    [
        ("149999.99", "49999.99", "0.00"),
        ("150000", "50000.00", "0.00"),
        ("150000.01", "50000.00", "0.01"),
    ],
)
def test_no_user_bears_more_than_its_base_and_the_rest_stays_unpaid(owed, share, unpaid):
    story = tell(member("bee", 900000) + owing(owed) + ORDER)
    assert (shares(story), story.figures("unpaid")) == ({"bee": share}, unpaid)


@pytest.mark.parametrize(
    ("owed", "share", "unpaid"),
    [
        ("10099999.99", "9999999.99", "0.00"),
        ("10100000", "10000000.00", "0.00"),
        ("10100000.01", "10000000.00", "0.01"),
    ],
)
def test_the_others_bear_10_million_in_all_for_one_defaulter(owed, share, unpaid):
    again = "2026-06-17 recovery.ordered"
    story = tell(member("bee", 40000000, 10000000) + owing(owed) + ORDER + again, "2026-06-17")
    assert [amount for user, _, amount in draws(story) if user == "bee"] == [share]
    assert story.figures("unpaid") == unpaid


@pytest.mark.parametrize(("cash", "short"), [("100001.01", 0), ("100001", 0), ("100000.99", 1)])
def test_whoever_a_draw_leaves_short_by_any_amount_must_replenish_in_one_banking_day(cash, short):
    story = tell(member("bee", cash) + owing(100001) + ORDER, "2026-06-18")
    assert story.notices("replenishment", "bee") == ["2026-06-16T10:00"] * short
    assert story.entered("reminder", "bee") == ["2026-06-17T23:59"] * short
    assert story.notices("margin_call", "bee") == []


def test_a_user_already_under_a_call_keeps_its_clock():
    called = "2026-06-16T09:30 collateral.amended user=bee collateral=C amount=90000\n"
    story = tell(member("bee", 100000) + called + owing(100001) + ORDER, "2026-06-19")
    assert story.notices("replenishment", "bee") == []
    assert story.entered("reminder", "bee") == ["2026-06-18T11:00"]


def test_a_draw_that_proves_too_large_is_owed_back_first_to_those_who_shared_it():
    late = "2026-06-05 payment.received amount=25000 recorded_at=2026-06-17"
    story = tell(member("bee", 200000) + owing(120000) + ORDER + late, "2026-06-17")
    assert story.figures("collateral", "payables", user="bee") == ("180000.00", "20000.00")
    assert story.figures("unpaid", "prepayment") == ("0.00", "5000.00")


def test_each_order_measures_the_base_furnished_afresh():
    story = tell(member("bee", 70000) + owing(200000) + ORDER + ORDER, "2026-06-17")
    assert [amount for user, _, amount in draws(story) if user == "bee"] == ["50000.00", "20000.00"]
