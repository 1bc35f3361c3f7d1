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


@pytest.mark.parametrize(
    ("cash", "told", "called"),
    [("105000", 0, 0), ("104999.99", 1, 0), ("103000", 1, 0), ("102999.99", 1, 1)],
)
def test_whoever_a_draw_leaves_short_must_replenish_but_only_over_2000_is_a_call(
    cash, told, called
):
    story = tell(member("bee", cash) + owing(105000) + ORDER, "2026-06-30")
    asked = [n for n in story.book.notices("bee") if n.kind == "replenishment"]
    assert [n.facts["deadline"][:16] for n in asked] == ["2026-06-17T23:59"] * told
    assert story.entered("reminder", "bee") == ["2026-06-18T11:00"] * called
    assert story.entered("terminated", "bee") == ["2026-06-21T11:00"] * called
    assert story.notices("margin_call", "bee") == []


def test_a_user_already_under_a_call_is_asked_to_replenish_and_keeps_its_clock():
    called = "2026-06-15T09:30 collateral.amended user=bee collateral=C amount=90000\n"
    story = tell(member("bee", 100000) + called + owing(100001) + ORDER, "2026-06-19")
    assert story.notices("replenishment", "bee") == ["2026-06-16T10:00"]
    assert story.entered("reminder", "bee") == ["2026-06-17T11:00"]


def test_a_second_draw_does_not_restart_the_call_that_the_first_began():
    more = """
        2026-06-01 invoice.issued invoice=B amount=700 due=2026-06-09
        2026-06-17T10:00 recovery.ordered
    """
    story = tell(owing(30000) + ORDER + more, "2026-06-19")
    assert story.notices("replenishment") == ["2026-06-16T10:00", "2026-06-17T10:00"]
    assert story.entered("reminder") == ["2026-06-18T11:00"]


def test_what_is_drawn_for_another_after_the_notice_is_never_missing():
    called = """
        2026-06-12T10:00 collateral.amended user=bee collateral=C amount=64000
        2026-06-18T10:00 collateral.lodged user=bee collateral=D kind=cash amount=36000
    """
    story = tell(member("bee", 100000) + called + owing(130000) + ORDER, "2026-06-18T12:00")
    assert story.entered("margin_call", "bee") == ["2026-06-12T10:00", "2026-06-18T10:00"]
    # Two days on the 36,000 called, and none on the 30,000 drawn.
    assert story.figures("interest", "shortfall", user="bee") == ("19.06", "30000.00")


def test_what_is_drawn_for_the_users_own_debt_is_missing():
    called = """
        2026-06-12T10:00 collateral.amended collateral=C amount=64000
        2026-06-18T10:00 collateral.lodged collateral=D kind=cash amount=36000
    """
    assert tell(called + owing(30000) + ORDER, "2026-06-20").figures("cover") == "terminated"


@pytest.mark.parametrize("at", ["2026-06-16T11:00", "2026-06-17T10:00"])
def test_a_backdated_draw_starts_a_call_after_a_cure_only_from_when_it_is_recorded(at):
    cured = f"""
        2026-06-16T10:00 call_offs.observed amount=10000
        2026-06-17T10:00 collateral.lodged collateral=D kind=cash amount=12000
        {at} recovery.ordered recorded_at=2026-06-22T10:00
    """
    story = tell(owing(5000) + cured, "2026-06-23")
    assert story.entered("margin_call") == ["2026-06-16T10:00", "2026-06-22T10:00"]
    assert (story.notices("replenishment"), story.entered("reminder")) == (["2026-06-22T10:00"], [])


def test_a_draw_that_proves_too_large_is_owed_back_first_to_those_who_shared_it():
    late = "2026-06-05 payment.received amount=25000 recorded_at=2026-06-17"
    story = tell(member("bee", 200000) + owing(120000) + ORDER + late, "2026-06-17")
    assert story.figures("collateral", "payables", user="bee") == ("180000.00", "20000.00")
    assert story.figures("unpaid", "prepayment") == ("0.00", "5000.00")


def test_a_needless_draw_is_owed_back_to_those_who_bore_that_one():
    second = """
        2026-06-17 user.registered user=cee
        2026-06-17 collateral.lodged user=cee collateral=C kind=cash amount=200000
        2026-06-01 invoice.issued invoice=B amount=8000 due=2026-06-10
        2026-06-18T10:00 recovery.ordered
        2026-06-17T12:00 credit_note.issued invoice=B amount=8000 recorded_at=2026-06-19
    """
    story = tell(member("bee", 200000) + owing(120000) + ORDER + second, "2026-06-19")
    # The second order fell on what was left of bee's base, 30,000, and on cee's 50,000.
    assert [story.figures("payables", user=user) for user in ("bee", "cee")] == [
        *("3000.00", "5000.00")
    ]
    assert story.figures("mutualised") == "20000.00"


def test_a_user_bears_its_base_once_for_one_defaulter_until_it_is_repaid():
    more = """
        2026-06-17T10:00 recovery.ordered id=again
        2026-06-01 invoice.issued invoice=B amount=90000 due=2026-06-19
        2026-06-18T10:00 payment.received amount=60000
        2026-06-29T10:00 recovery.ordered
    """
    story = tell(member("bee", 900000) + owing(200000) + ORDER + more, "2026-06-30")
    # 50,000 of the payment met what was still overdue, and 10,000 repaid bee.
    assert [amount for user, _, amount in draws(story) if user == "bee"] == ["50000.00", "10000.00"]
    assert "drew nothing" in story.exceptions()["again"]


