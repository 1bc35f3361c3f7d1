"""What every database must do for a book."""

import sqlite3
import subprocess
from contextlib import closing

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from storage.histories import RULEBOOKS, lived
from storage.sample import (
    BREACH,
    TICKS,
    TIMETABLE,
    contents,
    failing,
    in_breach,
    numbered,
    own_engine,
    payment,
    sql,
    told,
)
from story import AUSTRIA

from gridcover.engine import Book, GridcoverError, NotFound, Refused, Shelf, StorageError
from gridcover.engine.storage import schema
from gridcover.engine.storage.transactions import Database


def test_a_duplicate_is_counted_and_changes_nothing(book, database, clock):
    book.submit(payment("p", "100.00"))
    with Book.open(database, clock=clock) as other:
        receipt = other.submit([payment("p", "100"), payment("q", 1), payment("q", 1)])
    assert (receipt.recorded, receipt.duplicates) == (1, 2)
    assert book.status("acme").unpaid == 120000 - 100 - 1


def test_an_id_with_other_content_is_refused_with_all_that_came_with_it(book):
    book.submit(payment("p", 100))
    before = contents(book)
    with pytest.raises(Refused, match="taken by an event with other content"):
        book.submit([payment("fine", 5), payment("p", 101)])
    assert contents(book) == before


def test_deadlines_outlive_the_process_that_set_them(book, database, clock):
    for time in TICKS:
        clock.set(time)
        with Book.open(database, clock=clock) as reopened:
            reopened.tick()
    assert told(book) == TIMETABLE


@pytest.mark.parametrize("rulebook", RULEBOOKS)
def test_the_same_history_gives_the_same_hashes_on_any_database(database, rulebook):
    with lived(database, rulebook)[0] as stored, lived(":memory:", rulebook)[0] as in_memory:
        assert contents(stored) == contents(in_memory)


def test_names_come_back_as_they_were_given(book):
    user, name = "o'brien 100%_?", 'Żółć "Gas" %s :x \\ 電力 🔌'
    book.submit({"id": user, "type": "user.registered", "at": BREACH, "user": user, "name": name})
    assert [(s.user, s.name) for s in book.users(search="100%_", limit=5)] == [(user, name)]
    assert book.verify().ok


def test_books_in_one_database_do_not_meet(book, database, clock):
    before = contents(book)
    with Book.open(database, "agcs", name="gas", clock=clock) as gas:
        assert gas.submit(numbered("start", AUSTRIA, "agcs")).duplicates == 0
        assert (gas.status("acme").cover, gas.status("acme").unpaid) == ("normal", 0)
        assert gas.verify().ok
    assert contents(book) == before
    with Shelf(database) as shelf:
        assert shelf.names() == ["gas", "main"]
    with pytest.raises(GridcoverError, match="kept under agcs, not dcusa"):
        Book.open(database, "dcusa", name="gas")


def test_a_replay_never_overwrites_a_book(book, database):
    before = contents(book)
    with pytest.raises(GridcoverError, match="already"):
        Book.replay(in_breach(), rulebook="dcusa", database=database)
    assert contents(book) == before


def test_a_replay_that_fails_leaves_no_book(book, database):
    with failing(database, "log"), pytest.raises(StorageError):
        Book.replay(in_breach(), rulebook="dcusa", database=database, name="past")
    with Shelf(database) as shelf:
        assert shelf.names() == ["main"]


@pytest.mark.parametrize("table", ["journal", "log", "accounts"])
def test_nothing_of_a_failed_transaction_stays_in_memory(book, database, clock, table):
    doomed = f"""
        {BREACH} payment.received amount=119000
        {BREACH} user.registered user=ghost
        {BREACH} calendar.changed date=2026-03-03 working=false
        {BREACH} event.voided event=start-4
    """
    with failing(database, table), pytest.raises(StorageError, match="no room"):
        book.submit(numbered("doomed", doomed))
    with Book.open(":memory:", "dcusa", clock=clock) as unharmed:
        unharmed.submit(in_breach())
        assert contents(book) == contents(unharmed)
        for one in book, unharmed:
            one.submit(payment("doomed-1", 7))
        clock.set(TICKS[0])
        for one in book, unharmed:
            one.tick()
        assert contents(book) == contents(unharmed)
    assert told(book) == TIMETABLE[:1]


def test_a_tick_that_failed_is_taken_again(book, database, clock):
    clock.set(TICKS[0])
    with failing(database, "accounts"), pytest.raises(StorageError):
        book.tick()
    assert told(book) == []
    assert book.tick().notices == 1
    assert told(book) == TIMETABLE[:1]


