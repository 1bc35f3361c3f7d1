"""Every route against every role. The routes are found in the app, so none can be left out."""

import ast
import re
from pathlib import Path

import pytest
from fastapi import APIRouter
from starlette.testclient import TestClient
from story import events
from web.office import NOW, Office

from gridcover.backoffice import people
from gridcover.backoffice.people.roles import RULES
from gridcover.backoffice.web.access import Needs, public
from gridcover.engine import ROLES, load_rulebook, rulebook_names
from gridcover.rules import EventValidator

PUBLIC = {
    "/health",
    "/sign-in",
    "/sign-in/provider",
    "/sign-in/callback",
    "/static/console.css",
    "/static/icon.svg",
}
OPEN_TO_ONE_USER = {
    ("GET", "/"),
    ("POST", "/sign-out"),
    ("GET", "/books/{book}/own"),
    ("GET", "/api/books/{book}/users/{user:path}"),
    ("GET", "/api/books/{book}/users/{user:path}/explanation"),
    ("GET", "/api/books/{book}/users/{user:path}/forecast"),
}
POSTS_THAT_STORE_NOTHING = {"/sign-out", "/api/books/{book}/users/{user:path}/forecast"}


def routes_of(router):
    for route in router.routes:
        # Newer FastAPIs keep an included router whole.
        inner = getattr(route, "original_router", None)
        yield from routes_of(inner) if inner else [route]


def declarations(dependant):
    for one in dependant.dependencies:
        if one.call is public or isinstance(one.call, Needs):
            yield one.call
        yield from declarations(one)


def undeclared(app):
    return [
        route.path
        for route in routes_of(app)
        if not (hasattr(route, "dependant") and list(declarations(route.dependant)))
    ]


def guarded(app):
    """The method, path and least role of each route that needs a login."""
    for route in routes_of(app):
        needs = [one for one in declarations(route.dependant) if one is not public]
        for method in route.methods if needs else ():
            yield method, route.path, max((one.role for one in needs), key=ROLES.index)


def ask(client, method, path, user="acme"):
    filled = re.sub(r"\{user.*?\}", user, path.replace("{book}", "main"))
    address, query = re.sub(r"\{.*?\}", "1", filled), {"id": user, "user": user}
    return client.request(method, address, params=query, follow_redirects=False)


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    office = Office(tmp_path_factory.mktemp("roles") / "cover.db")
    with office.shelf:
        yield office, office.app(channels={})


def test_every_route_declares_who_may_use_it(shared):
    _, app = shared
    assert undeclared(app) == [], (
        "give the route a parameter typed Readable or Writable (web/access.py), or Viewed,"
        " ActedOn, Decided or Administered (web/console/visitor.py)"
    )
    assert {r.path for r in routes_of(app)} - {path for _, path, _ in guarded(app)} == PUBLIC


def test_a_route_that_declares_nothing_is_found(office):
    app, router = office.app(), APIRouter()
    router.get("/forgotten")(lambda: None)
    app.include_router(router)
    assert undeclared(app) == ["/forgotten"]


def test_no_route_lets_a_reader_write(shared):
    writes = {
        path for method, path, role in guarded(shared[1]) if method != "GET" and role == "reader"
    }
    assert writes == POSTS_THAT_STORE_NOTHING


def test_a_stranger_is_turned_away_from_every_route(shared):
    client = TestClient(shared[1])
    for method, path, _ in guarded(shared[1]):
        answer = ask(client, method, path)
        assert answer.status_code == 401 or answer.headers["location"].startswith("/sign-in"), path


@pytest.mark.parametrize("role", ROLES)
def test_every_route_admits_its_role_and_those_above(shared, role):
    office, app = shared
    client = office.api(office.shelf.tokens.create(role, role=role), app)
    for method, path, least in guarded(app):
        status = ask(client, method, path).status_code
        assert status != 401 and status < 500, path
        assert (status == 403) == (ROLES.index(role) < ROLES.index(least)), (method, path)


def test_a_token_for_one_user_opens_only_its_own_position(shared):
    office, app = shared
    client = office.api(office.shelf.tokens.create("acme", books=["main"], user="acme"), app)
    opened = set()
    for method, path, _ in guarded(app):
        own, other, absent = (ask(client, method, path, u) for u in ("acme", "birch", "nobody"))
        if own.status_code != 403:
            assert own.status_code in (200, 303), path
            opened.add((method, path))
        assert not re.search("birch|cedar", own.text + other.text, re.IGNORECASE), path
        assert (other.status_code, other.text) == (absent.status_code, absent.text), path
        assert other.status_code == 403 or "{book}" not in path, path
    assert opened == OPEN_TO_ONE_USER
    assert client.get("/books/main/own?id=acme&id=birch").status_code == 403
    assert client.get("/api/books/gas/users/acme").status_code == 403


def test_the_back_office_submits_events_in_one_package_only():
    top = Path(people.__file__).parent.parent
    callers = {
        file.relative_to(top).parts[0]
        for file in top.rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Attribute) and node.attr == "submit"
    }
    assert callers == {"people"}


def test_every_type_of_event_has_its_line_in_the_table():
    types = {t for name in rulebook_names() for t in EventValidator(load_rulebook(name)).types}
    assert types - set(RULES) == set()


@pytest.mark.parametrize(
    ("line", "least"),
    [
        ("2026-03-02 payment.received amount=5", "clerk"),
        ("2026-03-09T00:00 collateral.lodged collateral=C kind=cash amount=5", "clerk"),
        ("2026-03-08T23:59 collateral.lodged collateral=C kind=cash amount=5", "approver"),
        ("2026-03-09T00:30+02:00 collateral.lodged collateral=C kind=cash amount=5", "approver"),
        ("2020-01-01 user.registered", "approver"),
        ("2026-02-01 rating.set party=acme agency=sp rating=AAA", "approver"),
        (f"{NOW} rav.set amount=1", "approver"),
        (f"{NOW} charges.settled amount=5", "clerk"),
        (f"{NOW} charges.settled amount=5 waived=true", "approver"),
        (f"{NOW} recovery.ordered", "approver"),
        (f"{NOW} parameter.set name=ratio_limit value=200", "administrator"),
        (f"{NOW} event.voided event=bank-1", "clerk"),
        (f"{NOW} event.voided event=rated", "approver"),
        (f"{NOW} event.voided event='unidentified credit of GBP 5.00 (b)'", "clerk"),
        (f"{NOW} event.voided event=yet-to-come", "administrator"),
    ],
)
def test_an_event_needs_its_role(office, line, least):
    office.book.submit(events("2026-01-06 rating.set id=rated party=acme agency=sp rating=A"))
    below, batch = ROLES[ROLES.index(least) - 1], events(f"{NOW} payable.recorded amount=1\n{line}")
    app, before = office.app(), office.size()

    def post(role):
        client = office.api(office.shelf.tokens.create(role, role=role), app)
        return client.post("/api/books/main/events", json=batch)

    assert (post(below).status_code, office.size()) == (403, before)
    assert post(least).json()["recorded"] == 2


def test_a_partial_post_passes_over_what_is_beyond_the_role(office):
    batch = events(f"{NOW} payment.received amount=1\n{NOW} hold.placed")
    client = office.api(office.shelf.tokens.create("kim", role="clerk"))
    told = client.post("/api/books/main/events?partial=true", json=batch).json()
    assert (told["recorded"], [fault["event"] for fault in told["faults"]]) == (1, [2])
    assert "needs the role approver" in told["faults"][0]["cause"]
    assert office.book.status("acme").hold is None
