"""What an operator sees and does when a book and the clock disagree."""

from datetime import UTC, datetime, timedelta

from cli.shell import BREACH, write
from story import events

from gridcover.engine import Book


def written(days):
    """A book that was last written so many days from now."""
    then = datetime.now(UTC) + timedelta(days)
    with Book.open("gridcover.db", "dcusa", clock=lambda: then) as book:
        book.submit(events(BREACH))


def test_a_book_ahead_is_shown_and_set_back(shell):
    written(365)
    assert "Deadlines have stopped" in shell("status").prose
    assert "ahead of this host's clock" in shell.json("status")["clock_fault"]
    assert "--set-back` does this" in shell("clock", code=1).prose
    assert "kept as main.ahead-1" in shell("clock --set-back").prose
    assert shell.json("clock") == {"fault": None, "set_back": None}
    assert shell.json("status")["users"]["acme"]["unpaid"] == "120000.00"
    shell("verify")


def test_a_years_silence_is_confirmed(shell):
    written(-365)
    assert "clock --confirm" in shell("tick", code=1).err
    shell("clock", code=1)
    shell("clock --confirm")
    shell("tick")


def test_events_dated_ahead_show_in_status_and_exceptions(shell):
    written(0)
    write("slip.jsonl", "2162-03-01 payment.received amount=5")
    shell("ingest slip.jsonl")
    assert "Dated ahead: 1 event" in shell("status").prose
    assert "2162-03-01 00:00 payment.received acme" in shell("exceptions").prose
    assert "dated 2162" in shell.json("exceptions acme")["exceptions"][0]["reason"]
