"""`template` and `init --from`."""

import io
import shlex
from pathlib import Path

import openpyxl
import pytest
from cli.shell import shared
from opening.registers import own, read, workbook
from story import Clock

from gridcover.engine import Shelf

INIT = "init --from cover.xlsx --rulebook dcusa"


@pytest.fixture
def register(shell):
    Path("cover.xlsx").write_bytes(workbook(own()))


@pytest.mark.parametrize(("typed", "made"), [("y\n", True), ("\n", False), ("", False)])
def test_the_book_is_made_only_if_the_preview_is_accepted(
    shell, register, monkeypatch, typed, made
):
    monkeypatch.setattr("sys.stdin", io.StringIO(typed))
    shown = shell(INIT, code=0 if made else 1).prose
    assert "2 users;" in shown and "No base rate is given" in shown
    assert Path("gridcover.db").exists() == made


def test_a_dry_run_makes_nothing_and_a_second_run_changes_nothing(shell, register):
    assert shell.json(f"{INIT} --dry-run")["totals"]["unpaid"] == "60000.00"
    assert not Path("gridcover.db").exists()
    assert shell.json(f"{INIT} --yes")["created"]
    assert "exists already" in shell(f"{INIT} --yes", code=1).err


def test_a_ledger_export_counts_no_open_invoice_twice(shell, register):
    shell(f"{INIT} --yes")
    Path("ledger.csv").write_text(
        "Account,Invoice No,Invoice Date,Due Date,Amount\n"
        "ACME,DU26101,2026-03-05,2026-03-31,60000\n"
    )
    shell("ingest ledger.csv")
    assert shell.json("status")["users"]["ACME"]["unpaid"] == "40000.00"


def test_the_template_never_overwrites(shell):
    shell("template --rulebook dcusa register.xlsx")
    assert "exists already" in shell("template --rulebook agcs register.xlsx", code=1).err


def test_the_sample_register_opens_with_its_totals_and_stages():
    made = openpyxl.load_workbook(shlex.split(shared("data/cover-register.xlsx"))[0])
    billed = {row[0]: row[5] for row in made["Open invoices"].iter_rows(2, values_only=True)}
    page = made["Suppliers"]
    for row in range(4, 45):
        page.cell(row, 11, billed.get(page.cell(row, 1).value, "Billed last month"))
    made.save(content := io.BytesIO())
    now = "2026-12-21T10:00"
    with Shelf(":memory:", clock=Clock(now), create=True) as shelf:
        book = read(content.getvalue(), now=now).accept(shelf)
        users = {status.user: status for status in book.users()}
        assert len(users) == 40
        assert sum(status.collateral for status in users.values()) == 4414000
        assert str(sum(status.unpaid for status in users.values())) == "14549514.83"
        assert (users["REDW"].cover, users["TAMA"].cover) == ("breached", "cover_default")
        assert (users["YARR"].ratio_limit, book.notices()) == (80, [])
        # The bank has not reported yet, but these stages are the office's own finding.
        assert [status.user for status in book.users(needing_attention=True)] == ["TAMA", "REDW"]
