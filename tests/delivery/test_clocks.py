"""No clock runs against a user until its notice is delivered."""

from delivery.histories import BREACH, CALL
from delivery.office import Tray, smtp, webhook
from delivery.servers import mail_server
from story import AUSTRIA, GB, minute

from gridcover.backoffice.delivery import FolderChannel


def test_the_gb_cure_period_runs_from_delivery(office, hook):
    desk = office(webhook(hook))
    desk.record(GB + BREACH)
    desk.book.deliver()
    hook.status = 500
    desk.run_to("2026-03-16T09:59")
    assert desk.notices("breach") == ["2026-03-03T09:00"]
    assert desk.figures("cover", "interest", "fees") == ("breached", "0.00", "0.00")
    hook.status = 200
    desk.run_to("2026-03-16T10:30")
    desk.run_to("2026-03-26T00:00")
    # Received on Monday 16th, so Wednesday is Day 0 and the next Wednesday Day+5.
    assert desk.entered("cover_default") == ["2026-03-18T23:59"]
    assert desk.entered("mpas_suspended") == ["2026-03-25T09:00"]


def test_delivery_after_the_cut_off_is_receipt_on_the_next_working_day(office):
    desk = office(Tray())
    desk.record(GB + BREACH)
    desk.clock.set("2026-03-03T09:00")
    desk.book.tick()
    desk.go_to("2026-03-03T17:31")
    desk.run_to("2026-03-09T00:00")
    assert desk.notice("breach").facts["deadline"] == "2026-03-05T23:59:59+00:00"
    assert desk.entered("cover_default") == ["2026-03-06T23:59"]


def test_suspension_waits_for_the_user_to_have_the_default_notice(office):
    tray = Tray(lambda m: (m.notice.kind, m.recipient) == ("cover_default", "user"))
    desk = office(tray)
    desk.record(GB + BREACH)
    desk.run_to("2026-03-20T12:00")
    assert tray.kinds("authority") == ["cover_default"]
    assert desk.figures("cover") == "cover_default"
    tray.fails = lambda message: False
    desk.go_to("2026-03-23T10:00")
    desk.run_to("2026-03-28T00:00")
    assert desk.notices("response_overdue") == ["2026-03-25T23:59"]
    assert desk.entered("mpas_suspended") == ["2026-03-27T09:00"]


def test_a_failing_copy_to_the_authority_holds_up_no_clock(office):
    desk = office(Tray(lambda message: message.recipient == "authority"))
    desk.record(GB + BREACH)
    desk.run_to("2026-03-13T00:00")
    assert desk.entered("mpas_suspended") == ["2026-03-12T09:00"]
    assert desk.notice("cover_default").delivery == "failing"


def test_a_new_rav_applies_a_month_after_delivery(office, hook):
    desk = office(webhook(hook))
    hook.status = 500
    desk.record(GB + "2026-03-02T10:00 rav.set amount=12500000")
    desk.run_to("2026-04-09T12:00")
    assert desk.figures("credit_allowance") == "100000.00"
    hook.status = 200
    desk.go_to("2026-04-10T10:00")
    desk.run_to("2026-05-09T23:59:59")
    assert desk.figures("credit_allowance") == "100000.00"
    desk.run_to("2026-05-10T00:00")
    assert desk.figures("credit_allowance") == "50000.00"


def test_the_austrian_call_and_grace_period_run_from_delivery(office, hook):
    desk = office(webhook(hook), "agcs")
    hook.status = 500
    desk.record(AUSTRIA + CALL)
    desk.run_to("2026-03-08T12:00")
    assert desk.figures("cover") == "margin_call"
    hook.status = 200
    desk.go_to("2026-03-09T10:00")
    hook.status = 500
    desk.run_to("2026-03-19T12:00")
    assert desk.entered("reminder") == ["2026-03-11T11:00"]
    assert desk.figures("cover") == "reminder"
    hook.status = 200
    desk.go_to("2026-03-20T15:00")
    desk.run_to("2026-03-24T00:00")
    assert desk.entered("grace") == ["2026-03-20T15:00"]
    assert desk.entered("terminated") == ["2026-03-23T15:00"]


def test_the_austrian_week_before_realisation_runs_from_delivery(office):
    tray = Tray(lambda message: message.notice.kind == "payment_reminder")
    desk = office(tray, "agcs")
    desk.record(AUSTRIA + "2026-03-02T10:00 invoice.issued invoice=R amount=500 due=2026-03-03")
    desk.run_to("2026-03-15T12:00")
    assert desk.figures("payment") == "overdue"
    tray.fails = lambda message: False
    desk.go_to("2026-03-16T14:00")
    desk.run_to("2026-03-24T00:00")
    assert desk.entered("realisable") == ["2026-03-23T14:00"]


def test_a_notice_issued_by_a_writer_with_no_channels_waits_too(shared_office):
    sender = shared_office(tray := Tray())
    sender.book.tick()
    bare = shared_office(None, clock=sender.clock)
    bare.record(GB + BREACH)
    bare.run_to("2026-03-16T10:00")
    assert bare.figures("cover", "undelivered") == ("breached", len(bare.book.notices()))
    sender.book.deliver()
    assert tray.kinds()[-1] == "breach"
    bare.run_to("2026-03-19T00:00")
    assert bare.entered("cover_default") == ["2026-03-18T23:59"]


