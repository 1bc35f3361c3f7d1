"""Sections 4, 5.1 and 5.2, against a requirement of 100,000. 8 June 2026 is a Monday."""

import pytest
from story import AUSTRIA, Clock, Story, events, play

from gridcover.engine import Book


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


# Grace runs from 11:00 on Wednesday the 10th to 11:00 on Saturday the 13th.


@pytest.mark.parametrize(("held", "state"), [("98000", "normal"), ("97999.99", "terminated")])
def test_no_contract_ends_for_2000_or_less(held, state):
    story = tell(CALL + holding(held, "2026-06-09"))
    assert (story.entered(state), story.figures("cover")) == (["2026-06-13T11:00"], state)


def test_a_termination_on_hold_lapses_once_2000_or_less_is_missing():
    later = "2026-06-09 hold.placed\n2026-06-17 hold.lifted\n" + holding(98500, "2026-06-16")
    story = tell(CALL + later)
    assert (story.entered("normal"), story.notices("termination")) == (["2026-06-16T00:00"], [])


@pytest.mark.parametrize(
    ("receipt", "saved"),
    [("2026-06-15T09:00", False), ("2026-06-15T10:00", True), ("2026-06-16", True), (None, False)],
)
@pytest.mark.parametrize("held", [100000, 98000])
def test_a_cure_before_the_termination_arrives_withdraws_it(receipt, saved, held):
    received = f"{receipt} notice.received kind=termination" if receipt else ""
    story = tell(CALL + holding(held, "2026-06-15T10:00") + received)
    assert story.entered("terminated") == ["2026-06-13T11:00"] * (not saved)
    assert story.notices("termination", withdrawn=True) == ["2026-06-13T11:00"] * saved
    assert story.figures("cover") == ("normal" if saved else "terminated")


def test_a_cure_before_the_termination_is_delivered_withdraws_it():
    clock = Clock("2026-06-08T10:00", "Europe/Vienna")
    with Book.open(":memory:", "agcs", clock=clock, channels={"post": lambda _: None}) as book:
        book.submit(events(AUSTRIA + CALL, "agcs"))
        for now in "2026-06-10T11:00", "2026-06-13T11:00":
            book.deliver()
            clock.set(now)
            book.tick()
        assert book.status("acme").cover == "terminated"
        clock.set("2026-06-15T10:00")
        book.submit(events(holding(100000, "2026-06-15T10:00"), "agcs"))
        assert (book.status("acme").cover, Story(book).entered("terminated")) == ("normal", [])
        assert book.verify().findings == []


@pytest.mark.parametrize(
    ("line", "ends"),
    [
        ("2026-06-11T20:00 notice.received kind=reminder", "06-14T20:00"),
        ("2026-06-10 notice.received kind=reminder", "06-13T11:00"),
        ("2026-06-11 parameter.set name=grace_hours value=1", "06-13T11:00"),
        ("2026-06-09 parameter.set name=call_days value=1", "06-13T11:00"),
        ("2026-06-09 parameter.set name=call_time value=09:30", "06-13T11:00"),
        # Issued after the cut-off, so the user has it from the start of Thursday.
        ("2026-06-09 parameter.set name=receipt_cut_off value=10:30", "06-14T00:00"),
    ],
)
def test_grace_runs_from_when_the_user_has_the_reminder_and_is_never_cut_short(line, ends):
    assert tell(CALL + line).entered("terminated") == [f"2026-{ends}"]


def test_interest_is_on_what_is_missing_of_the_amount_called():
    story = tell(CALL + "2026-06-10T15:00 call_offs.observed amount=500000", "2026-06-12")
    assert story.figures("interest", "shortfall") == ("19.06", "636000.00")


@pytest.mark.parametrize(("held", "interest"), [(28000, "19.06"), (82000, "9.53")])
def test_an_event_recorded_after_the_cure_can_only_lower_its_interest(held, interest):
    late = holding(held, "2026-06-09").strip() + " recorded_at=2026-06-15"
    story = tell(CALL + holding(100000, "2026-06-12T10:00") + late)
    assert story.figures("interest") == interest


@pytest.mark.parametrize(("credit", "goes"), [("33999.99", True), ("34000", False)])
def test_a_termination_waits_for_an_unplaced_credit_that_would_avert_it(credit, goes):
    story = tell(CALL + f"2026-06-12 payment.received user=null reference=unclear amount={credit}")
    assert (story.figures("cover") == "terminated") == goes
