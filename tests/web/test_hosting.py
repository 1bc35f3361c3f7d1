"""The scheduler, health and metrics, alone and mounted in a host's app."""

from contextlib import asynccontextmanager

import sqlalchemy as sa
from fastapi import FastAPI
from starlette.testclient import TestClient
from story import events
from web.office import NOW, eventually
from web.pages import visit

from gridcover.backoffice.web import create_app
from gridcover.engine import Worker

AFTER_DAY_5 = "2026-03-12T09:05"


def suspended(office):
    return office.book.log("acme")[-1].to == "mpas_suspended"


def mounted(app, **options):
    host = FastAPI(**options)
    host.mount("/ops/cover", app)
    return host


def test_the_apps_own_worker_fires_deadlines_with_no_request(office):
    office.clock.set(AFTER_DAY_5)
    with TestClient(office.app(worker=True)) as client:
        eventually(lambda: suspended(office))
        eventually(lambda: client.get("/health").status_code == 200)
    assert client.get("/health").status_code == 503


def test_a_host_that_enters_the_lifespan_starts_and_stops_the_worker(office):
    office.clock.set(AFTER_DAY_5)
    app = office.app(worker=True)

    @asynccontextmanager
    async def lifespan(_host):
        async with app.router.lifespan_context(app):
            yield

    with TestClient(mounted(app, lifespan=lifespan)) as client:
        eventually(lambda: suspended(office))
    assert client.get("/ops/cover/health").status_code == 503


def test_mounted_without_a_lifespan_the_worker_starts_at_the_first_request(office):
    office.clock.set(AFTER_DAY_5)
    app = office.app(worker=True)
    with TestClient(mounted(app)) as client:
        eventually(lambda: client.get("/ops/cover/health").status_code == 200)
        assert suspended(office)
    with TestClient(app):  # stops it
        pass


def test_health_follows_a_hosts_own_worker(office):
    worker = Worker(office.shelf.live_books)
    with TestClient(office.app(worker=worker)) as client:
        assert client.get("/health").status_code == 503
        with worker:
            assert client.get("/health").json() == {"status": "ok"}
        assert client.get("/health").status_code == 503


def test_with_a_worker_elsewhere_a_deadline_left_waiting_fails_health(office, api):
    assert api.get("/health").status_code == 200
    office.clock.set("2026-03-11T00:04:59")  # five minutes after the end of Day+3
    assert api.get("/health").status_code == 503
    assert 'gridcover_deadline_lag_seconds{book="main"} 300\n' in api.get("/metrics").text
    assert "The scheduler has stalled" in api.get("/books/main").text
    for book in office.shelf.live_books():
        book.tick()
    assert api.get("/health").status_code == 200


def test_a_book_ahead_of_the_clock_fails_health_and_says_why(office, api):
    office.clock.set("2026-06-01T10:00")
    office.shelf.book("main").tick()
    office.clock.set(NOW)
    assert api.get("/health").status_code == 503
    assert 'gridcover_clock_fault{book="main"} 1\n' in api.get("/metrics").text
    assert "ahead of this host" in api.get("/books/main").text
    office.shelf.book("main").set_back(accept=True)
    assert api.get("/health").status_code == 200


def test_a_sender_is_told_to_try_again_while_the_clock_is_in_doubt(office, api):
    office.clock.advance(days=365)
    answer = api.post("/api/books/main/events", json=events(f"{NOW} payment.received amount=1"))
    assert (answer.status_code, api.get("/health").status_code) == (503, 503)


def test_events_that_wait_for_their_time_are_listed(api):
    api.post("/api/books/main/events", json=events("2026-12-01 rav.set amount=1"))
    (waiting,) = api.get("/api/books/main/exceptions").json()["scheduled"]
    assert (waiting["type"], waiting["at"]) == ("rav.set", "2026-12-01T00:00:00+00:00")
    assert "Dated ahead" in api.get("/books/main/exceptions").text


def test_metrics_count_users_by_state_and_undelivered_notices(office):
    with office.api(app=office.app(channels=lambda message: None)) as api:
        bill = f"{NOW} invoice.issued user=cedar invoice=C amount=99000 due=2026-03-31"
        api.post("/api/books/main/events", json=events(bill))
        lines = api.get("/metrics").text.splitlines()
    for state, count in (("normal", 0), ("warned", 2), ("cover_default", 1)):
        assert f'gridcover_users{{book="main",machine="cover",state="{state}"}} {count}' in lines
    assert 'gridcover_undelivered_notices{book="main"} 1' in lines
    assert "# TYPE gridcover_users gauge" in lines


def test_under_a_prefix_and_on_a_hosts_engine_every_address_keeps_the_prefix(office):
    engine = sa.create_engine(f"sqlite:///{office.database}")
    with TestClient(mounted(create_app(engine, clock=office.clock, worker=False))) as client:
        form = visit(client, "/ops/cover/books/main")
        morning = form.press("Sign in", token=office.token)
        assert [cookie.path for cookie in client.cookies.jar] == ["/ops/cover"]
        user = morning.click("Acme Power")
        preview = user.click("Place a hold").press("Show the effect")
        done = preview.press("Confirm")
        assert done.response.url.path == "/ops/cover/books/main/user"
        for page in (form, morning, user, preview, done, visit(client, "/ops/cover")):
            for element in page.all():
                address = element["href"] or element["src"] or element["action"] or "#"
                assert address.startswith(("/ops/cover/", "#"))
        assert client.get("/ops/cover/api/books").json()["status"] == 401
        client.headers["authorization"] = f"Bearer {office.token}"
        assert client.get("/ops/cover/openapi.json").json()["servers"] == [{"url": "/ops/cover"}]
        assert client.get("/ops/cover/api/books/main/users/acme").json()["hold"] is not None
    engine.dispose()
