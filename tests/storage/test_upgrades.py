"""Upgrades keep history, and all that is derived from the journal is disposable."""

import sqlite3
from contextlib import closing

import pytest
from storage.histories import take
from storage.sample import (
    BREACH,
    TICKS,
    TIMETABLE,
    contents,
    eventually,
    in_breach,
    moves,
    payment,
    sql,
    told,
)

from gridcover.engine import Book, HistoryDiffers, StorageError, Worker
from gridcover.engine.storage import schema


def every_row(database):
    return {name: set(sql(database, f"SELECT * FROM {name}")) for name in schema.metadata.tables}


def test_a_newer_format_is_refused_and_left_untouched(book, database):
    sql(database, "UPDATE gridcover_alembic_version SET version_num = '99'")
    before = every_row(database)
    for rulebook in None, "dcusa":
        with pytest.raises(StorageError, match=r"format 99, which is newer.*upgrade gridcover"):
            Book.open(database, rulebook)
    assert every_row(database) == before
    assert sql(database, "SELECT * FROM gridcover_alembic_version") == [("99",)]


def test_a_file_of_a_newer_format_keeps_every_byte(tmp_path):
    path = tmp_path / "newer.db"
    with closing(sqlite3.connect(path)) as newer:
        newer.execute("CREATE TABLE gridcover_alembic_version AS SELECT '99' AS version_num")
    before = path.read_bytes()
    with pytest.raises(StorageError, match="newer"):
        Book.open(path, "dcusa")
    assert path.read_bytes() == before


def long_morning():
    """120 instants with a payment of 1 in each: enough for snapshots to be taken."""
    times = [f"2026-03-02T{11 + n // 60}:{n % 60:02}" for n in range(120)]
    return [(BREACH, in_breach()), ("2026-03-02T13:00", [payment(t, 1, t) for t in times])]


def damage(database, table, how):
    rows = sql(database, f"SELECT DISTINCT state FROM gridcover_{table}")
    assert rows
    if how == "deleted":
        sql(database, f"DELETE FROM gridcover_{table}")
    for (state,) in rows if how != "deleted" else ():
        garbled = {
            "cut short": state[:20],
            "noise": bytes(range(256)),
            "one digit changed": state.replace(b"119", b"919"),
        }[how]
        assert garbled != state
        update = f"UPDATE gridcover_{table} SET state = :new WHERE state = :old"
        sql(database, update, new=garbled, old=state)


@pytest.mark.parametrize("how", ["deleted", "cut short", "noise", "one digit changed"])
@pytest.mark.parametrize("table", ["snapshots", "accounts"])
def test_lost_or_garbled_snapshots_and_states_change_no_result(database, clock, table, how):
    with Book.open(database, "dcusa", clock=clock) as book:
        take(book, clock, long_morning())
    damage(database, table, how)
    with Book.open(database, clock=clock) as book:
        assert book.status("acme").unpaid == 120000 - 120
        take(book, clock, [(TICKS[0], [])])
        assert told(book) == TIMETABLE[:1]
        book.submit(payment("late", 80, "2026-03-02T12:58:30"))
        assert book.status("acme").unpaid == 120000 - 200
        assert moves(book) == [("breached", BREACH)]
        assert book.verify().findings == []


@pytest.mark.parametrize("how", ["deleted", "noise"])
def test_verify_names_a_lost_state_and_rebuild_restores_it(book, database, how):
    before = contents(book)
    damage(database, "accounts", how)
    assert book.verify().findings == [
        "acme: the stored state is missing or unreadable; `rebuild` restores it"
    ]
    assert book.rebuild() == []
    assert contents(book) == before


# Told on Wednesday 1 April, with two Working Days to cure. 3 and 6 April are Easter holidays.
EASTER = [("2026-03-31T10:00", in_breach(at="2026-03-31T10:00")), ("2026-04-01T09:00", [])]
EARLIER_RELEASES = {
    "holidays": {"of": "holidays", "lacks": "2026-04-03"},
    "code": {"of": "gridcover", "defaults": {"cure_days": 1}},
}


