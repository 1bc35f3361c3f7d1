"""Sign-in by OpenID Connect, against a real provider on loopback."""

import socket
from urllib.parse import parse_qsl, urlsplit

import httpx
import pytest
from oidc_provider_mock import User, run_server_in_thread
from playwright.sync_api import expect
from starlette.testclient import TestClient
from web.browser import chromium
from web.office import served
from web.pages import Page, visit

from gridcover.engine import GridcoverError

CONFIG = """
[sign_in]
issuer = "{issuer}"
client_id = "gridcover"
client_secret = "s3cret"

[sign_in.groups]
finance = {{ role = "clerk" }}
credit = {{ role = "approver", books = ["main"] }}

[sign_in.people]
"Ann@example.com" = {{ role = "reader" }}
"pat@example.com" = {{ books = ["main"], user = "acme" }}
"""
PEOPLE = {
    "ann": {"groups": ["credit"]},
    "eve": {"groups": ["finance", "credit", "choir"]},
    "kim": {"groups": "finance"},
    "pat": {},
    "sam": {"groups": ["choir"]},
    "unverified": {"email": "ann@example.com", "email_verified": False},
    "nameless": {"email": None},
}


@pytest.fixture(scope="module")
def issuer():
    users = [
        User(sub=sub, claims={"email": f"{sub}@example.com", "email_verified": True} | claims)
        for sub, claims in PEOPLE.items()
    ]
    with run_server_in_thread(user_claims=users, require_nonce=True) as server:
        yield f"http://localhost:{server.server_port}"


@pytest.fixture
def configured(office, issuer, tmp_path):
    def app(text=CONFIG, issuer=issuer):
        (file := tmp_path / "gridcover.toml").write_text(text.format(issuer=issuer))
        return office.app(config=file)

    return app


@pytest.fixture
def client(configured):
    return TestClient(configured(), "http://127.0.0.1")


def answer(client, **form):
    """The address to which the provider sends the browser back."""
    there = client.get("/sign-in/provider?next=/books/main/users", follow_redirects=False)
    return httpx.post(there.headers["location"], data=form, trust_env=False).headers["location"]


def sign_in(client, sub):
    return visit(client, answer(client, sub=sub))


def is_signed_in(client):
    return client.get("/").url.path != "/sign-in"


@pytest.mark.parametrize(
    ("sub", "role", "opens_gas"),
    [("ann", "read-only", True), ("eve", "approver", False), ("kim", "clerk", True)],
)
def test_a_person_has_their_own_entrys_role_or_else_their_highest_groups(
    client, sub, role, opens_gas
):
    page = sign_in(client, sub)
    assert page.response.url.path == "/books/main/users"
    assert f"{sub}@example.com ({role})" in page.text
    assert (client.get("/books/gas").status_code == 200) == opens_gas
    page.press("Sign out")
    assert not is_signed_in(client)


def test_a_suppliers_login_sees_its_own_page_alone(client):
    sign_in(client, "pat")
    assert visit(client, "/").all("h1")[0].text == "Acme Power"
    for path in ("own?id=birch", "user?id=acme", "users"):
        assert client.get(f"/books/main/{path}").status_code == 403


@pytest.mark.parametrize(
    ("form", "cause"),
    [
        ({"sub": "sam"}, "sam@example.com has no role here"),
        ({"sub": "unverified"}, "has not verified the address"),
        ({"sub": "nameless"}, "did not say what your email is"),
        ({"action": "deny"}, "did not let you in"),
    ],
)
def test_whom_the_provider_or_the_config_does_not_vouch_for_is_told_why(client, form, cause):
    assert cause in visit(client, answer(client, **form)).text
    assert not is_signed_in(client)


def test_the_providers_answer_counts_once_and_in_the_browser_that_asked(client):
    back, other = answer(client, sub="eve"), TestClient(client.app, "http://127.0.0.1")
    answer(other, sub="kim")
    assert visit(other, back).status == 401 and not is_signed_in(other)
    assert visit(client, back).status == 200
    assert visit(client, back).status == 401


def test_an_id_token_that_was_made_for_another_attempt_is_refused(client):
    first, second = (dict(parse_qsl(urlsplit(answer(client, sub="eve")).query)) for _ in range(2))
    assert (
        visit(client, "/sign-in/callback", code=first["code"], state=second["state"]).status == 502
    )
    assert not is_signed_in(client)


def test_an_id_token_of_another_issuer_is_refused(configured, issuer, caplog):
    client = TestClient(configured(issuer=f"{issuer}/"), "http://127.0.0.1")
    assert sign_in(client, "eve").status == 502 and not is_signed_in(client)
    assert "iss" in caplog.text


def test_a_person_who_is_taken_out_of_the_config_loses_their_session(client, configured):
    sign_in(client, "kim")
    for config, stays in ((CONFIG, True), (CONFIG.replace("finance", "audit"), False)):
        restarted = TestClient(configured(config), "http://127.0.0.1", cookies=client.cookies)
        assert is_signed_in(restarted) == stays


def test_while_the_provider_is_down_a_token_still_signs_in(configured, office):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        client = TestClient(configured(issuer=f"http://127.0.0.1:{deaf.getsockname()[1]}"))
        page = Page(client, client.get("/sign-in/provider"))
    assert page.status == 502 and "out of reach" in page.text
    assert "controller (administrator)" in page.press("Sign in", token=office.token).text


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("{issuer}", "ftp://localhost", "sign_in.issuer: give an https:// address"),
        ('client_secret = "s3cret"', "", "GRIDCOVER_SIGN_IN_CLIENT_SECRET"),
        ('"clerk"', '"boss"', "sign_in.groups.finance.role: give one of reader"),
        ('user = "acme"', 'user = "acme", role = "clerk"', "can only read"),
        ('books = ["main"], user', "user", "name the one book"),
        ('user = "acme"', 'users = "acme"', "no such key"),
    ],
)
def test_a_faulty_config_names_its_cause(configured, old, new, cause):
    with pytest.raises(GridcoverError, match=cause):
        configured(CONFIG.replace(old, new))


def test_in_a_browser_a_login_records_under_its_name_and_reads_the_reference(
    configured, issuer, office
):
    with served(configured()) as address, chromium(address) as page:
        page.goto("/reference")
        page.get_by_role("link", name="Sign in with your organisation").click()
        assert page.url.startswith(issuer)
        page.get_by_role("button", name="eve", exact=True).first.click()
        page.wait_for_url("/reference")
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.reload()
        page.get_by_text("GET /api/books/{book}/invoices").click()
        page.locator("#list_invoices").get_by_role("link", name="Invoices").click()
        expect(page.get_by_role("link", name="OpenInvoice")).to_be_visible()
        assert requests and all(url.startswith(f"{address}/") for url in requests)
        page.goto("/books/main/record?type=hold.placed&user=acme")
        for name in ("Show the effect", "Confirm"):
            with page.expect_navigation():
                page.get_by_role("button", name=name, exact=True).click()
    assert [e["actor"] for e in office.book.journal(types=["hold.placed"])] == ["eve@example.com"]
