"""The template, filled in, makes a book under each rulebook."""

import io
from datetime import date

import openpyxl
import pytest
from opening.registers import NOW, filled, read
from story import Clock

from gridcover.backoffice.delivery.contacts import contacts, operator_details
from gridcover.backoffice.opening import template
from gridcover.engine import Book, Refused, Shelf, load_rulebook, rulebook_names

RATES = [{"From": date(2025, 6, 11), "Rate": 3.75}]
BOOK = {"Cut-over": date(2026, 3, 10), "Operator": "Example Networks", "Approve": "none"}
INVOICE = {"Invoice date": date(2026, 3, 5), "Due date": date(2026, 3, 31)}


def gb(rulebook):
    """ACME: 200,000 + 30,000 against 100,000 + 20,000. BOLT is guaranteed up to 50,000."""
    users = [
        {
            "Account": "ACME",
            "Email": "a@acme.example; b@acme.example",
            "S&P": "BBB+",
            "Billed last month": 56000,
            "Charges owed": 70,
            "Status": "Cover Default",
            "Notice received": date(2026, 3, 9),
        },
        {"Account": "BOLT", "Billed last month": 0},
    ]
    guarantee = {"Reference": "G", "Guarantor": "Parent", "Amount": 50000, "Guarantor's S&P": "A"}
    sheets = {
        "Users": users,
        "Collateral": [{"Account": "ACME", "Type": "Cash", "Reference": "C", "Amount": 20000}],
        "Guarantees": [{"Account": "BOLT", **guarantee}],
        "Open invoices": [
            {"Account": "ACME", "Invoice No": "A", "Amount": 200000, **INVOICE},
            {"Account": "BOLT", "Invoice No": "B", "Amount": 9000, "In dispute": 4000, **INVOICE},
        ],
        "Base rates": RATES,
    }
    return filled(rulebook, BOOK | {"RAV": 25000000}, sheets)


def austria():
    """ACME: 30,000 MWh x 4/30 x 30 x 1.2 = 144,000, of which 100,000 is posted."""
    called = {"Status": "Margin call", "Notice received": date(2026, 3, 9), "Language": "German"}
    cash = {"Type": "Cash", "Reference": "C", "Amount": 100000}
    cleared = {"Period": "2026-01", "Turnover MWh": 30000, "Balancing cost": 1000}
    sheets = {
        "Users": [{"Account": "ACME", **called}, {"Account": "BOLT"}],
        "Collateral": [{"Account": "ACME", **cash}, {"Account": "BOLT", **cash}],
        "Clearings": [{"Account": "ACME", **cleared}],
        "Base rates": RATES,
    }
    return filled("agcs", BOOK | {"Balancing energy price": 30}, sheets)


def opened(content, clock):
    shelf = Shelf(":memory:", clock=clock, create=True)
    return read(content, None).accept(shelf)


@pytest.mark.parametrize("rulebook", ["dcusa", "unc0112"])
def test_a_gb_template_makes_its_book(rulebook):
    book = opened(gb(rulebook), Clock(NOW))
    acme, bolt = book.status("ACME"), book.status("BOLT")
    assert (acme.cover, acme.value_at_risk, acme.credit_limit) == ("cover_default", 230000, 120000)
    assert (acme.charges_owed, acme.fees, acme.ratio_limit) == (70, 0, 80)
    assert (bolt.cover, bolt.value_at_risk, bolt.credit_limit) == ("normal", 5000, 50000)
    assert contacts(book) == {"ACME": {"email": ["a@acme.example", "b@acme.example"]}}
    assert operator_details(book) == {"name": "Example Networks"}
    assert (book.notices(), book.to_send(), book.exceptions()) == ([], [], [])


def test_the_austrian_template_makes_its_book():
    book = opened(austria(), Clock(NOW))
    acme, bolt = book.status("ACME"), book.status("BOLT")
    assert (acme.cover, acme.required, acme.shortfall) == ("margin_call", 144000, 44000)
    assert f"{acme.next.at:%d %H:%M}" == "11 11:00"
    assert (bolt.cover, bolt.required) == ("normal", 100000)
    assert contacts(book) == {"ACME": {"language": "de"}}
    assert (book.notices(), book.to_send(), book.exceptions()) == ([], [], [])


@pytest.mark.parametrize("rulebook", rulebook_names())
def test_an_opened_book_verifies_and_replays_after_late_events(rulebook):
    clock = Clock(NOW)
    book = opened(austria() if rulebook == "agcs" else gb(rulebook), clock)
    cash = {"type": "collateral.lodged", "user": "ACME", "kind": "cash"}
    late = [
        {"id": "bank", "type": "feed.completed", "at": "2026-03-13", "feed": "bank"}
        | {"through": "2026-03-12"},
        {"id": "small", "at": "2026-03-02", "collateral": "D", "amount": "1000", **cash},
        {"id": "large", "at": "2026-03-10T09:00", "collateral": "E", "amount": "900000", **cash},
        {"id": "void", "type": "event.voided", "at": "2026-03-13", "event": "small"},
        {"id": "new", "type": "user.registered", "at": "2026-02-02", "user": "CORA"},
    ]
    clock.set("2026-03-13T10:00")
    for event in late:
        book.submit([event])
        assert book.verify().findings == []
        clock.advance(hours=1)
    book.tick()
    assert book.status("ACME").cover == "normal"
    with Book.replay(book.journal(), rulebook=rulebook, until=clock()) as again:
        assert [s.as_json() for s in again.users()] == [s.as_json() for s in book.users()]
        assert (contacts(again), again.verify().findings) == (contacts(book), [])


@pytest.mark.parametrize("rulebook", rulebook_names())
def test_every_column_has_a_note_and_its_example_can_be_read(rulebook):
    made = openpyxl.load_workbook(io.BytesIO(template(load_rulebook(rulebook))))
    lists = made.sheetnames[1:-1]
    assert all(cell.comment for title in lists for cell in made[title][1])
    sheets, row = {}, {}
    for header, example, _ in made["Examples"].iter_rows(min_row=3, values_only=True):
        if example == "Example":
            sheets[header] = [row := {}]
        elif header:
            row[header] = "ACME" if example == "EXAMPLE" else example
    settings = {r[0]: r[3] for r in made["Book"].iter_rows(min_row=2, values_only=True) if r[3]}
    preview = read(filled(rulebook, settings, sheets), None, now="2026-03-16T08:00").preview()
    assert [sheet.rows for sheet in preview.sheets if sheet.title in lists] == [1] * len(lists)
    assert preview.totals == {"collateral": 250000, "unpaid": 25000, "overdue": 0}


def test_an_empty_template_or_another_rulebooks_is_refused():
    empty = template(load_rulebook("dcusa"))
    with pytest.raises(Refused, match="lists no users"):
        read(empty)
    with pytest.raises(Refused, match="made for the rulebook dcusa, not agcs"):
        read(empty, "agcs")
