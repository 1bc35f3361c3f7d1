"""The first statement and ledger export overlap the register, and their money counts once."""

import io

import pytest
from opening.registers import NOW, own, read
from story import Clock

from gridcover.backoffice.feeds import load
from gridcover.engine import Shelf

LEDGER = "Account,Invoice No,Invoice Date,Due Date,Amount"
OLD = "ACME,A-0,2026-02-05,2026-02-19,56000"
OPEN = "ACME,DU26101,2026-03-05,2026-03-31,60000"


@pytest.fixture
def book():
    """The register stands at 9 March. Of ACME's 60,000, 20,000 was paid by then."""
    clock = Clock(NOW)
    with Shelf(":memory:", clock=clock, create=True) as shelf:
        made = read(own()).accept(shelf)
        clock.set("2026-03-12T08:00")
        yield made


def ingest(book, *lines):
    """ACME's balance afterwards, and the lines that were said to be left out."""
    readings, file = [], ("feed", io.BytesIO("\n".join(lines).encode()))
    book.submit(load([file], book.rulebook, book=book, readings=readings))
    acme = book.status("ACME")
    said = [some for why, some in readings[0].left_out.items() if "up to 9 Mar 2026" in why]
    return acme.unpaid - acme.prepayment, said


def test_a_statement_counts_only_after_the_registers_day_and_still_adds_up(book):
    assert ingest(
        book,
        *(":20:S", ":25:12345678", ":28C:1", ":60F:C260305GBP0,00"),
        *(":61:2603060306C20000,00NTRFNONREF", ":86:ACME DU26101"),
        *(":61:2603100310C20000,00NTRFNONREF", ":86:ACME DU26101"),
        ":62F:C260311GBP40000,00",
    ) == (20000, [[5]])
    assert (book.exceptions(), f"{book.feeds()[0].through:%d}") == ([], "11")


def test_an_invoice_that_the_register_lacks_was_paid(book):
    new = "ACME,A-2,2026-03-10,2026-03-31,500"
    assert ingest(book, LEDGER, OLD, OPEN, new) == (40500, [[2]])


def test_an_invoice_that_the_ledger_shows_unpaid_is_taken_however_old(book):
    assert ingest(
        book, f"{LEDGER},Paid Date", f"{OLD},", "ACME,X,2026-01-05,2026-01-19,9,2026-01-19"
    ) == (
        96000,
        [[3]],
    )


@pytest.mark.parametrize(
    ("paid", "left"),
    [
        ("20000,2026-03-06", 40000),
        ("60000,2026-03-06", 0),
        ("50000,2026-03-11", 10000),
        ("60000,2026-03-11", 0),
    ],
)
def test_what_a_ledger_shows_as_paid_includes_what_the_register_did(book, paid, left):
    assert ingest(book, f"{LEDGER},Amount Paid,Paid Date", f"{OPEN},{paid}") == (left, [])


def test_old_receipts_are_left_out(book):
    receipts = "ACME,2026-03-06,20000,DU26101", "ACME,2026-03-10,20000,DU26101"
    assert ingest(book, "Account,Receipt Date,Amount Received,Invoice No", *receipts) == (
        20000,
        [[2]],
    )
