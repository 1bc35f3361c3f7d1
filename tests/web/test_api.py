import json
from urllib.parse import quote

import httpx
import pytest
import sqlalchemy as sa
from story import events
from web.office import HOSTILE, NOW, Office, served

from gridcover.engine import Book

MAIN = "/api/books/main"
EVENTS = f"{MAIN}/events"
LODGING = {"user": "acme", "collateral": "D-1", "kind": "cash", "amount": "50000"}
CURE = {"id": "cure", "type": "collateral.lodged", "at": NOW, **LODGING}
ENVELOPE = {
    "specversion": "1.0",
    "id": "cure",
    "source": "/treasury",
    "type": "com.example.collateral.lodged",
    "time": f"{NOW}:00Z",
}


def typed(media, body):
    return {"headers": {"content-type": media}, "content": body}


def problem(response, status):
    assert response.status_code == status
    assert response.headers["content-type"] == "application/problem+json"
    document = response.json()
    assert document["status"] == status and document["title"] and document["type"]
    return document


def test_an_event_is_durable_when_answered_and_bears_the_tokens_name(database):
    office = Office(database)
    with office.shelf, office.api() as api:
        receipt = api.post(EVENTS, json=CURE | {"actor": "someone else"}).json()
        assert (receipt["recorded"], receipt["transitions"]) == (1, 1)
        with Book.open(database, clock=office.clock) as other:
            assert other.find(["cure"])["cure"]["actor"] == "controller"
            assert other.status("acme").cover == "warned"


@pytest.mark.parametrize(
    "request_",
    [
        {"json": [CURE]},
        {"content": json.dumps(CURE)},
        typed("application/x-ndjson", f"\n{json.dumps(CURE)}\r\n"),
        typed("application/cloudevents+json", json.dumps(ENVELOPE | {"data": LODGING})),
        typed("application/cloudevents-batch+json", json.dumps([ENVELOPE | {"data": LODGING}])),
        {"headers": {f"ce-{k}": v for k, v in ENVELOPE.items()}, "json": LODGING},
    ],
    ids=["batch", "untyped", "lines", "structured", "cloudevents batch", "binary"],
)
def test_every_form_of_an_event_is_the_same_event_so_a_retry_is_harmless(api, request_):
    assert api.post(EVENTS, **request_).json()["recorded"] == 1
    again = api.post(EVENTS, json=CURE).json()
    assert (again["recorded"], again["duplicates"], again["transitions"]) == (0, 1, 0)


def test_numbers_are_read_exactly(api):
    body = json.dumps(CURE).replace('"50000"', "50000.000000000000000001")
    refusal = problem(api.post(EVENTS, content=body), 422)
    assert "fraction of a cent" in refusal["detail"]


def test_a_faulty_batch_is_refused_whole_with_every_fault(api, office):
    before = office.size()
    batch = [CURE, CURE | {"id": "b", "amount": "-1"}, CURE | {"amount": "1"}, 7]
    faults = problem(api.post(EVENTS, json=batch), 422)["faults"]
    assert [(f["event"], f["field"]) for f in faults] == [(2, "amount"), (3, "id"), (4, None)]
    assert office.size() == before
    receipt = api.post(EVENTS, json=batch, params={"partial": True}).json()
    assert (receipt["recorded"], receipt["faults"]) == (1, faults)


@pytest.mark.parametrize(
    "body", [b"", b"{", b"\xff\xfe", b'{"id": 1, "id": 2}', b'{"amount": NaN}', b"[" * 100_000]
)
def test_a_body_that_is_not_json_is_a_bad_request(api, body):
    assert problem(api.post(EVENTS, content=body), 400)["faults"]


def test_another_media_type_is_refused(api):
    problem(api.post(EVENTS, **typed("text/csv", "id,type")), 415)


def test_a_body_over_the_limit_is_refused_whether_or_not_it_declares_its_size(office):
    before, body = office.size(), json.dumps([CURE] * 20).encode()
    with office.api(app=office.app(body_limit=1000)) as api:
        problem(api.post(EVENTS, content=body), 413)
        problem(api.post(EVENTS, content=iter([body[:900], body[900:]])), 413)
    assert office.size() == before


def test_users_come_gravest_first_in_pages(api):
    def listed(**query):
        page = api.get(f"{MAIN}/users", params=query).json()
        return [user["user"] for user in page["users"]], page["more"]

    assert listed(limit=2) == (["acme", "birch"], True)
    assert listed(limit=2, offset=2) == (["cedar"], False)
    assert listed(search="ENERGY") == (["birch"], False)
    assert listed(needing_attention=True) == (["acme", "birch"], False)


def test_a_user_is_told_now_and_at_a_past_time(api):
    now = api.get(f"{MAIN}/users/acme").json()
    assert (now["cover"], now["shortfall"]) == ("cover_default", "50000.00")
    assert now["next"]["at"] == "2026-03-10T23:59:59+00:00"  # Day+3
    assert api.get(f"{MAIN}/users/acme?at=2026-03-03").json()["cover"] == "breached"
    figures = api.get(f"{MAIN}/users/acme/explanation").json()["figures"]
    assert {f["name"]: f["value"] for f in figures}["credit_allowance"] == "100000.00"


