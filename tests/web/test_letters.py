"""Contacts and letters in the console."""

import pytest
from delivery.office import printed
from story import events
from web.office import HOSTILE, NOW
from web.pages import visit

from gridcover.backoffice.delivery import load_channels
from gridcover.engine import Shelf

MAIN = "/books/main"


@pytest.fixture
def config(tmp_path):
    (tmp_path / "words").mkdir()
    (file := tmp_path / "gridcover.toml").write_text('templates = "words"\nfolder.path = "post"')
    return file


@pytest.fixture
def console(office, config):
    with office.console(app=office.app(config=config)) as client:
        yield client


def as_role(office, role):
    return office.console(office.shelf.tokens.create(f"the {role}", role=role))


def test_a_user_with_no_contact_shows_until_it_has_one(console):
    morning = visit(console, MAIN)
    assert "No contact for acme , birch , cedar" in morning.part("unaddressed").text
    assert "It has no contact" in visit(console, f"{MAIN}/user", id="cedar").text
    saved = visit(console, f"{MAIN}/contact", id="acme").press("Save", email="a@acme.test")
    assert "Saved" in saved.text
    assert "acme" not in visit(console, MAIN).part("unaddressed").text
    rows = visit(console, f"{MAIN}/contacts").part("contacts").rows()
    assert ["No contact" in row for row in rows] == [True, True, False, False]
    assert rows[-1] == "Acme Power acme a@acme.test"


def test_a_change_shows_who_made_it_and_what_it_replaced(console):
    page = visit(console, f"{MAIN}/contact", id="acme").press("Save", email="old@acme.test")
    changes = page.press("Save", email="new@acme.test", addressee=HOSTILE).part("changes")
    assert "Mail addresses old@acme.test new@acme.test" in changes.text
    assert "by controller" in changes.text and HOSTILE in changes.text
    assert not visit(console, f"{MAIN}/contacts").all("script")


@pytest.mark.parametrize(
    ("path", "below", "least"),
    [("contact?id=acme", "clerk", "approver"), ("letterhead", "approver", "administrator")],
)
def test_a_change_needs_its_role(office, path, below, least):
    page = visit(as_role(office, below), f"{MAIN}/{path}")
    assert f"needs the role {least}" in page.text
    fields = {field["name"]: field["value"] for field in page.all("input")} | {"email": "a@b.test"}
    size = office.size()
    assert page.client.post(f"{MAIN}/{path}", data=fields).status_code == 403
    assert office.size() == size
    visit(as_role(office, least), f"{MAIN}/{path}").press("Save", email="a@b.test")
    assert office.size() == size + 1


def test_a_bad_field_is_marked_and_what_was_typed_stays(console, office):
    page = visit(console, f"{MAIN}/letterhead").press("Save", name="Example", sort_code="20-10")
    assert page.status == 422
    assert "six digits" in page.part("field-sort_code-hint").text
    assert page.part("field-name")["value"] == "Example"
    assert office.book.memos("operator") == []


def test_an_old_form_does_not_put_back_an_old_address(console, office):
    old = visit(console, f"{MAIN}/contact", id="acme").press("Save", email="old@acme.test")
    visit(console, f"{MAIN}/contact", id="acme").press("Save", email="new@acme.test")
    assert old.press("Save", addressee="Payables").status == 409
    assert office.book.recall("contact")["acme"].value == {"email": ["new@acme.test"]}


def test_german_is_offered_only_where_letters_have_it(console):
    assert "German" in visit(console, "/books/gas/contact", id="acme").text
    assert "German" not in visit(console, f"{MAIN}/contact", id="acme").text
    assert visit(console, f"{MAIN}/contact", id="nobody").status == 404


def test_the_user_page_gives_one_letter_as_it_was_sent(console, office, config):
    bills = (f"{NOW} invoice.issued user=cedar invoice=C{n} amount=5 due=2026-03-09" for n in "123")
    with Shelf(office.database, clock=office.clock, channels=load_channels(config)) as shelf:
        placed = f"{NOW} payment.assigned payment=bank-1"
        shelf.book("main").submit(events("\n".join([placed, *bills])))
        office.clock.set("2026-03-10T10:00")
        shelf.book("main").tick()
        shelf.book("main").deliver()
    (config.parent / "words/payment_default.txt").write_text("New title\nNew words.")
    notices = visit(console, f"{MAIN}/user", id="cedar").part("notices")
    assert len(notices.all("details")) == 1
    assert "As it was sent. Notice of Payment Default on 3 invoices" in notices.text
    assert "New words" not in notices.text
    (filed,) = (config.parent / "post").glob("*-cedar-payment_default-user-*.pdf")
    address = next(link["href"] for link in notices.all("a") if link.text == "PDF")
    assert console.get(address).content == filed.read_bytes()
    assert console.get(address.replace("cedar", "acme")).status_code == 404


def test_a_notice_that_is_yours_to_serve_can_be_printed(console):
    notices = visit(console, f"{MAIN}/user", id="birch").part("notices")
    assert "today's wording" in notices.text
    address = next(link["href"] for link in notices.all("a") if link.text == "PDF")
    assert "Birch Energy" in printed(console.get(address).content)
