"""A column is decided from its header, its values and the book, and the reading says how."""

import decimal
import io
from decimal import Decimal

import pytest
from feeds.feed_files import HEADER, events, faults, ingest, new_book, only_fault, sample

from gridcover.backoffice.feeds import Options, load, parse_map
from gridcover.backoffice.feeds.layouts import confirm
from gridcover.engine import load_rulebook

DAYS = "2026-03-02,2026-03-16"
START = "Customer,Invoice,Date,Due Date"


@pytest.fixture
def book():
    with new_book() as made:
        registered = {"type": "user.registered", "at": "2026-01-05"}
        made.submit({"id": "a", "user": "acme", "name": "Acme Power Ltd", **registered})
        made.submit({"id": "b", "user": "bolt", **registered})
        yield made


def invoices(file, field, **options):
    return [event.get(field) for event in events(file, of="invoice.issued", **options)]


def said(*lines):
    return {"columns": parse_map(lines)}


def reading(file, book=None, **options):
    readings, files = [], [("file", io.BytesIO(file.encode()))]
    list(load(files, load_rulebook("dcusa"), Options(**options), book, readings=readings))
    return readings[0]


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Total,Total Taxes and Charges,Grand Total", "1000.00,200.00,1200.00"),
        ("Total,Grand Total", "1000.00,1200.00"),
        ("Invoice Amount,Total", "1000.00,1200.00"),
        ("Invoice Amount,Sales Tax,Total", "1130.00,70.00,1200.00"),
        ("Amount (ex VAT),VAT", "1100.00,100.00"),
        ("Amount (ex VAT),Amount (inc VAT)", "1100.00,1200.00"),
        ("Total excl. VAT (£),VAT (£)", "1100.00,100.00"),
        ("Amount (net),VAT", "1100.00,100.00"),
        ("Amount,VAT", "1000.00,200.00"),
        ("Total,VAT", "1000.00,200.00"),
        ("Amount,VAT", "1200.00,200.00"),
        ("Amount,VAT", "1200.00,0.00"),
        ("Amount,VAT", "1200.00,20%"),
        ("Amount,VAT,Payable", "1130.00,70.00,1200.00"),
        ("Amount,VAT @ 20%", "1000.00,200.00"),
        ("Net,Sales Tax", "1130.00,70.00"),
        ("Line Total,Net Amount,VAT", "1200.00,1130.00,70.00"),
        ("Line Total,VAT", "1200.00,200.00"),
        ("Line Total,VAT", "1000.00,200.00"),
        ("Net,VAT,Amount", "1130.00,70.00,1200.00"),
        ("Amount (EUR),Amount (GBP)", "1400.00,1200.00"),
        ("Amount,Amount in local currency", "1400.00,1200.00"),
        ("Amount,Total", '1200,"£1,200.00"'),
    ],
)
def test_an_invoice_is_read_with_its_tax_once(headers, cells):
    assert invoices(f"{START},{headers}\na,1,{DAYS},{cells}\n", "amount") == ["1200.00"]


@pytest.mark.parametrize(
    ("headers", "cells"),
    [("Total,Amount", "900,700"), ("Invoice Amount,Total", "700,900"), ("Amount,VAT", "900,70")],
)
def test_two_figures_that_do_not_explain_each_other_are_both_named(headers, cells):
    cause = only_fault(f"{START},{headers}\na,1,{DAYS},{cells}\n").cause
    assert all(repr(header) in cause for header in headers.split(","))


def test_an_amount_before_tax_is_not_taken_without_the_tax():
    file = f"{START},Amount (ex VAT)\na,1,{DAYS},100\n"
    assert "--map tax=" in only_fault(file).cause
    assert invoices(file, "amount", **said("tax=")) == ["100.00"]


def test_a_chosen_amount_stands_but_its_missing_tax_is_pointed_out():
    file = f"{START},Amount,VAT\na,1,{DAYS},100,20\n"
    assert invoices(file, "amount", **said("amount=Amount")) == ["100.00"]
    assert "--map tax='VAT'" in reading(file, **said("amount=Amount")).notes[0]
    assert invoices(file, "amount", **said("amount=Amount", "tax=VAT")) == ["120.00"]


def test_a_field_that_is_in_doubt_is_not_shown_as_found():
    assert "amount" not in reading(f"{START},Total,Amount\na,1,{DAYS},900,700\n").columns


