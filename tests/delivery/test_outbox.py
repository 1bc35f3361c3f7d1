"""At least once, outside the lock, in order, and never for a replay."""

import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import count

import pytest
from delivery.histories import BREACH
from delivery.office import Tray, posted, smtp, webhook
from delivery.servers import HOST, PATIENCE, SECRET, Staller, mail_server
from story import GB, Clock, events

from gridcover.backoffice.delivery import WebhookChannel
from gridcover.engine import Book, StorageError, Worker
from gridcover.engine.notices import outbox, sending

WARNING = "2026-03-02T10:00 invoice.issued id=big invoice=INV-1 amount=90000 due=2026-12-18"


def warned(users):
    """Each of so many users is sent one warning."""
    each = """
        2026-01-05 user.registered user={0}
        2026-01-05 rating.set party={0} agency=sp rating=BBB+
        2026-03-02T10:00 invoice.issued user={0} invoice=I amount=90000 due=2026-12-18
    """
    return GB + "".join(each.format(f"u{n:03}") for n in range(users))


def test_a_webhook_is_repeated_with_the_same_id_and_payload_until_it_is_taken(shared_office, hook):
    desk = shared_office(webhook(hook))
    hook.status = 500
    desk.record(GB + WARNING)
    assert desk.book.deliver() == 0
    hook.status = 200
    assert [desk.go_to("2026-03-02T10:01"), desk.go_to("2026-03-02T11:00")] == [1, 0]
    (_, first, body), (_, second, again) = hook.requests
    assert (first["webhook-id"], body) == (second["webhook-id"], again)


def test_a_mail_is_repeated_under_the_same_message_id_until_it_is_taken(office, tls):
    with mail_server(starttls=tls.right) as server:
        desk = office(smtp(server, ca_file=tls.ca_file))
        server.answer = "451 Try later"
        desk.record(GB + WARNING)
        assert desk.book.deliver() == 0
        server.answer = "250 OK"
        assert [desk.go_to("2026-03-02T10:01"), desk.go_to("2026-03-02T11:00")] == [1, 0]
    first, second = server.mails
    assert first["Message-ID"] == second["Message-ID"]


def test_each_recipient_of_each_notice_has_its_own_id(office):
    desk = office(tray := Tray())
    desk.record(GB + BREACH)
    desk.run_to("2026-03-13T00:00")
    assert tray.kinds("authority") == ["cover_default", "mpas_suspension"]
    assert len({message.id for message in tray.messages}) == len(tray.messages)


def test_a_channel_that_has_carried_a_message_does_not_repeat_it_for_one_that_failed(office):
    sound, broken = Tray(), Tray(lambda message: True)
    desk = office({"sound": sound, "broken": broken})
    desk.record(GB + WARNING)
    desk.book.deliver()
    broken.fails = lambda message: False
    assert desk.go_to("2026-03-02T10:01") == 1
    assert (len(sound.tried), len(broken.tried)) == (1, 2)


def test_a_channel_can_submit_to_the_same_book(shared_office):
    desk = shared_office(lambda message: desk.record("2026-03-02T10:00 hold.placed reason=asked"))
    desk.record(GB + WARNING)
    assert desk.book.deliver() == 1
    assert desk.figures("hold", "undelivered") == ("asked", 0)


def test_other_writers_proceed_while_a_delivery_hangs(shared_office, hook):
    arrived, release = threading.Event(), threading.Event()
    hook.before_answer = lambda: (arrived.set(), release.wait(PATIENCE))
    desk = shared_office(webhook(hook))
    desk.record(GB + WARNING)
    with ThreadPoolExecutor() as pool:
        sending = pool.submit(desk.book.deliver)
        assert arrived.wait(PATIENCE)
        for writer in desk, shared_office(None, clock=desk.clock):
            assert writer.record("2026-03-02T10:00 payment.received amount=1").recorded == 1
        assert not sending.done()
        release.set()
        assert sending.result() == 1
    assert desk.figures("unpaid") == "89998.00"


def test_the_pause_doubles_from_five_seconds_to_fifteen_minutes(office):
    desk = office(tray := Tray(lambda message: True))
    desk.record(GB + WARNING)
    for attempts, pause in enumerate([5, 10, 20, 40, 80, 160, 320, 640, 900, 900], 1):
        desk.book.deliver()
        desk.clock.advance(seconds=pause - 1)
        desk.book.deliver()
        assert len(tray.tried) == attempts
        desk.clock.advance(seconds=1)
        assert desk.notice("warning").deliveries[0].next_attempt_at == desk.clock.now


def test_a_dead_server_costs_one_time_out_however_many_messages_wait(office):
    with Staller() as server:
        dead = WebhookChannel(f"http://{HOST}:{server.port}", SECRET, allow_http=True, timeout=1)
        desk = office({"dead": dead, "sound": (tray := Tray())})
        desk.record(warned(40))
        assert desk.book.deliver() == 0
    assert (len(server.connections), len(tray.messages)) == (1, 40)
    errors = [notice.deliveries[0].error for notice in desk.book.notices()]
    assert len(errors) == 40
    assert all(error.endswith("did not finish within 1 seconds") for error in errors)


