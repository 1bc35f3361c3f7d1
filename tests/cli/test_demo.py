import os
import re
import subprocess
from datetime import datetime
from pathlib import Path

import pytest
from cli.shell import COMMAND

from gridcover.backoffice.demo import build_books
from gridcover.engine import Shelf

STAGES = {
    "dcusa": {"normal", "warned", "breached", "cover_default", "mpas_suspended"},
    "unc0112": {"normal", "warned", "breached", "cover_default"},
    "agcs": {"normal", "margin_call", "grace"},
}


def test_the_demo_tells_three_stories_in_80_columns_and_writes_nothing(shell):
    told = shell("demo")
    assert re.findall(r"\[(\w+)\]", told.out) == list(STAGES)
    assert max(map(len, told.out.partition("Try next")[0].splitlines())) <= 80
    assert list(Path().iterdir()) == []


def test_each_step_has_its_date_figures_and_clause(shell):
    story = shell("demo").out.partition("Try next")[0]
    steps = re.split(r"^\w{3} 2026-\d\d-\d\d \d\d:\d\d$", story, flags=re.MULTILINE)[1:]
    assert len(steps) > 30
    for step in steps:
        assert re.search(r"\d,\d{3}\.\d\d", step), step
        assert re.search(r"clause \d", step), step


def test_the_dcusa_story_follows_the_timetable(shell):
    text = shell("demo --rulebook dcusa").prose
    # 675,000 + 15/28 of 420,000 = 900,000, which is 80% of 1,125,000; the allowance is 750,000.
    assert "value at risk 900,000.00; credit limit 750,000.00; shortfall 375,000.00" in text
    assert "acme moves from top_up_due to breached" in text
    assert "Fri 2026-03-13 23:59 State acme moves from breached to cover_default" in text
    assert "Fri 2026-03-20 09:00 State acme moves from cover_default to mpas_suspended" in text
    assert "agcs" not in text


def test_in_each_story_a_late_payment_retracts_a_default(shell):
    stories = shell.json("demo")["stories"]
    retracted = {
        name: [move["to"] for move in story["transitions"] if move["retracted"]]
        for name, story in stories.items()
    }
    assert retracted == {
        "dcusa": ["payment_default"],
        "unc0112": ["cover_default"],
        "agcs": ["overdue"],
    }
    assert [story["exceptions"] for story in stories.values()] == [[], [], []]


@pytest.mark.parametrize("rulebook", STAGES)
def test_what_the_demo_suggests_works(shell, rulebook):
    advice = shell(f"demo --rulebook {rulebook}").out.partition("Try next")[2].replace("\\\n", "")
    replay, explain, forecast = re.findall(r"^  gridcover (.*story\.db.*)", advice, re.MULTILINE)
    shell(replay)
    assert "shortfall" in shell(explain).out
    assert "least collateral" in shell(forecast).out


@pytest.mark.parametrize(
    "now",
    [
        "2027-03-01T00:10Z",  # a Monday that starts the month after a short one
        "2027-03-29T23:00+01:00",  # Easter Monday
        "2027-07-17T12:00Z",  # a Saturday
        "2027-12-28T18:00Z",  # the last day of a long Christmas
        "2028-02-29T23:59:59Z",
    ],
)
def test_the_demo_books_show_every_stage_on_any_day(tmp_path, now):
    check_books(tmp_path / "demo.db", datetime.fromisoformat(now))


def check_books(database, now):
    assert build_books(database, clock=lambda: now) == list(STAGES)
    with Shelf(database, clock=lambda: now) as shelf:
        assert len(shelf.live_books()) == 3
        for name, stages in STAGES.items():
            book = shelf.book(name)
            users = book.users()
            assert len(users) == 12
            assert any(notice.needs_approval for notice in book.to_send())
            assert {user.cover for user in users} == stages
            assert any(user.payment != "current" for user in users)
            assert sorted(problem.unmatched_payment for problem in book.exceptions()) == [0, 1]
            for user in (user for user in users if user.cover in ("cover_default", "grace")):
                cash = {"collateral": "cure", "kind": "cash", "amount": user["shortfall"]}
                event = {"id": user.user, "type": "collateral.lodged", "at": now.isoformat()}
                book.submit({**event, **cash, "user": user.user})
                assert book.status(user.user).cover in ("normal", "warned")


def test_demo_serve_prints_a_sign_in_link_and_leaves_nothing_behind(shell, tmp_path):
    pytest.importorskip("uvicorn")
    command, here = [*COMMAND, "demo", "--serve", "--port", "0"], {"TMPDIR": str(tmp_path)}
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, env=os.environ | here
    ) as demo:
        try:
            link = next(line for line in demo.stdout if "http://" in line)
            assert re.match(r" *http://127\.0\.0\.1:\d+/sign-in", link)
            assert list(tmp_path.glob("*/demo.db"))
        finally:
            demo.terminate()
        assert demo.wait(60) == 0
    assert list(tmp_path.iterdir()) == []