def test_lines_and_running_totals_are_told_from_the_invoices_amount():
    lines = f"{START},Amount,Total\na,1,{DAYS},30,100\na,1,{DAYS},70,100\n"
    assert invoices(lines, "amount") == ["100.00"]
    running = f"{START},Amount,Total\na,1,{DAYS},30,30\na,2,{DAYS},70,100\n"
    assert invoices(running, "amount") == ["30.00", "70.00"]
    assert invoices(running.replace("Total", "Balance"), "amount") == ["30.00", "70.00"]
    assert reading(running.replace("Total", "Balance")).unread == []


def parties(headers, *rows):
    lines = (f"{row},{number},{DAYS},5\n" for number, row in enumerate(rows))
    return f"{headers},Invoice,Date,Due Date,Amount\n" + "".join(lines)


@pytest.mark.parametrize("with_book", [False, True])
@pytest.mark.parametrize(
    "file",
    [
        parties("Name,Account", "acme,Accounts Receivable", "bolt,Accounts Receivable"),
        parties("Company,Name", "Grid plc,acme", "Grid plc,bolt"),
        parties("Account,Supplier", "acme,Acme Power Ltd", "bolt,Bolt Energy"),
        parties("Customer,Account", "acme,4000", "bolt,4010"),
        parties("Customer,Contact", "acme,Accounts payable", "bolt,Treasury"),
    ],
)
def test_the_customer_is_told_from_the_columns_beside_it(file, with_book, book):
    assert invoices(file, "user", book=book if with_book else None) == ["acme", "bolt"]


@pytest.mark.parametrize(
    "file",
    [
        parties("Account,Name", "1100,acme", "1100,bolt"),
        parties("Customer ID,Customer", "17,acme", "18,bolt"),
        parties("Party", "acme", "bolt"),
        parties("Short Code,Customer", "acme,Acme Ltd", "bolt,Bolt Ltd"),
        parties("Customer", "ACME POWER LTD", "bolt"),
    ],
)
def test_the_book_knows_its_users_by_id_and_by_name(file, book):
    assert invoices(file, "user", book=book) == ["acme", "bolt"]
    assert reading(file, book).new_users == []


def test_two_columns_that_could_be_the_customer_are_both_named(book):
    vague = only_fault(parties("Account,Name", "1100,acme", "1100,bolt"))
    assert "'Account' and 'Name'" in vague.cause
    parent = only_fault(parties("Customer,Parent", "cinder,acme"), book=book)
    assert "'Customer' and 'Parent'" in parent.cause


@pytest.mark.parametrize(
    ("headers", "live", "dead"),
    [
        ("Payment Status,Status", "Not Paid,Posted", "Not Paid,Cancelled"),
        ("Status,Document Status", "Open,Emailed", "Open,Draft"),
        ("State", "posted", "cancelled"),
        ("Voided", "No", "Yes"),
        ("Status,Cancelled", "Open,", "Open,X"),
    ],
)
def test_a_row_that_any_status_cancels_does_not_count(headers, live, dead):
    file = f"{START},Amount,{headers}\na,1,{DAYS},5,{live}\na,2,{DAYS},5,{dead}\n"
    assert invoices(file, "invoice") == ["1"]
    assert list(reading(file).left_out.values()) == [[3]]


def test_cancellations_under_an_unknown_header_are_asked_about():
    file = f"{START},Amount,Stage\na,1,{DAYS},5,Sent\na,2,{DAYS},5,Void\n"
    assert "--map status='Stage'" in only_fault(file).cause
    assert invoices(file, "invoice", **said("status=Stage")) == ["1"]
    assert invoices(file, "invoice", **said("ignore=Stage")) == ["1", "2"]


def test_a_settlement_date_pays_only_where_it_follows_the_invoice():
    file = f"{START},Amount,Settlement Date\na,1,{DAYS},5,{{}}\n".format
    assert events(file("2026-02-28"), of="payment.received") == []
    assert "'Settlement Date' is not read" in reading(file("2026-02-28")).notes[0]
    assert events(file("2026-03-13"), of="payment.received")[0]["at"] == "2026-03-13"
    assert "--map ignore=" in only_fault(file("2026-03-16")).cause


def typed(*rows):
    return "Customer,Type,Number,Date,Due Date,Amount\n" + "".join(f"acme,{r}\n" for r in rows)


def test_an_unknown_type_is_taught_by_its_word_and_never_by_its_sign():
    file = typed(f"Bill,1,{DAYS},90", "Repaid,2,2026-03-09,,10", "Payment,3,2026-03-05,,-100")
    assert ["--map type." in fault.cause for fault in faults(file)[:2]] == [True, True]
    found = events(file, **said("type.Bill=invoice", "type.repaid=refund"))
    kinds = ["invoice.issued", "payment.refunded", "payment.received"]
    assert [event["type"] for event in found if "amount" in event] == kinds
    assert "takes one of" in faults(file, **said("type.bill=debt"))[0].cause


