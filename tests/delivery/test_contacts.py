import pytest
from delivery.histories import sites
from delivery.office import smtp
from delivery.servers import HOST, mail_server
from story import GB

from gridcover.backoffice.delivery import (
    AUTHORITY,
    set_contact,
    set_operator_details,
    without_contact,
)
from gridcover.engine import NotFound, Refused

LATE = "2026-03-09T10:00"
MAIL = f'[smtp]\nhost = "{HOST}"\nport = 1\nsender = "credit@networks.test"\n'


def test_a_contact_comes_before_the_config_and_needs_no_restart(shared_office):
    with mail_server() as server:
        desk = shared_office(smtp(server, security="none", recipients=["user"]))
        desk.record(GB + sites(1))
        console = shared_office(None, clock=desk.clock)
        set_contact(console.book, "acme", {"email": "a@new.test; b@new.test"}, actor="desk")
        desk.go_to(LATE)
    assert server.envelopes[0].rcpt_tos == ["a@new.test", "b@new.test"]
    assert [memo.actor for memo in desk.book.memos("contact")] == ["desk"]


def test_a_letter_that_had_no_address_goes_once_there_is_one(office):
    with mail_server() as server:
        desk = office(smtp(server, {}, security="none", recipients=["user"]))
        desk.record(GB + sites(1))
        desk.go_to(LATE)
        assert "has no address" in desk.figures("delivery_error")
        set_contact(desk.book, "acme", {"email": "a@acme.test"})
        desk.go_to("2026-03-09T10:15")
    assert [mail["To"] for mail in server.mails] == ["a@acme.test"]


def test_no_feed_can_redirect_a_notice(office):
    with mail_server() as server:
        desk = office(smtp(server, {}, security="none", recipients=["user"]))
        desk.record(GB.replace("user.registered", "user.registered email=x@else.test") + sites(1))
        set_contact(desk.book, "acme", {"email": "a@acme.test"})
        (memo,) = (line for line in desk.book.export() if line.get("topic") == "contact")
        del memo["recorded_at"]
        void = {"id": "v", "type": "event.voided", "at": memo["at"], "event": memo["id"]}
        desk.book.submit(
            [memo | {"id": "forged", "value": {"email": ["x@else.test"]}}, void], partial=True
        )
        desk.go_to(LATE)
    assert [mail["To"] for mail in server.mails] == ["a@acme.test"]


def test_a_user_with_the_authoritys_key_does_not_get_its_contact(office):
    desk = office(None)
    set_contact(desk.book, AUTHORITY, {"email": "cover@authority.test"})
    desk.record(f"""{GB}
        2026-01-05 user.registered user={AUTHORITY}
        2026-03-02T10:00 invoice.issued user={AUTHORITY} invoice=A amount=5 due=2026-03-06
    """)
    desk.go_to(LATE)
    assert desk.book.message(desk.book.notices(AUTHORITY)[0]).contact == {}


def test_every_bad_field_is_named_and_nothing_is_kept(office):
    desk = office(None)
    desk.record(GB)
    with pytest.raises(Refused) as raised:
        set_contact(desk.book, "acme", {"email": "a b", "language": "de", "adress": "York"})
    assert [fault.field for fault in raised.value.faults] == ["email", "language", "adress"]
    with pytest.raises(NotFound):
        set_contact(desk.book, "nobody", {"email": "a@acme.test"})
    assert desk.book.memos("contact") == []


def test_a_mistyped_iban_is_refused(office):
    book = office(None).book
    with pytest.raises(Refused, match="check digits"):
        set_operator_details(book, {"iban": "GB82 WEST 1234 5698 7654 23"})
    assert set_operator_details(book, {"iban": "gb82west12345698765432"})
    assert not set_operator_details(book, {"iban": "GB82 WEST 1234 5698 7654 32"})


@pytest.mark.parametrize(
    ("config", "missing"),
    [
        ("", []),
        ('[folder]\npath = "post"', ["bare"]),
        (MAIL, [AUTHORITY, "bare", "postal"]),
        (MAIL + 'recipients = ["operator"]', []),
        (MAIL + '[recipients]\nauthority = "a@b.test"\nusers.bare = "a@b.test"', ["postal"]),
    ],
)
def test_who_has_no_contact_depends_on_the_channels(office, tmp_path, config, missing):
    desk = office(None)
    desk.record(GB + "2026-01-05 user.registered user=bare\n2026-01-05 user.registered user=postal")
    set_contact(desk.book, "acme", {"email": "a@acme.test"})
    set_contact(desk.book, "postal", {"address": "2 Mill Rd\nYork"})
    (file := tmp_path / "gridcover.toml").write_text(config)
    assert without_contact(desk.book, file) == missing
