"""A host whose clock is wrong, and the way back."""

import time
from datetime import UTC, datetime, timedelta

import pytest
from freezegun import freeze_time
from storage.sample import BREACH, TICKS, TIMETABLE, eventually, in_breach, moves, payment, told
from story import minute

from gridcover.engine import Book, ClockInDoubt, GridcoverError, Shelf, Worker

JUNE = "2026-06-02T10:00"


def test_a_clock_a_year_ahead_writes_nothing_and_the_book_goes_on_once_it_is_right(book, clock):
    before = book.verify().head
    clock.set("2027-03-02T10:00")
    for write in (
        book.tick,
        lambda: book.submit(payment("p", 1)),
        lambda: book.remember("a", "b", {}),
    ):
        with pytest.raises(ClockInDoubt, match=r"past the last write.*clock --confirm"):
            write()
    assert book.overview().clock_fault and book.verify().head == before
    for moment in TICKS:
        clock.set(moment)
        book.tick()
    assert (told(book), book.clock_fault()) == (TIMETABLE, None)


def test_a_year_of_real_downtime_is_confirmed(book, clock):
    clock.set("2027-03-02T10:00")
    book.confirm_clock()
    assert told(book)[0] == ("breach", "2027-03-02T10:00")
    assert book.submit(payment("p", 1)).recorded == 1


def test_a_quiet_book_that_is_ticked_is_never_taken_to_have_been_down(database, clock):
    with Book.open(database, "dcusa", clock=clock) as book:
        book.submit(in_breach()[:1])
        for _ in range(30):
            clock.advance(days=20)
            book.tick()
        assert book.submit(in_breach()[1:2]).recorded == 1


def test_a_leap_of_the_real_clock_under_a_running_process_is_refused(tmp_path, monkeypatch):
    timer = [0.0]
    with freeze_time(BREACH) as wall, monkeypatch.context() as patch:
        patch.setattr(time, "monotonic", lambda: timer[0])
        with Book.open(tmp_path / "cover.db", "dcusa") as book:
            book.submit(in_breach())
            wall.move_to(TICKS[0])
            with pytest.raises(ClockInDoubt, match="leapt ahead"):
                book.tick()
            timer[0] += 23 * 3600  # so the time has really passed
            assert book.tick().notices == 1


def test_postgresql_is_a_witness_against_a_host_that_is_a_day_ahead(postgres_database):
    with Book.open(postgres_database, "dcusa") as book:
        book.submit(in_breach()[:1])
    with (
        freeze_time(datetime.now(UTC) + timedelta(days=1)),
        Book.open(postgres_database) as book,
        pytest.raises(ClockInDoubt, match="database server"),
    ):
        book.submit(in_breach()[1:2])


def test_a_host_that_is_behind_postgresql_cannot_set_a_book_back(postgres_database):
    with Book.open(postgres_database, "dcusa") as book:
        book.submit(in_breach()[:1])
        with freeze_time("2020-01-01"), pytest.raises(GridcoverError, match="behind the database"):
            book.set_back(accept=True)


def test_a_book_that_is_ahead_says_so_and_sends_nothing(database, clock, caplog):
    sent = []
    with Book.open(database, "dcusa", clock=clock, channels=sent.append) as book:
        book.submit(in_breach())
        clock.set(JUNE)
        book.tick()
        clock.set(BREACH)
        assert "stands at 2026-06-02T09:00:00Z" in book.overview().clock_fault
        with pytest.raises(ClockInDoubt):
            book.deliver()
        with Worker([book], poll=0.02):
            eventually(lambda: "tick of main failed" in caplog.text)
    assert sent == []


def test_setting_back_keeps_every_event_and_gives_the_true_timetable(book, database, clock):
    clock.set(TICKS[0])
    book.tick()
    earlier = book.verify().head
    with Book.open(database, clock=clock) as other:
        clock.set(JUNE)
        book.submit([payment("dated by the bank", 1), payment("typed in", 10, at=JUNE)])
        book.submit(
            {"id": "f", "type": "feed.completed", "at": JUNE, "feed": "bank", "through": JUNE}
        )
        book.remember("contact", "acme", {"name": "Accounts"})
        other.submit(payment("elsewhere", 100))
        wrong = told(book)[1:]
        clock.set("2026-03-03T11:00")
        book.submit(payment("while ahead", 1000))
        stood = book.verify().head

        plan = book.set_back()
        assert book.verify().head == stood
        assert book.set_back(accept=True) == plan
        assert (plan.recorded_again, plan.redated, plan.voided) == (6, ["typed in"], ["f"])
        assert wrong and [(n.kind, minute(n.issued_at)) for n in plan.notices] == wrong
        assert (other.status("acme").unpaid, other.clock_fault()) == (120000 - 1111, None)
        assert (other.exceptions(), other.scheduled()) == ([], [])
        assert other.recall("contact")["acme"].value == {"name": "Accounts"}
        for moment in TICKS[1:]:
            clock.set(moment)
            other.tick()
    assert told(book) == TIMETABLE
    assert not any(entry.retracted for entry in book.log())
    assert book.verify(earlier).findings == []
    assert book.submit(payment("elsewhere", 100)).duplicates == 1
    with Book.replay(book.export(), rulebook="dcusa") as replayed:
        assert moves(replayed) == moves(book)
    with Shelf(database, clock=clock) as shelf:
        assert [live.name for live in shelf.live_books()] == ["main"]
        assert shelf.book(plan.kept_as).verify(stood).findings == []


def test_a_notice_delivered_on_the_wrong_clock_is_delivered_again_on_the_right(database, clock):
    sent = []
    with Book.open(database, "dcusa", clock=clock, channels=sent.append) as book:
        book.submit(in_breach())
        clock.set(TICKS[0])
        book.tick()
        clock.set(JUNE)
        book.deliver()
        clock.set("2026-03-03T11:00")
        book.set_back(accept=True)
        sent.clear()
        book.deliver()
        assert [m.notice.kind for m in sent if m.recipient == "user"] == ["breach"]
        assert book.verify().findings == []


def test_a_book_that_began_on_the_wrong_clock_is_set_back(database, clock):
    clock.set("2062-03-02T10:00")
    with Book.open(database, "dcusa", clock=clock) as book:
        book.submit(in_breach())
        clock.set(TICKS[0])
        book.set_back(accept=True)
        assert (told(book), book.verify().findings) == (TIMETABLE[:1], [])
        with pytest.raises(GridcoverError, match="not ahead"):
            book.set_back(accept=True)
