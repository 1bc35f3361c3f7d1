import signal
import subprocess
import time
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from cli.shell import COMMAND, write
from story import GB


def wait_for(condition):
    patience = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < patience, Path("run.log").read_text()
        time.sleep(0.1)


@contextmanager
def running(*options):
    with Path("run.log").open("w") as log:
        worker = subprocess.Popen([*COMMAND, "run", *options], stderr=log)
    try:
        wait_for(lambda: "INFO running" in Path("run.log").read_text())
        yield worker
    finally:
        worker.kill()
        worker.wait()


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_run_fires_a_deadline_set_by_another_process_and_stops_cleanly(shell, stop):
    shell("init --rulebook dcusa")
    with running() as worker:
        # In a book that did not exist when the worker started.
        shell("init --rulebook dcusa --book later")
        write("start.jsonl", GB)
        shell("ingest start.jsonl --book later")
        soon = (datetime.now(UTC) + timedelta(seconds=3)).replace(microsecond=0)
        due = (soon + timedelta(days=30)).date()
        write("next.jsonl", f"{soon.isoformat()} invoice.issued invoice=A amount=90000 due={due}")
        shell("ingest next.jsonl --book later")
        wait_for(lambda: shell.json("log --book later")["log"])
        worker.send_signal(stop)
        assert worker.wait(60) == 0
    (move,) = shell.json("log --book later")["log"]
    assert (move["to"], datetime.fromisoformat(move["at"])) == ("warned", soon)
    assert Path("run.log").read_text().endswith("INFO stopped\n")


def test_run_takes_dropped_files_and_leaves_a_replayed_book_alone(shell):
    shell.keep(more="--book history")
    shell("init --rulebook dcusa")
    Path("drop").mkdir()
    write("drop/good.jsonl", GB)
    write("drop/bad.jsonl", "2026-01-05 payment.received amount=-1")
    with running("--watch", "drop"):
        wait_for(lambda: "good.jsonl: 4 recorded" in Path("run.log").read_text())
        wait_for(lambda: "bad.jsonl: refused" in Path("run.log").read_text())
    assert Path("drop/done/good.jsonl").exists()
    assert Path("drop/failed/bad.jsonl").exists()
    books = {book["book"]: (book["live"], book["total"]) for book in shell.json("books")["books"]}
    assert books == {"history": (False, 2), "main": (True, 1)}