def test_a_forecast_shows_the_suspension_and_that_the_cure_averts_it(api, office):
    def suspensions(response):
        return [s["at"] for s in response.json()["steps"] if s["name"] == "mpas_suspended"]

    address, before = f"{MAIN}/users/acme/forecast?until=2026-03-20", office.size()
    assert suspensions(api.get(address)) == ["2026-03-12T09:00:00+00:00"]
    assert suspensions(api.post(address, json=CURE)) == []
    assert office.size() == before


def test_any_id_can_be_asked_for(office):
    # On a real server: the test client decodes a path twice.
    options = {"headers": {"authorization": f"Bearer {office.token}"}, "trust_env": False}
    with (
        served(office.app()) as server,
        httpx.Client(base_url=server, timeout=60, **options) as api,
    ):
        for user in ("a/b", "acme/forecast", "a b.c?d#e%2F", "..", "Öl", HOSTILE):
            api.post(EVENTS, json={"id": user, "type": "user.registered", "at": NOW, "user": user})
            address = f"{MAIN}/users/{quote(user, safe='').replace('.', '%2E')}"
            assert api.get(address).json()["user"] == user
            assert api.get(f"{address}/explanation").json()["user"] == user
            assert [*api.get(f"{address}/forecast").json()["users"]] == [user]


def test_a_cursor_gives_each_entry_once_and_then_what_is_new(api):
    seen, page = [], {"next": 0, "more": True}
    while page["more"]:
        page = api.get(f"{MAIN}/log", params={"after": page["next"], "limit": 2}).json()
        seen += [(entry["user"], entry["to"]) for entry in page["entries"]]
    assert seen == [("acme", "breached"), ("birch", "warned"), ("acme", "cover_default")]
    idle = api.get(f"{MAIN}/log", params={"after": page["next"]}).json()
    assert (idle["entries"], idle["next"]) == ([], page["next"])
    api.post(EVENTS, json=CURE)
    (cure,) = api.get(f"{MAIN}/log", params={"after": page["next"]}).json()["entries"]
    assert (cure["from"], cure["to"]) == ("cover_default", "warned")


def test_notices_come_by_cursor(api):
    first = api.get(f"{MAIN}/notices?user=acme&limit=1").json()
    rest = api.get(f"{MAIN}/notices?user=acme&after={first['next']}").json()
    assert [n["kind"] for n in first["notices"] + rest["notices"]] == ["breach", "cover_default"]
    assert (first["more"], rest["more"]) == (True, False)


def test_deadlines_and_exceptions_are_listed(api):
    deadlines = api.get(f"{MAIN}/deadlines?working_days=10").json()["deadlines"]
    assert [d["step"] for d in deadlines] == ["response_overdue", "mpas_suspension"]
    (exception,) = api.get(f"{MAIN}/exceptions").json()["exceptions"]
    assert (exception["event"], exception["unmatched_payment"]) == ("bank-1", True)


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("main/users/nobody", 404),
        ("main/users/%00", 404),
        ("main/nothing", 404),
        ("other/users", 404),
        ("%00/users", 404),
        ("main/four-eyes", 405),
        ("main/users?limit=1001", 422),
        (f"main/users?offset={2**63}", 422),
        (f"main/log?after={2**63}", 422),
        (f"main/deadlines?working_days={10**9}", 422),
        ("main/users?at=yesterday", 422),
        ("main/users?at=2199-01-01", 422),
    ],
)
def test_every_error_is_a_problem_document_that_does_not_name_the_database(api, path, status):
    assert "cover.db" not in problem(api.get(f"/api/books/{path}"), status)["detail"]


def test_a_failing_database_is_told_as_passing(api, office):
    engine = sa.create_engine(f"sqlite:///{office.database}")
    with engine.begin() as connection:
        connection.exec_driver_sql("ALTER TABLE gridcover_journal RENAME TO lost")
    engine.dispose()
    response = api.post(EVENTS, json=events(f"{NOW} hold.placed"))
    assert "cover.db" not in problem(response, 503)["detail"]
    assert response.headers["retry-after"]


@pytest.mark.parametrize("at", ["1600-01-01T00:00+01:00", "2199-12-31T23:30-05:00"])
def test_a_time_that_the_journal_could_not_read_back_is_refused(api, at):
    problem(api.post(EVENTS, json={"id": "r", "type": "base_rate.set", "at": at, "rate": 3}), 422)


def test_a_structured_cloudevent_may_repeat_its_attributes_as_headers(office, api):
    named = {"specversion": "1.0", "id": "c", "source": "/billing", "type": "payment.received"}
    event = named | {"time": "2026-03-02T10:00:00Z", "data": {"user": "acme", "amount": "7"}}
    headers = {f"ce-{name}": value for name, value in named.items()}
    headers["content-type"] = "application/cloudevents+json"
    answer = api.post("/api/books/main/events", json=event, headers=headers)
    assert (answer.status_code, answer.json().get("recorded")) == (200, 1)
    assert list(office.book.journal(types=["payment.received"]))[-1]["amount"] in ("7", "7.00")
