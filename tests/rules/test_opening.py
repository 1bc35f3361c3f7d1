"""Taking over a running book. The cut-over is on Tuesday 10 March 2026 unless a story says not."""

import pytest
from story import AUSTRIA, GB, events, play

from gridcover.engine import Book, Refused

CUT = "2026-01-01 parameter.set name=cut_over value=2026-03-10\n"
OVER = "2026-02-03T10:00 invoice.issued invoice=A amount=110000 due=2026-06-30\n"
SHORT = "2026-02-02 collateral.amended collateral=C amount=60000\n"


def gb(text, until="2026-03-25T12:00", rulebook="dcusa"):
    return play(CUT + GB + text, until, rulebook)


def austria(text, until="2026-03-25T12:00"):
    return play(CUT + AUSTRIA + text, until, "agcs")


@pytest.mark.parametrize("rulebook", ["dcusa", "unc0112"])
def test_history_invents_no_notice_default_or_fee(rulebook):
    story = gb(
        """
        2026-01-06T10:00 invoice.issued invoice=A amount=140000 due=2026-01-20
        2026-01-07 collateral.lodged collateral=L kind=letter_of_credit amount=1 expires=2026-02-01
        2026-02-25T10:00 payment.received amount=140000
        """,
        rulebook=rulebook,
    )
    assert (story.book.notices(), story.book.log()) == ([], [])
    assert story.figures("ratio_limit", "fees", "late_payments") == ("100.00", "0.00", 1)


def test_an_excess_at_the_cut_over_is_a_new_breach():
    story = gb(OVER)
    assert story.entered("breached") == ["2026-03-10T00:00"]
    assert story.notices("breach") == ["2026-03-11T09:00"]


def test_what_is_overdue_is_in_default_from_the_cut_over_with_no_notice():
    story = gb("2026-02-02 invoice.issued invoice=A amount=5000 due=2026-03-09")
    assert story.entered("payment_default") == ["2026-03-10T00:00"]
    assert story.book.notices() == []


def test_stated_billing_takes_the_place_of_the_books():
    story = gb(
        """
        2026-02-05 invoice.issued invoice=F amount=1000 due=2026-06-30
        2026-02-06 credit_note.issued invoice=F amount=1000
        2026-03-05 invoice.issued invoice=A amount=40000 due=2026-06-30
        2026-03-10 position.opened billed_last_month=56000 billed_this_month=31000
        2026-03-12 invoice.issued invoice=B amount=3100 due=2026-06-30
        """,
        "2026-04-02",
    )
    assert story.figures("value_at_risk", at="2026-03-11") == "70000.00"
    assert story.figures("value_at_risk") == "59600.00"  # 43,100 + 34,100 x 15/31


def test_stated_billing_counts_with_no_open_invoice():
    assert gb("2026-03-10 position.opened billed_last_month=56000").figures("value_at_risk") == (
        "30000.00"
    )


def test_a_stated_payment_record_grows_and_is_broken_as_any_other():
    story = gb(
        """
        2026-01-06 rating.set party=acme agency=sp rating=null
        2026-02-02 invoice.issued invoice=A amount=10 due=2026-03-03
        2026-03-04 payment.received amount=10
        2026-03-10 position.opened paid_on_time_since=2024-03-15
        2026-03-11 invoice.issued invoice=B amount=10 due=2026-03-20
        """
    )
    days = "2026-03-11", "2026-03-16", "2026-03-23"
    found = [story.figures("credit_allowance", at=day) for day in days]
    assert found == ["3795.00", "3960.00", "0.00"]  # 23 and 24 months, at 165 each


def test_excusing_a_later_miss_restores_the_stated_record():
    story = gb(
        """
        2026-01-06 rating.set party=acme agency=sp rating=null
        2026-01-07 invoice.issued invoice=A amount=10 due=2026-02-03
        2026-02-04 payment.received amount=10
        2026-03-10 position.opened paid_on_time_since=2024-03-15
        2026-03-11 invoice.issued invoice=B amount=10 due=2026-03-20
        2026-03-24 late_payment.excused invoice=B
        """
    )
    assert story.figures("credit_allowance") == "3960.00"


