import sys
from itertools import count
from pathlib import Path

import pytest
from feeds.feed_files import new_book, sample

from gridcover.backoffice.feeds import Watcher
from gridcover.engine import StorageError


@pytest.fixture
def book():
    with new_book() as opened:
        yield opened


def watching(folder, book):
    """A watcher whose clock moves on by a second at each look."""
    return Watcher(folder, book, clock=count().__next__)


def polls(watcher, times=3):
    return [taken for _ in range(times) for taken in watcher.poll()]


def drop(folder, name, text=None):
    (folder / name).write_text(sample(name) if text is None else text, encoding="utf-8")


def listing(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*.*"))


def test_a_good_file_goes_to_done_and_a_bad_one_to_failed_with_its_faults(tmp_path, book):
    drop(tmp_path, "events.jsonl")
    drop(tmp_path, "bad.csv", sample("ledger.csv").replace("980.25", "lots"))
    drop(tmp_path, "later.csv.part", sample("ledger.csv"))
    taken = {one.name: one for one in polls(watching(tmp_path, book))}
    assert listing(tmp_path) == [
        "done/events.jsonl",
        "done/events.jsonl.report.txt",
        "failed/bad.csv",
        "failed/bad.csv.report.txt",
        "later.csv.part",
    ]
    assert "3 recorded" in taken["events.jsonl"].report.read_text()
    assert "bad.csv, line 4, field Amount" in taken["bad.csv"].report.read_text()
    assert [status.user for status in book.users()] == ["acme"]


def test_a_file_is_left_while_it_grows_and_longer_if_it_stops_in_mid_line(tmp_path, book):
    watcher, lines = watching(tmp_path, book), sample("ledger.csv").splitlines(keepends=True)
    for end in range(1, 5):
        drop(tmp_path, "ledger.csv", "".join(lines[:end]))
        assert watcher.poll() == []
    drop(tmp_path, "ledger.csv", "".join(lines).rstrip())
    assert polls(watcher, 10) == []
    assert [taken.recorded for taken in watcher.poll()] == [10]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells who has a file open")
def test_a_file_is_left_while_its_writer_has_it_open(tmp_path, book):
    watcher = watching(tmp_path, book)
    with (tmp_path / "ledger.csv").open("wb", buffering=0) as file:
        file.write(sample("ledger.csv").encode())
        assert polls(watcher, 20) == []
    assert len(watcher.poll()) == 1


def test_a_second_file_of_one_name_overwrites_nothing(tmp_path, book):
    watcher = watching(tmp_path, book)
    for name, counts in [("events.jsonl", (3, 0)), ("events.2.jsonl", (0, 3))]:
        drop(tmp_path, "events.jsonl")
        (taken,) = polls(watcher)
        assert (taken.moved_to.name, (taken.recorded, taken.duplicates)) == (name, counts)


def test_a_statement_waits_for_the_invoices_dropped_with_it(tmp_path, book):
    drop(tmp_path, "a.sta", sample("statement.sta"))
    drop(tmp_path, "events.jsonl")
    polls(watching(tmp_path, book))
    assert book.status("acme")["unpaid"] == 0


def test_a_database_failure_leaves_the_file_for_the_next_poll(tmp_path, book, monkeypatch, caplog):
    def fail(events, **_):
        raise StorageError("the database is locked")

    drop(tmp_path, "events.jsonl")
    watcher = watching(tmp_path, book)
    with monkeypatch.context() as patch:
        patch.setattr(book, "submit", fail)
        assert polls(watcher, 5) == []
    assert (listing(tmp_path), len(caplog.records)) == (["events.jsonl"], 1)
    assert watcher.poll()[0].recorded == 3


def test_a_kill_between_recording_and_moving_is_finished_on_restart(tmp_path, book, monkeypatch):
    def die(path, target):
        raise KeyboardInterrupt

    drop(tmp_path, "events.jsonl")
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Path, "rename", die)
        polls(watching(tmp_path, book))
    (taken,) = polls(watching(tmp_path, book))
    assert (taken.recorded, taken.duplicates) == (0, 3)
    assert listing(tmp_path) == ["done/events.jsonl", "done/events.jsonl.report.txt"]


def test_two_watchers_take_a_file_once(tmp_path, book, monkeypatch):
    drop(tmp_path, "events.jsonl")
    other, submit, meanwhile = watching(tmp_path, book), book.submit, []

    def submit_while_the_other_looks(events, **_):
        monkeypatch.undo()
        meanwhile.extend(polls(other))
        return submit(events)

    monkeypatch.setattr(book, "submit", submit_while_the_other_looks)
    taken = polls(watching(tmp_path, book))
    assert [one.recorded for one in taken + meanwhile + polls(other)] == [3]


def test_a_file_that_changes_while_it_is_read_is_not_recorded(tmp_path, book, monkeypatch):
    drop(tmp_path, "events.jsonl")
    submit = book.submit

    def submit_while_it_grows(events, **_):
        drop(tmp_path, "events.jsonl", sample("events.jsonl") + "\n")
        return submit(events)

    monkeypatch.setattr(book, "submit", submit_while_it_grows)
    assert polls(watching(tmp_path, book)) == []
    assert (listing(tmp_path), book.users()) == (["events.jsonl"], [])


def test_a_banks_csv_waits_for_the_ledger_and_the_report_says_how_it_was_read(tmp_path, book):
    drop(tmp_path, "a.csv", "Date,Description,Money In\n2026-03-13,INV-1001,5\n")
    drop(tmp_path, "b.csv", "User,Invoice,Date,Due,Amount\nx,INV-1001,2026-03-02,2026-03-16,5\n")
    ledger, bank = polls(watching(tmp_path, book))
    assert (ledger.name, book.status("x")["unpaid"]) == ("b.csv", 0)
    assert "Read a.csv as a bank statement." in bank.report.read_text()
