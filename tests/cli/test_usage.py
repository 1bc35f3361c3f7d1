import os
import pty
import re
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest
from cli.shell import BREACH, COMMAND, process, write
from story import GB

from gridcover.backoffice.cli.app import build

READERS = [
    *("status", "log", "notices", "deadlines", "exceptions", "parameters", "explain acme"),
    *("forecast", "verify", "export", "books"),
]


def test_help_imports_neither_the_web_stack_nor_sqlalchemy():
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"fastapi", "starlette", "uvicorn", "jinja2", "sqlalchemy", "pydantic"}


def test_version_is_the_installed_one(shell):
    assert shell("--version").out == f"gridcover {version('gridcover')}\n"


def test_the_reference_page_names_every_command():
    page = (Path(__file__).parents[2] / "docs" / "cli.md").read_text()
    names = [c.name or c.callback.__name__.replace("_", "-") for c in build().registered_commands]
    assert [name for name in names if not re.search(rf"^\| (`\w+`, )?`{name}", page, re.M)] == []


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("replay --rulebook dcusb history.jsonl", "did you mean 'dcusa'"),
        ("replay --rulebook dcusa --until soon history.jsonl", "--until"),
        ("replay --rulebook dcusa --date-order dym history.jsonl", "--date-order"),
        ("replay --rulebook dcusa --map nothing history.jsonl", "--map"),
        ("replay --rulebook dcusa - -", "only once"),
        ("replay history.jsonl", "--rulebook"),
        ("init --rulebook dcusa --book ../up", "--book"),
        ("init --rulebook dcusa --db ''", "--db"),
        ("status --at 2026-02-30", "--at"),
        ("status acme --known-at yesterday", "--known-at"),
        ("explain acme --at 3/4/26", "--at"),
        ("forecast --until never", "--until"),
        ("log --limit 0", "--limit"),
        ("verify --head abc", "--head"),
        ("demo --rulebook none", "dcusa, unc0112, agcs"),
        ("run --watch nowhere", "--watch"),
    ],
)
def test_wrong_usage_exits_2_and_names_the_option(breach, line, named):
    wrong = breach(line, code=2)
    assert named in wrong.err
    assert wrong.out == ""


@pytest.mark.parametrize("command", [*READERS, "tick", "run", "rebuild", "ingest -"])
def test_only_init_and_replay_make_a_database(shell, command):
    assert "no database at gridcover.db" in shell(command, code=1).err
    assert list(Path().iterdir()) == []


def test_a_file_that_is_no_database_is_named(shell):
    Path("notes.txt").write_text("not a database, but long enough to be taken for one " * 9)
    assert "notes.txt" in shell("status --db notes.txt", code=1).err


@pytest.mark.parametrize("command", ["status", "log", "notices", "exceptions", "explain"])
def test_a_misspelt_user_never_reads_as_a_clean_record(breach, command):
    assert "no user 'acne'" in breach(f"{command} acne", code=1).err


def test_without_a_name_the_book_is_the_only_one_or_main(shell, monkeypatch):
    monkeypatch.setenv("GRIDCOVER_DB", "other.db")
    shell("init --rulebook dcusa --book north")
    assert "north" in shell("status").out
    shell("init --rulebook agcs --book south")
    assert "north, south" in shell("status", code=2).err
    shell("init --rulebook dcusa")
    assert "main" in shell("status").out
    assert [book["book"] for book in shell.json("books")["books"]] == ["main", "north", "south"]
    assert "did you mean 'north'" in shell("status --book nort", code=1).err


@pytest.mark.parametrize("command", ["status", "export"])
def test_a_closed_pipe_ends_the_command_quietly(breach, command):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, command], stdout=writer, stderr=subprocess.PIPE, timeout=120)
    os.close(writer)
    assert done.stderr == b""


def test_ctrl_c_ends_the_command_with_nothing_recorded(shell, monkeypatch):
    class Interrupted:
        def read(self, _size):
            raise KeyboardInterrupt

    shell("init --rulebook dcusa")
    write("h.jsonl", GB)
    monkeypatch.setattr(sys, "stdin", type("Stdin", (), {"buffer": Interrupted()}))
    assert "Interrupted" in shell("ingest h.jsonl -", code=130).err
    assert shell.json("status") == {"users": {}}


def test_a_locale_that_is_not_utf_8_loses_nothing(shell):
    shell.keep(GB + "2026-01-05 user.registered user=Łódź")
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert rb"\u0141\xf3d\u017a" in process("status", env=ascii_only).stdout
    assert b"`- credit limit" in process("explain acme", env=ascii_only).stdout
    assert "Łódź".encode() in process("export --log", env=ascii_only).stdout


def test_progress_shows_on_a_terminal_and_nowhere_else(shell):
    write("h.jsonl", BREACH)
    line = "replay --rulebook dcusa --json h.jsonl"
    ours, theirs = pty.openpty()
    terminal = os.environ | {"TERM": "xterm"}
    done = subprocess.run(
        COMMAND + line.split(), stdout=subprocess.PIPE, stderr=theirs, env=terminal
    )
    os.close(theirs)
    assert b"Replaying" in os.read(ours, 65536)
    os.close(ours)
    assert shell(line) == (0, done.stdout.decode(), "")
