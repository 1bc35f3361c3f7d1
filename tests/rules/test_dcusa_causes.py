"""3.2 and 1.5: only a rise in Value at Risk makes a breach. 1 June 2026 is a Monday."""

import pytest
from story import GB, play

# 120,000 against 160,000, which is 75%.
COVERED = f"""{GB}
    2026-06-01 collateral.lodged collateral=C kind=cash amount=60000
    2026-06-01 invoice.issued invoice=A amount=120000 due=2026-12-01
"""
LOSSES = {
    "collateral.amended collateral=C amount=10000": ("the collateral that counts fell", "10000.00"),
    "rating.set party=acme agency=sp rating=B": ("the Credit Allowance fell", "60000.00"),
    "parameter.set name=ratio_limit value=60": ("Ratio Limit was lowered", "40000.00"),
}
LOST = COVERED + "2026-06-03T10:00 collateral.amended collateral=C amount=10000\n"


def facts(story, kind, user="acme"):
    (notice,) = (notice for notice in story.book.notices(user) if notice.kind == kind)
    return notice.facts


def bill(at, amount=1, more=""):
    return f"2026-{at} invoice.issued invoice=B{at} amount={amount} due=2026-12-01 {more}\n"


@pytest.mark.parametrize("loss", LOSSES)
@pytest.mark.parametrize("at", ["2026-06-03T10:00", "2026-06-06T10:00"], ids=["Wed", "Sat"])
def test_an_excess_with_no_rise_asks_for_a_top_up_and_runs_no_timetable(loss, at):
    story = play(f"{COVERED}{at} {loss}", "2026-06-30")
    assert [(n.kind, f"{n.issued_at:%Y-%m-%dT%H:%M}") for n in story.book.notices()] == [
        ("top_up", at)
    ]
    cause, amount = LOSSES[loss]
    assert cause in facts(story, "top_up")["cause"]
    assert (facts(story, "top_up")["top_up"], story.figures("cover")) == (amount, "top_up_due")


@pytest.mark.parametrize("loss", LOSSES)
@pytest.mark.parametrize("whose", ["", "user=acme"])
def test_with_any_cause_agreed_the_same_excess_is_a_breach(loss, whose):
    agreed = f"2026-06-02 parameter.set name=breach_causes value=any {whose}\n"
    story = play(f"{COVERED}{agreed}2026-06-06T10:00 {loss}", "2026-06-10")
    assert (story.entered("breached"), story.entered("top_up_due")) == (["2026-06-08T00:00"], [])
    assert LOSSES[loss][0] in facts(story, "breach")["cause"]


def test_an_expiry_is_named_as_the_cause():
    story = play(
        COVERED + "2026-06-02 collateral.amended collateral=C expires=2026-06-08", "2026-06-10"
    )
    assert facts(story, "top_up")["cause"] == "collateral C expired"
    assert story.book.log("acme")[0].cause == "deadline collateral_expiry C"


@pytest.mark.parametrize(
    ("cash", "cover"), [("9999.99", "top_up_due"), ("10000", "warned"), ("40000", "normal")]
)
def test_a_top_up_to_the_limit_is_enough_and_draws_no_notice(cash, cover):
    story = play(
        f"{LOST}2026-06-04 collateral.lodged collateral=D kind=cash amount={cash}", "2026-06-30"
    )
    assert (story.figures("cover"), [n.kind for n in story.book.notices()]) == (cover, ["top_up"])


@pytest.mark.parametrize(
    ("lines", "breached"),
    [
        (bill("06-10T10:00"), "06-10T10:00"),
        (bill("06-13T10:00"), "06-15T00:00"),
        (
            "2026-06-04 invoice.disputed invoice=A amount=1\n"
            "2026-06-10 dispute.resolved invoice=A outcome=rejected",
            "06-10T00:00",
        ),
        # Neither of these is a rise, so the breach waits for July's Fifteen Days' Value.
        (bill("06-10T10:00", more="category=other"), "07-01T00:00"),
        (bill("06-10T10:00") + "2026-06-10T10:00 payment.received amount=1", "07-01T00:00"),
    ],
)
def test_the_next_rise_makes_it_a_breach(lines, breached):
    story = play(LOST + lines, "2026-07-03")
    assert story.entered("breached") == [f"2026-{breached}"]
    assert story.entered("warned") == []
    assert "Value at Risk rose" in facts(story, "breach")["cause"]


@pytest.mark.parametrize(("paid", "cover"), [("5000", "breached"), ("5000.01", "top_up_due")])
def test_a_rise_is_remembered_only_while_the_ratio_stays_at_the_limit(paid, cover):
    weekend = f"""
        {bill("06-06T10:00", 45000)}
        2026-06-06T11:00 payment.received amount={paid}
        2026-06-07 collateral.amended collateral=C amount=10000
    """
    assert play(COVERED + weekend, "2026-06-08T12:00").figures("cover") == cover


def test_a_rise_at_a_months_start_that_stayed_below_the_limit_is_no_cause_of_a_later_excess():
    later = """
        2026-06-20 payment.received amount=10000
        2026-06-20 collateral.amended collateral=C amount=900000
        2026-07-10 collateral.amended collateral=C amount=0
    """
    story = play(COVERED + later, "2026-07-20")
    assert story.figures("value_at_risk", "cover") == ("170000.00", "top_up_due")