def test_the_reduced_limit_runs_until_the_stated_day():
    story = gb("2026-03-10 position.opened reduced_limit_until=2026-03-20")
    assert story.figures("ratio_limit", at="2026-03-19T23:00") == "80.00"
    assert story.figures("ratio_limit", at="2026-03-20") == "100.00"


def test_a_breach_goes_on_from_the_notice_that_was_served():
    story = gb(OVER + "2026-03-10 position.opened cover=breached notice_received=2026-03-09")
    assert story.entered("cover_default") == ["2026-03-11T23:59"]
    assert (story.notices("breach"), story.figures("fees")) == ([], "100.00")


def test_no_deadline_falls_before_the_end_of_the_first_working_day():
    saturday = CUT.replace("03-10", "03-07")
    opened = "2026-03-07 position.opened cover=breached notice_received=2026-02-09"
    story = play(saturday + GB + OVER + opened, "2026-03-25")
    assert story.entered("breached") == ["2026-03-07T00:00"]
    assert story.entered("cover_default") == ["2026-03-09T23:59"]


def test_a_default_that_has_begun_bears_interest_from_the_cut_over_and_no_fee():
    opened = "2026-03-10 position.opened cover=cover_default notice_received=2026-03-09"
    story = gb(OVER + opened, "2026-03-20T12:00")
    # 110,000 + 110,000 x 15/28 needs a limit of 211,160.72. Ten days on 111,160.72 at 11.75%.
    assert story.figures("fees", "interest", "ratio_limit") == ("0.00", "357.85", "80.00")
    assert (story.notices("breach"), story.notices("cover_default")) == ([], [])
    assert story.notices("response_overdue") == ["2026-03-11T23:59"]
    assert story.entered("mpas_suspended") == ["2026-03-13T09:00"]


def test_a_response_in_history_is_not_chased():
    opened = "2026-03-10 position.opened cover=cover_default notice_received=2026-03-05\n"
    assert gb(OVER + opened + "2026-03-06 response.received").notices("response_overdue") == []
    assert gb(OVER + opened + "2026-02-06 response.received").notices("response_overdue") != []


def test_an_invoice_of_the_first_day_adds_to_the_stated_billing():
    story = gb(
        """
        2026-03-10 position.opened billed_this_month=31000
        2026-03-10 invoice.issued invoice=A amount=3100 due=2026-06-30
        """,
        "2026-04-02",
    )
    assert story.figures("value_at_risk") == "19600.00"


def test_a_top_up_stated_on_the_first_of_a_month_is_no_rise():
    first = CUT.replace("03-10", "04-01")
    opened = "2026-04-01 position.opened cover=top_up_due billed_last_month=31000"
    assert play(first + GB + OVER + opened, "2026-04-10").figures("cover") == "top_up_due"


def test_the_import_itself_suspends_nobody():
    story = gb(OVER + "2026-03-10 position.opened cover=cover_default notice_received=2026-02-09")
    assert story.entered("mpas_suspended") == ["2026-03-10T23:59"]


def test_a_suspended_user_is_told_nothing_until_it_is_reinstated():
    story = gb(
        OVER
        + """
        2026-03-10 position.opened cover=mpas_suspended notice_received=2026-02-09
        2026-03-16T10:00 payment.received amount=110000
        """
    )
    assert story.entered("mpas_suspended") == ["2026-03-10T00:00"]
    assert [notice.kind for notice in story.book.notices()] == ["mpas_reinstatement"]
    assert story.figures("ratio_limit") == "80.00"


def test_a_stated_top_up_is_no_breach_until_value_at_risk_rises():
    story = gb(
        OVER
        + """
        2026-03-10 position.opened cover=top_up_due
        2026-03-17T10:00 invoice.issued invoice=B amount=1 due=2026-06-30
        """
    )
    assert (story.entered("top_up_due"), story.notices("top_up")) == (["2026-03-10T00:00"], [])
    assert story.entered("breached") == ["2026-03-17T10:00"]


