"""Pins the installed release, in a folder named for its version. It needs PostgreSQL.

    PYTHONPATH=tests .venv/bin/python -m released.pin

Run it once, at the commit that is released, and write `config.toml` there by hand. A released
folder is never made again: if a test of it fails, something that users rely on has been lost.
"""

import json
import sqlite3
import tempfile
from contextlib import closing
from importlib.metadata import version
from pathlib import Path

import sqlalchemy as sa
from released import examples, histories, interfaces
from released.names import names
from storage.postgres import Server

from gridcover.engine import Book

HERE = Path(__file__).resolve().parent


def write(path, lines):
    path.write_text("".join(f"{line}\n" for line in lines), "utf-8")


def store_book(name, folder, database):
    folder.mkdir(parents=True)
    book, about = histories.live(name, database, folder)
    with book:
        checked = book.verify()
        assert checked.ok, checked.findings
        about |= {"rulebook": book.rulebook.name, "now": book.now().isoformat()}
        write(folder / "about.json", [json.dumps(about | {"head": checked.head}, indent=2)])
        write(folder / "export.jsonl", map(json.dumps, book.export()))
        said = {"log": book.log(), "notices": book.notices(), "status": book.users()}
        for part, reports in said.items():
            write(folder / f"{part}.jsonl", (json.dumps(report.as_json()) for report in reports))
    with closing(sqlite3.connect(database)) as stored:
        write(folder / "book.sql", stored.iterdump())


def postgresql_tables():
    """The statements with which a new book makes its tables."""
    statements = []
    with Server() as server:
        url = sa.make_url(server.url(server.create())).set(drivername="postgresql+psycopg")
        engine = sa.create_engine(url)
        sa.event.listen(engine, "after_cursor_execute", lambda *sent: statements.append(sent[2]))
        Book.open(engine, "dcusa").close()
        engine.dispose()
    return [f"{s.strip()};" for s in statements if s.split()[0] in ("CREATE", "ALTER")]


def main(scratch):
    release = HERE / version("gridcover")
    (release / "examples").mkdir(parents=True)
    for name in histories.NAMES:
        store_book(name, release / "books" / name, scratch / f"{name}.db")
    write(release / "books/postgresql.sql", postgresql_tables())
    for name in examples.extract(HERE.parents[1], release / "examples"):
        output = examples.run(release / "examples" / name, scratch / name)
        (release / "examples" / f"{name}.out").write_text(output, "utf-8")
    write(release / "names.txt", sorted(names(scratch)))
    write(release / "commands.txt", sorted(interfaces.commands(scratch)))
    write(release / "printed.txt", sorted(interfaces.printed(release, scratch)))
    write(release / "http.txt", sorted(interfaces.http(release, scratch)))
    write(release / "rulebooks.txt", sorted(interfaces.rulebooks()))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
