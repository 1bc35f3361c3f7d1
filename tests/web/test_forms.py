"""Every form of every rulebook, filled in with a seeded mix of sense and nonsense."""

import random

import pytest
from web.office import HOSTILE
from web.pages import visit

from gridcover.engine import Book, rulebook_names

_SENSE = {
    "user": ["acme", "acme", "nobody"],
    "party": ["acme"],
    "country": ["GB"],
    "through": ["2026-01-05"],
    "rating": ["C"],
    "period": ["2026-01"],
    "name": ["interest_margin"],
    "kind": ["withdrawal"],
}
_NONSENSE = ["", "0", "-1", "999999999999.99", "1e-9", "1600-01-01", "2199-12-31", "\0", HOSTILE]


def filled(form, chance):
    values = {}
    for field in form.all("input") + form.all("select"):
        if "required" in field.attributes:
            choices = [option["value"] for option in field.all("option") if option["value"]]
            usual = ["2026-03-20"] if field["name"] in ("date", "due") else ["3"]
            values[field["name"]] = chance.choice(choices or _SENSE.get(field["name"], usual))
    return values


@pytest.mark.parametrize("rulebook", rulebook_names())
def test_every_type_of_event_can_be_recorded_by_form_and_nonsense_breaks_no_page(
    console, office, rulebook
):
    chance = random.Random(rulebook)
    with Book.open(office.database, rulebook, name="new", clock=office.clock) as book:
        book.submit({"id": "r", "type": "user.registered", "at": "2026-01-05", "user": "acme"})
        links = visit(console, "/books/new/record").all("main")[0].all("a")
        for link in links:
            form = visit(console, link["href"])
            values = filled(form, chance) | ({"user": "acme"} if "Payment" in link.text else {})
            preview = form.press("Show the effect", **values)
            assert preview.status == 200, preview.text
            assert "Recorded 1 event" in preview.press("Confirm").text
            spoilt = {chance.choice([*values, "at"]): chance.choice(_NONSENSE)}
            assert form.press("Show the effect", **values | spoilt).status in (200, 422)
        recorded = {event["type"] for event in book.journal() if event.get("actor")}
        assert len(recorded) == len(links) > 20
        assert book.verify().findings == []
