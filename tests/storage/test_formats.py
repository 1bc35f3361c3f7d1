"""Books stored by earlier releases gate every new one. `formats/make.py` writes them."""

import sqlite3
from contextlib import closing
from decimal import Decimal
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from storage.histories import RULEBOOKS, clock_for, take
from storage.sample import moves, own_engine, payment, sql, told
from story import minute

from gridcover.engine import Book
from gridcover.engine.storage import migrations, schema

FORMATS = Path(__file__).parent / "formats"
every_format = pytest.mark.parametrize("version", ["1", "2"])


def copy_to_postgresql(stored, version, url):
    config = Config()
    config.set_main_option("script_location", str(Path(migrations.__file__).parent))
    with own_engine(url) as engine, engine.begin() as connection:
        config.attributes["connection"] = connection
        command.upgrade(config, version)
        tables = sa.MetaData()
        tables.reflect(connection, only=lambda name, _: name != schema.VERSION_TABLE)
        stored.row_factory = sqlite3.Row
        for table in tables.sorted_tables:
            if rows := [dict(row) for row in stored.execute(f"SELECT * FROM {table.name}")]:
                connection.execute(table.insert(), rows)


@pytest.fixture(params=["as stored", "states unreadable"])
def restore(request, database):
    """Puts a stored book in the database, and gives the head that it had."""

    def restore(version, rulebook):
        dump = (FORMATS / version / f"{rulebook}.sql").read_text(encoding="utf-8")
        sqlite = database.startswith("sqlite")
        path = sa.make_url(database).database if sqlite else ":memory:"
        with closing(sqlite3.connect(path)) as stored:
            stored.executescript(dump)
            if not sqlite:
                copy_to_postgresql(stored, version, database)
        if request.param == "states unreadable":  # as after a change of their encoding
            garble = "UPDATE gridcover_{} SET state = :state"
            sql(database, *map(garble.format, ["accounts", "snapshots"]), state=b"\xc1")
            sql(database, "UPDATE gridcover_books SET stamp = 'an earlier release'")
        return dump.split()[2]

    return restore


def test_the_present_format_has_a_stored_book_for_each_rulebook():
    assert sorted(path.stem for path in (FORMATS / schema.FORMAT).glob("*.sql")) == RULEBOOKS


@every_format
@pytest.mark.parametrize("rulebook", ["dcusa", "unc0112"])
def test_a_gb_book_reads_and_runs_on(restore, database, version, rulebook):
    head, clock = restore(version, rulebook), clock_for(rulebook, "2026-03-10T14:00")
    with Book.open(database, clock=clock) as book:
        assert (book.verify(head).findings, book.verify().head) == ([], head)
        status = book.status("acme")
        # Told again on Wednesday 4 March, when the payment bounced, so Day 0 is Friday.
        assert moves(book).count(("cover_default", "2026-03-06T23:59")) == 1
        assert (status.cover, status.payment) == ("cover_default", "current")
        # Invoice B drew 4,000.10 of the 10,000 in cash. 120,000 / 80% is 150,000.
        assert (status.unpaid, status.collateral) == (120000, Decimal("5999.90"))
        assert status.shortfall == 150000 - 100000 - Decimal("5999.90")
        # Day+1 is Monday 9 March, and one day has ended: 44,000.10 x 11.75% / 365.
        assert (status.interest, status.fees) == (Decimal("14.16"), 100)
        assert [minute(n.issued_at) for n in book.notices("acme") if n.withdrawn] == [
            "2026-03-03T09:00"
        ]
        assert book.status("acme", known_at="2026-03-03T12:00").unpaid == Decimal("74000.10")
        if rulebook == "unc0112":
            assert book.status("brio").credit_allowance == 60000

        # The default was told on Tuesday 10 March, so Day+5 is Monday 16 March.
        take(book, clock, [("2026-03-16T08:59", []), ("2026-03-16T09:00", [])])
        # A gas book takes the new default with its upgrade, and suspends nobody from then.
        suspended = rulebook == "dcusa"
        assert (moves(book)[-1] == ("mpas_suspended", "2026-03-16T09:00")) == suspended
        book.submit(payment("late", 40000, "2026-03-13T12:00"))
        assert book.status("acme").cover == "warned"  # 80,000 is 75.5%: cured, and over 68%
        assert ("mpas_suspension" in [n.kind for n in book.notices() if n.withdrawn]) == suspended
        assert book.verify(head).findings == []


@every_format
def test_an_austrian_book_reads_and_runs_on(restore, database, version):
    head, clock = restore(version, "agcs"), clock_for("agcs", "2026-02-24T12:00")
    with Book.open(database, clock=clock) as book:
        assert (book.verify(head).findings, book.verify().head) == ([], head)
        status = book.status("acme")
        # Reminded again on 13 February, when the payment bounced; realisable a week later.
        assert ("realisable", "2026-02-20T10:00") in moves(book)
        assert (status.cover, status.payment, status.unpaid) == ("margin_call", "current", 0)
        assert (status.required, status.collateral) == (100000, Decimal("69999.90"))
        assert status.shortfall == Decimal("30000.10")
        assert ("replenishment", "2026-02-23T10:00") in told(book)

        # The reminder now follows on the second banking day, and then 72 hours of grace.
        take(book, clock, [("2026-02-25T11:00", []), ("2026-02-28T11:00", [])])
        assert moves(book)[-2:] == [
            ("grace", "2026-02-25T11:00"),
            ("terminated", "2026-02-28T11:00"),
        ]
        assert book.verify(head).findings == []
