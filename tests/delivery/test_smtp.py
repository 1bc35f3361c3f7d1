import pytest
from delivery.office import about, smtp
from delivery.servers import PASSWORD, PATIENCE, Staller, mail_server

from gridcover.backoffice.delivery import Addresses, render
from gridcover.engine import GridcoverError


@pytest.mark.parametrize("security", ["starttls", "tls"])
def test_mail_goes_over_verified_tls(breach, tls, security):
    with mail_server(**{security: tls.right}) as server:
        assert smtp(server, security=security, ca_file=tls.ca_file)(breach)
    (envelope,), (mail,) = server.envelopes, server.mails
    assert server.secure == [True]
    assert (envelope.mail_from, envelope.rcpt_tos) == ("credit@networks.test", ["credit@acme.test"])
    assert mail["From"] == "Credit Control <credit@networks.test>"
    assert mail["Message-ID"] == f"<{breach.id}@networks.test>"
    body = mail.get_body().get_content().replace("\r\n", "\n")
    assert (mail["Subject"], body) == render(breach)


@pytest.mark.parametrize("security", ["starttls", "tls"])
@pytest.mark.parametrize("wrong", ["issuer", "name"])
def test_a_certificate_that_does_not_verify_gets_no_mail(breach, tls, security, wrong):
    context, ca_file = (tls.right, None) if wrong == "issuer" else (tls.misnamed, tls.ca_file)
    refusal = pytest.raises(ConnectionError, match="certificate is not trusted")
    with mail_server(**{security: context}) as server, refusal:
        smtp(server, security=security, ca_file=ca_file, username="u", password=PASSWORD)(breach)
    assert (server.envelopes, server.logins) == ([], [])


def test_plaintext_is_only_by_choice(breach):
    with mail_server() as server:
        with pytest.raises(ConnectionError, match="does not offer STARTTLS"):
            smtp(server)(breach)
        assert server.envelopes == []
        smtp(server, security="none")(breach)
    assert server.secure == [False]


def test_a_login_is_used_and_a_wrong_password_is_never_shown(breach, tls):
    with mail_server(starttls=tls.right) as server:
        smtp(server, ca_file=tls.ca_file, username="desk", password=PASSWORD)(breach)
        assert server.logins == ["desk"]
        with pytest.raises(ConnectionError) as raised:
            smtp(server, ca_file=tls.ca_file, username="desk", password="hunter2")(breach)
    assert str(raised.value) == f"127.0.0.1:{server.port}: the login was refused (535)"
    assert len(server.envelopes) == 1


def test_one_refused_address_fails_the_message_and_floods_no_other(breach):
    with mail_server() as server:
        server.unknown = {"gone@acme.test"}
        channel = smtp(
            server, {"users": {"acme": ["a@acme.test", "gone@acme.test"]}}, security="none"
        )
        with pytest.raises(GridcoverError, match=r"refused gone@acme\.test: 550 No such mailbox"):
            channel(breach)
        assert server.envelopes == []
        server.unknown = set()
        channel(breach)
    assert server.envelopes[0].rcpt_tos == ["a@acme.test", "gone@acme.test"]


@pytest.mark.parametrize(
    "name",
    [
        "Acme\r\nBcc: other@acme.test",
        "Acme\u2028Bcc: other@acme.test",
        "=?utf-8?q?Acme=0D=0ABcc:_other@acme.test?=",
        "Müller & Söhne " * 12,
    ],
)
def test_a_users_name_stays_text_in_the_subject(breach, name):
    with mail_server() as server:
        smtp(server, security="none")(about(breach, "acme", name))
    (mail,) = server.mails
    assert (mail["Bcc"], server.envelopes[0].rcpt_tos) == (None, ["credit@acme.test"])
    assert mail["Subject"].replace("= ?", "=?").split()[7:] == name.split()
    assert server.envelopes[0].content.isascii()


def test_the_authority_needs_an_address_and_the_operator_does_not(breach):
    with mail_server() as server:
        channel = smtp(server, {}, security="none")
        assert channel(breach.model_copy(update={"recipient": "operator"})) is False
        with pytest.raises(GridcoverError, match="the Authority has no address"):
            channel(breach.model_copy(update={"recipient": "authority"}))
        assert smtp(server, security="none", recipients=["operator"])(breach) is False
    assert server.envelopes == []


def test_a_books_own_addresses_come_first(breach):
    own = {"gas": Addresses(users={"acme": "gas@acme.test"})}
    addresses = Addresses(users={"acme": "all@acme.test"}, books=own)
    assert addresses.of(breach) == ("all@acme.test",)
    assert addresses.of(breach.model_copy(update={"book": "gas"})) == ("gas@acme.test",)


def test_the_time_out_bounds_a_server_that_never_stops_greeting(breach):
    with Staller(drip=b"220-wait\r\n") as server:
        with pytest.raises(TimeoutError, match=r"did not finish within 0\.5 seconds"):
            smtp(server, timeout=0.5)(breach)
        assert server.hung_up.wait(PATIENCE)


def test_the_time_out_bounds_a_tls_handshake(breach):
    with Staller() as server, pytest.raises(TimeoutError):
        smtp(server, security="tls", timeout=0.2)(breach)
