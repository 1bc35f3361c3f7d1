"""Real processes, configured through the environment alone."""

import os
import signal
import subprocess
import sys
import threading

import pytest
from delivery.histories import BREACH, CALL
from delivery.office import Tray, posted, webhook
from delivery.servers import PATIENCE, SECRET
from story import AUSTRIA, GB, events

from gridcover.engine import Book

PROGRAM = """
import sys
from datetime import datetime
from gridcover.backoffice.delivery import load_channels
from gridcover.engine import Book

now = datetime.fromisoformat(sys.argv[2])
with Book.open(sys.argv[1], clock=lambda: now, channels=load_channels()) as book:
    book.tick()
    book.deliver()
"""


def start(database, now, **variables):
    command = [sys.executable, "-c", PROGRAM, str(database), now]
    return subprocess.Popen(command, env=os.environ | variables)


def test_a_sender_killed_during_delivery_loses_nothing(database, office, hook, tmp_path):
    history = events(GB + BREACH)
    desk, calm = (
        office(webhook(hook), database=database),
        office(Tray(), database=tmp_path / "b.db"),
    )
    for each in desk, calm:
        each.book.submit(history)
        each.run_to("2026-03-06T08:00")
    hook.requests.clear()

    # The default notice has three recipients. The second has it, but has not yet said so.
    arrived, release = threading.Event(), threading.Event()
    hook.before_answer = lambda: len(hook.requests) == 2 and (arrived.set(), release.wait(PATIENCE))
    settings = {"URL": hook.url, "SECRET": SECRET, "ALLOW_HTTP": "true"}
    settings = {f"GRIDCOVER_WEBHOOK_{key}": value for key, value in settings.items()}
    with start(database, "2026-03-06T09:00Z", **settings) as sender:
        arrived.wait(PATIENCE)
        sender.kill()
    release.set()
    assert sender.returncode == -signal.SIGKILL
    assert desk.notice("cover_default").delivery == "pending"

    assert start(database, "2026-03-06T09:02Z", **settings).wait(PATIENCE) == 0
    first, cut_off, repeated, last = posted(hook)
    assert cut_off == repeated
    assert {m["recipient"] for m in (first, cut_off, last)} == {"user", "operator", "authority"}
    desk.clock.set("2026-03-06T09:02")
    for each in desk, calm:
        each.run_to("2026-03-13T00:00")
    assert desk.entered("mpas_suspended") == ["2026-03-12T09:00"]
    assert desk.book.log() == calm.book.log()
    assert desk.book.users() == calm.book.users()
    # The tray is a callable, of which no letter is kept.
    told = [[(n.id, n.issued_at, n.facts) for n in each.book.notices()] for each in (desk, calm)]
    assert told[0] == told[1]
    default = desk.book.letters(notice=desk.notice("cover_default").id)
    assert sorted(letter.recipient for letter in default) == ["authority", "operator", "user"]
    assert {notice.delivery for notice in desk.book.notices()} == {"delivered"}


def test_a_notice_whose_sender_was_killed_starts_its_clock_only_once_it_is_repeated(
    office, hook, tmp_path
):
    desk = office(webhook(hook))
    desk.record(GB + BREACH)
    desk.book.deliver()
    arrived, release = threading.Event(), threading.Event()
    hook.before_answer = lambda: (arrived.set(), release.wait(PATIENCE))
    config = tmp_path / "gridcover.toml"
    config.write_text(f'[webhook]\nurl = "{hook.url}"\nsecret = "{SECRET}"\nallow_http = true')
    with start(tmp_path / "cover.db", "2026-03-03T09:00Z", GRIDCOVER_CONFIG=str(config)) as sender:
        arrived.wait(PATIENCE)
        sender.kill()
    release.set()
    assert desk.go_to("2026-03-09T10:00") == 1
    desk.run_to("2026-03-12T00:00")
    assert posted(hook)[-1] == posted(hook)[-2]
    assert desk.entered("cover_default") == ["2026-03-11T23:59"]


@pytest.mark.parametrize(
    ("rulebook", "story", "kind", "figure", "waiting"),
    [
        ("dcusa", GB + BREACH, "breach", "cover", "breached"),
        (
            "dcusa",
            GB + "2026-03-03 rav.set amount=1",
            "rav_change",
            "credit_allowance",
            "100000.00",
        ),
        ("agcs", AUSTRIA + CALL, "reminder", "cover", "reminder"),
    ],
    ids=["gb_timetable", "rav", "austrian_grace"],
)
def test_no_clock_runs_from_a_notice_that_a_process_with_no_config_issued(
    office, tmp_path, rulebook, story, kind, figure, waiting
):
    desk = office(Tray(), rulebook)
    desk.record(story)
    desk.book.deliver()
    assert start(tmp_path / "cover.db", "2026-03-04T12:00Z").wait(PATIENCE) == 0
    desk.clock.set("2026-06-01T12:00")
    with Book.open(tmp_path / "cover.db", clock=desk.clock) as bare:
        bare.tick()
    assert desk.notice(kind).delivery == "pending"
    assert desk.figures(figure) == waiting
