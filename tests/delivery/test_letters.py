"""One letter for many notices, kept as it was sent."""

from contextlib import closing
from hashlib import sha256
from sqlite3 import connect

import pytest
from delivery.histories import BREACH, sites
from delivery.office import Tray, posted, printed, smtp, webhook
from delivery.servers import mail_server
from story import GB

from gridcover.backoffice.delivery import FolderChannel, Templates, compose, gather
from gridcover.engine import Book, GridcoverError, Refused

LATE = "2026-03-09T10:00"


@pytest.fixture
def server():
    with mail_server() as running:
        yield running


def mail(server, **options):
    return smtp(server, **{"security": "none", "recipients": ["user"]} | options)


def text_of(message):
    return message.get_body().get_content().replace("\r\n", "\n")


def test_many_invoices_make_one_mail_and_one_file_but_a_post_and_a_call_each(
    shared_office, server, hook, tmp_path
):
    channels = {
        "smtp": mail(server),
        "folder": FolderChannel(tmp_path / "post", recipients=["user"]),
        "webhook": webhook(hook, recipients=["user"]),
        "tray": (tray := Tray()),
    }
    desk = shared_office(channels)
    desk.record(GB + sites(40))
    desk.run_to(LATE)
    invoices = [f"S-{n:04}" for n in range(40)]
    (sent,) = server.mails
    (attached,) = sent.iter_attachments()
    assert "Payment Default on 40 invoices" in sent["Subject"]
    for words in text_of(sent), printed(attached.get_content()):
        assert "GBP 410.00" in words
        assert [invoice for invoice in invoices if invoice not in words] == []
    assert sorted(path.suffix for path in (tmp_path / "post").iterdir()) == [".pdf", ".txt"]
    assert sorted(data["notice"]["subject"] for data in posted(hook)) == invoices
    assert tray.kinds() == ["payment_default"] * 40
    assert {notice.delivery for notice in desk.book.notices()} == {"delivered"}


def test_other_users_kinds_and_instants_have_letters_of_their_own(office, server):
    users = {"users": {"acme": "a@acme.test", "birch": "b@birch.test"}}
    desk = office(mail(server, addresses=users))
    desk.record(
        GB
        + sites(2)
        + """
        2026-01-05 user.registered user=birch
        2026-01-05 rating.set party=birch agency=sp rating=BBB+
        2026-03-02T10:00 invoice.issued user=birch invoice=B amount=5 due=2026-03-06
        2026-03-02T10:00 invoice.issued invoice=Later amount=5 due=2026-03-09
        """
    )
    desk.run_to("2026-03-10T10:00")
    assert sorted((sent["To"], sent["Subject"].partition(" on ")[2]) for sent in server.mails) == [
        ("a@acme.test", "2 invoices - acme"),
        ("a@acme.test", "invoice Later - acme"),
        ("b@birch.test", "invoice B - birch"),
    ]


def test_a_letter_that_failed_is_repeated_whole_under_the_same_id(office, server):
    desk = office(mail(server))
    desk.record(GB + sites(3))
    server.answer = "451 Try later"
    desk.go_to(LATE)
    assert desk.book.letters() == []
    server.answer = "250 OK"
    desk.go_to("2026-03-09T10:01")
    first, second = server.mails
    assert (first["Message-ID"], text_of(first)) == (second["Message-ID"], text_of(second))
    assert [len(letter.notices) for letter in desk.book.letters()] == [3]


def test_an_override_written_for_one_notice_still_lists_them_all(office, server, tmp_path):
    (tmp_path / "words").mkdir()
    (tmp_path / "words/payment_default.txt").write_text("Unpaid\nPay {{ facts.invoice }}.")
    desk = office(mail(server, templates=Templates(tmp_path / "words")))
    desk.record(GB + sites(3))
    desk.run_to(LATE)
    assert all(f"S-000{n}" in text_of(server.mails[0]) for n in range(3))


def test_a_letter_is_kept_as_the_server_got_it_whatever_the_template_says_later(
    shared_office, server, tmp_path
):
    (tmp_path / "words").mkdir()
    (template := tmp_path / "words/payment_default.txt").write_text("Old title\nOld words.")
    desk = shared_office({"smtp": mail(server, templates=Templates(template.parent))})
    desk.record(GB + sites(1))
    desk.run_to(LATE)
    template.write_text("New title\nNew words.")
    (sent,), (kept,) = server.mails, desk.book.letters("acme")
    (attached,) = sent.iter_attachments()
    assert (kept.subject, kept.body) == ("Old title", text_of(sent))
    assert (kept.channel, kept.recipient, kept.addresses) == ("smtp", "user", ["credit@acme.test"])
    assert kept.pdf == attached.get_content()
    (record,) = (line for line in desk.book.export() if line["type"] == "letter.sent")
    assert record["pdf_sha256"] == sha256(attached.get_content()).hexdigest()
    assert record["text_sha256"] == sha256(f"Old title\n\n{text_of(sent)}".encode()).hexdigest()
    assert desk.book.letters(notice=desk.notice("payment_default").id) == [kept]
    assert desk.book.letters(notice="another") == []


