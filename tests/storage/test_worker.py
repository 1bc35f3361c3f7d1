"""`Worker` on the system's clock, which freezegun moves, and results on hosts of any habits."""

import logging
import threading
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta

import pytest
from freezegun import freeze_time
from storage.histories import RULEBOOKS, everything_said, steps
from storage.sample import (
    BREACH,
    TICKS,
    TIMETABLE,
    eventually,
    failing,
    in_breach,
    moves,
    told,
)

from gridcover.engine import Book, GridcoverError, Receipt, Shelf, Worker
from gridcover.schedules.waker import Waker

A_DAY = 86400


@pytest.fixture
def frozen(database, monkeypatch):
    # freezegun cannot move PostgreSQL's clock, which would else be a witness against ours.
    monkeypatch.setattr("gridcover.engine.writing.clock_guard.server_time", lambda _store: None)
    # London is on UTC until 29 March. pytest keeps the real clock, to time its tests.
    with freeze_time(BREACH, ignore=["_pytest"]) as time:
        yield time


@pytest.fixture
def live(database, frozen):
    with Book.open(database, "dcusa") as book:
        yield book


def test_the_timetable_runs_on_the_live_clock(live, frozen):
    live.submit(in_breach())
    with Worker([live]) as worker:
        for done, time in enumerate(TICKS, 1):
            frozen.move_to(time)
            worker.nudge()
            eventually(lambda done=done: len(told(live)) >= done)
        assert not worker.stalled
    assert worker.stalled
    assert told(live) == TIMETABLE


def test_a_worker_wakes_at_a_deadline_and_not_at_its_next_poll(database):
    with freeze_time(BREACH), Book.open(database, "dcusa") as book:
        book.submit(in_breach())
    with (
        freeze_time("2026-03-03T08:59:59.5", tick=True),
        Book.open(database) as book,
        Worker([book], poll=A_DAY),
    ):
        eventually(lambda: told(book))
        assert told(book) == TIMETABLE[:1]


def test_nothing_fires_a_second_early(live, frozen):
    live.submit(in_breach())
    frozen.move_to("2026-03-03T08:59:59.999")
    live.tick()
    assert told(live) == []
    assert live.next_deadline() == datetime(2026, 3, 3, 9, tzinfo=UTC)


def test_a_worker_sees_books_and_deadlines_that_others_make(live, database, frozen):
    with Shelf(database) as shelf, Worker(shelf.live_books, poll=0.02):
        with Book.open(database, "dcusa", name="new") as other:
            other.submit(in_breach())
        frozen.move_to(TICKS[0])
        eventually(lambda: told(shelf.book("new")) == TIMETABLE[:1])


def test_after_downtime_nobody_is_suspended_untold(live, frozen):
    live.submit(in_breach())
    frozen.move_to("2026-04-13T11:00Z")
    with Worker([live]):
        eventually(lambda: told(live))
    assert told(live) == [("breach", "2026-04-13T12:00")]
    status = live.status("acme")
    assert (status.cover, status.next.at.isoformat()) == ("breached", "2026-04-15T23:59:59+01:00")


def test_a_deadline_missed_in_downtime_fires_at_its_own_time_and_is_told_now(live, frozen):
    live.submit(in_breach())
    frozen.move_to(TICKS[0])
    with Worker([live]) as worker:
        eventually(lambda: told(live))
        frozen.move_to("2026-06-01T11:00Z")  # the machine slept, with the worker running
        worker.nudge()
        eventually(lambda: ("cover_default", "2026-06-01T12:00") in told(live))
    assert ("cover_default", "2026-03-05T23:59") in moves(live)
    assert live.status("acme").cover == "cover_default"
    assert live.verify().ok


def test_a_clock_set_back_never_takes_the_book_back(live, frozen):
    live.submit(in_breach())
    frozen.move_to(TICKS[0])
    live.tick()
    frozen.move_to(BREACH)
    live.submit({"id": "r", "type": "response.received", "at": BREACH, "user": "acme"})
    assert live.find(["r"])["r"]["recorded_at"] == "2026-03-03T09:00:00Z"
    assert told(live) == TIMETABLE[:1]


def test_a_replayed_book_stands_still_until_it_is_taken_live(database, clock):
    Book.replay(in_breach(), rulebook="dcusa", database=database, until="2026-03-04").close()
    clock.set("2026-03-16T10:00")
    sent = []
    with Shelf(database, clock=clock, channels=sent.append) as shelf:
        assert shelf.live_books() == []
        book = shelf.book("main")
        book.tick()
        book.deliver()
        assert shelf.live_books() == [book]
        assert told(book) == [TIMETABLE[0], ("cover_default", "2026-03-16T10:00")]
        assert {message.notice.kind for message in sent} == {"cover_default"}
        assert book.verify().ok


