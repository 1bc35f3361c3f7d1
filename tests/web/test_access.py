import re

import pytest
from freezegun import freeze_time
from starlette.testclient import TestClient
from story import events
from web.office import NOW
from web.pages import visit

from gridcover.backoffice.web import monitoring
from gridcover.backoffice.web.api import openapi
from gridcover.backoffice.web.api import routes as api
from gridcover.backoffice.web.console import actions, morning, user_page
from gridcover.engine import Book, NotFound, Refused, Shelf


def routes(*modules):
    return [
        (method, re.sub(r"\{user.*?\}", "acme", route.path.replace("{book}", "main")))
        for module in modules
        for route in module.router.routes
        for method in route.methods
        if route.path != "/health"
    ]


@pytest.fixture
def tokens(database):
    Book.open(database, "dcusa").close()
    with Shelf(database) as shelf:
        yield shelf.tokens


def test_revoking_a_token_ends_it_and_its_sessions_and_frees_its_name(tokens):
    secret, other = tokens.create("billing"), tokens.create("audit")
    session, code = tokens.sign_in(secret), tokens.link(secret)
    assert tokens.signed_in(session).name == "billing"
    tokens.revoke("billing")
    fresh = tokens.create("billing")
    assert (tokens.find(secret), tokens.signed_in(session), tokens.sign_in(code)) == (None,) * 3
    assert [tokens.find(one).name for one in (fresh, other)] == ["billing", "audit"]


def test_a_token_needs_a_free_name_and_books_that_exist(tokens):
    tokens.create("billing")
    for name in ("billing", " ", "a\nb", "x" * 201):
        with pytest.raises(Refused):
            tokens.create(name)
    with pytest.raises(NotFound, match="did you mean 'main'"):
        tokens.create("other", books=["mian"])
    with pytest.raises(NotFound):
        tokens.revoke("other")


def test_a_link_works_once_and_no_secret_passes_for_another_kind(tokens):
    secret = tokens.create("demo")
    code = tokens.link(secret)
    assert (tokens.find(code), tokens.signed_in(code), tokens.signed_in(secret)) == (None,) * 3
    session = tokens.sign_in(code)
    assert tokens.signed_in(session).name == "demo"
    assert (tokens.sign_in(code), tokens.sign_in(session), tokens.find(session)) == (None,) * 3


def test_a_link_lasts_an_hour_and_a_session_twelve(office):
    tokens = office.shelf.tokens
    with freeze_time("2026-03-09T08:00Z") as time:
        code, session = tokens.link(office.token), tokens.sign_in(office.token)
        time.move_to("2026-03-09T09:00Z")
        assert tokens.sign_in(code) is None
        time.move_to("2026-03-09T19:59Z")
        assert tokens.signed_in(session)
        time.move_to("2026-03-09T20:00Z")
        assert tokens.signed_in(session) is None


def test_no_secret_is_stored(office, console, tmp_path):
    stored = b"".join(file.read_bytes() for file in tmp_path.iterdir())
    assert b"controller" in stored
    for secret in (office.token, console.cookies["gridcover_session"]):
        assert secret[4:].encode() not in stored


def test_without_a_good_token_every_route_of_the_api_answers_401(office, console):
    for headers in ({}, {"authorization": f"Bearer gct_{'0' * 64}"}, {"authorization": "Basic x"}):
        for method, path in routes(api, monitoring, openapi):
            # The console's cookie is sent too, and counts for nothing here.
            response = console.request(method, path, headers=headers)
            assert response.status_code == 401, path
            assert response.headers["www-authenticate"].startswith("Bearer")


def test_without_a_session_every_page_leads_to_sign_in(office):
    with TestClient(office.app(), follow_redirects=False) as stranger:
        for method, path in routes(morning, user_page, actions):
            assert stranger.request(method, path).headers["location"].startswith("/sign-in"), path
        assert [stranger.get(path).status_code for path in ("/docs", "/redoc")] == [404, 404]
        assert stranger.get("/health").status_code == 200


