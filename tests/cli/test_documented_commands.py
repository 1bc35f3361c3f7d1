"""The commands of the manual run as they are written."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from cli.shell import BREACH, write

DOCS = Path(__file__).parents[2] / "docs"
PROGRAMS = f"""
python() {{ "{sys.executable}" "$@"; }}
python3() {{ python "$@"; }}
gridcover() {{ python -m gridcover.backoffice.cli "$@"; }}
"""


def blocks(page, language):
    text = (DOCS / page).read_text(encoding="utf-8")
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def run(commands, **variables):
    script = ["sh", "-exc", PROGRAMS + "".join(commands)]
    done = subprocess.run(script, capture_output=True, text=True, env=os.environ | variables)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_reference_prints_what_it_shows(shell):
    (shown,) = blocks("cli.md", "text")
    assert shown in run(blocks("cli.md", "sh"))


def test_a_letter_is_sent_as_the_page_on_notices_says(shell):
    printed = run(blocks("notices.md", "sh"))
    assert "AT61 1904 3002 3457 3201" in printed and "credit@acme.example" in printed
    run(["python - <<'END'\n", *blocks("notices.md", "python"), "END\n"])


def test_the_reports_are_written(breach):
    assert "acme,,120000.00,120000.00" in run(blocks("reports.md", "sh"))
    assert Path("register.xlsx").exists() and Path("acme.zip").exists()


@pytest.mark.skipif(not shutil.which("sqlite3"), reason="the program sqlite3 is not installed")
def test_a_book_is_backed_up_restored_moved_and_audited(shell, postgres):
    write("history.jsonl", BREACH)
    write("since.jsonl", "2026-03-04T10:00 payment.received amount=120000")
    _installing, *commands = blocks("operations.md", "sh")
    server = {"PGHOST": str(postgres.folder), "PGPORT": "5432", "PGUSER": "tests"}
    printed = run(commands, PATH=f"{postgres.programs}{os.pathsep}{os.environ['PATH']}", **server)
    assert printed.count("It has only grown since the head") == 2
