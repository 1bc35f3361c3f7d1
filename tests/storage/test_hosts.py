"""Poolers, forks, schemas and transactions that a host brings."""

import gc
import logging
import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from datetime import UTC, datetime, timedelta
from importlib.metadata import version

import pytest
import sqlalchemy as sa
from freezegun import freeze_time
from sqlalchemy.orm import Session
from storage.daemons import pgbouncer
from storage.sample import BREACH, eventually, in_breach, own_engine, payment, sql

from gridcover.engine import Book, GridcoverError, Refused, StorageError, Worker, load_rulebook
from gridcover.engine.model.loaded_rulebook import LoadedRulebook
from gridcover.schedules.waker import Waker

SETTINGS = (
    "SELECT current_setting('idle_in_transaction_session_timeout'),"
    " current_setting('lock_timeout'), (SELECT count(*) FROM pg_prepared_statements)"
)


@pytest.mark.parametrize("engines", ["ours", "the host's"])
def test_books_work_through_pgbouncer_and_leave_nothing_in_its_session(
    postgres, postgres_database, clock, engines
):
    with (
        pgbouncer(postgres, sa.make_url(postgres_database).database) as url,
        own_engine(url) as one,
        own_engine(url) as other,
        Book.open(url if engines == "ours" else one, "dcusa", clock=clock) as first,
        Book.open(url if engines == "ours" else other, clock=clock) as second,
    ):
        first.submit(in_breach())
        for n in range(16):  # the driver would prepare a statement at its sixth use
            (first, second)[n % 2].submit([payment(f"p{n}", 1), payment(f"q{n}", 1)])
        assert second.status("acme").unpaid == 120000 - 32
        assert first.verify().ok
        assert sql(url, SETTINGS) == [("0", "0", 0)]


def in_child(work):
    if not (pid := os.fork()):
        signal.alarm(60)
        try:
            work()
            os._exit(0)
        finally:
            os._exit(1)
    return pid


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_book_opened_before_a_fork_works_on_both_sides(book):
    def pay(side):
        for n in range(10):
            book.submit(payment(f"{side}{n}", 1))
            assert book.exceptions() == []

    with ThreadPoolExecutor(1) as thread:  # so that a fork finds the book's locks taken
        paying = thread.submit(pay, "parent")
        children = [in_child(lambda side=side: pay(side)) for side in "ab"]
        paying.result()
    assert [os.waitpid(pid, 0)[1] for pid in children] == [0, 0]
    assert book.status("acme").unpaid == 120000 - 30
    assert book.verify().ok


def test_each_schema_of_a_translate_map_has_its_own_books(postgres_database, clock):
    sql(postgres_database, "CREATE SCHEMA north", 'CREATE SCHEMA "South East"')
    with own_engine(postgres_database, pool_size=1) as engine:

        def book_in(schema):
            mapped = engine.execution_options(schema_translate_map={None: schema})
            return Book.open(mapped, "dcusa", clock=clock)

        north, south = book_in("north"), book_in("South East")
        for book in north, south:
            book.submit(in_breach())
        south.submit(payment("p", 100))
        assert [book.status("acme").unpaid for book in (north, south)] == [120000, 119900]
        assert north.verify().ok and south.verify().ok
        assert sa.inspect(engine).get_table_names() == []
        with pytest.raises(StorageError, match="the schema west does not exist"):
            book_in("west")


@pytest.fixture
def host(database, clock):
    """A host with a table of its own, and a book in which acme owes nothing yet."""
    sql(database, "CREATE TABLE bills (id text)")
    with own_engine(database) as engine:
        Book.open(engine, "dcusa", clock=clock).submit(in_breach()[:-1])
        yield engine


BILL, INVOICE = sa.text("INSERT INTO bills VALUES ('A')"), in_breach()[-1]


@pytest.mark.parametrize(
    ("end", "bills", "cover"), [("commit", [("A",)], "breached"), ("rollback", [], "normal")]
)
def test_a_write_on_a_hosts_connection_stands_or_falls_with_the_hosts_own(
    host, database, clock, end, bills, cover
):
    with Session(host) as session:
        book = Book.open(session.connection(), clock=clock)
        book.submit(INVOICE)
        session.execute(BILL)
        assert book.status("acme").cover == "breached"
        getattr(session, end)()
    after = Book.open(host, clock=clock)
    assert (sql(database, "SELECT * FROM bills"), after.status("acme").cover) == (bills, cover)
    assert after.verify().ok


def test_a_refusal_leaves_the_hosts_own_work_standing(host, database, clock):
    with host.begin() as connection:
        connection.execute(BILL)
        with pytest.raises(Refused):
            Book.open(connection, clock=clock).submit([INVOICE, payment("p", -1)])
    assert sql(database, "SELECT * FROM bills") == [("A",)]


