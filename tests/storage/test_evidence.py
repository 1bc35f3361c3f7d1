"""The log is evidence: `verify`, `export`, and what the book believed when."""

import pytest
from storage.histories import RULEBOOKS, clock_for, lived, steps, take
from storage.sample import BREACH, TICKS, contents, in_breach, payment, sql, told

from gridcover.engine import Book, GridcoverError, NotFound, Refused
from gridcover.engine.model.rows import GENESIS, Row, chained_line
from gridcover.engine.storage import schema

TABLES = {"journal": schema.journal, "log": schema.log}


@pytest.fixture
def kept(database):
    with lived(database, "dcusa")[0] as book:
        assert book.verify().ok
        yield book


def first_finding(book, head=None):
    checked = book.verify(head)
    assert not checked.ok
    return checked.findings[0]


@pytest.mark.parametrize("name", TABLES)
def test_an_edit_to_any_column_of_any_row_is_found_and_named(kept, database, name):
    table = TABLES[name]
    ((last,),) = sql(database, f"SELECT max(seq) FROM {table}")
    for seq in 1, 3, last:
        sql(database, f"CREATE TABLE saved AS SELECT * FROM {table}")
        for column in table.c:
            text = column.type.python_type is str
            edited = f"{column.name} || ' '" if text else f"coalesce({column.name}, 0) + 100"
            if column.name == "shared":
                edited = "1 - shared"
            sql(database, f"UPDATE {table} SET {column.name} = {edited} WHERE seq = {seq}")
            assert first_finding(kept).startswith(f"{name} row {seq} "), column.name
            sql(database, f"DELETE FROM {table}", f"INSERT INTO {table} SELECT * FROM saved")
        sql(database, "DROP TABLE saved")
    assert kept.verify().ok


@pytest.mark.parametrize("name", TABLES)
def test_the_first_of_several_removed_rows_is_named(kept, database, name):
    sql(database, f"DELETE FROM gridcover_{name} WHERE seq IN (2, 4)")
    assert first_finding(kept) == f"{name} row 2 is missing"


@pytest.mark.parametrize("name", TABLES)
def test_rows_that_changed_places_are_found(kept, database, name):
    swaps = (2, 999), (3, 2), (999, 3)
    sql(database, *(f"UPDATE gridcover_{name} SET seq = {b} WHERE seq = {a}" for a, b in swaps))
    assert first_finding(kept) == f"{name} row 2 was edited or moved"


def test_a_row_slipped_in_before_the_first_is_found(kept, database):
    columns = "type, owner, at, recorded_at, shared, body, hash, period"
    copy = f"SELECT book, {-(2**62)}, 'x', {columns} FROM gridcover_journal WHERE seq = 4"
    sql(database, f"INSERT INTO gridcover_journal {copy}")
    assert "added from outside" in first_finding(kept)


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize("damage", ["body = CAST(x'7bff' AS TEXT)", "body = x'00'", "at = 'noon'"])
def test_values_that_only_sqlite_would_hold_are_named_too(tmp_path, name, damage):
    url = f"sqlite:///{tmp_path / 'cover.db'}"
    with lived(url, "dcusa")[0] as book:
        sql(url, f"UPDATE gridcover_{name} SET {damage} WHERE seq = 3")
        assert first_finding(book) == f"{name} row 3 was edited or moved"


def make_the_head_fit(database, name):
    last = f"FROM gridcover_{name} ORDER BY seq DESC LIMIT 1"
    values = f"{name}_seq = (SELECT seq {last}), {name}_hash = (SELECT hash {last})"
    sql(database, f"UPDATE gridcover_books SET {values}")


@pytest.mark.parametrize("name", TABLES)
def test_a_cut_tail_shows_against_an_earlier_head_even_if_the_book_is_made_to_fit(
    kept, database, name
):
    head = kept.verify().head
    sql(database, f"DELETE FROM gridcover_{name} WHERE seq > 4")
    assert first_finding(kept).startswith(f"{name} row 5 is missing")
    make_the_head_fit(database, name)
    assert first_finding(kept, head).startswith(f"the earlier head is not in the {name}")


@pytest.mark.parametrize("name", TABLES)
def test_a_rewritten_chain_shows_against_an_earlier_head(kept, database, name):
    head, chain = kept.verify().head, GENESIS
    sql(database, f"UPDATE gridcover_{name} SET body = replace(body, '120000.00', '120001.00')")
    for row in sql(database, f"SELECT * FROM gridcover_{name} ORDER BY seq"):
        chain = Row(*row[1:9]).chained(chain) if name == "journal" else chained_line(chain, row[5])
        sql(database, f"UPDATE gridcover_{name} SET hash = :h WHERE seq = :s", h=chain, s=row[1])
    assert first_finding(kept).startswith(f"the {name} was rewritten")
    make_the_head_fit(database, name)
    assert first_finding(kept, head).startswith(f"the earlier head is not in the {name}")


def test_a_log_cut_to_fit_is_found_even_without_an_earlier_head(kept, database):
    sql(database, "DELETE FROM gridcover_log WHERE seq = (SELECT max(seq) FROM gridcover_log)")
    make_the_head_fit(database, "log")
    assert first_finding(kept).startswith("the log would gain an entry (acme: cover breached to")


