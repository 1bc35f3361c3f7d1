"""Sections 4, 5.1 and 5.2, against a requirement of 100,000. 8 June 2026 is a Monday."""

import pytest
from story import AUSTRIA, play


def holding(amount, at="2026-06-08T10:00"):
    return f"{at} collateral.amended collateral=C amount={amount}\n"


# Short by 36,000, on which 9.53% for 360 days is 9.53 a day.
CALL = holding(64000)


def tell(text, until="2026-06-20"):
    return play(AUSTRIA + text, until, "agcs")


@pytest.mark.parametrize(("held", "calls"), [("98000.01", 0), ("98000", 0), ("97999.99", 1)])
def test_only_a_shortfall_over_2000_is_called(held, calls):
    story = tell(holding(held))
    assert story.entered("margin_call") == story.notices("margin_call")
    assert story.notices("margin_call") == ["2026-06-08T10:00"] * calls


@pytest.mark.parametrize(
    ("held", "cover"), [("99999.99", "margin_call"), ("100000", "normal"), ("100000.01", "normal")]
)
def test_only_full_cover_meets_a_call(held, cover):
    assert tell(CALL + holding(held, "2026-06-09"), "2026-06-10").figures("cover") == cover


def test_an_unmet_call_runs_to_termination():
    story = tell(CALL + "2026-06-01 payable.recorded amount=800")
    assert [(e.to, f"{e.at:%dT%H:%M}") for e in story.book.log("acme")] == [
        *(("margin_call", "08T10:00"), ("reminder", "10T11:00")),
        *(("grace", "10T11:00"), ("terminated", "13T11:00")),
    ]
    assert story.notices("reminder") == ["2026-06-10T11:00"]
    assert story.notices("termination") == ["2026-06-13T11:00"]
    assert story.figures("interest", "withheld", "fees") == ("28.59", "800.00", "0.00")


@pytest.mark.parametrize(("met", "reminded"), [("10:59:59", 0), ("11:00:00", 0), ("11:00:01", 1)])
def test_a_call_is_due_by_1100_on_the_second_banking_day(met, reminded):
    story = tell(CALL + holding(100000, f"2026-06-10T{met}"))
    assert len(story.notices("reminder")) == reminded
    assert story.figures("cover", "interest") == ("normal", "0.00")


@pytest.mark.parametrize(
    ("called", "reminded"),
    [
        ("2026-06-08T17:30:00", "2026-06-10"),
        ("2026-06-08T17:30:01", "2026-06-11"),
        ("2026-06-06T10:00", "2026-06-10"),  # a Saturday
        ("2026-06-02T10:00", "2026-06-05"),  # over Corpus Christi
        ("2026-12-22T10:00", "2026-12-28"),
        ("2026-12-29T10:00", "2026-12-31"),
    ],
)
def test_the_two_banking_days_run_from_receipt(called, reminded):
    assert tell(holding(64000, called), "2027-01-01").entered("reminder") == [f"{reminded}T11:00"]


@pytest.mark.parametrize(("met", "terminated"), [("10:59:59", 0), ("11:00:00", 0), ("11:00:01", 1)])
def test_grace_lasts_72_hours(met, terminated):
    story = tell(CALL + holding(100000, f"2026-06-13T{met}"))
    assert story.figures("cover") == ("terminated" if terminated else "normal")


def test_grace_is_elapsed_hours_when_the_clocks_go_back():
    story = tell(holding(64000, "2026-10-21T10:00"), "2026-10-30")
    assert story.entered("grace") == ["2026-10-23T11:00"]
    assert story.entered("terminated") == ["2026-10-26T10:00"]


def test_an_imminent_default_shortens_the_next_grace_period_only():
    warned = CALL + "2026-06-09 default.imminent\n"
    assert tell(warned).entered("terminated") == ["2026-06-11T11:00"]
    again = holding(100000, "2026-06-11") + holding(64000, "2026-06-15T10:00")
    assert tell(warned + again, "2026-06-22").entered("terminated") == ["2026-06-20T11:00"]
    running = tell(CALL + "2026-06-10T12:00 default.imminent")
    assert running.entered("terminated") == ["2026-06-13T11:00"]


def test_meeting_the_amount_in_the_notice_ends_the_call_and_a_further_shortfall_gets_its_own():
    grown = "2026-06-09T10:00 turnover.estimated monthly_mwh=25000\n"
    story = tell(CALL + grown + holding(100000, "2026-06-10T10:00"), "2026-06-13")
    assert story.notices("margin_call") == ["2026-06-08T10:00", "2026-06-10T10:00"]
    assert story.entered("reminder") == ["2026-06-12T11:00"]


def test_a_lower_requirement_meets_the_call():
    story = tell(CALL + "2026-06-09T10:00 credit_class.set credit_class=1 equity=1800000")
    assert story.entered("normal") == ["2026-06-09T10:00"]


def test_payables_are_withheld_from_the_reminder_to_the_cure():
    story = tell(f"""{CALL}
        2026-06-01 payable.recorded amount=800
        2026-06-11 payable.paid amount=50 id=paid
        {holding(100000, "2026-06-12")}
    """)
    times = ["10T10:59:59", "10T11:00", "11", "12"]
    assert [story.figures("withheld", at=f"2026-06-{at}") for at in times] == [
        *("0.00", "800.00", "750.00", "0.00")
    ]
    assert "while withheld" in story.exceptions()["paid"]


def test_interest_follows_each_days_base_rate_and_outlives_the_cure():
    story = tell(
        CALL + "2026-06-11T15:00 base_rate.set rate=-0.5\n" + holding(100000, "2026-06-13")
    )
    assert story.figures("cover", "interest") == ("normal", "24.53")  # 9.53 + 2 x 7.50


def test_a_hold_keeps_back_termination_while_interest_runs():
    story = tell(CALL + "2026-06-09 hold.placed\n2026-06-16T08:00 hold.lifted")
    assert story.entered("terminated") == ["2026-06-16T08:00"]
    assert story.figures("interest") == "57.18"


@pytest.mark.parametrize(
    ("change", "called"),
    [
        ("2026-06-08T10:00 collateral.amended collateral=C effectiveness=90", "2026-06-08T10:00"),
        ("2026-06-01 collateral.amended collateral=C expires=2026-06-08", "2026-06-09T00:00"),
    ],
)
def test_collateral_that_is_doubted_or_expires_draws_a_call(change, called):
    assert tell(change).entered("margin_call") == [called]


def test_with_no_base_rate_the_margin_alone_accrues_and_an_exception_says_so():
    story = play(
        AUSTRIA.replace("2025-06-11 base_rate.set rate=1.53", "") + CALL, "2026-06-20", "agcs"
    )
    assert story.figures("interest") == "24.00"
    assert "no base rate" in story.exceptions()[None]


def test_real_receipt_of_the_call_moves_its_deadline_and_withdraws_the_reminder():
    story = tell(CALL + "2026-06-10T20:00 notice.received kind=margin_call")
    assert story.notices("reminder", withdrawn=True) == ["2026-06-10T11:00"]
    assert story.entered("terminated") == ["2026-06-15T11:00"]