def test_recorded_receipt_stands_in_for_a_delivery_that_keeps_failing(office):
    desk = office(tray := Tray(lambda message: True))
    desk.record(GB + BREACH)
    desk.run_to("2026-03-10T11:00")
    desk.record("2026-03-10T11:00 notice.received kind=breach")
    assert desk.figures("blocked") is None
    # A delivery that succeeds after all does not start the period again.
    tray.fails = lambda message: False
    desk.go_to("2026-03-11T11:00")
    desk.run_to("2026-03-13T00:00")
    assert desk.entered("cover_default") == ["2026-03-12T23:59"]


def test_recorded_receipt_frees_the_notices_behind_one_that_keeps_failing(shared_office):
    desk = shared_office(tray := Tray(lambda message: message.notice.kind == "breach"))
    desk.record(GB + BREACH)
    desk.run_to("2026-03-03T11:00")
    desk.record("2026-03-03T11:00 notice.received kind=breach")
    desk.run_to("2026-03-06T10:00")
    assert tray.kinds()[-1] == "cover_default"
    assert desk.figures("undelivered", "delivery_error") == (0, None)
    (given_up,) = desk.notice("breach").deliveries
    assert (given_up.state, given_up.delivered_at) == ("cancelled", None)


def test_a_voided_receipt_stands_in_for_nothing(office):
    desk = office(Tray(lambda message: message.notice.kind == "breach"))
    desk.record(GB + BREACH)
    desk.run_to("2026-03-03T11:00")
    desk.record("2026-03-03T11:00 notice.received id=slip kind=breach")
    desk.record("2026-03-03T11:00 event.voided event=slip")
    desk.run_to("2026-03-16T10:00")
    assert (desk.figures("cover"), desk.notice("breach").delivery) == ("breached", "failing")


def test_recorded_receipt_starts_the_austrian_grace_period(office):
    desk = office(Tray(lambda message: message.notice.kind == "reminder"), "agcs")
    desk.record(AUSTRIA + CALL)
    desk.run_to("2026-03-10T14:00")
    desk.record("2026-03-10T14:00 notice.received kind=reminder")
    desk.run_to("2026-03-14T00:00")
    assert desk.entered("terminated") == ["2026-03-13T14:00"]


def test_a_user_with_no_address_is_a_failure_even_if_a_folder_has_a_copy(office, tmp_path):
    with mail_server() as server:
        mail = smtp(server, {"users": {}}, security="none")
        desk = office({"folder": FolderChannel(tmp_path / "out"), "smtp": mail})
        registered = "user.registered email=journal@acme.test"
        desk.record(GB.replace("user.registered", registered) + BREACH)
        desk.run_to("2026-03-20T12:00")
    assert server.envelopes == []
    assert desk.figures("cover") == "breached"
    assert desk.figures("delivery_error").startswith("smtp: user 'acme' has no address")


def test_a_user_whom_no_channel_serves_is_a_failure(office):
    desk = office(lambda message: False)
    desk.record(GB + BREACH)
    desk.run_to("2026-03-20T12:00")
    assert desk.figures("cover") == "breached"
    assert desk.figures("delivery_error") == "no channel has an address for the user"


def test_an_async_channel_has_sent_nothing_and_starts_no_clock(office):
    async def channel(message):
        pass

    desk = office(channel)
    desk.record(GB + BREACH)
    desk.run_to("2026-03-20T12:00")
    assert desk.figures("cover") == "breached"
    assert "cannot be async" in desk.figures("delivery_error")


def test_a_failure_is_plain_in_status_and_notices(office, hook):
    desk = office({"webhook": webhook(hook)})
    desk.record(GB + BREACH)
    desk.book.deliver()
    hook.status = 500
    assert desk.go_to("2026-03-03T09:00") == 0
    error = f"webhook: 127.0.0.1:{hook.server_port}: the server answered 500"
    assert desk.figures("undelivered", "delivery_error") == (1, error)
    assert "breach notice is not delivered" in desk.figures("blocked")
    (notice,) = desk.book.notices(undelivered=True)
    assert (notice.kind, notice.delivery) == ("breach", "failing")
    assert [(d.state, d.attempts, d.error) for d in notice.deliveries] == [("failing", 1, error)]
    assert (desk.book.overview().undelivered, desk.book.overview().failing) == (1, 1)

    hook.status = 200
    assert desk.go_to("2026-03-03T09:01") == 1
    assert desk.figures("undelivered", "delivery_error", "blocked") == (0, None, None)
    (delivery,) = desk.notice("breach").deliveries
    assert (delivery.state, minute(delivery.delivered_at)) == ("delivered", "2026-03-03T09:01")


def test_with_no_channel_a_clock_runs_from_issue(office):
    desk = office(None)
    desk.record(GB + BREACH)
    desk.run_to("2026-03-06T00:00")
    assert desk.notice("breach").delivery == "manual"
    assert desk.entered("cover_default") == ["2026-03-05T23:59"]
