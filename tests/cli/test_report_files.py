"""`report`: its tables, CSV and workbooks, and the auditor's file checked by its own README."""

import csv
import io
import json
import re
import subprocess
import sys
from datetime import datetime
from hashlib import sha256
from pathlib import Path
from zipfile import ZipFile

import pytest
from cli.shell import BREACH
from openpyxl import load_workbook
from story import Clock, events

from gridcover.backoffice.delivery import load_channels
from gridcover.engine import Book

ODD = """
    2026-01-05 user.registered user=007 name="=SUM(A1);@x"
    2026-01-05 collateral.lodged user=007 collateral=1-2 kind=cash amount=1234.5 expires=2026-09-30
"""


@pytest.mark.parametrize("name", ["position", "aged-debt", "collateral", "charges", "compliance"])
def test_every_report_comes_in_every_format(shell, name):
    shell.keep(BREACH + ODD, "2026-03-10")
    told = shell.json(f"report {name}")["tables"][0]
    rows = list(csv.DictReader(io.StringIO(shell(f"report {name} --format csv").out)))
    assert [row["user"] for row in rows] == [row["user"] for row in told["rows"]] != []
    shell(f"report {name} -o out.xlsx")
    assert load_workbook("out.xlsx").worksheets[0]["A2"].value == rows[0]["user"]
    assert rows[0]["user"] in shell(f"report {name}").out


def test_csv_has_a_row_for_each_user_and_no_formula(shell):
    shell.keep(BREACH + ODD)
    rows = csv.DictReader(io.StringIO(shell("report aged-debt --format csv --sort user").out))
    assert [(row["user"], row["name"], row["unpaid"], row["not_due"]) for row in rows] == [
        ("007", "'=SUM(A1);'@x", "0.00", "0.00"),
        ("able", "", "0.00", "0.00"),
        ("acme", "", "120000.00", "120000.00"),
    ]


def test_a_workbook_has_numbers_dates_and_text(shell):
    shell.keep(BREACH + ODD)
    shell("report collateral --format xlsx --output register.xlsx")
    workbook = load_workbook("register.xlsx")
    assert workbook.sheetnames == ["Register", "By expiry", "By issuer", "About"]
    titles, row, _, total = workbook["Register"].rows
    cell = {title.value: cell for title, cell in zip(titles, row, strict=True)}
    assert [
        (cell[n].value, cell[n].data_type) for n in ("User", "Name", "Reference", "Amount")
    ] == [
        ("007", "s"),
        ("=SUM(A1);@x", "s"),
        ("1-2", "s"),
        (1234.5, "n"),
    ]
    assert cell["Expires"].value == datetime.fromisoformat("2026-09-30")
    assert [c.value for c in total if c.value] == ["Total", 1234.5]
    assert "exists already" in shell("report collateral -o register.xlsx", 1).err


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("debt", "aged-debt"),
        ("audit", "--user"),
        ("position --user acme", "only audit"),
        ("position --since 2026-01-01", "one time"),
        ("position --at soon", "--at"),
        ("position --sort size", "no column"),
        ("compliance --since 2027-01-01", "--since"),
        ("position -o out.pdf", ".xlsx"),
    ],
)
def test_wrong_usage_is_named(shell, line, said):
    shell.keep()
    assert said in shell(f"report {line}", 2).err


def test_the_auditors_file_passes_the_checks_that_it_describes(shell):
    Path("config.toml").write_text('[folder]\npath = "sent"\n')
    clock = Clock("2026-03-02T10:00")
    with Book.open(
        "gridcover.db", "dcusa", clock=clock, channels=load_channels(Path("config.toml"))
    ) as book:
        book.submit(events(BREACH))
        clock.set("2026-03-03T09:00")
        more = """
            2026-03-03 payment.received id=loose user=null amount=5 reference=X
            2026-03-03 payment.assigned id=ours payment=loose user=acme
            2026-03-03 payment.received id=stray user=null amount=6 reference=Y
            2026-03-03 payment.received id=wrong amount=9
            2026-03-03 payment.assigned id=disowned payment=wrong user=null purpose=not_ours
            2026-03-03 credit_note.issued id=typo amount=7
            2026-03-03 event.voided id=undo event=typo
            2026-03-03 credit_note.issued id=theirs user=able amount=8
            2026-03-03 event.voided id=undo-theirs event=theirs
        """
        book.submit(events(more))
        book.deliver()
        (sent,) = book.letters("acme")
        clock.set("2026-03-04T09:00")
        book.submit(events("2026-03-04 credit_note.issued id=after amount=1"))
    shell("report audit --user acme --since 2026-03-01 --at 2026-03-03T12:00 -o acme.zip")
    ZipFile("acme.zip").extractall()
    lines = {e["id"]: e for e in map(json.loads, Path("events.jsonl").read_text().splitlines())}
    assert {"loose", "ours", "disowned", "typo", "undo"} <= lines.keys()
    assert lines.keys().isdisjoint({"stray", "theirs", "undo-theirs", "after"})
    assert "rav.set" in {event["type"] for event in lines.values()}
    (pdf,) = Path("letters").glob("*.pdf")
    assert sha256(pdf.read_bytes()).hexdigest() == lines[sent.id]["pdf_sha256"]
    workbook = load_workbook("statement.xlsx")
    figures = {name: values for name, *values in workbook["Statement"].values}
    assert (figures["Cover"], figures["Unpaid"]) == (["Normal", "Breached"], [0, 119995])
    assert [row[-1] for row in workbook["Events"].values if row[-2] == "yes"] == ["typo"]

    def checks():
        script = f'gridcover() {{ "{sys.executable}" -m gridcover.backoffice.cli "$@"; }}\n'
        steps = re.findall(r"^ {7}(\w.*)", Path("README.txt").read_text(), re.MULTILINE)
        return subprocess.run(
            ["sh", "-c", script + "\n".join(steps)], capture_output=True, text=True
        )

    done = checks()
    assert (done.stderr, "only grown" in done.stdout, "{" in done.stdout) == ("", True, False)
    Path("events.jsonl").write_text(Path("events.jsonl").read_text().replace("120000", "12000"))
    assert re.search(r"events.jsonl: FAILED.*12000\.", checks().stdout, re.DOTALL)
    assert "nobody" in shell("report audit --user nobody -o none.zip", 1).err
