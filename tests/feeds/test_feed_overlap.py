"""Loading a file again, or a later one that overlaps it."""

import pytest
from feeds.feed_files import HEADER, ingest, mt940, new_book, sample, void

from gridcover.engine import Refused

OPEN = "acme,INV-1,2026-03-02,2026-03-16,100.00,\n"
PAID = "acme,INV-1,2026-03-02,2026-03-16,100.00,2026-03-13\n"
NEXT = "acme,INV-2,2026-03-20,2026-04-03,40.00,\n"
PAYMENTS = "type,at,user,amount\n"


@pytest.fixture
def book():
    with new_book() as opened:
        yield opened


def owed(book):
    status = book.status("acme")
    return status["unpaid"] - status["prepayment"]


@pytest.mark.parametrize("name", ["ledger.csv", "events.csv", "xero.csv", "statement.sta"])
def test_a_file_loaded_twice_is_all_duplicates(book, name):
    recorded, _ = ingest(book, sample(name))
    assert recorded > 0
    assert ingest(book, sample(name)) == (0, recorded)


def test_tomorrows_export_adds_only_what_is_new_and_yesterdays_stays_harmless(book):
    ingest(book, HEADER + OPEN)
    assert ingest(book, HEADER + NEXT + PAID) == (2, 2)
    assert ingest(book, HEADER + OPEN) == (0, 2)
    assert ingest(book, HEADER + NEXT) == (0, 1)
    assert owed(book) == 40


def test_overlapping_exports_in_one_batch_count_once(book):
    ingest(book, HEADER + PAID, HEADER + OPEN, HEADER + PAID + NEXT)
    assert owed(book) == 40


def test_a_changed_amount_is_reported_and_taken_once_the_old_is_voided(book):
    ingest(book, HEADER + PAID)
    corrected = HEADER + PAID.replace("100.00", "150.00")
    with pytest.raises(Refused, match=r"line 2.*amount was '100\.00' and is now '150\.00'"):
        ingest(book, corrected)
    void(book, "invoice:acme:INV-1")
    void(book, "settlement:acme:INV-1")
    assert ingest(book, corrected) == (2, 1)
    assert ingest(book, corrected) == ingest(book, HEADER + PAID) == (0, 3)
    assert owed(book) == 0


def test_a_changed_settled_date_is_reported(book):
    ingest(book, HEADER + PAID)
    with pytest.raises(Refused, match="at was"):
        ingest(book, HEADER + PAID.replace("03-13", "03-18"))


def test_a_settled_date_that_a_later_export_lacks_is_reported(book):
    ingest(book, HEADER + PAID)
    with pytest.raises(Refused, match="void 'settlement:acme:INV-1'"):
        ingest(book, HEADER + OPEN + NEXT)
    void(book, "settlement:acme:INV-1")
    ingest(book, HEADER + OPEN + NEXT)
    ingest(book, HEADER + PAID)
    assert owed(book) == 140
    ingest(book, HEADER + PAID.replace("03-13", "03-25"))
    assert owed(book) == 40


def test_part_payments_add_only_the_difference(book):
    def export(paid, day):
        return f"{HEADER[:-1]},Amount Paid\n{OPEN[:-1]}2026-03-{day},{paid}\n"

    for paid, day, left in [(30, 10, 70), (80, 12, 20), (30, 10, 20), (100, 13, 0), (100, 13, 0)]:
        ingest(book, export(paid, day))
        assert owed(book) == left


def test_an_invoice_that_the_ledger_has_since_voided_is_voided(book):
    head = f"{HEADER[:-1]},Status\n"
    ingest(book, f"{head}{OPEN[:-1]},Sent\n")
    assert ingest(book, f"{head}{OPEN[:-1]},Voided\n") == (1, 0)
    assert ingest(book, f"{head}{OPEN[:-1]},Voided\n") == (0, 1)
    assert owed(book) == 0


@pytest.mark.parametrize("order", ["ledger first", "bank first", "together"])
def test_money_in_both_a_ledger_and_a_statement_counts_once(book, order):
    ledger, bank = HEADER + PAID + NEXT, mt940("260313C100,NTRFNONREF\nINV-1")
    ingest(book, HEADER + OPEN)
    batches = {"ledger first": [[ledger], [bank]], "bank first": [[bank], [ledger]]}
    for files in batches.get(order, [[ledger, bank]]) * 2:
        ingest(book, *files)
    assert owed(book) == 40


def test_two_payments_that_look_alike_both_count_and_a_third_is_new(book):
    ingest(book, HEADER + OPEN)
    row = "payment.received,2026-03-10,acme,10.00\n"
    assert ingest(book, PAYMENTS + row * 2) == (2, 0)
    assert ingest(book, PAYMENTS + row.replace("10.00", "10") * 3) == (1, 2)
    assert owed(book) == 70


def test_a_changed_row_with_no_id_is_reported(book):
    rows = [f"payment.received,2026-03-{day},acme,10.00\n" for day in (10, 11, 12)]
    ingest(book, PAYMENTS + "".join(rows))
    with pytest.raises(Refused, match=r"line 3, field amount: has changed.*'10\.00'"):
        ingest(book, PAYMENTS + rows[0] + rows[1].replace("10.00", "19.00") + rows[2])


def test_a_sliding_window_or_a_file_of_new_rows_is_no_change(book):
    rows = [f"payment.received,2026-03-{day},acme,10.00\n" for day in (10, 11, 12)]
    ingest(book, PAYMENTS + rows[0] + rows[1])
    assert ingest(book, PAYMENTS + rows[1] + rows[2]) == (1, 1)
    assert ingest(book, PAYMENTS + rows[2].replace("10.00", "25.00")) == (1, 0)