def test_a_failure_is_logged_once_and_stops_no_other_work(book, database, clock, caplog):
    clock.set(TICKS[0])
    turns = []

    def errors():
        return [r.getMessage() for r in caplog.records if r.levelno == logging.ERROR]

    def books():
        turns.append(threading.current_thread())
        return [book]

    with ExitStack() as stack:
        with failing(database, "journal"):
            stack.enter_context(Worker(books, poll=0.02))
            eventually(lambda: errors() and all(turns.count(thread) > 3 for thread in set(turns)))
        eventually(lambda: told(book))
    assert len(errors()) == 1 and "no room" in errors()[0]


def test_a_worker_can_be_started_again(book, clock):
    worker = Worker([book], poll=A_DAY)
    worker.nudge()
    for done, time in enumerate(TICKS[:2], 1):
        clock.set(time)
        with worker:
            eventually(lambda done=done: told(book) == TIMETABLE[:done])


@pytest.mark.parametrize("poll", [0, -1, float("nan"), float("inf")])
def test_a_senseless_poll_is_refused(poll):
    with pytest.raises(GridcoverError, match="poll must be above 0"):
        Worker([], poll=poll)


@pytest.mark.parametrize("reason", ["nudge", "deadline"])
def test_a_reason_to_wake_that_comes_during_a_turn_is_not_lost(reason):
    turns = []

    def work():
        turns.append(due := datetime.now(UTC) + timedelta(milliseconds=10))
        if len(turns) > 1:
            return None
        if reason == "nudge":
            waker.nudge()
        eventually(lambda: datetime.now(UTC) > due)
        return due if reason == "deadline" else None

    waker = Waker(work, A_DAY)
    waker.start()
    try:
        eventually(lambda: len(turns) == 2)
    finally:
        waker.stop()


def test_gridcover_works_when_first_imported_under_a_frozen_clock(database, spawn):
    status, log = spawn("first_import_is_frozen", database, BREACH, in_breach()).finish()
    assert (status["cover"], status["at"]) == ("breached", "2026-03-02T10:00:00+00:00")
    assert [(entry["to"], entry["recorded_at"]) for entry in log] == [("breached", status["at"])]


@pytest.mark.parametrize("rulebook", RULEBOOKS)
def test_no_result_depends_on_the_hosts_zone_locale_or_decimal_context(spawn, rulebook):
    story = rulebook, steps(rulebook), "2026-05-01"
    # A zone 13 hours 45 minutes ahead, spelt so that it needs no zone files.
    habits = {"TZ": "ODD-13:45", "LC_ALL": "tr_TR.ISO-8859-9", "PYTHONUTF8": "0"}
    host = spawn("odd_host", *story, PYTHONHASHSEED="7", **habits)
    assert host.finish() == [everything_said(*story)]


def test_letters_that_hang_in_many_books_hold_up_no_other(database, clock):
    sent, answer = [], threading.Event()

    def slow_but_for_one(message):
        if message.book != "z":
            answer.wait(120)
        sent.append((message.book, message.notice.kind))

    with Shelf(database, clock=clock, channels=slow_but_for_one, create=True) as shelf:
        books = [shelf.new_book(name, "dcusa", in_breach()) for name in "abcdez"]
        with Worker(books, poll=0.02):
            try:
                clock.set(TICKS[0])
                eventually(lambda: books[-1].notices() and not books[-1].notices(undelivered=True))
                clock.set(TICKS[1])
                eventually(lambda: ("z", "cover_default") in sent)
                assert {book for book, _ in sent} == {"z"}
            finally:
                answer.set()


def test_ticks_that_hang_in_many_books_hold_up_no_other(book, database, clock, monkeypatch):
    answer = threading.Event()
    with Shelf(database, clock=clock) as shelf:
        stuck = [shelf.new_book(name, "dcusa") for name in "abcde"]
        for one in stuck:
            monkeypatch.setattr(one, "tick", lambda wait: answer.wait(120) and Receipt())
        clock.set(TICKS[0])
        with Worker([*stuck, book], poll=0.02):
            try:
                eventually(lambda: told(book) == TIMETABLE[:1])
            finally:
                answer.set()
