"""The API's invoices, collateral and events, and the figures in its schema."""

from story import events
from web.office import NOW

MAIN = "/api/books/main"


def test_invoices_are_those_not_settled_at_the_time_asked_for(api, office):
    office.book.submit(events(f"{NOW} payment.received amount=120000"))

    def unpaid(query):
        found = api.get(f"{MAIN}/invoices?{query}").json()
        return [(one["invoice"], one["unpaid"]) for one in found["invoices"]], found["more"]

    assert unpaid("") == ([("B-1", "90000.00")], False)
    assert unpaid("at=2026-03-05&limit=1") == ([("A-1", "120000.00")], True)
    assert unpaid("at=2026-03-05&offset=1") == ([("B-1", "90000.00")], False)
    assert unpaid("user=acme") == ([], False)
    assert api.get(f"{MAIN}/invoices?user=nobody").status_code == 404


def test_collateral_is_listed_with_what_it_counts(api):
    (held,) = api.get("/api/books/gas/collateral?user=berg").json()["collateral"]
    assert (held["name"], held["kind"], held["counts"]) == ("C", "cash", "100000.00")
    assert len(api.get("/api/books/gas/collateral").json()["collateral"]) == 3


def test_events_are_read_by_user_and_type_with_or_without_the_voided(api):
    def ids(query):
        return [event["id"] for event in api.get(f"{MAIN}/events?{query}").json()["events"]]

    api.post(f"{MAIN}/events", json=events(f"{NOW} event.voided id=v event=bank-1"))
    assert ids("type=payment.received&type=event.voided") == ["bank-1", "v"]
    assert ids("type=payment.received&voided=false") == []
    assert len(ids("user=birch&type=invoice.issued")) == 1
    assert ids("offset=2&limit=3") == ids("")[2:5]
    assert "payment.received" in api.get(f"{MAIN}/events?type=payment.recieved").json()["detail"]


def test_the_schema_names_every_figure_of_a_status(api):
    status = api.get("/openapi.json").json()["components"]["schemas"]["Status"]
    for book in ("main", "gas"):
        told = api.get(f"/api/books/{book}/users/acme").json()
        assert set(status["required"]) <= set(told) <= set(status["properties"])
    assert {"shortfall", "unpaid", "collateral"} <= set(status["required"])
    assert "string" in status["properties"]["value_at_risk"]["type"]