def test_purchases_beside_sales_are_left_out_and_that_is_said():
    file = typed(f"Invoice,1,{DAYS},90", f"Bill,2,{DAYS},10")
    assert reading(file).left_out == {"a purchase or a journal": [3]}


@pytest.mark.parametrize("kind", ["SA", "DZ", "DG"])
def test_a_debit_is_never_a_payment(kind):
    assert only_fault(typed(f"DR,1,{DAYS},90", f"{kind},2,{DAYS},30")).line == 3


def test_a_receipts_or_credit_notes_own_number_names_no_invoice():
    file = typed(f"Invoice,7,{DAYS},90", "Receipt,7,2026-03-05,,-9", "Credit,7,2026-03-06,,-1")
    receipt, credit = events(file)[2:]
    assert (receipt.get("invoice"), receipt["reference"], credit.get("invoice")) == (
        None,
        "7",
        None,
    )
    assert events(file.replace("Number", "Invoice"))[2]["invoice"] == "7"


def test_a_refund_comes_off_the_prepayment(book):
    rows = f"Invoice,1,{DAYS},90", "Payment,2,2026-03-05,,-100", "Refund,3,2026-03-09,,6"
    ingest(book, typed(*rows))
    assert (book.status("acme")["unpaid"], book.status("acme")["prepayment"]) == (0, 4)
    assert ingest(book, typed(*rows))[0] == 0


def test_an_applied_credit_note_counts_once_and_never_against_the_user():
    rows = f"a,1,{DAYS},1000,2026-03-13\na,CN7,2026-03-04,,-200,2026-03-04\n"

    def paid(more):
        return [event["amount"] for event in events(HEADER + rows + more, of="payment.received")]

    assert paid("") == ["800.00"]
    assert paid(f"a,2,{DAYS},500,\n") == ["1000.00"]
    assert paid(f"a,2,{DAYS},500,2026-03-20\n") == ["1000.00", "300.00"]


def test_a_category_is_understood_or_asked_about():
    file = f"{START},Amount,Category\na,1,{DAYS},5,DUoS\na,2,{DAYS},5,Cable damage\n"
    assert "--map category.cabledamage=" in only_fault(file).cause
    taught = said("category.Cable damage=other")
    assert invoices(file, "category", **taught) == ["use_of_system", "other"]
    of_customers = f"{START},Amount,Category\na,1,{DAYS},5,Large\nb,2,{DAYS},5,Small\n"
    assert invoices(of_customers, "category") == [None, None]


def test_a_disputed_row_is_a_designated_dispute_only_if_a_person_says_so(book):
    file = f"{START},Amount,Status\nacme,1,{DAYS},5,In dispute\n"
    assert "status.indispute=designated" in only_fault(file, book=book).cause
    assert events(file, of="invoice.disputed", **said("status.indispute=open")) == []
    ingest(book, file, **said("status.indispute=designated"))
    assert (book.status("acme")["unpaid"], book.status("acme")["overdue"]) == (5, 0)
    assert ingest(book, file)[0] == 0


def test_instalments_are_one_invoice_that_falls_due_in_parts(book):
    rows = (("03-16", 100, "2026-03-13"), ("03-25", 200, ""), ("04-30", 100, ""))
    file = HEADER + "".join(f"acme,1,2026-03-02,2026-{d},{a},{p}\n" for d, a, p in rows)
    ingest(book, file)
    acme = book.status("acme")
    assert (acme["unpaid"], acme["overdue"]) == (300, 200)
    assert ingest(book, file.replace("200,", "200,2026-03-24"))[0] == 1
    assert (book.status("acme")["unpaid"], book.status("acme")["late_payments"]) == (100, 0)


def test_a_total_that_repeats_beside_two_due_dates_is_not_doubled():
    file = f"{START},Invoice Total\na,1,{DAYS},100\na,1,2026-03-02,2026-04-16,100\n"
    assert "line 2 too" in only_fault(file).cause


def test_the_reading_accounts_for_every_column_and_row(book):
    file = (
        f"{START},Amount,Status,Posted,Weight\nacme,1,{DAYS},5,Open,2026-03-03,1\n"
        f"cinder,2,{DAYS},7.50,Open,2026-03-03,2\nacme,3,{DAYS},9,Draft,2026-03-03,3\n"
        "Total,,,,21.50,,,\n"
    )
    read = reading(file, book)
    assert [read.heading(), *read.details()] == [
        "Read file as a sales ledger.",
        "Columns: user = 'Customer', invoice = 'Invoice', issued = 'Date', due = 'Due Date',"
        " amount = 'Amount', status = 'Status'",
        "Columns not read: 'Posted', 'Weight'",
        "New users: 'cinder'",
        "Totals: 2 invoices for GBP 12.50",
        "1 row left out: a total or a footer (line 5)",
        "1 row left out: a draft (line 4)",
    ]


