"""No name, id or amount shows in the console as the engine spells it."""

import re
from datetime import datetime

import pytest
from starlette.testclient import TestClient
from web.pages import visit

from gridcover.backoffice import wording
from gridcover.backoffice.demo import build_books
from gridcover.backoffice.reports import REPORTS
from gridcover.backoffice.web import create_app
from gridcover.engine import Shelf, load_rulebook

RAW = re.compile(r"\b[a-z]+_[a-z_]+\b|\b[0-9a-f]{12,}\b|(?<![\w.,-])\d{4,}\.\d\d\b|\b\d{4}-\d\d\b")


def clock():
    return datetime.fromisoformat("2026-06-17T10:00Z")


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    database = tmp_path_factory.mktemp("demo") / "demo.db"
    build_books(database, clock=clock)
    with Shelf(database, clock=clock) as shelf:
        client = TestClient(create_app(database, clock=clock, worker=False, channels={}))
        client.post("/sign-in", data={"token": shelf.tokens.create("demo", writable=True)})
        yield shelf, client


@pytest.mark.parametrize("name", ["dcusa", "unc0112", "agcs"])
def test_the_demos_pages_are_in_words(demo, name):
    shelf, client = demo
    home = visit(client, f"/books/{name}")
    pages = [home, *(visit(client, a["href"]) for a in home.all("nav")[0].all("a"))]
    pages += [visit(client, f"/books/{name}/reports/{report}") for report in REPORTS]
    for status in shelf.book(name).users():
        pages += [visit(client, f"/books/{name}/user", id=status.user, all="true")]
        pages += [visit(client, f"/books/{name}/statement", id=status.user)]
    assert {found for page in pages for found in RAW.findall(page.text)} == set()


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("mpas_suspension is due", "MPAS suspension is due"),
        ("payment.received row:604a1b2c3d4e5f60718a, and 2 more", "payment received, and 2 more"),
        (
            "the credit of 150000.00 (bank:0a1b2c:0a1b2c3d4e5f) waits",
            "the credit of 150,000.00 waits",
        ),
        ("deadline cut_over", "the cut-over"),
        ("notice.approved by ann", "notice approved by ann"),
        ("issued 2027-01-13, due 2027-01-28; more", "issued 13 Jan 2027, due 28 Jan 2027; more"),
        ("complete through 2026-12-30 23:59", "complete through Wed 30 Dec 2026, 23:59"),
        ("Billed in 2027-01", "Billed in January 2027"),
        (
            "invoice 2026-03-16 of 2026-0042, in 2026-13",
            "invoice 2026-03-16 of 2026-0042, in 2026-13",
        ),
        ("invoice site_12 and INV-150000.00 of 2026", "invoice site_12 and INV-150000.00 of 2026"),
    ],
)
def test_only_the_engines_spellings_are_reworded(text, plain):
    assert wording.prose(text, load_rulebook("dcusa")) == plain


@pytest.mark.parametrize(
    ("note", "shown"),
    [
        ("corrected by lc-17~0a8dcb", "corrected"),
        (
            "Statement 2 (balance 6000.00 to -7920.50)",
            "Statement 2 (balance 6,000.00 to -7,920.50)",
        ),
        ("corrected by Ann to 6000.00 on 2026-03-16", "corrected by Ann to 6000.00 on 2026-03-16"),
    ],
)
def test_a_note_is_reworded_only_where_the_book_wrote_it(note, shown):
    assert wording.field(note, "note") == shown
