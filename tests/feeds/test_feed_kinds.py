"""Tables that are no list of invoices: statements, receipts, accounts, aged debtors and rates."""

import io
from decimal import Decimal

import pytest
from feeds.feed_files import (
    DATA,
    HEADER,
    events,
    faults,
    ingest,
    mt940,
    needs_data,
    new_book,
    only_fault,
)
from feeds.test_feed_columns import reading, said

from gridcover.backoffice.feeds import Options
from gridcover.backoffice.feeds.source import Source
from gridcover.backoffice.feeds.tables.reader import read_table
from gridcover.engine import load_rulebook
from gridcover.rules import EventValidator

OPEN = (
    HEADER + "acme,INV-1001,2026-03-02,2026-03-16,1200,\nacme,INV-1002,2026-03-03,2026-03-17,800,\n"
)
BRITISH = [
    "Number,Date,Account,Amount,Subcategory,Memo\n"
    "0,13/03/2026,20-00-00 12345678,1200.00,Counter Credit,ACME INV-1001\n"
    "0,16/03/2026,20-00-00 12345678,-45.00,Direct Debit,STATIONER\n",
    "Date,Description,Type,Money In,Money Out,Balance\n12/03/2026,Balance brought forward,,,,1000\n"
    "13/03/2026,ACME INV-1001,BACS,1200.00,,2200.00\n16/03/2026,STATIONER,DD,,45.00,2155.00\n",
    "Transaction Date,Transaction Type,Sort Code,Account Number,Transaction Description,"
    "Debit Amount,Credit Amount,Balance\n16/03/2026,DD,'30-00-00,12345678,STATIONER,45.00,,2155\n"
    "13/03/2026,FPI,'30-00-00,12345678,ACME INV-1001,,1200.00,2200\n",
    "Date,Type,Description,Value,Balance,Account Name,Account Number\n"
    "13 Mar 2026,BAC,'ACME INV-1001,1200.00,2200.00,'GRID PLC,'600000-12345678\n",
    "Date,Counter Party,Reference,Type,Amount (GBP),Balance (GBP)\n"
    "13/03/2026,Acme,INV-1001,FASTER PAYMENT,1200.00,2200.00\n",
    "Date,Narrative,Amount,D/C,Value Date\n12/03/2026,INV-1001,1200.00,C,13/03/2026\n"
    "16/03/2026,INV-1002,800.00,D,16/03/2026\n",
    "Date,Details,Amount,Balance\n13/03/2026,INV-1001,1200.00 CR,2200.00 CR\n"
    "16/03/2026,INV-1002,800.00 DR,1400.00 CR\n",
    "Date,Description,Paid in,Paid out,Status\n13/03/2026,INV-1001,1200.00,,Booked\n"
    "16/03/2026,INV-1002,800.00,,Pending\n",
]
AUSTRIAN = [
    "Buchungsdatum;Partnername;Partner IBAN;Betrag;Währung;Buchungs-Details;Valutadatum\n"
    "12.03.2026;Acme;AT611904300234573201;1.200,00;EUR;INV-1001;13.03.2026\n"
    "16.03.2026;Papier;;-45,00;EUR;Büro;16.03.2026\n",
    "Buchungsdatum;Valutadatum;Buchungstext;Währung;Betrag;Belegnummer;Zahlungsgrund\n"
    "13.03.2026;13.03.2026;Gutschrift;EUR;1.200,00;77;INV-1001\n",
    '13.03.2026;"Acme INV-1001 IBAN: AT611904300234573201";13.03.2026;1200,00;EUR\n'
    '16.03.2026;"Entgelt";16.03.2026;-45,00;EUR\n',
    "AT483200000012345864;Acme INV-1001;13.03.2026;13.03.2026;+1.200,00;EUR\n",
]


def export(file):
    source = Source("file", io.BytesIO(file.encode()), "delimited")
    return read_table(source, EventValidator(load_rulebook("dcusa")), Options(), None)


def brief(found, *names):
    return [tuple(event.get(name) for name in names) for event in found if "amount" in event]


@pytest.mark.parametrize("file", BRITISH + AUSTRIAN)
def test_a_banks_csv_pays_the_invoice_that_it_names_once(file):
    with new_book("dcusa" if file in BRITISH else "agcs") as book:
        ingest(book, OPEN)
        # What is said for a ledger in the same batch makes no invoices of it.
        ingest(book, file, **said("due=+30"))
        assert ingest(book, file)[0] == 0
        assert book.status("acme")["unpaid"] == 800
        (paid,) = book.journal(types=["payment.received"])
        assert paid["amount"] == "1200.00"
        assert book.status("acme", at="2026-03-12T23:00")["unpaid"] == 2000