def test_nothing_that_the_host_rolled_back_stays_in_memory(host, clock):
    def void(event):
        return {"id": f"void-{event}", "type": "event.voided", "at": BREACH, "event": event}

    other = Book.open(host, clock=clock)
    other.submit([INVOICE, payment("p", 100)])
    with host.connect() as connection:
        book = Book.open(connection, clock=clock)
        book.submit(void(INVOICE["id"]))
        assert (book.status("acme").unpaid, book.exceptions()) == (0, [])
        connection.rollback()
        other.submit(void("p"))
        book.submit(payment("late", 1, at="2026-03-01"))
        connection.commit()
        assert book.status("acme").unpaid == 120000 - 1
    assert other.verify().ok


def test_the_books_totals_and_users_forget_what_the_host_rolled_back(host, clock):
    with host.connect() as connection:
        book = Book.open(connection, clock=clock)
        book.submit(INVOICE | {"amount": "1000"})
        assert (book.totals().figures["unpaid"], book.user_ids()) == (1000, ["acme"])
        connection.rollback()
        book.submit({"id": "u2", "type": "user.registered", "at": BREACH, "user": "birch"})
        assert (book.totals().figures["unpaid"], book.user_ids()) == (0, ["acme", "birch"])


def test_no_notice_goes_out_from_a_transaction_that_may_be_rolled_back(host, clock):
    with host.begin() as connection, pytest.raises(GridcoverError, match="on the engine"):
        Book.open(connection, clock=clock, channels=print).deliver()


def test_what_has_no_transaction_to_join_is_refused_by_name(host):
    with (
        host.connect().execution_options(isolation_level="AUTOCOMMIT") as connection,
        pytest.raises(GridcoverError, match="commits each statement"),
    ):
        Book.open(connection)
    with pytest.raises(GridcoverError, match=r"a Session is no database.*session\.connection"):
        Book.open(Session(host))


def test_the_cycle_collector_runs_while_a_write_waits_for_the_lock(host, clock):
    waits = threading.Event()

    def note(_connection, _cursor, statement, *_):
        if "IMMEDIATE" in statement or "FOR UPDATE" in statement:
            waits.set()

    book = Book.open(host, clock=clock)
    with ThreadPoolExecutor(1) as thread, host.begin() as connection:
        Book.open(connection, clock=clock).submit(INVOICE)
        sa.event.listen(host, "before_cursor_execute", note)
        paying = thread.submit(book.submit, payment("p", 1))
        assert waits.wait(60)
        assert gc.isenabled()
    assert paying.result().recorded == 1
    assert gc.isenabled()


def test_an_idle_worker_writes_nothing_to_the_hosts_log(tmp_path, clock, caplog):
    turns = []
    with Book.open(tmp_path / "cover.db", "dcusa", clock=clock) as book:
        caplog.set_level(logging.INFO)
        with Worker([book], poll=0.01, chores=[lambda: turns.append(1)]):
            eventually(lambda: len(turns) > 5)
    assert caplog.messages == []


def test_a_clock_that_steps_back_does_not_put_the_waker_to_sleep():
    turns = []
    waker = Waker(lambda: turns.append(datetime.now(UTC)), 0.02)
    with freeze_time(BREACH, tick=True, ignore=["_pytest"]) as time:
        waker.start()
        try:
            eventually(lambda: turns)
            time.move_to(datetime.now(UTC) - timedelta(days=365))
            eventually(lambda: sum(turn.year == 2025 for turn in turns) > 3)
        finally:
            waker.stop()


def test_sqlite_asks_macos_for_a_full_sync(tmp_path):
    seen = set()

    def note(_connection, cursor, statement, *_):
        if statement == "COMMIT":
            seen.update(cursor.connection.execute("PRAGMA fullfsync").fetchone())

    with Book.open(tmp_path / "cover.db", "dcusa") as book:
        ours = book._unit.database.write(lambda c: c.exec_driver_sql("PRAGMA fullfsync").scalar())
    with own_engine(f"sqlite:///{tmp_path / 'cover.db'}") as engine:
        book = Book.open(engine)
        sa.event.listen(engine, "before_cursor_execute", note)
        book.remember("topic", "key", {})
    assert (ours, seen) == (1, {1})


def test_no_time_is_converted_by_the_system_which_on_windows_fails_before_1970(monkeypatch, clock):
    class OnWindows(datetime):
        @classmethod
        def fromtimestamp(cls, seconds, tz=None):
            if seconds < 0:
                raise OSError(22, "Invalid argument")
            return datetime.fromtimestamp(seconds, tz)

    for name, module in list(sys.modules.items()):
        if name.startswith("gridcover.") and getattr(module, "datetime", None) is datetime:
            monkeypatch.setattr(module, "datetime", OnWindows)
    rate = {"id": "r", "type": "base_rate.set", "at": "1694-10-01", "rate": "6"}
    with Book.replay([rate], rulebook="dcusa") as book:
        assert book.now().year == book.overview().at.year == 1694
        assert next(book.export())["recorded_at"].startswith("1694-10-01")


def test_other_zone_rules_give_another_stamp():
    rulebook = copy(load_rulebook("dcusa"))
    stamp = LoadedRulebook(rulebook, "1").stamp
    rulebook.zone = UTC  # as if summer time were abolished
    assert f"tzdata {version('tzdata')}" in stamp
    assert LoadedRulebook(rulebook, "1").stamp != stamp