def test_a_backdated_order_counts_what_a_later_one_took_of_the_base():
    early = "2026-06-16T09:30 recovery.ordered recorded_at=2026-06-17"
    story = tell(member("bee", 900000) + owing(400000) + ORDER + early, "2026-06-17")
    assert story.figures("collateral", user="bee") == "850000.00"


def test_what_counts_nothing_and_then_payables_are_taken_before_the_others_bear_anything():
    own = """
        2026-01-02 collateral.lodged collateral=US kind=cash amount=700 country=US
        2026-01-05 collateral.lodged collateral=G kind=bank_guarantee amount=50 rated=false
        2026-01-05 collateral.lodged collateral=Old kind=cash amount=9 expires=2026-06-15
        2026-06-01 payable.recorded amount=4000
    """
    assert draws(tell(own + member("bee", 200000) + owing(105000) + ORDER)) == [
        *(("acme", "cash", "100000.00"), ("acme", "cash", "700.00")),
        *(("acme", "bank_guarantee", "50.00"), ("acme", "payables", "4000.00")),
        ("bee", "cash", "250.00"),
    ]


# bee bears 10,000 and cee 22,000.
SHARED = member("bee", 900000) + member("cee", 900000, 50000) + owing(132000) + ORDER
LATER = """
    2026-06-01 invoice.issued invoice=late amount=1000 due=2026-06-16
    2026-06-01 invoice.issued invoice=future amount=5000 due=2026-09-30
"""


@pytest.mark.parametrize(
    ("money", "left", "repaid"),
    [
        ("payment.received amount=1000", ("5000.00", "32000.00"), ["0.00", "0.00"]),
        ("payment.received amount=4200", ("5000.00", "28800.00"), ["1000.00", "2200.00"]),
        (
            "payment.received amount=4200 invoice=future",
            *(("5000.00", "28800.00"), ["1000.00", "2200.00"]),
        ),
        ("payment.received amount=34000", ("4000.00", "0.00"), ["10000.00", "22000.00"]),
        (
            "credit_note.issued amount=9200 invoice=future",
            *(("0.00", "28800.00"), ["1000.00", "2200.00"]),
        ),
    ],
)
def test_later_money_meets_what_is_overdue_then_the_shares_then_the_rest(money, left, repaid):
    story = tell(f"{SHARED}{LATER}2026-06-17T10:00 {money}", "2026-06-18")
    assert story.figures("unpaid", "mutualised") == left
    assert [story.figures("payables", user=user) for user in ("bee", "cee")] == repaid


def test_an_order_takes_the_users_own_cover_for_the_shares_and_nobody_elses():
    again = """
        2026-06-17T10:00 collateral.lodged collateral=D kind=cash amount=3000
        2026-06-17T10:00 payable.recorded amount=200
        2026-06-17T11:00 recovery.ordered
    """
    story = tell(SHARED + LATER + again, "2026-06-18")
    # The overdue invoice has not had its week.
    assert story.figures("mutualised", "overdue", "collateral") == ("28800.00", "1000.00", "0.00")
    assert story.figures("collateral", "payables", user="bee") == ("890000.00", "1000.00")


def test_nothing_is_released_while_shares_are_owed():
    ask = """
        2026-06-17T10:00 collateral.lodged collateral=D kind=cash amount=500000
        2026-06-17T11:00 collateral.release_requested collateral=D amount=1
        2026-06-18 agreement.terminated
        2026-07-15 clearing.completed period=2026-06 round=second turnover_mwh=0 balancing_cost=0
        2026-07-16 collateral.release_requested collateral=D amount=1
    """
    told = tell(SHARED + ask, "2026-07-17").book.notices("acme")
    assert [n.facts.get("reason") for n in told if n.kind.startswith("release")] == [
        *("32000.00 is still owed (6.1(b))", "32000.00 is still owed (5.3(c))")
    ]


@pytest.mark.parametrize(
    ("had", "ends"), [("06-11T20:00", "06-18T20:00"), ("06-09", "06-16T09:00")]
)
def test_the_week_runs_from_real_receipt_if_that_is_later(had, ends):
    story = tell(owing(10) + f"2026-{had} notice.received kind=payment_reminder", "2026-06-30")
    assert story.entered("realisable") == [f"2026-{ends}"]


def test_a_shorter_week_does_not_cut_one_that_a_reminder_gave():
    shorter = """
        2026-06-01 invoice.issued invoice=B amount=70 due=2026-06-10
        2026-06-10 parameter.set name=payment_grace_days value=1
        2026-06-12T10:00 recovery.ordered
    """
    story = tell(owing(10) + shorter)
    assert draws(story) == [("acme", "cash", "70.00")]
    assert story.entered("realisable") == ["2026-06-12T09:00", "2026-06-16T09:00"]


@pytest.mark.parametrize(
    ("earlier", "late", "unpaid"),
    [
        ("", "invoice.rescheduled invoice=A due=2026-09-30", "20000.00"),
        (
            "2026-06-02 invoice.rescheduled invoice=A due=2026-09-30 amount=10000\n",
            "payment.received amount=10000",
            "10000.00",
        ),
    ],
)
def test_the_others_bear_nothing_that_proves_not_to_have_been_due(earlier, late, unpaid):
    late = f"2026-06-15 {late} recorded_at=2026-06-17"
    story = tell(member("bee", 200000) + owing(120000) + earlier + ORDER + late, "2026-06-17")
    assert story.figures("unpaid", "mutualised") == (unpaid, "0.00")
    assert story.figures("payables", user="bee") == shares(story)["bee"] == unpaid