def test_a_read_only_token_records_nothing(office):
    token, before = office.shelf.tokens.create("auditor"), office.size()
    with office.api(token) as client:
        assert client.get("/api/books/main/users").status_code == 200
        posted = client.post("/api/books/main/events", json=events(f"{NOW} hold.placed"))
        assert posted.status_code == 403
    with office.console(token) as client:
        page = visit(client, "/books/main/user", id="acme")
        assert not [a for a in page.all("a") if "/record" in a["href"]]
        for method, path in routes(actions):
            assert client.request(method, path, data=page.form("Sign out")[1]).status_code == 403
    assert office.size() == before


def test_a_token_for_one_book_learns_nothing_of_another(office):
    with office.api(office.shelf.tokens.create("gas", books=["gas"], writable=True)) as client:
        for method, path in routes(api, morning, user_page, actions):
            if "/main" in path:
                assert client.request(method, path).status_code == 403, path
        assert client.get("/api/books/absent/users").status_code == 403
        assert [book["book"] for book in client.get("/api/books").json()["books"]] == ["gas"]
        assert set(re.findall('book="(.*?)"', client.get("/metrics").text)) == {"gas"}
        assert "dcusa" not in client.get("/openapi.json").text


def test_revoking_takes_effect_at_the_next_request(office, api, console):
    office.shelf.tokens.revoke("controller")
    assert api.get("/api/books").status_code == 401
    assert console.get("/books/main").url.path == "/sign-in"


def test_signing_out_ends_the_session_on_the_server(office, console):
    session = console.cookies["gridcover_session"]
    visit(console, "/books/main").press("Sign out")
    assert office.shelf.tokens.signed_in(session) is None


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_the_cookie_is_hidden_from_scripts_and_other_sites(office, scheme):
    with TestClient(office.app(), f"{scheme}://testserver", follow_redirects=False) as client:
        cookie = client.post("/sign-in", data={"token": office.token}).headers["set-cookie"]
    assert "HttpOnly" in cookie and "SameSite=lax" in cookie and office.token not in cookie
    assert ("Secure" in cookie) == (scheme == "https")


def test_sign_in_returns_to_the_page_asked_for_and_to_no_other_site(office):
    with TestClient(office.app()) as client:
        form = visit(client, "/books/main/user", id="acme")
        assert form.press("Sign in", token="wrong").status == 401
        assert form.press("Sign in", token=office.token).all("h1")[0].text == "Acme Power"
        for elsewhere in (
            "//example.org",
            "https://example.org",
            "/\\example.org",
            "/books/a\r\n:",
        ):
            fields = {"token": office.token, "next": elsewhere}
            sent = client.post("/sign-in", data=fields, follow_redirects=False)
            assert sent.headers["location"] == "/"


def test_a_token_in_an_address_signs_nobody_in(office):
    with TestClient(office.app()) as client:
        assert client.get("/sign-in", params={"code": office.token}).status_code == 401


def test_a_form_counts_only_from_this_session_and_this_site(office, console):
    page = visit(console, "/books/main/record", type="hold.placed", user="acme")
    action, fields = page.press("Show the effect").form("Confirm")
    with office.console() as other:
        others = visit(other, "/books/main").form("Sign out")[1]["csrf"]
    for csrf in ("", "é", others):
        assert console.post(action, data=fields | {"csrf": csrf}).status_code == 403
    for headers in ({"sec-fetch-site": "same-site"}, {"origin": "http://example.org"}):
        assert console.post(action, data=fields, headers=headers).status_code == 403
        signing_in = console.post("/sign-in", data={"token": office.token}, headers=headers)
        assert signing_in.status_code == 403
    assert office.book.status("acme").hold is None
    console.post(action, data=fields, headers={"origin": "http://testserver"})
    assert office.book.status("acme").hold is not None


@pytest.mark.parametrize("path", ["/sign-in", "/books/main", "/books/absent", "/api/books"])
def test_every_answer_forbids_scripts_frames_and_caching(console, path):
    headers = console.get(path).headers
    policy = headers["content-security-policy"]
    assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy
    assert "unsafe" not in policy and "script-src" not in policy
    assert (headers["cache-control"], headers["x-content-type-options"]) == ("no-store", "nosniff")
