import json
import re
from datetime import UTC, datetime
from pathlib import Path

import pytest
from cli.shell import BREACH, write
from story import AUSTRIA, GB, events

from gridcover.engine import Book

TABLES = ["status", "log", "notices", "deadlines", "exceptions", "parameters", "forecast", "books"]
LATE = BREACH + "2026-03-02T12:00 payment.received amount=120000 recorded_at=2026-03-06T12:00"


def test_status_puts_the_short_user_first_with_its_shortfall_and_next_step(breach):
    text = breach("status").prose
    assert "acme breached current 50,000.00" in text
    assert "indebtedness ratio 120.00" in text
    # The notice came on Tuesday, so the second Working Day after it is Thursday.
    assert "Thu 2026-03-05 23:59: Cover Default, unless cured, clause 3.3" in text
    assert text.index("acme breached") < text.index("able normal")
    assert list(breach.json("status --attention")["users"]) == ["acme"]


def test_status_and_replay_print_the_same_users(breach):
    replayed = breach.json("replay --rulebook dcusa --until 2026-03-03T12:00 history.jsonl")
    assert breach.json("status") == {"users": replayed["users"]}
    assert breach.json("status acme") == {"users": {"acme": replayed["users"]["acme"]}}
    assert breach.json("log")["transitions"] == replayed["transitions"]


def test_status_tells_what_was_believed_from_what_was_so(shell):
    shell.keep(LATE, "2026-03-09")
    asked = "status acme --at 2026-03-06T10:00"
    assert shell.json(asked)["users"]["acme"]["cover"] == "normal"
    believed = shell.json(f"{asked} --known-at 2026-03-06T10:00")
    assert believed["users"]["acme"]["cover"] == "cover_default"


@pytest.mark.parametrize("command", ["status", "status acme"])
def test_status_shows_a_hold_and_what_it_blocks(shell, command):
    shell.keep(BREACH + "2026-03-04 hold.placed reason=Talks", "2026-03-20")
    text = shell(command).prose
    assert "BLOCKED: the mpas_suspension notice is due" in text
    assert "ON HOLD: Talks" in text


def test_status_says_when_there_are_exceptions(shell):
    shell.keep(GB + "2026-02-02 payment.received user=null reference=REF amount=5 id=stray")
    assert "1 exception" in shell("status").out
    assert "stray" in shell("exceptions").out


@pytest.mark.parametrize("command", ["status", "status acme"])
def test_status_says_when_the_scheduler_lags(shell, command):
    long_ago = datetime(2026, 3, 2, 12, tzinfo=UTC)
    with Book.open("gridcover.db", "dcusa", clock=lambda: long_ago) as book:
        book.submit(events(BREACH))
    assert re.search(r"scheduler is \S+ days behind", shell(command).prose)
    shell("tick")
    assert "behind" not in shell(command).out


def test_status_shows_a_rulebooks_own_figures(shell):
    shell.keep(AUSTRIA + "2026-03-02 turnover.estimated monthly_mwh=50000", rulebook="agcs")
    # 50,000 MWh x 4/30 x EUR 30 x 1.2
    assert "required 240,000.00" in shell("status").prose
    assert "base collateral 120,000.00" in shell("status acme").prose


def test_the_log_marks_a_retraction_and_pages_by_cursor(shell):
    shell.keep(LATE, "2026-03-09")
    report = shell.json("log")
    (default,) = (e for e in report["transitions"] if e["to"] == "cover_default")
    assert default["retracted"]
    assert [e["retracts"] for e in report["log"] if e["kind"] == "retraction"] == [default["seq"]]
    assert f"retracts {default['seq']}" in shell("log acme").out
    assert "RETRACTED" in shell("log").out
    assert shell.json("log --after 1 --limit 2")["log"] == report["log"][1:3]


def test_notices_page_by_cursor_and_show_their_text(shell):
    shell.keep(LATE, "2026-03-09")
    first, second, *_ = shell.json("notices")["notices"]
    assert shell.json(f"notices --after {first['seq']} --limit 1")["notices"] == [second]
    assert "WITHDRAWN" in shell("notices").out
    text = shell(f"notices --show {first['seq']}")
    assert "50,000.00" in text.out
    assert shell(f"notices --show {first['id']}") == text
    assert "no notice 1;" in shell("notices --show 1", code=1).err