@pytest.mark.parametrize(
    ("change", "finding"),
    [
        ("UPDATE documents SET content = replace(content, '10.25', '99.25')", "was edited"),
        ("DELETE FROM documents", "is missing"),
        ("UPDATE journal SET body = replace(body, 'credit@acme', 'other@acme')", "journal"),
    ],
)
def test_verify_finds_a_letter_or_an_address_that_was_changed(
    office, server, tmp_path, change, finding
):
    desk = office(mail(server))
    desk.record(GB + sites(1))
    desk.run_to(LATE)
    with closing(connect(tmp_path / "cover.db")) as book, closing(connect(tmp_path / "c.db")) as db:
        book.backup(db)
        for (trigger,) in db.execute(
            "SELECT name FROM sqlite_master WHERE type = 'trigger'"
        ).fetchall():
            db.execute(f"DROP TRIGGER {trigger}")
        verb, *words = change.split()
        table = words[0] if verb == "UPDATE" else words[1]
        db.execute(change.replace(table, f"gridcover_{table}", 1))
        db.commit()
    with Book.open(tmp_path / "c.db", clock=desk.clock) as copy:
        assert finding in copy.verify().findings[0]
        if table == "documents":
            with pytest.raises(GridcoverError, match=finding):
                copy.letters()


def test_an_export_carries_the_letters(office, server):
    desk = office(mail(server))
    desk.record(GB + sites(2))
    desk.run_to(LATE)
    with Book.replay(desk.book.export(), rulebook="dcusa") as copy:
        assert copy.verify().findings == []
        (kept,), (attached,) = copy.letters(), server.mails[0].iter_attachments()
    assert (kept.body, kept.pdf) == (text_of(server.mails[0]), attached.get_content())


def test_no_feed_can_file_a_letter(office, server):
    desk = office(mail(server))
    desk.record(GB + sites(1))
    desk.run_to(LATE)
    (record,) = (line for line in desk.book.export() if line["type"] == "letter.sent")
    del record["recorded_at"]
    with pytest.raises(Refused):
        desk.book.submit([record | {"id": "forged"}])


def test_a_user_who_never_had_the_notice_gets_no_withdrawal(office, server):
    desk = office(mail(server))
    desk.record(GB + sites(2))
    server.unknown = {"credit@acme.test"}
    desk.run_to(LATE)
    server.unknown = set()
    desk.record("2026-03-06T12:00 payment.received amount=20.50")
    desk.go_to("2026-03-09T12:00")
    assert len(desk.notices("payment_default", withdrawn=True)) == 2
    assert server.mails == []
    assert desk.figures("undelivered") == 0


def test_a_withdrawal_goes_only_by_the_channels_that_carried_the_notice(office, server, hook):
    desk = office({"smtp": mail(server), "webhook": webhook(hook, recipients=["user"])})
    desk.record(GB + sites(1))
    server.unknown = {"credit@acme.test"}
    desk.run_to(LATE)
    server.unknown = set()
    desk.record("2026-03-06T12:00 payment.received amount=10.25")
    desk.go_to("2026-03-09T12:00")
    assert [data["notice"]["kind"] for data in posted(hook)] == ["payment_default", "withdrawal"]
    assert server.mails == []


def test_a_notice_that_was_served_by_hand_is_withdrawn(office, server):
    desk = office(mail(server))
    desk.record(GB + BREACH)
    server.unknown = {"credit@acme.test"}
    desk.run_to("2026-03-03T10:00")
    desk.record("2026-03-03T10:00 notice.received kind=breach")
    server.unknown = set()
    desk.record("2026-03-03T10:00 event.voided event=big")
    desk.go_to("2026-03-03T12:00")
    assert [sent["Subject"] for sent in server.mails] == ["Withdrawal of our breach notice - acme"]


def test_a_withdrawal_of_part_of_a_letter_cites_it_and_lists_that_part(office, server):
    desk = office(mail(server))
    desk.record(GB + sites(3))
    desk.run_to(LATE)
    desk.record("""
        2026-03-06T12:00 payment.received amount=10.25 invoice=S-0000
        2026-03-06T12:00 payment.received amount=10.25 invoice=S-0002
    """)
    desk.go_to("2026-03-09T12:00")
    notice, withdrawal = desk.book.letters()
    assert [f"S-000{n}" in withdrawal.body for n in range(3)] == [True, False, True]
    assert withdrawal.body.count(notice.reference) == 2


def test_a_waiting_notice_is_shown_as_the_letter_that_then_goes(office, server):
    desk = office(mail(server))
    desk.record(GB + "2026-01-05 parameter.set name=approve value=payment_default\n" + sites(2))
    desk.run_to(LATE)
    waiting = desk.book.to_send()
    (messages,) = gather(desk.book.messages(one.draft for one in waiting))
    shown = compose(messages)
    assert server.mails == []
    desk.book.submit([one.approval(desk.clock()) for one in waiting])
    desk.book.deliver()
    (kept,) = desk.book.letters()
    assert (kept.subject, kept.body, kept.pdf) == (shown.subject, shown.body, shown.pdf)