def test_the_migrations_give_exactly_the_schema(database):
    def layout(connection):
        look = sa.inspect(connection)
        return {
            name: (
                [
                    (c["name"], str(c["type"]), c["nullable"], c["default"])
                    for c in look.get_columns(name)
                ],
                look.get_pk_constraint(name),
                look.get_unique_constraints(name),
                [
                    index
                    | {
                        "dialect_options": {
                            k: str(v) for k, v in index.get("dialect_options", {}).items()
                        }
                    }
                    for index in look.get_indexes(name)
                ],
            )
            for name in set(look.get_table_names()) - {schema.VERSION_TABLE}
        }

    Book.open(database, "dcusa").close()
    with own_engine(database) as engine, engine.begin() as connection:
        context = MigrationContext.configure(
            connection, opts={"version_table": schema.VERSION_TABLE}
        )
        assert context.get_current_revision() == schema.FORMAT
        assert compare_metadata(context, schema.metadata) == []
        # Alembic compares neither primary keys nor the conditions of indexes.
        migrated = layout(connection)
        schema.metadata.drop_all(connection)
        schema.metadata.create_all(connection)
        assert migrated == layout(connection)


def test_sqlite_is_written_in_wal_mode_with_full_sync(tmp_path):
    Book.open(tmp_path / "cover.db", "dcusa").close()
    with closing(Database(tmp_path / "cover.db", create=False)) as opened:
        for pragma, value in ("journal_mode", "wal"), ("synchronous", 2):
            assert opened.write(lambda c, p=pragma: c.scalar(sa.text(f"PRAGMA {p}"))) == value


def test_postgresql_commits_wait_for_the_disk_whatever_the_default(postgres_database):
    name = sa.make_url(postgres_database).database
    sql(postgres_database, f"ALTER DATABASE {name} SET synchronous_commit = off")
    with own_engine(postgres_database) as engine:
        for target in postgres_database, engine:
            with closing(Database(target, create=True)) as opened:
                assert opened.write(lambda c: c.scalar(sa.text("SHOW synchronous_commit"))) == "on"


def test_a_file_that_holds_no_book_is_refused_and_left_alone(tmp_path):
    with pytest.raises(NotFound, match="no database at"):
        Book.open(tmp_path / "absent.db")
    (tmp_path / "text.db").write_text("customer,invoice\n" * 100)
    with closing(sqlite3.connect(tmp_path / "other.db")) as other:
        other.execute("CREATE TABLE meters (id)")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    with pytest.raises(StorageError, match="not a database"):
        Book.open(tmp_path / "text.db", "dcusa")
    with pytest.raises(NotFound, match="holds no book"):
        Book.open(tmp_path / "other.db")
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_backup_taken_while_the_book_is_open_restores_it(
    book, database, clock, tmp_path, request
):
    before = contents(book)
    if database.startswith("sqlite"):
        copy = tmp_path / "backup.db"
        with closing(sqlite3.connect(sa.make_url(database).database)) as source:
            source.execute("VACUUM INTO ?", [str(copy)])
    else:
        server = request.getfixturevalue("postgres")
        copy, dump = server.url(server.create()), tmp_path / "backup.dump"
        subprocess.run([server.programs / "pg_dump", "-Fc", "-f", dump, database], check=True)
        subprocess.run([server.programs / "pg_restore", "-1", "-d", copy, dump], check=True)
    book.submit(payment("since", 1))
    with Book.open(copy, clock=clock) as restored:
        assert contents(restored) == before
        assert restored.verify(before["head"]).ok
        assert not restored.verify(book.verify().head).ok
        assert restored.submit([*in_breach(), payment("since", 1)]).recorded == 1
        assert contents(restored) == contents(book)


def test_a_read_only_copy_can_be_audited(tmp_path):
    with lived(tmp_path / "cover.db", "dcusa")[0] as book:
        head = book.verify().head
    with closing(sqlite3.connect(tmp_path / "cover.db")) as source:
        source.execute("VACUUM INTO ?", [str(tmp_path / "copy.db")])
    with Book.open(f"sqlite:///file:{tmp_path / 'copy.db'}?mode=ro&uri=true") as copy:
        assert copy.verify(head).ok
        with pytest.raises(StorageError, match="readonly"):
            copy.submit(payment("p", 1))


def test_an_unreachable_server_is_named_without_its_password(postgres, tmp_path):
    with pytest.raises(StorageError, match="tests") as refused:
        Book.open(f"postgresql://tests:hunter2@/cover?host={tmp_path}")
    assert "hunter2" not in str(refused.value)