@pytest.mark.parametrize("file", BRITISH[1:3])
def test_a_running_balance_gives_the_statement_its_balances_in_either_order(file):
    (statement,) = export(file).statements
    assert (statement.opening, statement.closing) == (1000, 2155)
    assert [entry.signed for entry in statement.entries] == [1200, -45]


def test_a_statement_in_any_format_says_its_totals():
    file = mt940("260313C1200,NTRFNONREF", "260316D45,NTRFNONREF", closing="1155,")
    assert reading(file).sums() == reading(BRITISH[0]).sums()
    assert reading(file).sums() == ["1 credit for GBP 1,200.00", "1 debit for GBP 45.00"]


def test_a_customers_account_is_not_taken_for_the_banks():
    file = "Date,Details,Debit,Credit,Balance\n2026-03-02,a,90,,90\n2026-03-09,b,,40,50\n"
    assert "falls with money in" in only_fault(file).cause


def test_a_table_without_a_header_is_read_once_its_kind_is_said():
    file = "13/03/2026,ACME INV-1001,1200.00\n16/03/2026,STATIONER,-45.00\n"
    assert "no header" in only_fault(file).cause
    assert reading(file, **said("table=bank")).sums() == [
        "1 credit for GBP 1,200.00",
        "1 debit for GBP 45.00",
    ]


@pytest.mark.parametrize(
    "file",
    [
        "Customer,Invoice,Payment Date,Amount\nacme,INV-1002,13/03/2026,800\n",
        "Receipt No,Date,Received From,Invoice,Amount,Type\n5,13/03/2026,acme,INV-1002,800,BACS\n",
        "Customer,Invoice,Invoice Date,Date Paid,Amount Paid\nacme,INV-1002,3/3/26,13/3/26,800\n",
        "Customer,Invoice,Date,Amount Received\nacme,INV-1002,13/03/2026,-800\n",
        "Customer,Type,Invoice,Date,Amount\nacme,Payment,INV-1002,13/03/2026,800\n",
        "Customer,Invoice,Paid On,Amount,Status\nacme,INV-1002,13/03/2026,800,Cleared\n"
        "acme,INV-1001,13/03/2026,5,Bounced\n",
    ],
)
def test_a_list_of_receipts_is_payments_whatever_is_said_of_due_dates(file):
    for options in ({}, said("due=+30")):
        assert brief(events(file, **options), "type", "at", "invoice", "amount") == [
            ("payment.received", "2026-03-13", "INV-1002", "800.00")
        ]


def test_money_going_back_in_a_list_of_receipts_is_no_payment():
    file = "Customer,Payment Date,Amount,Type\na,2026-03-02,90,BACS\na,2026-03-09,-40,{}\n".format
    assert only_fault(file("BACS")).line == 3
    assert brief(events(file("Refund")), "type")[1] == ("payment.refunded",)


def test_where_rows_could_be_invoices_or_receipts_the_advice_asks_which():
    file = "Customer,Reference,Date,Amount\nacme,R-1,2026-03-13,5\n"
    cause = only_fault(file).cause
    assert cause.index("table=receipts") < cause.index("Only if they are invoices")
    assert brief(events(file, **said("table=receipts")), "type") == [("payment.received",)]
    assert brief(events(file, **said("due=+9")), "type") == [("invoice.issued",)]


def test_debit_and_credit_columns_need_to_say_what_a_credit_is():
    file = (
        "Customer,Ref,Date,Due,Details,Debit,Credit,Balance\n"
        "a,1,2026-03-02,2026-03-16,Use of system,90,,90\na,CN2,2026-03-03,,,,10,80\n"
        "a,3,2026-03-04,,{},,30,50\n"
    ).format
    expected = [("invoice.issued", "90.00"), ("credit_note.issued", "10.00")]
    expected.append(("payment.received", "30.00"))
    assert brief(events(file("Payment")), "type", "amount") == expected
    assert export(file("Payment")).balances == {"a": 50}
    assert "credits=receipts" in only_fault(file("")).cause
    assert brief(events(file(""), **said("credits=receipts")), "type", "amount") == expected


AGES = "Current,1 - 30,31 - 60,Older"
ONE, TWO, THREE = (f"{n},2026-03-0{n},2026-03-2{n}" for n in (1, 2, 3))


