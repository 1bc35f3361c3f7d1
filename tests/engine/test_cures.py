"""A cure stands against what is recorded after it, and falls only with an event that it needed."""

import pytest
from story import AUSTRIA, GB, events, play

from gridcover.engine import Book

BOUNCED = (
    GB
    + """
    2026-03-02T10:00 invoice.issued invoice=A amount=110000 due=2026-06-30
    2026-03-04T10:00 payment.received id=bounced amount=30000
    2026-03-04T12:00 event.voided event=bounced
    """
)
CALL = AUSTRIA + "2026-03-02T10:00 call_offs.observed amount=10000\n"


def test_real_receipt_counts_after_a_bounced_payment_has_undone_the_cure():
    story = play(BOUNCED + "2026-03-05T10:00 notice.received kind=breach", "2026-03-13T12:00")
    # Received on Thursday the 5th, so Day 0 is Monday the 9th.
    assert story.entered("cover_default") == ["2026-03-09T23:59"]
    assert story.entered("mpas_suspended") == []


def test_a_harmless_late_event_leaves_a_breach_that_followed_an_undone_cure():
    later = """
        2026-03-05T10:00 payment.received amount=60000
        2026-03-10T10:00 invoice.issued invoice=B amount=90000 due=2026-06-30
    """
    harmless = "2026-03-03 payable.recorded amount=1 recorded_at=2026-03-12T10:00"
    before, after = (
        play(BOUNCED + later, "2026-03-13"),
        play(BOUNCED + later + harmless, "2026-03-13"),
    )
    assert after.entered("breached") == ["2026-03-02T10:00", "2026-03-10T10:00"]
    assert len(after.book.log()) == len(before.book.log())


def test_events_of_one_instant_that_are_recorded_apart_verify():
    day = """
        2026-03-02 user.registered
        2026-03-02 call_offs.observed amount=10000 recorded_at=2026-03-02T10:00
        2026-03-02 collateral.lodged collateral=C kind=cash amount=100000 \
            recorded_at=2026-03-02T11:00
    """
    book = Book.replay(events(day, "agcs"), rulebook="agcs", until="2026-03-03")
    assert book.verify().findings == []
    assert (book.status("acme").cover, book.status("acme")["shortfall"]) == ("margin_call", 12000)


def test_a_cure_that_followed_a_notice_is_replayed_after_it():
    story = play(
        AUSTRIA
        + """
        2026-03-03T10:00 call_offs.observed amount=10000 recorded_at=2026-03-03T12:00
        2026-03-03T11:00 call_offs.observed amount=50000 recorded_at=2026-03-03T13:00
        2026-03-03T11:30 collateral.lodged collateral=D kind=cash amount=12000 \
            recorded_at=2026-03-04
        2026-03-03T09:00 payable.recorded amount=1 recorded_at=2026-03-05T09:00
        """,
        "2026-03-05T12:00",
        "agcs",
    )
    assert story.entered("normal") == ["2026-03-03T12:00"]
    assert story.entered("margin_call") == ["2026-03-03T10:00", "2026-03-03T12:00"]


@pytest.mark.parametrize("at", ["2026-03-09", "2026-03-09T00:01"])
def test_a_receipt_counts_for_a_closed_call_with_or_without_a_time(at):
    story = play(CALL + f"{at} notice.received kind=margin_call", "2026-03-12T12:00", "agcs")
    assert (story.entered("reminder"), story.entered("terminated")) == (["2026-03-11T11:00"], [])
    assert story.exceptions() == {}


def test_a_receipt_is_for_all_the_notices_of_its_kind_that_went_out_together():
    story = play(
        AUSTRIA
        + """
        2026-02-02T10:00 invoice.issued invoice=A amount=5000 due=2026-02-09
        2026-02-02T10:00 invoice.issued invoice=B amount=7000 due=2026-02-09
        2026-02-13T15:00 notice.received kind=payment_reminder
        """,
        "2026-02-25",
        "agcs",
    )
    assert story.entered("realisable") == ["2026-02-20T15:00"]


def test_what_was_believed_then_leaves_out_what_was_recorded_since():
    book = play(BOUNCED, "2026-03-20").book
    assert book.status("acme", known_at="2026-03-04T11:00").cover == "normal"
    assert book.status("acme", at="2026-03-04T11:00").cover == "breached"


def test_the_worked_timeline_of_the_architecture_page():
    behind = (
        GB
        + """
        2026-03-03T10:00 invoice.issued invoice=A amount=110000 due=2026-06-30
        2026-03-05T10:00 payment.received id=paid amount=40000
        2026-03-04T10:00 invoice.issued invoice=B amount=60000 due=2026-06-30 \
            recorded_at=2026-03-10T10:00
        """
    )
    story = play(behind, "2026-03-11T12:00")
    assert story.entered("breached") == ["2026-03-03T10:00", "2026-03-10T10:00"]
    assert story.notices("breach") == ["2026-03-04T09:00", "2026-03-11T09:00"]
    story = play(behind + "2026-03-12T10:00 event.voided event=paid", "2026-03-12T12:00")
    assert story.entered("breached") == ["2026-03-03T10:00"]
    assert story.entered("cover_default") == ["2026-03-06T23:59"]
