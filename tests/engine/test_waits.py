"""What keeps a due notice back: a feed, a doubtful credit, or a person's word."""

from decimal import Decimal

import pytest
from story import AUSTRIA, GB, Clock, Story, events, minute, play

from gridcover.engine import Book, Refused

BANK = GB + "2026-01-05 parameter.set name=wait_for value=bank\n"
# Due on Monday 16 March, so its notice is due at 09:00 on Tuesday.
BILL = "2026-03-02T10:00 invoice.issued invoice=A amount=50000 due=2026-03-16\n"
# Breach on Tuesday 3 March; notice Wed 4th; Day 0 Fri 6th; default notice Mon 9th; Day+5 Fri 13th.
BREACH = "2026-03-03T10:00 invoice.issued invoice=B amount=110000 due=2026-06-30\n"


def approving(kinds):
    return f"2026-01-05 parameter.set id=approve name=approve value={kinds}\n"


def statement(at, through):
    return f"{at} feed.completed feed=bank through={through}\n"


def live(text, now):
    """A live book that was told all this on time, and its clock."""
    clock = Clock(now)
    book = Book.replay(events(text), rulebook="dcusa", until=now, clock=clock)
    book.tick()
    return book, clock


def test_a_payment_on_the_next_mornings_statement_draws_no_letter():
    paid = "2026-03-16 payment.received amount=50000 recorded_at=2026-03-17T09:20\n"
    story = play(BANK + BILL + paid + statement("2026-03-17T09:20", "2026-03-16"), "2026-03-20")
    assert story.book.notices() == []
    assert story.figures("late_payments") == 0


def test_a_notice_goes_at_the_instant_that_its_feed_is_complete():
    story = play(BANK + BILL + statement("2026-03-17T09:20", "2026-03-16"), "2026-03-20")
    assert story.entered("payment_default") == ["2026-03-16T17:30"]
    assert story.notices("payment_default") == ["2026-03-17T09:20"]


def test_a_feed_must_also_reach_the_previous_working_day():
    old, fresh = ("2026-03-19T08:00", "2026-03-16"), ("2026-03-20T08:00", "2026-03-19")
    story = play(BANK + BILL + statement(*old) + statement(*fresh), "2026-03-23")
    assert story.notices("payment_default") == ["2026-03-20T08:00"]


def test_a_warning_waits_for_a_feed_that_covers_its_own_cause():
    high = "2026-03-03T10:00 invoice.issued invoice=B amount=90000 due=2026-06-30\n"
    feeds = statement("2026-03-03T08:00", "2026-03-02") + statement(
        "2026-03-04T08:00", "2026-03-03"
    )
    assert play(BANK + high + feeds, "2026-03-05").notices("warning") == ["2026-03-04T08:00"]


def test_every_awaited_feed_must_be_complete():
    both = GB + "2026-01-05 parameter.set name=wait_for value=bank,ledger\n"
    ledger = "2026-03-17T11:00 feed.completed feed=ledger through=2026-03-16\n"
    story = play(both + BILL + statement("2026-03-17T09:20", "2026-03-16") + ledger, "2026-03-20")
    assert story.notices("payment_default") == ["2026-03-17T11:00"]


def test_a_feed_cannot_be_complete_through_a_time_that_has_not_come():
    with pytest.raises(Refused, match="through"):
        play(BANK + statement("2026-03-17T09:20", "2026-03-17"), "2026-03-20")


def test_a_state_that_the_feed_could_undo_is_unconfirmed_and_asks_for_no_attention():
    known = BANK + BILL + statement("2026-03-16T08:00", "2026-03-13")
    book, _ = live(known, "2026-03-17T09:10")
    status, overview = book.status("acme"), book.overview()
    assert (status.payment, status.unconfirmed, status.attention) == (
        "payment_default",
        ["payment"],
        0,
    )
    assert "bank feed" in status.blocked
    assert (overview.needing_attention, overview.unconfirmed, overview.notices_due) == (0, 1, 1)
    assert book.users(needing_attention=True, limit=10) == []

    book.submit(events(statement("2026-03-17T09:10", "2026-03-16")))
    overview = book.overview()
    assert book.status("acme").unconfirmed == []
    assert (overview.needing_attention, overview.unconfirmed, overview.notices_due) == (1, 0, 0)
    assert [status.user for status in book.users(needing_attention=True, limit=10)] == ["acme"]


