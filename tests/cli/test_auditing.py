import csv
import io
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from cli.shell import write
from story import GB


def tamper(statement):
    with closing(sqlite3.connect("gridcover.db")) as database, database:
        triggers = database.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")
        for (name,) in triggers.fetchall():
            database.execute(f"DROP TRIGGER {name}")
        database.execute(statement)


def test_verify_prints_a_head_that_a_grown_book_still_holds(breach):
    head = breach("verify").out.split()[-1]
    write("more.jsonl", "2026-03-04 payment.received amount=1")
    breach("ingest more.jsonl")
    assert "only grown" in breach(f"verify --head {head}").out
    assert "cut or rewritten" in breach(f"verify --head {'f' * 64}", code=1).err


def test_verify_fails_on_an_edited_row_and_names_it(breach):
    tamper("UPDATE gridcover_journal SET at = at + 1 WHERE seq = 3")
    assert "journal row 3 was edited" in breach("verify", code=1).err
    assert breach("verify --json", code=1).lines[0]["ok"] is False


def test_rebuild_restores_a_lost_state(breach):
    before = breach.json("status")
    tamper("DELETE FROM gridcover_accounts WHERE owner = 'acme'")
    assert "`rebuild` restores it" in breach("verify", code=1).err
    assert "history is unchanged" in breach("rebuild").out
    assert breach.json("status") == before
    assert breach.json("rebuild --accept") == {"differences": []}


def test_an_export_replays_to_the_same_book(breach):
    Path("journal.jsonl").write_text(breach("export").out)
    breach("replay --rulebook dcusa --db copy.db journal.jsonl")
    for report in ("status", "log", "notices"):
        assert breach.json(f"{report} --db copy.db") == breach.json(report)


@pytest.mark.parametrize("user", ["=1+1", "+1", "-1", "@SUM(A1)", '=a","=b'])
def test_the_csv_log_has_no_formula(shell, user):
    shell.keep(GB + f"2026-01-05 user.registered 'user={user}'", "2026-01-05")
    text = shell("export --log").out
    (row,) = csv.DictReader(io.StringIO(text))
    assert (row["user"], row["from"], row["to"]) == (f"'{user}", "normal", "top_up_due")
    assert shell("export --format csv").out == text
    assert [entry["user"] for entry in shell("export --log --format jsonl").lines] == [user]


def test_the_csv_log_has_no_formula_where_semicolons_divide_the_cells(shell):
    shell.keep(GB + "2026-01-05 user.registered 'user=a;=1+1;b'", "2026-01-05")
    (_, row) = csv.reader(io.StringIO(shell("export --log").out), delimiter=";")
    assert row[1] == "'=1+1"