def test_a_host_channel_that_fails_slowly_in_its_own_way_is_left_alone_too(office, monkeypatch):
    monkeypatch.setattr(sending, "monotonic", count(step=20).__next__)
    desk = office(tray := Tray(lambda message: True))
    desk.record(warned(10))
    desk.book.deliver()
    assert len(tray.tried) == 2
    assert desk.book.overview().failing == 10


def test_a_message_that_always_times_out_does_not_shut_out_other_users(office):
    def fails(message):
        if message.notice.user == "u000":
            raise TimeoutError

    desk = office(tray := Tray(fails))
    desk.record(warned(5))
    desk.book.deliver()
    desk.go_to("2026-03-02T10:01")
    assert [message.notice.user for message in tray.messages] == ["u001", "u002", "u003", "u004"]


def test_one_refused_user_holds_up_no_other(office):
    desk = office(Tray(lambda message: message.notice.user == "u000"))
    desk.record(warned(5))
    assert desk.book.deliver() == 4


def test_a_reinstatement_never_overtakes_its_suspension(shared_office):
    tray = Tray(lambda m: (m.notice.kind, m.recipient) == ("mpas_suspension", "authority"))
    desk = shared_office(tray)
    desk.record(GB + BREACH)
    desk.run_to("2026-03-13T10:00")
    desk.record("2026-03-13T10:00 payment.received amount=120000")
    desk.book.deliver()
    in_order = ["cover_default", "mpas_suspension", "mpas_reinstatement"]
    assert (tray.kinds("operator"), tray.kinds("authority")) == (in_order, in_order[:1])
    tray.fails = lambda message: False
    desk.go_to("2026-03-13T11:00")
    assert tray.kinds("authority") == in_order


def test_two_senders_send_each_message_once(shared_office, hook):
    together = threading.Barrier(2, timeout=PATIENCE)
    hook.before_answer = lambda: len(hook.requests) <= 2 and together.wait()
    one = shared_office(webhook(hook))
    other = shared_office(webhook(hook), clock=one.clock)
    one.record(warned(20))
    with ThreadPoolExecutor() as pool:
        counts = list(pool.map(Book.deliver, [one.book, other.book]))
    assert min(counts) > 0
    assert sum(counts) == 20
    assert sorted(m["notice"]["user"] for m in posted(hook)) == [f"u{n:03}" for n in range(20)]


@pytest.mark.parametrize("late_one_fails", [False, True])
def test_a_sender_that_outlasts_its_lease_does_not_undo_its_successor(office, late_one_fails):
    def slow(message):
        first.clock.advance(seconds=outbox.LEASE - 1)
        taken.append(second.book.deliver())
        first.clock.advance(seconds=1)
        taken.append(second.book.deliver())
        first.clock.advance(hours=1)
        return late_one_fails

    first, taken = office(Tray(slow)), []
    second = office(Tray(), clock=first.clock)
    first.record(GB + WARNING)
    first.book.deliver()
    assert taken == [0, 1]
    (delivery,) = first.notice("warning").deliveries
    assert (delivery.state, f"{delivery.delivered_at:%H:%M}") == ("delivered", "10:02")
    assert len(list(first.book.journal(types=["notice.delivered"]))) == 1


def test_a_late_failure_does_not_free_a_message_that_another_sender_has(office):
    arrived, release = threading.Event(), threading.Event()

    def slow(message):
        first.clock.advance(seconds=outbox.LEASE)
        pool.submit(second.book.deliver)
        return arrived.wait(PATIENCE)

    first = office(tray := Tray(slow))
    second = office(lambda message: (arrived.set(), release.wait(PATIENCE)), clock=first.clock)
    first.record(GB + WARNING)
    with ThreadPoolExecutor() as pool:
        first.book.deliver()
        tray.fails = lambda message: False
        first.clock.advance(seconds=60)
        sent = first.book.deliver()
        release.set()
    assert (sent, first.notice("warning").delivery) == (0, "delivered")


def test_a_withdrawal_goes_to_those_who_had_the_notice_and_cancels_what_is_unsent(shared_office):
    desk = shared_office(tray := Tray(lambda message: message.recipient == "authority"))
    desk.record(GB + BREACH)
    desk.run_to("2026-03-06T10:00")
    desk.record("2026-03-05T12:00 payment.received amount=120000")
    tray.fails = lambda message: False
    desk.go_to("2026-03-06T11:00")
    default = desk.notice("cover_default")
    states = {delivery.recipient: delivery.state for delivery in default.deliveries}
    assert states == {"user": "delivered", "operator": "delivered", "authority": "cancelled"}
    told = [m.recipient for m in tray.messages if m.notice.subject == default.id]
    assert sorted(told) == ["operator", "user"]
    assert tray.kinds("authority") == []
    assert desk.figures("undelivered", "delivery_error") == (0, None)


