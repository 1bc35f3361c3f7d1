"""Several processes on one database, and connections that drop."""

import threading

import pytest
import sqlalchemy as sa
from storage.processes import together
from storage.sample import (
    BREACH,
    TICKS,
    TIMETABLE,
    eventually,
    in_breach,
    moves,
    numbered,
    own_engine,
    payment,
    told,
)
from story import GB

from gridcover.engine import Book, Shelf, StorageError, Worker

OTHERS = [f"u{n}" for n in range(5)]


def set_time(path, time):
    path.with_suffix(".next").write_text(time)
    path.with_suffix(".next").replace(path)
    return str(path)


def test_processes_that_make_the_same_database_at_once_all_succeed(database, spawn):
    makers = [spawn("maker", database, name, in_breach()[0]) for name in ("main", "main", "other")]
    together(makers)
    first, second, third = (maker.finish() for maker in makers)
    assert (sorted(first + second), third) == ([0, 1], [1])
    with Shelf(database) as shelf:
        assert shelf.names() == ["main", "other"]


def test_each_deadline_fires_once_among_several_workers_and_writers(
    database, clock, spawn, tmp_path
):
    time = set_time(tmp_path / "time", BREACH)
    with Book.open(database, "dcusa", clock=clock) as book:
        book.submit(in_breach(*OTHERS))
        workers = [spawn("worker", database, time) for _ in range(2)]
        # Both writers send the same payments, each from its own end.
        paid = [payment(f"p{n}", 1, user=OTHERS[n % 5]) for n in range(60)]
        writers = [spawn("writer", database, time, some) for some in (paid, paid[::-1])]
        together(workers + writers)
        for done, tick in enumerate(TICKS, 1):
            set_time(tmp_path / "time", tick)
            eventually(lambda done=done: len(book.notices()) >= 6 * done)
        assert sum(sum(writer.finish()) for writer in writers) == 60
        assert [worker.finish() for worker in workers] == [[], []]
        for user in "acme", *OTHERS:
            assert told(book, user) == TIMETABLE
            assert [entry.to for entry in book.log(user)] == [
                "breached",
                "cover_default",
                "mpas_suspended",
            ]
        assert [book.status(user).unpaid for user in OTHERS] == [120000 - 12] * 5
        assert book.verify().findings == []


def test_a_cursor_on_the_log_misses_nothing_while_others_write(database, clock, spawn, tmp_path):
    def breaches(prefix):
        # With no rating there is no allowance, so the first 1,000 at risk is a breach (2.3).
        lines = (f"{BREACH} user.registered user={prefix}{n}" for n in range(30))
        return numbered(prefix, "\n".join(lines))

    time, seen = set_time(tmp_path / "time", BREACH), []
    with Book.open(database, "dcusa", clock=clock) as book:
        book.submit(numbered("start", GB))
        writers = [spawn("writer", database, time, breaches(prefix)) for prefix in "abc"]
        together(writers)

        def follow():
            seen.extend(book.log(after=seen[-1].seq if seen else 0, limit=7))
            return len(seen) >= 90

        eventually(follow)
        assert [sum(writer.finish()) for writer in writers] == [30] * 3
        assert [entry.seq for entry in seen] == list(range(1, 91))
        assert len({entry.user for entry in seen}) == 90
        assert seen == book.log()


def test_a_dead_workers_books_are_taken_over(database, clock, spawn):
    for name in "main", "other":
        with Book.open(database, "dcusa", name=name, clock=clock) as book:
            book.submit(in_breach(*OTHERS))
    clock.set(TICKS[0])
    doomed = spawn("hung_worker", database, TICKS[0])
    assert doomed.hear() == "hung"
    with Shelf(database, clock=clock) as shelf, Worker(shelf.live_books, poll=0.05):
        try:
            if database.startswith("postgresql"):  # SQLite has one lock for all its books
                eventually(lambda: told(shelf.book("other")))
            assert shelf.book("main").notices() == []
        finally:
            doomed.kill()
        eventually(lambda: all(told(book) for book in shelf.live_books()))
        for book in shelf.live_books():
            assert [told(book, user) for user in ("acme", *OTHERS)] == [TIMETABLE[:1]] * 6
            assert book.verify().ok


@pytest.fixture
def cut(postgres, postgres_database):
    """Ends every connection to the test's database, from the server's side."""
    query = "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = %s"
    return lambda: postgres.run(query, sa.make_url(postgres_database).database)


def test_a_connection_dropped_between_or_within_transactions_is_retried(
    postgres_database, clock, cut
):
    cuts = []

    def treacherous_clock():  # a write reads the clock once it has the book's lock
        if cuts:
            assert cuts.pop()()
        return clock()

    with Book.open(postgres_database, "dcusa", clock=treacherous_clock) as book:
        assert cut()
        book.submit(in_breach())
        cuts += [cut, cut]
        assert book.submit(payment("p", 100)).recorded == 1
        assert cuts == []
        assert cut()
        assert book.status("acme").unpaid == 120000 - 100
        assert book.verify().ok


def test_a_commit_whose_answer_is_lost_counts_once(postgres_database, clock, cut, monkeypatch):
    with own_engine(postgres_database) as engine, Book.open(engine, "dcusa", clock=clock) as book:
        book.submit(in_breach())

        def commit_and_lose_the_answer(driver):
            monkeypatch.undo()
            driver.commit()
            cut()
            driver.execute("SELECT 1")

        monkeypatch.setattr(engine.dialect, "do_commit", commit_and_lose_the_answer)
        receipt = book.submit(payment("p", 50000))
        assert (receipt.recorded, receipt.duplicates) == (0, 1)
        assert book.status("acme").unpaid == 70000
        assert book.verify().ok


def test_a_write_and_a_worker_ride_out_a_crash_of_the_server(postgres, postgres_database, clock):
    with Book.open(postgres_database, "dcusa", clock=clock) as book:
        book.submit(in_breach())
        with Worker([book], poll=0.05):
            postgres.stop()
            clock.set(TICKS[0])
            restart = threading.Timer(0.2, postgres.start)
            restart.start()
            try:
                book.submit(payment("p", 100))
            finally:
                restart.join()
            clock.set(TICKS[1])
            eventually(lambda: told(book) == TIMETABLE[:2])
        assert moves(book) == [("breached", BREACH), ("cover_default", "2026-03-05T23:59")]
        assert book.status("acme").unpaid == 120000 - 100
        assert book.verify().ok


def test_a_server_that_stays_down_gives_an_error_and_the_book_works_once_it_is_back(
    postgres, postgres_database, clock, monkeypatch
):
    monkeypatch.setattr("gridcover.engine.storage.transactions._PAUSES", (0, 0))
    with Book.open(postgres_database, "dcusa", clock=clock) as book:
        postgres.stop()
        try:
            with pytest.raises(StorageError, match="connection"):
                book.submit(in_breach())
        finally:
            postgres.start()
        assert book.submit(in_breach()).recorded == 5