def test_deadlines_come_soonest_first_and_can_be_narrowed(breach):
    steps = [step["step"] for step in breach.json("deadlines acme")["deadlines"]]
    assert steps == ["cure_period", "fifteen_days_value", "payment_date"]
    for narrowed in ("--days 5", "--no-routine", "--until 2026-03-06", "--limit 1"):
        assert len(breach.json(f"deadlines {narrowed}")["deadlines"]) == 1


def test_parameters_show_an_agreed_term_beside_its_default(shell):
    assert "warning_share 85 2.17" in shell("parameters --rulebook dcusa").prose
    assert list(Path().iterdir()) == []
    shell.keep(GB + "2026-02-02 parameter.set name=ratio_limit value=90 user=acme")
    assert "Changed from the default, 100" in shell("parameters acme").prose
    assert "Changed" not in shell("parameters").out


def test_explain_goes_down_to_the_invoice_with_clauses(breach):
    text = breach("explain acme").out
    assert re.search(r"^value at risk \.+ 120,000\.00  2\.2$", text, re.MULTILINE)
    assert re.search(r"─ invoice A \.+ 120,000\.00$", text, re.MULTILINE)
    assert "2005 draft" in text
    assert "invoice A" not in breach("explain acme --at 2026-03-01").out
    assert breach.json("explain acme")["cover"] == "breached"


def test_forecast_gives_the_dated_steps_and_the_least_that_cures(breach):
    text = breach("forecast acme").prose
    assert "least payment least collateral overdue acme 40,000.00 50,000.00 0.00" in text
    assert "Thu 2026-03-05 23:59 acme becomes cover_default 3.3" in text
    assert "Thu 2026-03-12 09:00 acme becomes mpas_suspended 3.5" in text


def test_a_forecast_with_events_stores_nothing(breach):
    before = breach.json("verify")
    write("cure.jsonl", "2026-03-04 payment.received amount=40000")
    steps = breach.json("forecast acme --with cure.jsonl --until 2026-03-20")["steps"]
    assert [step["name"] for step in steps if step["kind"] == "transition"] == ["normal"]
    assert breach.json("verify") == before


def test_schema_has_the_rulebooks_own_events(shell):
    assert "price.published" in json.loads(shell("schema --rulebook agcs").out)["$defs"]


def with_user(shell, user, name="Plain"):
    story = events(BREACH + "2026-03-03 hold.placed reason=R")
    for event in story:
        event |= {key: user for key in ("user", "party") if event.get(key) == "acme"}
        event |= {"name": name} if event["type"] == "user.registered" else {}
        event |= {"reason": name} if "reason" in event else {}
    shell.keep(story, "2026-03-13")


@pytest.mark.parametrize("size", [4, 25, 45])
def test_tables_fit_80_columns_and_never_cut_or_fold_an_id(shell, size):
    user = "The Very Long Named Supply Company Of The North"[:size].strip()
    with_user(shell, user)
    for command in TABLES:
        text = shell(command).out
        assert max(map(len, text.splitlines())) <= 80, command
        assert not re.search(r"\d{4}-\d\d-\d\d\n +\d\d:\d\d", text), command
        assert user in text or command in ("exceptions", "parameters", "books")


def test_users_text_is_neither_markup_nor_control_codes(shell):
    user = "[bold red]x[/]\u202e"
    with_user(shell, user, "[link=y]Evil\u2028[/link]\u200b")
    for command in ("status", "log", "notices", "deadlines", "forecast", f"explain '{user}'"):
        text = shell(command).out
        assert r"[bold red]x[/]\u202e" in text
        assert all(line.isprintable() for line in text.split("\n"))
    assert r"no user '\x1b[2J'" in shell("status '\x1b[2J'", code=1).err
    assert r"\x1b[2J.csv: cannot" in shell("read --rulebook dcusa '\x1b[2J.csv'", code=1).err
