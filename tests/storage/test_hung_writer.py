"""A writer that is stopped while it has a book's lock on PostgreSQL."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from storage.sample import BREACH, TICKS, TIMETABLE, eventually, in_breach, payment, sql, told

from gridcover.engine import Book, Shelf, Worker

SESSIONS = "SELECT state FROM pg_stat_activity WHERE datname = current_database() AND "


@pytest.fixture
def stopped(postgres_database, clock, spawn):
    """It has the book `main`, in which a breach notice waits to be delivered."""
    for name in "main", "other":
        with Book.open(postgres_database, "dcusa", name=name, clock=clock, channels=print) as book:
            clock.set(BREACH)
            book.submit(in_breach())
            clock.set(TICKS[0])
            book.tick()
    batch = [payment(f"p{n}", 1) for n in range(50)]
    writer = spawn("stopped_writer", postgres_database, TICKS[0], batch)
    assert writer.hear() == "stopping"
    # Active, not idle, which is why the server's own time-out passes it over.
    holder = SESSIONS + "backend_xid IS NOT NULL AND wait_event = 'ClientRead'"
    eventually(lambda: sql(postgres_database, holder) == [("active",)])
    return writer


def test_a_writer_stopped_within_a_batch_loses_the_lock_and_later_finishes(
    postgres_database, clock, stopped, monkeypatch
):
    monkeypatch.setattr("gridcover.engine.storage.locks.HUNG_AFTER", 1)
    with Book.open(postgres_database, clock=clock) as book:
        book.submit(payment("meanwhile", 1000))
        assert book.status("acme").unpaid == 120000 - 1000
        stopped.resume()
        assert stopped.finish() == [50]
        assert book.status("acme").unpaid == 120000 - 1050
        assert book.verify().ok


def test_other_books_tick_and_deliver_while_one_is_locked(postgres_database, clock, stopped):
    sent = []

    def delivered(book):
        return {m.notice.kind for m in sent if m.book == book}

    with Shelf(postgres_database, clock=clock, channels=sent.append) as shelf:
        main, other = shelf.book("main"), shelf.book("other")
        with ThreadPoolExecutor(2) as thread, Worker(shelf.live_books, poll=0.05):
            try:
                request = thread.submit(main.submit, payment("meanwhile", 1))
                eventually(lambda: sql(postgres_database, SESSIONS + "wait_event_type = 'Lock'"))
                eventually(lambda: other.notices() and not other.notices(undelivered=True))
                clock.set(TICKS[1])
                eventually(lambda: "cover_default" in delivered("other"))
                assert (told(other), delivered("main")) == (TIMETABLE[:2], set())
                assert thread.submit(main.deliver, wait=False).result(60) == 0
            finally:
                stopped.kill()
            assert request.result().recorded == 1
            eventually(lambda: delivered("main") == {"breach"})
