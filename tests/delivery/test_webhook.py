from base64 import b64encode

import pytest
from delivery.office import about, webhook
from delivery.servers import HOST, PATIENCE, SECRET, Staller, web_server
from standardwebhooks import Webhook, WebhookVerificationError

from gridcover.backoffice.delivery import WebhookChannel, render
from gridcover.engine import GridcoverError

OTHER = "whsec_" + b64encode(b"the next key, of 24 byte").decode()


def test_the_reference_library_verifies_what_is_posted(breach, tls):
    message = about(breach, "acme", "Müller & Söhne")
    with web_server(tls.right) as server:
        assert WebhookChannel(f"{server.url}/in?x=1", SECRET, ca_file=tls.ca_file)(message)
    ((path, headers, body),) = server.requests
    event = Webhook(SECRET).verify(body, headers)
    assert (path, headers["webhook-id"]) == ("/in?x=1", message.id)
    assert (event["type"], event["timestamp"]) == ("notice.issued", "2026-03-03T09:00:00+00:00")
    assert event["data"]["notice"]["facts"]["shortfall"] == "50000.00"
    assert (event["data"]["subject"], event["data"]["body"]) == render(message)
    for secret, content in (OTHER, body), (SECRET, body.replace(b"50000", b"5000")):
        with pytest.raises(WebhookVerificationError):
            Webhook(secret).verify(content, headers)


def test_either_key_verifies_while_keys_rotate(breach, hook):
    WebhookChannel(hook.url, f"{SECRET} {OTHER}", allow_http=True)(breach)
    ((_, headers, body),) = hook.requests
    for secret in SECRET, OTHER:
        assert Webhook(secret).verify(body, headers)["data"]["id"] == breach.id


@pytest.mark.parametrize("status", [200, 202, 204])
def test_any_2xx_is_success(breach, hook, status):
    hook.status = status
    assert webhook(hook)(breach) is True


@pytest.mark.parametrize("status", [301, 302, 303, 307, 308, 400, 410, 429, 500, 503])
def test_all_else_is_failure_and_no_redirect_is_followed(breach, hook, status):
    hook.status = status
    with pytest.raises((GridcoverError, ConnectionError), match=f"answered {status}"):
        webhook(hook)(breach)
    assert len(hook.requests) == 1


@pytest.mark.parametrize("wrong", ["issuer", "name"])
def test_a_certificate_that_does_not_verify_gets_nothing(breach, tls, wrong):
    context, ca_file = (tls.right, None) if wrong == "issuer" else (tls.misnamed, tls.ca_file)
    with web_server(context) as server, pytest.raises(ConnectionError, match="not trusted"):
        WebhookChannel(server.url, SECRET, ca_file=ca_file)(breach)
    assert server.requests == []


def test_a_urls_login_is_sent_and_never_shown(breach, hook):
    hook.status = 401
    url = hook.url.replace("//", "//desk:p%40ss@") + "/t0ken?key=k3y"
    with pytest.raises(GridcoverError) as raised:
        WebhookChannel(url, SECRET, allow_http=True)(breach)
    assert str(raised.value) == f"{HOST}:{hook.server_port}: the server answered 401"
    assert hook.requests[0][1]["Authorization"] == "Basic " + b64encode(b"desk:p@ss").decode()


def test_an_answer_that_is_not_http_is_a_failure_and_is_not_repeated_back(breach):
    with Staller(first=b"no such path /t0ken\r\n") as server:
        channel = WebhookChannel(f"http://{HOST}:{server.port}/t0ken", SECRET, allow_http=True)
        with pytest.raises(ConnectionError, match="no valid HTTP answer") as raised:
            channel(breach)
    assert "t0ken" not in str(raised.value)


def test_the_time_out_bounds_a_server_that_drips_its_answer(breach):
    with Staller(first=b"HTTP/1.1 200 OK\r\nX-Slow: ", drip=b"z") as server:
        url = f"http://{HOST}:{server.port}"
        with pytest.raises(TimeoutError, match=r"did not finish within 0\.5 seconds"):
            WebhookChannel(url, SECRET, allow_http=True, timeout=0.5)(breach)
        assert server.hung_up.wait(PATIENCE)


def test_a_webhook_serves_only_the_recipients_that_it_is_set_to(breach, hook):
    assert webhook(hook, recipients=["operator"])(breach) is False
    assert hook.requests == []