@pytest.mark.parametrize(
    "file",
    [
        f"Aged debtors\n\nInvoice,Date,Due,{AGES},Total\nacme\n{ONE},10,,,,10\n{TWO},,20,,,20\n"
        f"Total acme,,,10,20,,,30\n\nTotal Gas\n{THREE},,,,5,5\nTotal Total Gas,,,,,,5,5\n"
        "Total,,,10,20,,5,35\nPercentage of total,,,29%,57%,,14%,100%\n",
        f"Invoice,Date,Due,{AGES}\nA/C:,acme,Name:,Acme Ltd\n{ONE},10,,,\n{TWO},0,20,,\n"
        f",,Totals:,10,20,,\nA/C:,Total Gas\n{THREE},,,,5\n",
        f"Customer,Invoice,Date,Due,{AGES},Balance\nacme,{ONE},10,,,,10\n,{TWO},,20,,,20\n"
        f"acme Total,,,,10,20,,,30\nTotal Gas,{THREE},,,,5,5\nTotal Gas Total,,,,,,,5,5\n",
        f"Customer,Invoice,Date,Due,Amount Due\nacme,,,,\n,{ONE},10\n,{TWO},20\n,,,,30\n"
        f"Total Gas,,,,\n,{THREE},5\n",
        f",Customer,Invoice,Date,Due,Amount\n1 - 30 days past due\n,acme,{ONE},10\n,acme,{TWO},20\n"
        f"Total for 1 - 30 days past due,,,,,30\nCurrent\n,Total Gas,{THREE},5\n"
        "Total for Current,,,,,5\n",
        f"Customer: acme\nInvoice,Date,Due,Amount\n{ONE},10\n{TWO},20\n\n"
        f"Customer: Total Gas\nInvoice,Date,Due,Amount\n{THREE},5\n",
    ],
)
def test_an_aged_debtor_report_gives_each_invoice_its_customer(file):
    assert brief(events(file), "user", "invoice", "amount") == [
        ("acme", "1", "10.00"),
        ("acme", "2", "20.00"),
        ("Total Gas", "3", "5.00"),
    ]
    assert export(file).open_items


def test_a_row_after_a_total_belongs_to_nobody():
    file = f"Invoice,Date,Due,Amount\nacme\n{ONE},10\nTotal,,,10\n{TWO},20\n"
    assert only_fault(file).line == 5


def test_an_aged_summary_is_refused_for_want_of_invoices():
    assert "a row for each invoice" in only_fault(f"Customer,{AGES},Total\na,1,2,3,4,10\n").cause


def test_rates_are_read_without_repeats_or_those_too_old():
    file = "Date Changed,Rate\n08 May 25,4.25\n07 May 25,4.5%\n06 Feb 25,4.50\n"
    file += "04 Nov 99,5.5\n08 Sep 99,5.25\n1 Oct 1694,6\n"
    assert sorted((event["at"], event["rate"]) for event in events(file, of="base_rate.set")) == [
        ("1999-11-04", "5.5"),
        ("2025-02-06", "4.50"),
        ("2025-05-08", "4.25"),
    ]
    assert sorted(reading(file).left_out.values()) == [[3], [6, 7]]


def test_a_base_rate_may_be_negative_but_not_two_on_one_day():
    file = "Gültig ab;Basiszinssatz\n16.03.2016;-0,62\n"
    assert events(file, rulebook="agcs")[0]["rate"] == "-0.62"
    assert "same day" in only_fault(file + "16.03.2016;1,00\n").cause


@needs_data
def test_the_bank_of_englands_series_ends_at_four_and_a_quarter():
    assert Decimal(max(events(DATA / "bank-rate.csv"), key=lambda e: e["at"])["rate"]) == Decimal(
        "4.25"
    )


@pytest.mark.parametrize(
    ("file", "total"),
    [(BRITISH[1], "Total,,,1200.00,45.00,\n"), ("Date,Rate\n2026-03-02,4\n", "Total,4\n")],
)
def test_a_total_under_the_dates_is_left_out(file, total):
    assert events(file + total) == events(file)


def test_a_report_may_have_serial_dates_and_remarks_beside_its_headings():
    file = "Invoice,Date,Due,Amount,Remarks\nacme,,,,checked\n1,46083,46097,10,checked\n"
    registered, invoice = events(file)
    assert (registered.get("name"), invoice["user"], invoice["at"]) == (None, "acme", "2026-03-02")


def test_a_month_or_a_region_above_the_rows_is_no_customer():
    file = f"Party,Invoice,Date,Due,Amount\n{{}}\nacme,{ONE},10\n".format
    assert "no column for the customer" in only_fault(file("March 2026")).cause
    with new_book() as book:
        ingest(book, OPEN)
        assert {fault.line for fault in faults(file("North"), book=book)} == {2}