@pytest.mark.parametrize(("cash", "cover"), [(0, "top_up_due"), (1000, "warned"), (1250, "normal")])
def test_the_opening_1000_is_no_rise(cash, cover):
    newcomer = f"""
        2026-06-01 user.registered user=new
        2026-06-01 collateral.lodged user=new collateral=C kind=cash amount={cash}
    """
    assert play(GB + newcomer, "2026-07-20").figures("cover", user="new") == cover


def test_a_first_invoice_is_a_rise_even_if_it_is_under_the_opening_1000():
    story = play(
        GB + "2026-06-01 user.registered user=new\n" + bill("06-02", 5, "user=new"), "2026-06-03"
    )
    assert story.entered("breached", "new") == ["2026-06-02T00:00"]


POOL = f"""{GB}
    2026-06-01 rating.set party=parent agency=sp rating=BBB+
    2026-06-01 user.registered user=bee
    2026-06-01 guarantee.lodged guarantee=G provider=parent
    2026-06-01 invoice.issued invoice=A amount=99500 due=2026-12-01
    2026-06-02 guarantee.lodged user=bee guarantee=G provider=parent
"""


@pytest.mark.parametrize("rulebook", ["dcusa", "unc0112"])
def test_a_pool_is_breached_by_a_members_invoice_but_not_by_its_opening_1000(rulebook):
    story = play(POOL + bill("06-10T10:00", 700, "user=bee"), "2026-06-12", rulebook)
    assert story.entered("top_up_due") == ["2026-06-02T00:00"]
    assert story.entered("breached") == ["2026-06-10T10:00"]
    for kind in "top_up", "breach":
        told = facts(story, kind)
        assert (told["pooled_users"], told["own_value_at_risk"]) == ("2", "99500.00")


def test_a_top_up_that_waits_lapses_with_its_cause():
    later = """
        2026-06-01 parameter.set name=approve value=top_up
        2026-06-04 payment.received amount=10000
    """
    assert play(LOST + later, "2026-06-05").book.to_send() == []


def test_a_rise_that_comes_in_behind_a_cure_leaves_a_top_up_that_was_asked_for():
    story = play(
        f"""{COVERED}
        {bill("06-02T10:00", 50000)}
        2026-06-04T10:00 payment.received amount=50000
        2026-06-05T10:00 collateral.amended collateral=C amount=10000
        {bill("06-03T10:00", 90000, "recorded_at=2026-06-10T10:00")}
        """,
        "2026-06-10T12:00",
    )
    assert story.entered("top_up_due") == story.notices("top_up") == ["2026-06-05T10:00"]
    assert story.entered("breached") == ["2026-06-02T10:00", "2026-06-10T10:00"]


# 170,000 against 160,000 on the 2nd, and 120,000 again on the 4th.
CURED = COVERED + bill("06-02T10:00", 50000) + "2026-06-04T10:00 payment.received amount=50000\n"
LATE = "recorded_at=2026-06-10T10:00"


@pytest.mark.parametrize("loss", LOSSES)
@pytest.mark.parametrize("dated", ["06-01T12:00", "06-03T10:00", "06-04T10:00"])
def test_a_loss_that_comes_in_behind_a_cure_asks_for_a_top_up_when_it_is_recorded(loss, dated):
    story = play(f"{CURED}2026-{dated} {loss} {LATE}", "2026-06-30")
    assert story.entered("breached") == ["2026-06-02T10:00"]
    assert story.entered("top_up_due")[-1:] == story.notices("top_up") == ["2026-06-10T10:00"]
    told = facts(story, "top_up")
    assert told["top_up"] == LOSSES[loss][1] and "was cured" in told["cause"]
    assert story.figures("cover") == "top_up_due"


@pytest.mark.parametrize(
    ("rise", "breached"),
    [
        (bill("06-03T11:00", more="recorded_at=2026-06-12T10:00"), "06-12T10:00"),
        (bill("06-05T10:00"), "06-10T10:00"),
        (bill("06-11T10:00"), "06-11T10:00"),
        ("", "07-01T00:00"),
    ],
)
def test_after_such_a_loss_only_another_rise_is_a_breach(rise, breached):
    downgrade = f"2026-06-03T10:00 rating.set party=acme agency=sp rating=B {LATE}\n"
    story = play(CURED + downgrade + rise, "2026-07-01")
    assert story.entered("breached") == ["2026-06-02T10:00", f"2026-{breached}"]


def test_a_cure_answers_a_rise_of_its_own_instant():
    story = play(
        f"""{CURED}{bill("06-04T10:00", 60000)}
        2026-06-04T10:00 collateral.lodged collateral=D kind=cash amount=70000
        2026-06-03T10:00 rating.set party=acme agency=sp rating=B {LATE}
        """,
        "2026-06-30",
    )
    assert story.entered("breached") == ["2026-06-02T10:00"]
    assert story.figures("cover") == "top_up_due"


def test_with_any_cause_agreed_a_loss_behind_a_cure_is_a_new_breach():
    story = play(
        f"""{CURED}
        2026-06-01 parameter.set name=breach_causes value=any
        2026-06-03T10:00 rating.set party=acme agency=sp rating=B {LATE}
        """,
        "2026-06-11",
    )
    assert story.entered("breached") == ["2026-06-02T10:00", "2026-06-10T10:00"]
