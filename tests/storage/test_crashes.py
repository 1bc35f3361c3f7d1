"""Killed processes and full disks: after a restart the book equals one that never failed."""

import signal
from random import Random

import pytest
import sqlalchemy as sa
from storage.histories import take
from storage.sample import BREACH, TICKS, TIMETABLE, contents, in_breach, own_engine, payment, told
from story import Clock

from gridcover.engine import Book, StorageError

USERS = ["acme", "u1", "u2"]
START = (BREACH, in_breach(*USERS[1:]))


def long_feed():
    """120 payments of 1, all but the first 24 late, with the timetable's ticks among them."""
    steps = []
    for day, now in enumerate([BREACH, *TICKS]):
        steps.append((now, []))
        steps += [(now, [payment(f"p{day}-{n}", 1, user=USERS[n % 3])]) for n in range(24)]
    return steps


def never_failed(steps, now):
    clock = Clock(BREACH)
    with Book.open(":memory:", "dcusa", clock=clock) as book:
        take(book, clock, [START, *steps])
        clock.set(now)
        return contents(book)


def begin(database, clock):
    with Book.open(database, "dcusa", clock=clock) as book:
        take(book, clock, [START])


def holds(book, steps):
    wanted = {event["id"] for _, events in steps for event in events}
    return book.find(wanted).keys() == wanted


def finishes_as_if_it_never_failed(book, clock, steps, acknowledged):
    assert holds(book, steps[:acknowledged])
    take(book, clock, steps[acknowledged:])
    assert contents(book) == never_failed(steps, TICKS[-1])
    assert [book.status(user).unpaid for user in USERS] == [120000 - 40] * 3
    assert told(book) == TIMETABLE


@pytest.mark.parametrize(
    "events",
    [[payment("cure", 50000, "2026-03-02T15:00"), payment("part", 10, user="u1")], []],
    ids=["ingest", "tick"],
)
def test_a_kill_after_any_statement_leaves_all_of_a_write_or_none(database, clock, spawn, events):
    begin(database, clock)
    earlier, step = (TICKS[0], []), (TICKS[1], events)
    with Book.open(database, clock=clock) as book:
        take(book, clock, [earlier])
    clock.set(step[0])
    none, whole = never_failed([earlier], step[0]), never_failed([earlier, step], step[0])
    process, outcomes = spawn("dying", database, *step), []
    while (status := process.hear()) == -signal.SIGKILL:
        with Book.open(database, clock=clock) as book:
            outcomes.append([none, whole].index(contents(book)))
        process.tell()
    assert status == 0
    # Some died before the commit, and some after it and before they could answer.
    assert outcomes == sorted(outcomes) and outcomes.count(0) >= 4 and outcomes[-1] == 1
    with Book.open(database, clock=clock) as book:
        assert contents(book) == whole


def test_every_acknowledged_event_counts_once_after_kills_from_outside(database, clock, spawn):
    begin(database, clock)
    steps, acknowledged, random = long_feed(), 0, Random(4)
    for _ in range(3):
        process = spawn("feeder", database, steps[acknowledged : acknowledged + 40])
        heard = [process.hear() for _ in range(random.randint(10, 30))]
        acknowledged += len(heard + process.kill())
        with Book.open(database, clock=clock) as book:
            assert holds(book, steps[:acknowledged])
    with Book.open(database, clock=clock) as book:
        finishes_as_if_it_never_failed(book, clock, steps, acknowledged)


def test_a_file_that_can_grow_no_more_loses_nothing_acknowledged(tmp_path, clock, spawn):
    path, steps = str(tmp_path / "cover.db"), long_feed()
    begin(path, clock)
    *acknowledged, error = spawn("feeder", path, steps, 400_000).finish()
    assert acknowledged and error.startswith(f"the database {path} failed: ")
    with Book.open(path, clock=clock) as book:
        clock.set(now := steps[len(acknowledged)][0])
        assert contents(book) == never_failed(steps[: len(acknowledged)], now)
        finishes_as_if_it_never_failed(book, clock, steps, len(acknowledged))


def test_a_full_disk_is_named_and_the_open_book_goes_on_once_there_is_room(tmp_path, clock):
    url, steps, pages = f"sqlite:///{tmp_path / 'cover.db'}", long_feed(), [1]
    begin(url, clock)
    with own_engine(url) as engine:
        # SQLite takes a limit below the file's size as that size.
        limit = "PRAGMA max_page_count = {}"
        sa.event.listen(engine, "checkout", lambda c, *_: c.execute(limit.format(*pages)).close())
        book, acknowledged = Book.open(engine, clock=clock), 0
        with pytest.raises(StorageError, match="disk is full"):
            for step in steps:
                take(book, clock, [step])
                acknowledged += 1
        assert contents(book) == never_failed(steps[:acknowledged], steps[acknowledged][0])
        pages[0] = 1_000_000
        finishes_as_if_it_never_failed(book, clock, steps, acknowledged)
