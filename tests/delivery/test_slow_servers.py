"""Servers that take their time, ask for a pause, or are gone."""

import threading
import time
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest
from delivery.histories import sites
from delivery.office import posted, smtp, webhook
from delivery.servers import PATIENCE, mail_server
from story import GB

from gridcover.engine import RetryLater

LATE = "2026-03-09T10:00"
USER = {"recipients": ["user"]}


def test_the_answer_to_the_final_dot_may_outlast_the_time_out(breach):
    with mail_server() as server:
        server.before_answer = lambda: time.sleep(2.2)
        assert smtp(server, security="none", timeout=1)(breach)
    assert len(server.mails) == 1


def test_no_other_sender_takes_a_mail_over_within_ten_minutes_of_its_dot(office):
    with mail_server() as server:
        desk = office(smtp(server, security="none", **USER))
        other = office(smtp(server, security="none", **USER), clock=desk.clock)

        def ten_minutes_pass():
            server.before_answer = lambda: None
            desk.clock.advance(minutes=10)
            other.book.deliver()

        desk.record(GB + sites(1))
        server.before_answer = ten_minutes_pass
        desk.go_to(LATE)
    assert len(server.mails) == 1
    assert desk.notice("payment_default").delivery == "delivered"


def test_a_mail_that_was_never_confirmed_is_withdrawn_since_it_may_have_arrived(office):
    with mail_server() as server:
        channel = smtp(server, security="none", timeout=2, final_timeout=0.1, **USER)
        desk, release = office(channel), threading.Event()
        desk.record(GB + sites(1))
        server.before_answer = lambda: release.wait(PATIENCE)
        desk.go_to(LATE)
        release.set()
        assert desk.notice("payment_default").delivery == "failing"
        desk.record("2026-03-06T12:00 payment.received amount=10.25")
        desk.go_to("2026-03-09T12:00")
    assert [sent["Subject"].split()[0] for sent in server.mails] == ["Notice", "Withdrawal"]


def test_nothing_is_posted_until_retry_after_has_passed(shared_office, hook):
    desk = shared_office(webhook(hook, **USER))
    desk.record(GB + sites(2))
    hook.status, hook.retry_after = 429, "3600"
    desk.go_to(LATE)
    hook.status, hook.retry_after = 204, ""
    desk.record(f"""
        {LATE} user.registered user=birch
        {LATE} rating.set party=birch agency=sp rating=BBB+
        {LATE} invoice.issued user=birch invoice=B amount=90000 due=2026-04-30
    """)
    desk.go_to("2026-03-09T10:59")
    assert len(hook.requests) == 1
    desk.go_to("2026-03-09T11:00")
    assert sorted(data["notice"]["user"] for data in posted(hook)[1:]) == ["acme", "acme", "birch"]


def test_a_pause_outlives_a_restart(office, hook):
    desk = office(webhook(hook, **USER))
    desk.record(GB + sites(1))
    hook.status, hook.retry_after = 503, "3600"
    desk.go_to(LATE)
    office(webhook(hook, **USER), clock=desk.clock).go_to("2026-03-09T10:59")
    assert len(hook.requests) == 1


def test_retry_after_may_be_a_date_and_counts_for_six_hours_at_most(breach, hook):
    def pause(retry_after):
        hook.status, hook.retry_after = 503, retry_after
        with pytest.raises(ConnectionError) as raised:
            webhook(hook)(breach)
        return raised.value.seconds if isinstance(raised.value, RetryLater) else None

    in_an_hour = format_datetime(datetime.now(UTC) + timedelta(hours=1), usegmt=True)
    assert 3600 - PATIENCE <= pause(in_an_hour) <= 3600
    assert pause("99999999") == 6 * 3600
    assert [pause(odd) for odd in ("soon", "-5", "Fri, 31 Dec 1999 23:59:59 GMT")] == [None] * 3


def test_after_410_nothing_is_posted_and_no_clock_starts(office, hook):
    desk = office(webhook(hook, **USER))
    desk.record(GB + sites(2))
    hook.status = 410
    desk.go_to(LATE)
    desk.go_to("2026-03-10T10:00")
    assert len(hook.requests) == 1
    assert desk.figures("undelivered") == 2
    assert "410 Gone" in desk.figures("delivery_error")