@pytest.mark.parametrize(("now", "late"), [("2026-03-17T12:00", False), ("2026-03-18T09:00", True)])
def test_a_feed_is_late_once_it_is_more_than_a_working_day_behind(now, late):
    book, _ = live(BANK + BILL + statement("2026-03-16T08:00", "2026-03-13"), now)
    assert [(feed.feed, feed.late) for feed in book.overview().feeds] == [("bank", late)]
    assert any("waited a whole Working Day" in p.reason for p in book.exceptions()) == late


def test_a_forecast_assumes_that_feeds_and_approvals_come_on_time():
    book, _ = live(BANK + approving("adverse") + BREACH, "2026-03-03T12:00")
    forecast = book.forecast("acme")
    assert [minute(s.at) for s in forecast.steps if s.name == "mpas_suspended"] == [
        "2026-03-13T09:00"
    ]
    assert "feeds come on time" in forecast.assumes and "approved" in forecast.assumes


def test_a_credit_that_could_be_the_users_keeps_the_notice_back_until_it_is_placed():
    credit = "2026-03-16 payment.received id=credit user=null reference=unclear amount=50000\n"
    other = """
        2026-01-05 user.registered user=brill
        2026-03-17T15:00 payment.assigned payment=credit user=brill
    """
    assert "credit" in play(GB + BILL + credit, "2026-03-17T12:00").figures("blocked")
    assert play(GB + BILL + credit + other, "2026-03-18").notices("payment_default") == [
        "2026-03-17T15:00"
    ]


def test_a_credit_too_small_to_lift_the_cause_keeps_nothing_back():
    credit = "2026-03-16 payment.received user=null reference=unclear amount=10\n"
    story = play(GB + BILL + credit, "2026-03-18")
    assert story.notices("payment_default") == ["2026-03-17T09:00"]


def test_the_queue_gives_the_letters_figures_and_how_long_and_why_it_has_waited():
    book, _ = live(GB + approving("breach") + BREACH, "2026-03-04T11:00")
    (waiting,) = book.to_send()
    assert (waiting.user, waiting.kind, waiting.waited) == ("acme", "breach", 2 * 3600)
    assert [wait.on for wait in waiting.waits] == ["approval"]
    assert waiting.draft.facts["shortfall"] == "37500.00"  # 110,000 / 80% - 100,000
    assert book.status("acme").next.step == "breach"


def test_the_clock_runs_from_the_approval_and_the_log_names_who_gave_it():
    book, clock = live(GB + approving("breach") + BREACH, "2026-03-09T11:00")
    assert book.approve(book.to_send(), actor="ann") == []
    assert [(n.kind, n.approved_by) for n in book.notices()] == [("breach", "ann")]
    assert [entry.cause[-6:] for entry in book.log() if entry.kind == "approval"] == ["by ann"]
    clock.set("2026-03-12T08:00")
    book.tick()
    assert Story(book).entered("cover_default") == ["2026-03-11T23:59"]
    assert book.to_send() == [] and book.verify().findings == []


def test_a_letter_whose_figures_have_changed_is_shown_again():
    book, clock = live(GB + approving("breach") + BREACH, "2026-03-04T11:00")
    shown = book.to_send()
    clock.advance(minutes=5)
    book.submit(events("2026-03-04T11:05 payment.received amount=1000"))
    (again,) = book.approve(shown, actor="ann")
    assert (again.draft.facts["shortfall"], book.notices()) == ("36250.00", [])
    # The engine holds to that for an approval that arrives as an event, too.
    stale = shown[0].approval(clock())
    book.submit(stale)
    assert "figures had changed" in Story(book).exceptions()[stale["id"]]
    assert book.notices() == []