@pytest.mark.parametrize("stage", ["top_up_due", "breached", "cover_default", "mpas_suspended"])
def test_a_stage_that_the_figures_cure_is_ignored_with_an_exception(stage):
    story = gb(f"2026-03-10 position.opened id=open cover={stage} notice_received=2026-03-09")
    assert story.figures("cover", "ratio_limit") == ("normal", "100.00")
    assert (story.book.log(), story.book.notices()) == ([], [])
    assert "ignored" in story.exceptions()["open"]


def test_a_new_rav_in_history_needs_no_notice_but_waits_for_its_day():
    story = gb(
        """
        2026-03-02 rav.set amount=50000000
        2026-03-03 rav.set amount=75000000 effective=2026-03-20
        2026-03-12 user.registered user=bolt
        2026-03-12 rating.set party=bolt agency=sp rating=BBB+
        """
    )
    for user in ("acme", "bolt"):
        assert story.figures("credit_allowance", user=user, at="2026-03-19") == "200000.00"
        assert story.figures("credit_allowance", user=user, at="2026-03-20") == "300000.00"
    assert story.notices("rav_change") == []


@pytest.mark.parametrize("tell", [gb, austria])
def test_history_keeps_its_termination_and_release_and_settles_no_charge(tell):
    story = tell(
        """
        2026-01-06 collateral.lodged collateral=D kind=cash amount=50000
        2026-01-07 invoice.issued invoice=A amount=190000 due=2026-06-30
        2026-01-08 collateral.amended collateral=D amount=40000
        2026-02-02 collateral.release_requested collateral=D amount=40000 recorded_at=2026-03-09
        2026-02-03 collateral.released collateral=D
        2026-02-04 charges.settled amount=100
        2026-02-05 agreement.terminated
        2026-03-10 position.opened charges_owed=70
        """
    )
    held = "0.00" if tell is gb else "100000.00"
    assert story.figures("cover", "collateral", "charges_owed") == ("terminated", held, "70.00")
    assert (story.book.notices(), story.exceptions()) == ([], {})


@pytest.mark.parametrize("tell", [gb, austria])
def test_an_order_in_history_needs_no_reminder(tell):
    story = tell(
        """
        2026-01-06 collateral.lodged collateral=D kind=cash amount=50000
        2026-01-07 invoice.issued invoice=A amount=20000 due=2026-01-20
        2026-01-22 recovery.ordered
        """
    )
    assert story.figures("unpaid", "payment") == ("0.00", "current")
    assert (story.book.notices(), story.exceptions()) == ([], {})


def test_a_cut_over_does_not_freeze_a_running_book():
    late = "2026-03-04T12:00 parameter.set id=again name=cut_over value=2026-04-01"
    story = play(GB + OVER + late, "2026-03-20")
    assert story.figures("cover") == "mpas_suspended"
    assert "judged already" in story.exceptions()["again"]


def test_a_position_must_be_dated_at_the_cut_over_and_stated_once():
    story = gb(
        """
        2026-03-10 position.opened id=a charges_owed=70
        2026-03-10 position.opened id=b charges_owed=80
        2026-03-11 position.opened id=c billed_last_month=56000
        """
    )
    assert story.figures("charges_owed", "value_at_risk") == ("70.00", "1000.00")
    assert story.exceptions().keys() == {"b", "c"}


@pytest.mark.parametrize(
    "line",
    [
        "position.opened cover=breached",
        "position.opened cover=breached notice_received=2026-03-11",
        "position.opened cover=margin_call notice_received=2026-03-09",
        "position.opened paid_on_time_since=2026-03-11",
        "parameter.set name=cut_over value=2026-03-10 user=acme",
    ],
)
def test_what_cannot_be_so_is_refused(line):
    with pytest.raises(Refused):
        Book.replay(events(f"2026-03-10 {line}"), rulebook="dcusa")


def test_agcs_history_makes_no_call_and_a_shortfall_is_called_at_the_cut_over():
    story = austria(SHORT, "2026-03-10T12:00")
    assert [(n.kind, f"{n.issued_at:%d %H}") for n in story.book.notices()] == [
        ("margin_call", "10 00")
    ]