def test_a_withdrawal_never_overtakes_a_notice_that_is_on_its_way(shared_office):
    def withdrawn_meanwhile(message):
        if message.notice.kind == "warning":
            other.record("2026-03-02T10:00 event.voided event=big")
            other.book.deliver()

    desk = shared_office(tray := Tray(withdrawn_meanwhile))
    other = shared_office(tray, clock=desk.clock)
    desk.record(GB + WARNING)
    desk.clock.advance(minutes=1)
    desk.book.deliver()
    assert tray.kinds() == ["warning", "withdrawal"]


def test_an_operator_need_not_take_copies(office):
    desk = office(lambda message: message.recipient != "operator")
    desk.record(GB + BREACH)
    desk.run_to("2026-03-06T10:00")
    assert desk.notice("cover_default").delivery == "delivered"
    assert desk.figures("undelivered") == 0


def test_a_hosts_error_is_stored_as_one_line_without_a_urls_secrets(office):
    def channel(message):
        raise OSError("POST 'https://me:s3cret@hooks.test/t0ken?key=k3y' failed\n\x1b[2J")

    desk = office(channel)
    desk.record(GB + WARNING)
    desk.book.deliver()
    assert desk.figures("delivery_error") == "host: POST 'https://hooks.test' failed  [2J"


def test_notices_of_a_replayed_history_are_never_sent(office, tmp_path):
    history, kept = events(GB + BREACH), tmp_path / "replayed.db"
    Book.replay(history, rulebook="dcusa", until="2026-03-06T12:00", database=kept).close()
    desk = office(tray := Tray(), database=kept, clock=Clock("2026-03-06T12:00"))
    assert desk.book.deliver() == 0
    desk.run_to("2026-03-11T12:00")
    assert tray.kinds() == ["response_overdue"]
    # Nor is a replayed notice's withdrawal, since nobody was sent the notice.
    desk.record("2026-03-11T12:00 event.voided event=big")
    desk.book.deliver()
    assert desk.notices("breach", withdrawn=True) == ["2026-03-03T09:00"]
    assert tray.kinds() == ["response_overdue", "withdrawal"]
    assert desk.notice("breach").delivery == "replayed"


def test_notices_in_the_export_of_a_live_book_are_never_sent(office, tmp_path):
    live = office(Tray(lambda message: message.notice.kind == "cover_default"))
    live.record(GB + BREACH)
    live.run_to("2026-03-06T12:00")
    kept = tmp_path / "copy.db"
    Book.replay(live.book.export(), rulebook="dcusa", database=kept).close()
    copy = office(tray := Tray(), database=kept, clock=Clock("2026-03-06T12:00"))
    copy.run_to("2026-03-23T10:00")
    assert (tray.tried, copy.figures("cover")) == ([], "cover_default")
    # What never arrived starts no clock in the copy either, until its receipt is recorded.
    copy.record("2026-03-23T10:00 notice.received kind=cover_default")
    copy.run_to("2026-03-28T00:00")
    assert tray.kinds() == ["response_overdue", "mpas_suspension"]


def test_a_host_follows_the_log_from_a_cursor_without_missing_an_entry(shared_office):
    def write(desk, users):
        for user in users:
            invoice = f"invoice.issued id=b-{user} user={user} invoice=B amount=30000"
            desk.record(f"2026-03-02T10:01 {invoice} due=2026-12-18")
            desk.record(f"2026-03-02T10:02 event.voided event=b-{user}")

    reader = shared_office(None)
    reader.record(warned(10))
    reader.clock.set("2026-03-02T10:02")
    seen, users = [], [f"u{n:03}" for n in range(10)]
    with ThreadPoolExecutor() as pool:
        desks = [shared_office(None, clock=reader.clock) for _ in range(2)]
        writers = [pool.submit(write, desk, users[n::2]) for n, desk in enumerate(desks)]
        while True:
            finished = all(writer.done() for writer in writers)
            page = reader.book.log(after=seen[-1].seq if seen else 0, limit=3)
            seen += page
            if finished and not page:
                break
        for writer in writers:
            writer.result()
    # For each user: the warning, the breach, and its retraction.
    assert [entry.seq for entry in seen] == list(range(1, 31))
    assert [entry.hash for entry in seen] == [entry.hash for entry in reader.book.log()]
    assert sum(entry.kind == "retraction" for entry in seen) == 10


def test_a_worker_delivers_by_itself(office, hook):
    arrived = threading.Event()
    hook.before_answer = arrived.set
    desk = office(webhook(hook))
    desk.record(GB + WARNING)
    with Worker([desk.book], poll=0.05):
        assert arrived.wait(PATIENCE)
    assert desk.notice("warning").delivery == "delivered"


def test_a_book_that_takes_no_writes_sends_nothing_that_it_could_not_record(tmp_path):
    path, clock, tray = tmp_path / "cover.db", Clock("2026-03-02T10:00"), Tray()
    with Book.open(path, "dcusa", clock=clock, channels=tray) as book:
        book.submit(events(GB + WARNING))
    # A damaged log, which the check after an upgrade finds.
    with closing(sqlite3.connect(path)) as raw, raw:
        raw.execute("UPDATE gridcover_books SET stamp = 'another release'")
        raw.execute("DELETE FROM gridcover_log")
    with Book.open(path, clock=clock, channels=tray) as book, pytest.raises(StorageError):
        book.deliver()
    assert tray.tried == []