@pytest.mark.parametrize(("release", "defaulted"), [("holidays", "04-03"), ("code", "04-02")])
def test_a_release_that_would_change_the_past_writes_nothing_until_that_is_accepted(
    database, clock, spawn, caplog, release, defaulted
):
    history = [*EASTER, ("2026-04-07T09:00", [])]
    spawn("earlier_release", database, history, EARLIER_RELEASES[release]).finish()
    before = every_row(database)
    clock.set("2026-04-07T12:00")
    with Book.open(database, clock=clock) as book:
        old_log, checked = book.log(), book.verify()
        assert checked.findings[0] == (
            "log row 2 would no longer hold"
            f" (acme: cover breached to cover_default at 2026-{defaulted}T23:59:59+01:00)"
        )
        for write in book.tick, book.rebuild, lambda: book.submit(payment("p", 1)):
            with pytest.raises(HistoryDiffers, match=r"0\.0\.1.*log row 2"):
                write()
        assert every_row(database) == before

        with Worker([book], poll=0.02):
            eventually(lambda: "rebuild --accept" in caplog.text)
            assert book.rebuild(accept=True) == checked.findings
            *same, retraction = book.log()
            assert [entry.hash for entry in same] == [entry.hash for entry in old_log]
            assert (retraction.retracts, retraction.recorded_at) == (2, clock.now)
            assert retraction.cause.startswith("rebuild under gridcover")
            assert [(n.kind, n.withdrawn) for n in book.notices()] == [
                ("breach", False),
                ("cover_default", True),
                ("withdrawal", False),
            ]
            assert book.status("acme").cover == "breached"
            assert book.verify(checked.head).findings == []
            clock.set("2026-04-08T09:00")
            eventually(lambda: told(book)[-1] == ("cover_default", "2026-04-08T09:00"))
        assert moves(book)[-1] == ("cover_default", "2026-04-07T23:59")
        assert book.verify(checked.head).findings == []


@pytest.mark.parametrize("answer", ["approve", "decline"])
def test_a_withdrawal_in_a_closed_case_waits_for_a_person(database, clock, spawn, answer):
    cure = "2026-04-07T10:00", [payment("cure", 120000, "2026-04-07T10:00")]
    history = [*EASTER, ("2026-04-07T09:00", []), cure]
    spawn("earlier_release", database, history, EARLIER_RELEASES["holidays"]).finish()
    clock.set("2026-04-20T12:00")
    with Book.open(database, clock=clock) as book:
        book.rebuild(accept=True)
        unfounded = [n for n in book.notices() if n.withdrawn]
        assert "cover_default" in [n.kind for n in unfounded]
        take(book, clock, [("2026-04-21T09:00", [])])
        assert "withdrawal" not in [n.kind for n in book.notices()]
        waiting = book.to_send()
        assert [(n.kind, n.subject, n.needs_approval) for n in waiting] == [
            ("withdrawal", n.id, True) for n in unfounded
        ]
        assert waiting[0].draft.facts["withdrawn_kind"] == "cover_default"
        assert book.verify().findings == []

        if answer == "approve":
            assert book.approve(waiting, actor="controller") == []
        else:
            book.decline(waiting, "long since settled", actor="controller")
        # A late event re-runs all of it.
        book.submit(payment("late", 1, "2026-04-19T10:00"))
        sent = [(n.subject, n.approved_by) for n in book.notices() if n.kind == "withdrawal"]
        assert sent == [(n.id, "controller") for n in unfounded if answer == "approve"]
        assert (book.to_send(), book.verify().findings) == ([], [])
        with Book.replay(book.export(), rulebook="dcusa") as copy:
            assert (copy.notices(), copy.to_send()) == (book.notices(), [])


def test_an_export_after_an_accepted_rebuild_replays_to_the_same_standing(clock, spawn, tmp_path):
    path, history = str(tmp_path / "cover.db"), [*EASTER, ("2026-04-07T09:00", [])]
    spawn("earlier_release", path, history, EARLIER_RELEASES["holidays"]).finish()
    clock.set("2026-04-07T12:00")
    with Book.open(path, clock=clock) as book:
        book.rebuild(accept=True)
        take(book, clock, [("2026-04-08T09:00", [])])
        with Book.replay(book.export(), rulebook="dcusa") as copy:
            assert (copy.users(), moves(copy)) == (book.users(), moves(book))
            assert copy.notices() == book.notices()


# With one holiday too many, the notice stated 8 April, and it keeps its word.
@pytest.mark.parametrize(
    ("change", "day"), [({"lacks": "2026-04-03"}, "04-07"), ({"adds": "2026-04-02"}, "04-08")]
)
def test_a_release_that_agrees_on_the_past_is_silent_and_moves_pending_deadlines(
    database, clock, spawn, change, day
):
    spawn("earlier_release", database, EASTER, {"of": "holidays", **change}).finish()
    clock.set("2026-04-01T12:00")
    with Book.open(database, clock=clock) as book:
        before = contents(book)
        assert book.status("acme").next.at.isoformat() == f"2026-{day}T23:59:59+01:00"
        book.tick()
        assert contents(book) == before
        take(book, clock, [(f"2026-{day}T23:59:58", [])])
        assert moves(book) == [("breached", "2026-03-31T10:00")]
        take(book, clock, [(f"2026-{day}T23:59:59", [])])
        assert moves(book)[-1] == ("cover_default", f"2026-{day}T23:59")
        assert book.verify(before["head"]).ok
