"""The database that a config names, and tokens after a restore."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from gridcover.engine import Shelf


def test_the_configs_database_is_beside_it_and_yields_to_variable_and_flag(shell, monkeypatch):
    Path("etc").mkdir()
    Path("etc/cover.toml").write_text('db = "filed.db"')
    monkeypatch.setenv("GRIDCOVER_CONFIG", "etc/cover.toml")
    shell("init --rulebook dcusa")
    monkeypatch.setenv("GRIDCOVER_DB", "variable.db")
    shell("init --rulebook dcusa")
    shell("init --rulebook dcusa --db flag.db")
    assert {str(db) for db in Path().rglob("*.db")} == {"etc/filed.db", "variable.db", "flag.db"}
    for variable in "GRIDCOVER_CONFIG", "GRIDCOVER_DB":
        monkeypatch.delenv(variable)
    assert shell.json("status --config etc/cover.toml") == {"users": {}}


@pytest.mark.parametrize("line", ['db = ":memory:"', "db = 1", "port = 70000", 'port = "80"'])
def test_a_bad_setting_is_named(shell, line):
    Path("cover.toml").write_text(line)
    assert f"cover.toml: {line.split()[0]}: " in shell("serve --config cover.toml", code=1).err


def test_after_a_restore_one_command_ends_the_tokens_that_came_back(breach):
    with Shelf("gridcover.db") as shelf, closing(sqlite3.connect("gridcover.db")) as db:
        secret, login = shelf.tokens.create("leaver"), shelf.tokens.log_in({"sub": "leaver"})
        db.execute("VACUUM INTO 'backup.db'")
        shelf.tokens.revoke("leaver")
    assert "token revoke --all" in breach("verify --db backup.db").prose
    assert "leaver" in breach("token revoke --all --db backup.db").out
    with Shelf("backup.db") as restored:
        assert (restored.tokens.find(secret), restored.tokens.logged_in(login)) == (None, None)
    assert "token" not in breach("verify --db backup.db").out
    breach("token revoke", code=2)