def test_a_confirmed_layout_serves_files_with_the_same_headers(book):
    file = "Wer,Nr,Tag,Wieviel\nacme,{},03/02/2026,5\n".format
    mapping = said("user=Wer", "invoice=Nr", "issued=Tag", "amount=Wieviel", "due=+14")
    first = reading(file(1), book, date_order="dmy", **mapping)
    confirm(book, {first.layout: first.confirmable()}, "controller")
    assert invoices(file(2), "due", book=book) == ["2026-02-17"]
    assert invoices(file(2), "due", book=book, **said("due=+1")) == ["2026-02-04"]
    assert reading(file(2), book).remembered
    assert faults(file(2).replace("Wer", "Who"), book=book)


def test_a_mapping_can_be_for_one_file_of_several():
    first, second = (f"{START},Total,Amount\na,{n},{DAYS},900,700\n" for n in (1, 2))
    mapping = said("amount=Total", "file2:amount=Amount")
    found = events(first, second, of="invoice.issued", **mapping)
    assert [event["amount"] for event in found] == ["900.00", "700.00"]


BANK = "Date,Description,Money In,Money Out\n13/03/2026,INV-1,1234567.89,\n"


@pytest.mark.parametrize("name", ["ledger.csv", "events.csv", "sage.csv", "xero.csv", "bank"])
def test_the_hosts_decimal_context_changes_nothing(name):
    file, options = (
        BANK if name == "bank" else sample(name),
        said("due=+9") if "sage" in name else {},
    )
    expected = events(file, **options)
    with decimal.localcontext(prec=2, rounding=decimal.ROUND_UP, traps=[decimal.Inexact]) as hosts:
        assert events(file, **options) == expected
        assert decimal.getcontext() is hosts
    assert any(Decimal(event.get("amount", 0)) > 100 for event in expected)


def two_rows(headers, one, other):
    return f"Date,Due Date,{headers}\n{DAYS},{one}\n{DAYS},{other}\n"


@pytest.mark.parametrize(
    ("headers", "one", "other"),
    [
        ("Customer,Amount,Invoice ID,Number", "a,5,8821,INV-1", "a,5,8822,INV-2"),
        ("Customer,Amount,Invoice Ref,Document No", "a,5,DUoS Feb,INV-1", "b,5,DUoS Feb,INV-2"),
        ("Customer,Amount,Number,Reference", "a,5,1,INV-1", "a,5,2,INV-2"),
        ("Invoice,Amount,User,Customer", "1,5,clerk,acme", "2,5,clerk,bolt"),
        ("Customer,Invoice,Amount,Total Payable", "a,1,100,120", "a,2,50,50"),
        ("Customer,Invoice,Net,VAT Payable", "a,1,100,20", "a,2,50,0"),
        ("Customer,Invoice,Amount Due,Outstanding", "a,1,100,40", "a,2,50,50"),
        ("Customer,Invoice,Amount,Date Paid,Clearing Date", "a,1,5,,16/3/26", "a,2,5,13/3/26,"),
        ("Customer,Invoice,Amount,Type,Document Type", "a,1,5,Invoice,Credit", "a,2,5,Invoice,Inv"),
    ],
)
def test_a_plainer_header_does_not_outweigh_values_that_are_against_it(headers, one, other):
    cause = only_fault(two_rows(headers, one, other)).cause
    assert all(f"'{header}'" in cause for header in headers.split(",")[-2:])


def test_a_later_due_date_in_another_column_is_asked_about():
    file = two_rows("Customer,Invoice,Amount,New Due Date", "a,1,5,2026-04-15", "a,2,5,2026-03-16")
    assert "'Due Date' and 'New Due Date'" in only_fault(file).cause
    assert invoices(file, "due", **said("due=New Due Date")) == ["2026-04-15", "2026-03-16"]


def test_the_book_or_a_systems_key_settles_the_invoices_number(book):
    file = two_rows("Customer,Amount,Invoice ID,Number", "acme,5,8821,INV-1", "acme,5,8822,INV-2")
    keyed = file.replace("882", "243216c5-369e-4056-ac67-05388f86dc8")
    assert invoices(keyed, "invoice") == ["INV-1", "INV-2"]
    ingest(book, keyed)
    assert invoices(file, "invoice", book=book) == ["INV-1", "INV-2"]