def test_every_earlier_head_of_a_book_that_has_only_grown_passes(database, clock):
    with Book.open(database, "dcusa", clock=clock) as book:
        clock.set("2026-01-01")
        heads = [book.verify().head]
        for step in steps("dcusa"):
            take(book, clock, [step])
            heads.append(book.verify().head)
        assert all(book.verify(head).ok for head in heads)
        with pytest.raises(Refused, match="64 hexadecimal digits"):
            book.verify(heads[-1][:-1])


@pytest.mark.parametrize("edit", ["cover = 'normal'", "wake_at = wake_at + 86400"])
def test_an_edited_state_or_deadline_is_found(kept, database, edit):
    sql(database, f"UPDATE gridcover_accounts SET {edit}")
    assert first_finding(kept).startswith("acme: the stored state differs")


def test_an_edit_that_would_hide_events_from_writers_is_found(kept, database):
    sql(database, "UPDATE gridcover_books SET shared_seq = 0")
    assert first_finding(kept).startswith("the book's own row was edited")


@pytest.mark.parametrize("accept", [False, True])
def test_a_rebuild_never_builds_on_an_edited_journal(kept, database, accept):
    log = kept.log()
    sql(database, "UPDATE gridcover_journal SET body = replace(body, '120000.00', '1200.00')")
    with pytest.raises(GridcoverError, match=r"journal row \d+ was edited"):
        kept.rebuild(accept=accept)
    assert kept.log() == log


@pytest.mark.parametrize("rulebook", RULEBOOKS)
def test_an_export_replays_into_the_same_book(database, rulebook):
    book, clock = lived(":memory:", rulebook)
    with book:
        assert {"retraction", "draw"} <= {entry.kind for entry in book.log()}
        with Book.replay(book.export(), rulebook=rulebook, database=database) as copy:
            clock.now = copy.now()  # a replayed book stands at the last write
            assert contents(copy) == contents(book)
            assert copy.notices() == book.notices()
            assert list(copy.export()) == list(book.export())


def test_an_export_keeps_the_clock_of_an_undelivered_notice_stopped(database, clock):
    def channel(message):
        if message.notice.kind == "cover_default":
            raise OSError("no route")

    with Book.open(database, "dcusa", clock=clock, channels=channel) as book:
        book.submit(in_breach())
        for time in [*TICKS, "2026-03-20T12:00"]:
            clock.set(time)
            book.tick()
            book.deliver()
        book.submit(payment("p", 1, "2026-03-20T12:00"))
        with Book.replay(book.export(), rulebook="dcusa", until="2026-04-20") as copy:
            assert (copy.log(), told(copy)) == (book.log(), told(book))
            status = copy.status("acme")
            assert status.cover == "cover_default"
            assert "cover_default notice is not delivered" in status.blocked
            assert copy.verify(book.verify().head).ok
        with Book.replay(book.export(), rulebook="dcusa", clock=clock) as moved:
            receipt = {"type": "notice.received", "user": "acme", "kind": "cover_default"}
            moved.submit({"id": "by-hand", "at": "2026-03-20T12:00", **receipt})
            take(moved, clock, [("2026-03-26T08:59", []), ("2026-03-26T09:00", [])])
            assert told(moved)[-1] == ("mpas_suspension", "2026-03-26T09:00")


def test_status_shows_what_was_believed_at_one_time_about_another(book, clock):
    clock.set("2026-03-03T09:00")
    book.tick()
    clock.set("2026-03-04T12:00")
    book.submit(payment("late", 50000, "2026-03-02T15:00"))
    clock.set("2026-03-05T12:00")
    book.submit(
        {"id": "bounced", "type": "event.voided", "at": "2026-03-05T12:00", "event": "late"}
    )

    def believed(at, known_at):
        status = book.status("acme", at=at, known_at=known_at)
        assert book.users(at=at, known_at=known_at) == [status]
        return status.cover, status.unpaid

    assert believed("2026-03-03", "2026-03-04T11:59:59") == ("breached", 120000)
    assert believed("2026-03-03", "2026-03-04T12:00") == ("normal", 70000)
    assert believed("2026-03-02T14:59", "2026-03-04T12:00") == ("breached", 120000)
    assert believed("2026-03-03", None) == ("breached", 120000)
    assert believed(None, "2026-03-05T11:00") == ("normal", 70000)
    assert believed("2026-03-06", "2026-03-03T12:00") == ("cover_default", 120000)
    with pytest.raises(NotFound):  # registered as of January, but recorded only at the breach
        book.status("acme", at=BREACH, known_at="2026-03-01")


@pytest.mark.parametrize("rulebook", RULEBOOKS)
def test_known_at_gives_the_status_that_was_shown_at_the_time(rulebook):
    clock, shown = clock_for(rulebook, "2026-01-01"), {}
    with Book.open(":memory:", rulebook, clock=clock) as book:
        for step in steps(rulebook):
            take(book, clock, [step])
            shown[step[0]] = book.users()
        clock.advance(days=30)
        book.tick()
        assert {then: book.users(known_at=then) for then in shown} == shown
