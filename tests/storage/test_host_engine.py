"""A book on a host's own SQLAlchemy engine is a good guest."""

from concurrent.futures import ThreadPoolExecutor

import pytest
import sqlalchemy as sa
from storage.sample import contents, failing, in_breach, own_engine, payment, sql

from gridcover.engine import Book, StorageError


def test_our_tables_are_prefixed_and_the_hosts_migrations_are_left_alone(database, clock):
    sql(
        database,
        "CREATE TABLE journal (entry text)",
        "CREATE TABLE alembic_version (version_num varchar(32) PRIMARY KEY)",
        "INSERT INTO alembic_version VALUES ('host42')",
    )
    with own_engine(database) as engine, Book.open(engine, "dcusa", clock=clock) as book:
        book.submit(in_breach())
        look = sa.inspect(engine)
        ours = set(look.get_table_names()) - {"journal", "alembic_version"}
        indexes = {index["name"] for table in ours for index in look.get_indexes(table)}
    assert "gridcover_alembic_version" in ours
    assert all(name.startswith("gridcover_") for name in ours | indexes)
    assert sql(database, "SELECT * FROM alembic_version") == [("host42",)]
    assert sql(database, "SELECT * FROM journal") == []


@pytest.mark.parametrize("level", ["SERIALIZABLE", "AUTOCOMMIT"])
def test_the_host_gets_its_connection_back_as_it_was_and_open(database, clock, level):
    sqlite = database.startswith("sqlite")
    questions = (
        ["PRAGMA synchronous", "PRAGMA journal_mode"]
        if sqlite
        else ["SHOW synchronous_commit", "SHOW idle_in_transaction_session_timeout"]
    )
    connected = []
    with own_engine(database, pool_size=1, max_overflow=0, isolation_level=level) as engine:

        @sa.event.listens_for(engine, "connect")
        def relax(driver, _record):
            connected.append(driver)
            driver.execute("PRAGMA synchronous = 0" if sqlite else "SET synchronous_commit = off")
            driver.commit()

        def settings():
            with engine.connect() as connection:
                driver = connection.connection.dbapi_connection
                mode = driver.isolation_level if sqlite else driver.autocommit
                answers = [connection.scalar(sa.text(question)) for question in questions]
                return mode, connection.get_isolation_level(), answers

        before, pool = settings(), engine.pool
        with Book.open(engine, "dcusa", clock=clock) as book:
            book.submit(in_breach())
            whole = contents(book)
            with failing(database, "accounts"), pytest.raises(StorageError):
                book.submit(payment("p", 5))
            assert contents(book) == whole
        assert settings() == before
        assert (engine.pool, pool.checkedout(), len(connected)) == (pool, 0, 1)


def test_a_host_that_begins_its_own_sqlite_transactions_loses_no_update(tmp_path, clock):
    with own_engine(f"sqlite:///{tmp_path / 'host.db'}") as engine:
        # SQLAlchemy's own recipe for SQLite. Its BEGIN takes no write lock.
        sa.event.listen(
            engine, "connect", lambda driver, _: setattr(driver, "isolation_level", None)
        )
        sa.event.listen(engine, "begin", lambda connection: connection.exec_driver_sql("BEGIN"))
        books = [Book.open(engine, "dcusa", clock=clock) for _ in range(4)]
        books[0].submit(in_breach())
        with ThreadPoolExecutor(4) as threads:
            list(threads.map(lambda n: books[n % 4].submit(payment(f"p{n}", 1)), range(40)))
        assert books[0].status("acme").unpaid == 120000 - 40
        assert books[0].verify().ok


def test_threads_share_one_book(database, clock):
    with own_engine(database) as engine, Book.open(engine, "dcusa", clock=clock) as book:
        book.submit(in_breach())

        def pay_and_look(n):
            book.submit(payment(f"p{n}", 1))
            return book.status("acme").unpaid

        with ThreadPoolExecutor(4) as threads:
            assert min(threads.map(pay_and_look, range(40))) == 120000 - 40
        assert book.verify().ok
