"""No feed opens or moves a database's files."""

import sqlite3
import subprocess
import sys
from contextlib import closing
from itertools import count

import pytest
from storage.sample import in_breach, payment

from gridcover.backoffice.feeds import Watcher, read
from gridcover.engine import Book, GridcoverError

FILES = "cover.db", "cover.db-wal", "cover.db-shm"


@pytest.fixture
def book(tmp_path):
    (tmp_path / "in").mkdir()
    with Book.open(tmp_path / "cover.db", "dcusa") as book:
        book.submit(in_breach())
        yield book


def events_seen_by_another_process(path):
    """On leaving, it deletes the WAL if it finds that nobody holds a lock."""
    look = (
        "import sqlite3, sys; db = sqlite3.connect(sys.argv[1]);"
        "print(*(id for id, in db.execute('SELECT id FROM gridcover_journal'))); db.close()"
    )
    return subprocess.check_output([sys.executable, "-S", "-c", look, path], text=True).split()


def keeps_its_locks(book, path):
    events_seen_by_another_process(path)
    book.submit(payment("acknowledged", 1))
    return "acknowledged" in events_seen_by_another_process(path)


def test_a_folder_that_holds_the_database_is_refused_by_any_path(book, tmp_path):
    (tmp_path / "in" / "up").symlink_to(tmp_path)
    for folder in tmp_path, tmp_path / "in" / "..", tmp_path / "in" / "up":
        with pytest.raises(GridcoverError, match=r"holds the database file cover\.db"):
            Watcher(folder, book)
    assert keeps_its_locks(book, tmp_path / "cover.db")


def test_a_link_to_the_database_that_is_dropped_later_is_left_alone(book, tmp_path, caplog):
    watcher = Watcher(tmp_path / "in", book, clock=count(0, 10).__next__)
    for number, name in enumerate(FILES):
        (tmp_path / "in" / f"{number}.csv").hardlink_to(tmp_path / name)
    with closing(sqlite3.connect(tmp_path / "in" / "other.db")) as other:
        other.executescript("PRAGMA journal_mode = WAL; CREATE TABLE t (x)")
        assert [watcher.poll() for _ in range(3)] == [[], [], []]
    assert "0.csv is part of a database" in caplog.text
    assert keeps_its_locks(book, tmp_path / "cover.db")


@pytest.mark.parametrize("name", FILES)
def test_a_database_file_is_no_feed(book, tmp_path, name):
    (tmp_path / "ledger.csv").symlink_to(tmp_path / name)
    (fault,) = read(tmp_path / "ledger.csv", book.rulebook)
    assert "is part of a database" in fault.cause
    assert keeps_its_locks(book, tmp_path / "cover.db")


def test_a_file_that_exhausts_memory_is_set_aside_with_the_cause(book, tmp_path, monkeypatch):
    def submit(*_events, **_options):
        raise MemoryError

    monkeypatch.setattr(book, "submit", submit)
    (tmp_path / "in" / "large.jsonl").write_text("{}\n")
    watcher = Watcher(tmp_path / "in", book, clock=count(0, 10).__next__)
    (taken,) = watcher.poll() + watcher.poll()
    assert taken.moved_to.parent.name == "failed"
    assert "ran out of memory" in taken.report.read_text()