def test_agcs_what_is_overdue_is_reminded_on_the_next_banking_day():
    story = austria("2026-01-07 invoice.issued invoice=A amount=5000 due=2026-01-20")
    assert story.entered("overdue") == ["2026-03-10T00:00"]
    assert story.notices("payment_reminder") == ["2026-03-11T09:00"]
    assert story.entered("realisable") == ["2026-03-18T09:00"]


def test_agcs_a_call_goes_on_from_its_notice_for_the_amount_called():
    opened = (
        "2026-03-10 position.opened cover=margin_call notice_received=2026-03-09 called=90000\n"
    )
    story = austria(SHORT + opened)
    assert (story.notices("margin_call"), story.notices("reminder")) == ([], ["2026-03-11T11:00"])
    met = austria(SHORT + opened + "2026-03-10T15:00 collateral.amended collateral=C amount=90000")
    assert met.entered("normal") == met.notices("margin_call") == ["2026-03-10T15:00"]


@pytest.mark.parametrize(
    ("received", "ends"),
    [("2026-03-09T11:00", "2026-03-12T11:00"), ("2026-02-09T11:00", "2026-03-10T23:59")],
)
def test_agcs_grace_goes_on_from_the_reminder(received, ends):
    story = austria(SHORT + f"2026-03-10 position.opened cover=grace notice_received={received}")
    assert (story.entered("grace"), story.entered("terminated")) == (["2026-03-10T00:00"], [ends])
    assert [notice.kind for notice in story.book.notices()] == ["termination"]


def test_agcs_a_call_that_is_met_is_ignored_with_an_exception():
    story = austria("2026-03-10 position.opened id=open cover=grace notice_received=2026-03-09")
    assert story.figures("cover") == "normal" and "ignored" in story.exceptions()["open"]


@pytest.mark.parametrize(
    ("foreseen", "ends"), [("09T10:00", "2026-03-10T23:59"), ("09T12:00", "2026-03-12T11:00")]
)
def test_agcs_a_default_foreseen_in_history_shortens_no_grace_that_had_begun(foreseen, ends):
    story = austria(f"""{SHORT}
        2026-03-{foreseen} default.imminent
        2026-03-10 position.opened cover=grace notice_received=2026-03-09T11:00
    """)
    assert story.entered("terminated") == [ends]


@pytest.mark.parametrize(("ordered", "met"), [("06", []), ("09T12:00", ["2026-03-10T15:00"])])
def test_agcs_what_history_drew_for_another_after_the_notice_is_not_missing(ordered, met):
    story = austria(f"""{SHORT}
        2026-01-05 user.registered user=bee
        2026-01-07 invoice.issued user=bee invoice=A amount=5000 due=2026-01-20
        2026-03-{ordered} recovery.ordered user=bee
        2026-03-10 position.opened cover=margin_call notice_received=2026-03-09T11:00
        2026-03-10T15:00 collateral.lodged collateral=D kind=cash amount=40000
    """)
    assert story.entered("normal") == met


@pytest.mark.parametrize(("responded", "chased"), [("06", 1), ("09T15:00", 0)])
def test_a_response_in_history_counts_for_a_breach_that_was_notified_before(responded, chased):
    story = gb(f"""{OVER}
        2026-03-{responded} response.received
        2026-03-10 position.opened cover=breached notice_received=2026-03-09
    """)
    assert len(story.notices("response_overdue")) == chased


def test_a_release_in_history_is_granted_though_a_refund_is_unexplained():
    story = gb("""
        2026-02-02 collateral.lodged collateral=C kind=cash amount=500
        2026-02-03 payment.refunded amount=10
        2026-02-04 collateral.release_requested collateral=C amount=200
    """)
    assert story.figures("collateral") == "300.00"


@pytest.mark.parametrize(("due", "told"), [("03-09", []), ("03-10", ["2026-03-11T09:00"])])
def test_an_opening_balance_dated_at_the_cut_over_is_overdue_with_no_notice(due, told):
    story = gb(f"2026-03-10 invoice.issued invoice=A amount=10 due=2026-{due}")
    assert story.figures("payment", "late_payments") == ("payment_default", 1)
    assert story.notices("payment_default") == told
