"""A book as a release stored it, with what that release said of it."""

import json
import sqlite3
from contextlib import closing
from datetime import datetime

import sqlalchemy as sa

from gridcover.backoffice.feeds import Options, load


def json_lines(text):
    return [json.loads(line) for line in text.splitlines()]


def feed(book, file):
    return book.submit(load([file], book.rulebook, Options(), book))


class StoredBook:
    def __init__(self, folder):
        self.folder = folder
        self.about = json.loads(self._text("about.json"))
        self.now = datetime.fromisoformat(self.about["now"])
        self.export, self.log, self.notices, self.status = (
            json_lines(self._text(f"{name}.jsonl"))
            for name in ("export", "log", "notices", "status")
        )

    def _text(self, name):
        return (self.folder / name).read_text("utf-8")

    def restore(self, url):
        sqlite = url.startswith("sqlite")
        with closing(sqlite3.connect(sa.make_url(url).database if sqlite else ":memory:")) as db:
            db.executescript(self._text("book.sql"))
            if not sqlite:
                self._copy(db, url)

    def _copy(self, source, url):
        """Puts the rows in the tables that the release made on PostgreSQL."""
        source.row_factory = sqlite3.Row
        engine = sa.create_engine(sa.make_url(url).set(drivername="postgresql+psycopg"))
        with engine.begin() as connection:
            connection.exec_driver_sql(self._text("../postgresql.sql"))
            tables = sa.MetaData()
            tables.reflect(connection)
            for table in tables.sorted_tables:
                if rows := [dict(row) for row in source.execute(f"SELECT * FROM {table.name}")]:
                    connection.execute(table.insert(), rows)
            connection.exec_driver_sql(
                "SELECT setval(pg_get_serial_sequence('gridcover_books', 'id'), max(id))"
                " FROM gridcover_books"
            )
        engine.dispose()