def test_an_approved_letter_that_changes_while_it_waits_for_the_feed_is_asked_about_again():
    book, clock = live(BANK + approving("breach") + BREACH, "2026-03-04T09:10")
    book.approve(book.to_send(), actor="ann")
    assert [wait.on for wait in book.to_send()[0].waits] == ["feed"]
    clock.advance(minutes=10)
    paid = "2026-03-03T15:00 payment.received amount=1000\n"
    book.submit(events(paid + statement("2026-03-04T09:20", "2026-03-03")))
    assert book.notices() == []
    assert book.to_send()[0].needs_approval


def test_a_declined_notice_asks_again_only_when_more_is_owed_and_can_still_be_approved():
    book, clock = live(GB + approving("breach") + BREACH, "2026-03-04T11:00")
    book.decline(book.to_send(), "in talks", actor="ann")
    clock.set("2026-03-20T10:00")
    book.tick()
    (waiting,) = book.to_send()
    assert (waiting.declined, waiting.needs_approval) == (True, False)
    assert (book.status("acme").cover, book.notices()) == ("breached", [])

    book.submit(events("2026-03-20T10:00 invoice.issued invoice=C amount=5000 due=2026-06-30"))
    assert book.to_send()[0].needs_approval
    clock.advance(minutes=1)
    book.approve(book.to_send(), actor="bob")
    assert Story(book).notices("breach") == ["2026-03-20T10:01"]
    assert book.verify().findings == []


def test_an_approval_with_nothing_due_is_an_exception_and_does_not_wait():
    early = "2026-03-10T10:00 notice.approved id=early kind=mpas_suspension\n"
    story = play(GB + approving("mpas_suspension") + BREACH + early, "2026-03-20")
    assert story.figures("cover") == "cover_default"
    assert "no mpas_suspension notice was due" in story.exceptions()["early"]


def test_an_approval_is_spent_on_the_notice_that_it_let_go():
    story = play(
        GB
        + approving("mpas_suspension")
        + BREACH
        + """
        2026-03-13T10:00 notice.approved kind=mpas_suspension
        2026-03-12T10:00 payment.received id=bounced amount=60000 recorded_at=2026-03-16T10:00
        2026-03-18T10:00 event.voided event=bounced
        """,
        "2026-03-20",
    )
    assert story.notices("mpas_suspension", withdrawn=True) == ["2026-03-13T10:00"]
    assert story.notices("mpas_suspension") == []


def test_a_misspelt_kind_holds_every_notice_against_a_user_and_says_so():
    story = play(GB + approving("mpas_suspention") + BREACH, "2026-03-20")
    assert story.book.notices() == []
    assert "mpas_suspension" in story.exceptions()["approve"]


def test_a_withdrawal_waits_for_nobody():
    story = play(
        GB
        + BILL
        + """
        2026-03-17T10:00 parameter.set name=approve value=all
        2026-03-17T10:00 parameter.set name=wait_for value=bank
        2026-03-16 payment.received amount=50000 recorded_at=2026-03-18T10:00
        """,
        "2026-03-20",
    )
    assert story.notices("withdrawal") == ["2026-03-18T10:00"]


def test_a_state_that_moves_on_a_notice_waits_with_it_under_any_rulebook():
    call = "2026-03-02T10:00 call_offs.observed amount=10000\n"
    word = "2026-03-12T14:00 notice.approved kind=termination\n"
    waiting = AUSTRIA + approving("termination") + call
    assert play(waiting, "2026-03-12T13:00", "agcs").figures("cover") == "grace"
    assert play(waiting + word, "2026-03-13", "agcs").entered("terminated") == ["2026-03-12T14:00"]


def test_the_next_step_of_a_user_in_payment_default_is_its_debt_and_not_a_far_renewal():
    letter = (
        "2026-01-05 collateral.lodged collateral=L kind=letter_of_credit amount=1000"
        " expires=2027-01-20\n"
    )
    status = play(GB + letter + BILL, "2026-03-18").book.status("acme")
    assert (status.next.step, status["overdue"]) == ("overdue", Decimal(50000))
