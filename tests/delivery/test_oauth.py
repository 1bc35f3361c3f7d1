"""Mail with a token, from a token server on loopback."""

import json
from urllib.parse import parse_qsl

import pytest
from delivery.office import smtp
from delivery.servers import HOST, mail_server, web_server

from gridcover.backoffice.delivery import load_channels
from gridcover.engine import GridcoverError

SECRET = "s3cret&=+ ~"
TOKEN = "eyJ" + "x" * 2500
"""As long as Microsoft's, which do not fit on a command's line."""


@pytest.fixture
def issuer(tls):
    with web_server(tls.right) as server:
        issue(server, TOKEN)
        yield server


@pytest.fixture
def server(tls):
    with mail_server(starttls=tls.right) as running:
        running.tokens = {TOKEN}
        yield running


def issue(issuer, token, life=3599):
    answer = {"token_type": "Bearer", "access_token": token, "expires_in": life}
    issuer.status, issuer.body = 200, json.dumps(answer).encode()


def channel(server, issuer, tls, **options):
    login = {"token_url": f"{issuer.url}/token", "client_id": "app", "client_secret": SECRET}
    return smtp(server, **login | {"ca_file": tls.ca_file, "token_ca_file": tls.ca_file} | options)


def test_one_token_from_the_config_serves_many_mails(breach, server, issuer, tls, tmp_path):
    (config := tmp_path / "gridcover.toml").write_text(f"""
        recipients.users.acme = "credit@acme.test"
        [smtp]
        host = "{HOST}"
        port = {server.port}
        sender = "Credit <credit@networks.test>"
        ca_file = '{tls.ca_file}'
        token_url = "{issuer.url}/token"
        token_ca_file = '{tls.ca_file}'
        client_id = "app"
        client_secret = "{SECRET}"
    """)
    send = load_channels(config)["smtp"]
    assert send(breach) and send(breach)
    ((path, _, form),) = issuer.requests
    assert (path, dict(parse_qsl(form.decode()))) == (
        "/token",
        {
            "grant_type": "client_credentials",
            "client_id": "app",
            "client_secret": SECRET,
            "scope": "https://outlook.office365.com/.default",
        },
    )
    assert (server.logins, server.secure) == (["credit@networks.test"] * 2, [True] * 2)


def test_a_token_near_its_end_is_not_used_again(breach, server, issuer, tls):
    issue(issuer, TOKEN, life=60)
    send = channel(server, issuer, tls, username="desk@networks.test")
    assert send(breach) and send(breach)
    assert (len(issuer.requests), server.logins) == (2, ["desk@networks.test"] * 2)


def test_a_refused_token_is_never_shown_and_is_replaced(breach, server, issuer, tls):
    issue(issuer, "revoked")
    send = channel(server, issuer, tls)
    with pytest.raises(ConnectionError) as raised:
        send(breach)
    assert str(raised.value) == f"{HOST}:{server.port}: the login was refused (535)"
    issue(issuer, TOKEN)
    assert send(breach)
    assert len(server.mails) == 1


@pytest.mark.parametrize(
    ("status", "answer", "cause"),
    [
        (
            401,
            {"error": "invalid_client", "error_description": f"AADSTS7000215: {SECRET} is wrong"},
            "no token was given (401, invalid_client, AADSTS7000215)",
        ),
        (302, {}, "no token was given (302)"),
        (200, {"access_token": "two\r\nlines"}, "its answer holds no access token"),
        (200, [], "its answer holds no access token"),
    ],
)
def test_without_a_token_the_cause_is_named(breach, server, issuer, tls, status, answer, cause):
    issuer.status, issuer.body = status, json.dumps(answer).encode()
    with pytest.raises(ConnectionError) as raised:
        channel(server, issuer, tls)(breach)
    assert str(raised.value) == f"the token server {HOST}:{issuer.server_port}: {cause}"
    assert (len(issuer.requests), server.logins) == (1, [])


def test_a_token_server_that_does_not_verify_gets_no_secret(breach, server, issuer, tls):
    with pytest.raises(ConnectionError, match="certificate is not trusted"):
        channel(server, issuer, tls, token_ca_file=None)(breach)
    assert issuer.requests == []


def test_a_server_without_xoauth2_gets_no_mail(breach, issuer, tls):
    refusal = pytest.raises(ConnectionError, match="does not offer XOAUTH2")
    with mail_server(starttls=tls.right, without=["XOAUTH2"]) as server, refusal:
        channel(server, issuer, tls)(breach)
    assert (server.logins, server.mails) == ([], [])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"security": "none"}, "a token is never sent without TLS"),
        ({"token_url": f"http://{HOST}/token"}, "use https"),
        ({"client_secret": None}, "client_secret.*is missing"),
        ({"password": "old"}, "password.*leave it out"),
    ],
)
def test_a_login_that_is_unsafe_or_unclear_is_refused_at_start(server, issuer, tls, options, cause):
    with pytest.raises(GridcoverError, match=cause):
        channel(server, issuer, tls, **options)
