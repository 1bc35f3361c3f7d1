"""Making the first book in the console, and who may."""

import io
import re
import signal
import subprocess

import openpyxl
import pytest
from opening.registers import NOW, own, workbook
from starlette.testclient import TestClient
from story import Clock
from web.browser import chromium
from web.office import HOSTILE
from web.pages import Page, visit
from web.test_commands import GRIDCOVER, PIPES

from gridcover.backoffice.web import create_app, first_visit
from gridcover.engine import Shelf


class Empty:
    def __init__(self, database):
        self.clock = Clock(NOW)
        self.shelf = Shelf(database, clock=self.clock, create=True)
        self.app = create_app(database, clock=self.clock, worker=False, channels={})

    def invited(self):
        return visit(TestClient(self.app), "/sign-in", code=first_visit.invite(self.shelf))

    def signed_in(self, role):
        client, token = TestClient(self.app), self.shelf.tokens.create(role, role=role)
        return Page(client, client.post("/sign-in", data={"token": token}))


@pytest.fixture
def empty(tmp_path):
    made = Empty(tmp_path / "cover.db")
    with made.shelf:
        yield made


def upload(page, sheets=None, rulebook="dcusa"):
    files = {"register": ("cover.xlsx", workbook(sheets or own()))}
    return page.press("Show the position", files, rulebook=rulebook)


def test_nothing_is_made_until_the_preview_is_accepted(empty):
    preview = upload(empty.invited())
    assert "Acme Power ACME Normal 40,000.00 100,000.00" in preview.part("positions").text
    assert "No billing for February 2026" in preview.part("doubts").text
    assert empty.shelf.names() == []
    done = preview.press("Make the book", name="controller")
    assert "Acme Power" in done.click("Open the book").click("Users").text
    book = empty.shelf.book("main")
    assert {event["actor"] for event in book.journal() if event["type"] == "rav.set"} == {
        "controller"
    }
    assert empty.shelf.tokens.find(done.part("token").text).role == "administrator"
    assert [t.name for t in empty.shelf.tokens.all() if not t.revoked_at] == ["controller"]


def test_without_the_link_nobody_can_set_up(empty):
    code, stranger = first_visit.invite(empty.shelf), TestClient(empty.app)
    assert visit(stranger, "/").response.url.path == "/sign-in"
    files = {"register": ("cover.xlsx", workbook(own()))}
    assert stranger.post("/set-up", files=files).url.path == "/sign-in"
    first_visit.invite(empty.shelf)
    assert visit(stranger, "/sign-in", code=code).status == 401


def test_there_is_no_link_once_there_is_a_token_or_a_book(empty):
    empty.shelf.tokens.create("monitor")
    assert first_visit.invite(empty.shelf) is None
    empty.shelf.tokens.revoke("monitor")
    empty.shelf.new_book("main", "dcusa")
    assert first_visit.invite(empty.shelf) is None


def test_an_administrator_may_make_the_first_book_and_no_other(empty):
    assert visit(empty.signed_in("approver").client, "/set-up").status == 403
    preview = upload(empty.signed_in("administrator"))
    assert preview.press("Make the book").response.url.path == "/books/main"
    assert preview.press("Make the book").status == 409


def test_a_position_that_has_changed_is_shown_again(empty):
    preview = upload(empty.invited())
    empty.clock.advance(days=1)
    again = preview.press("Make the book", name="controller")
    assert "has changed since you looked" in again.text and empty.shelf.names() == []


def test_a_refusal_keeps_the_workbook_and_the_link(empty):
    refused = upload(empty.invited(), rulebook="")
    assert refused.status == 422 and "does not say its rulebook" in refused.text
    preview = refused.press("Show the position", rulebook="dcusa", settings="rav=50,000,000")
    assert "40,000.00 200,000.00" in preview.part("positions").text
    nameless = preview.press("Make the book", name=" ")
    assert nameless.status == 422 and empty.shelf.names() == []
    nameless.press("Make the book", name="controller")
    assert empty.shelf.book("main").status("ACME").credit_limit == 200000


def test_a_registers_text_stays_text(empty):
    sheets = own()
    sheets["Suppliers"][4][1] = HOSTILE[1:]
    preview = upload(empty.invited(), sheets)
    assert HOSTILE[1:] in preview.text and not preview.all("script")


def test_the_template_can_be_downloaded(empty):
    client = empty.invited().client
    content = client.get("/set-up/template", params={"rulebook": "agcs"}).content
    assert "Clearings" in openpyxl.load_workbook(io.BytesIO(content)).sheetnames
    assert client.get("/set-up/template", params={"rulebook": "none"}).status_code == 404


def test_serve_takes_a_browser_from_no_database_to_a_live_book(tmp_path):
    (tmp_path / "cover.xlsx").write_bytes(workbook(own()))
    with subprocess.Popen([*GRIDCOVER, "serve", "--port", "0"], cwd=tmp_path, **PIPES) as server:
        try:
            links = (re.search(r"(http://\S+)(/sign-in\S+)", line) for line in server.stdout)
            address, path = next(filter(None, links)).groups()
            with chromium(address) as page:
                page.goto(path)
                page.get_by_label("Workbook").set_input_files(tmp_path / "cover.xlsx")
                page.get_by_label("Rulebook").select_option("dcusa")
                page.get_by_role("button", name="Show the position").click()
                page.get_by_label("Your name").fill("controller")
                page.get_by_role("button", name="Make the book").click()
                page.get_by_role("link", name="Open the book").click()
                page.wait_for_url("**/books/main")
        finally:
            server.send_signal(signal.SIGTERM)
            server.communicate()
    with Shelf(tmp_path / "gridcover.db") as shelf:
        assert shelf.book("main").status("ACME").unpaid == 40000
