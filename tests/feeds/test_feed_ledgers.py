import io
from datetime import datetime
from decimal import Decimal

import openpyxl
import pytest
from feeds.feed_files import (
    DATA,
    HEADER,
    events,
    faults,
    needs_data,
    only_fault,
    sample,
    stream,
)

from gridcover.backoffice.feeds import Options, load, parse_map
from gridcover.engine import Book, load_rulebook

CLEAN = HEADER + (
    "Müller,007,2026-03-02,2026-03-16,1200.50,2026-03-13\n"
    "Total Gas,008,2026-03-03,2026-03-17,99.00,\n"
    "Müller,CN1,2026-03-20,2026-03-20,-45.10,\n"
)
GERMAN = (
    "Offene Posten\n\nKunde;Rechnungsnummer;Rechnungsdatum;Fällig am;Betrag;Bezahlt am\n"
    "Müller;007;02.03.2026;16.03.2026;1.200,50;13.03.2026\n;;;;;\n"
    "Total Gas;008;03.03.2026;17.03.2026;99,-;00.00.0000\n"
    "Müller;CN1;20.03.2026;20.03.2026;45,10-;\nSumme;;;;1.254,40;\n"
)
TYPED = (
    "CUSTOMER , invoice no. ,INVOICE DATE,due,Amount (GBP),Date Paid\n"
    'Mu\u0308ller, ="007",2 Mar 26,"March 16th, 2026","£1,200.50",Fri 13 March 2026\n'
    "Total\xa0Gas,008,46084,20260317,GBP 99,n/a\n"
    "Müller,CN1,3/20/2026 12:00 AM,20-MAR-2026,(£45.10)\n"
    "Grand Total,3,,,1254.40,\nPrinted 21 March 2026\n"
)


def brief(found, *names):
    return [tuple(event.get(name) for name in names) for event in found]


def workbook(*rows, formats=(), sheets=()):
    made = openpyxl.Workbook()
    for title in sheets:
        made.create_sheet(title)
    for sheet in made:
        for row in (HEADER.strip().split(","), *rows):
            sheet.append(row)
    for cell, shown in formats:
        made.active[cell].number_format = shown
    made.save(saved := io.BytesIO())
    return saved.getvalue()


def day(text):
    return datetime.fromisoformat(f"2026-{text}")


def test_a_ledger_registers_its_customers_and_settles_its_invoices():
    assert brief(events(CLEAN), "type", "at", "user", "invoice", "amount", "due") == [
        ("user.registered", "2026-03-02", "Müller", None, None, None),
        ("invoice.issued", "2026-03-02", "Müller", "007", "1200.50", "2026-03-16"),
        ("user.registered", "2026-03-03", "Total Gas", None, None, None),
        ("invoice.issued", "2026-03-03", "Total Gas", "008", "99.00", "2026-03-17"),
        ("credit_note.issued", "2026-03-20", "Müller", "CN1", "45.10", None),
        ("payment.received", "2026-03-13", "Müller", "007", "1200.50", None),
    ]


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.replace("\n", "\r").encode("cp1252"),
        "sep=|\n" + CLEAN.replace(",", "|"),
        GERMAN.encode("cp1252"),
        TYPED,
        workbook(
            ["Müller", 7, day("03-02"), day("03-16"), 1200.4 + 0.1, day("03-13")],
            ["Total Gas", "008", 46084, "17/03/2026", 99],
            ["Müller", "CN1", day("03-20"), day("03-20"), -45.1],
            ["Total", None, None, None, "=SUM(E2:E4)"],
            formats=[("B2", "000"), ("E2", "[$£-809]#,##0.00")],
        ),
    ],
    ids=["bom", "utf16", "utf16-bare", "cp1252", "sep", "german", "typed", "xlsx"],
)
def test_a_file_as_people_save_it_gives_the_same_events(saved):
    assert events(saved) == events(CLEAN)


@needs_data
def test_the_ibm_ledger_has_100_customers_and_848_late_payments():
    file = DATA / "receivables.csv"
    with Book.replay(stream(file), rulebook="dcusa", until="2014-02-01T00:00") as book:
        users = book.users()
        assert (len(users), sum(user["late_payments"] for user in users)) == (100, 848)
        in_june = book.users(at="2013-06-30T23:59:59")
        assert sum(user["unpaid"] for user in in_june) == Decimal("5119.85")


def test_an_ambiguous_date_column_is_refused_until_the_order_is_given():
    file = HEADER + "a,1,03/04/2026,2026-05-01,5,\na,2,02/04/2026,2026-05-01,5,\n"
    fault = only_fault(file)
    assert (fault.field, fault.line) == ("Issue Date", 2)
    assert "--date-order dmy or --date-order mdy" in fault.cause
    assert events(file, date_order="dmy", of="invoice.issued")[0]["at"] == "2026-04-03"
    assert events(file, date_order="mdy", of="invoice.issued")[0]["at"] == "2026-03-04"


def test_an_ambiguous_amount_column_is_refused_until_the_mark_is_given():
    file = HEADER + "a,1,2026-03-02,2026-03-16,1.230,\n"
    assert "--decimal point or --decimal comma" in only_fault(file).cause
    assert events(file, decimal="comma")[1]["amount"] == "1230.00"
    assert events(file, decimal="point")[1]["amount"] == "1.23"


def test_a_column_with_both_date_orders_settles_none_of_its_doubtful_dates():
    rows = [f"a,{n},{d}/2026,2026-12-31,5,\n" for n, d in enumerate(["13/03", "03/14", "03/04"])]
    assert [fault.line for fault in faults(HEADER + "".join(rows))] == [3, 4]


@pytest.mark.parametrize(
    ("row", "field", "cause"),
    [
        ("a,1,2026-03-02,2026-03-16,NaN,2026-03-10", "Amount", "not a number"),
        ("a,1,2026-03-02,2026-03-16,1.0051,2026-03-10", "Amount", "fraction of a cent"),
        ("a,1,2026-03-02,2026-03-16,9999999999999,2026-03-10", "Amount", "too large"),
        ("a,1,2026-03-02,2026-03-16,€5.00,", "Amount", "EUR"),
        ("a,1,2026-03-02,2026-03-16,-5.00,", "Amount", "negative"),
        ("a,1,2026-03-02,2026-03-16,1.2E+07,", "Amount", "lost digits"),
        ("a,1,2026-02-30,2026-03-16,5,", "Issue Date", "impossible"),
        ("a,1,2026-03-29 01:30,2026-04-16,5,", "Issue Date", "clocks change"),
        ("a,1,2026-03-02,2026-03-01,5,", "Due Date", "before"),
        ("a,1,2026-03-02,2026-03-16,5,soon", "Settled Date", "not a date"),
        ("a,1.23457E+11,2026-03-02,2026-03-16,5,", "Invoice", "lost digits"),
        (",1,2026-03-02,2026-03-16,5,", "Customer", "missing"),
        ("a,1,2026-03-02,2026-03-16,1,200.00,2026-03-10", None, "7 cells"),
        ('a,"1,2026-03-02,2026-03-16,5,', None, "quotation mark"),
    ],
)
def test_a_bad_cell_is_one_fault_under_the_files_own_header(row, field, cause):
    fault = only_fault(f"{HEADER}{row}\n")
    assert (fault.file, fault.line, fault.field) == ("file1", 2, field)
    assert cause in fault.cause


def test_every_fault_of_a_row_is_listed_and_the_good_rows_still_come():
    file = HEADER + "a,,2026-13-45,,x,\nb,2,2026-03-02,2026-03-16,5,\n"
    assert {fault.field for fault in faults(file)} == {
        "Invoice",
        "Issue Date",
        "Due Date",
        "Amount",
    }
    assert {item.line for item in stream(file) if hasattr(item, "fields")} == {3}


def test_a_customer_called_total_is_not_dropped_when_its_dates_are_missing():
    assert {fault.line for fault in faults(CLEAN + "Total Gas,009,,,5,\n")} == {5}


@pytest.mark.parametrize("twin", ["ACME", "acme.", "\uff41cme"])
def test_two_spellings_of_one_customer_are_refused(twin):
    rows = f"acme,1,2026-03-02,2026-03-16,5,\n{twin},2,2026-03-02,2026-03-16,5,\n"
    assert "line 2" in only_fault(HEADER + rows).cause


def test_settled_dates_under_an_unknown_header_are_not_overlooked():
    file = CLEAN.replace("Settled Date", "Cash in")
    assert "--map settled='Cash in'" in only_fault(file).cause
    assert events(file, columns={"settled": "cash in"}) == events(CLEAN)
    assert events(file, columns={"ignore": "Cash in"}, of="payment.received") == []


def test_a_mapping_that_names_no_column_or_no_field_is_a_fault():
    file = CLEAN.replace("Settled Date", "Cash in")
    assert "no such column" in only_fault(file, columns={"settled": "Cash inn"}).cause
    assert "did you mean 'settled'" in only_fault(file, columns={"setled": "Cash in"}).cause


@pytest.mark.parametrize(
    "text",
    [
        "# ours\nuser = Wer\nsettled = Cash in\n",
        '[columns]\nuser = "Wer"\nsettled = "Cash in"\n',
        "user: Wer\nsettled: Cash in\n",
        '{"user": "Wer", "settled": "Cash in"}',
    ],
)
def test_a_mapping_file_is_read_with_the_flags(tmp_path, text):
    (file := tmp_path / "map").write_text(text, encoding="utf-8-sig")
    assert parse_map([str(file), "Due=+30"]) == {"user": "Wer", "settled": "Cash in", "due": "+30"}


def test_wrong_options_name_their_flag(tmp_path):
    for wrong in ({"date_order": "dym"}, {"decimal": "dot"}, {"encoding": "rot13"}):
        with pytest.raises(ValueError, match=f"--{next(iter(wrong)).replace('_', '-')}"):
            Options(**wrong)
    with pytest.raises(ValueError, match="--map"):
        parse_map([str(tmp_path / "absent")])


def test_another_code_page_is_refused_until_it_is_named():
    for encoding in ("cp850", "mac_roman"):
        assert "--encoding" in only_fault(CLEAN.encode(encoding)).cause
        assert events(CLEAN.encode(encoding), encoding=encoding) == events(CLEAN)


def test_xero_lines_are_one_invoice_and_drafts_and_voids_are_none():
    assert brief(events(sample("xero.csv"))[1:], "type", "invoice", "amount") == [
        ("invoice.issued", "INV-0101", "1800.00"),
        ("credit_note.issued", "CN-0102", "120.00"),
    ]


def test_payments_without_dates_are_refused_until_the_operator_chooses():
    file = sample("xero.csv").replace("0.0000,1800.0000,", "700.0000,1100.0000,")
    fault = only_fault(file)
    assert fault.field == "InvoiceAmountPaid"
    assert events(file, columns={"paid": ""}, of="payment.received") == []
    on_time = {"columns": {"settled": "DueDate"}, "of": "payment.received"}
    assert brief(events(file, **on_time), "at", "amount") == [("2026-03-16", "700.00")]
    assert events(sample("xero.csv"), **on_time) == []


def test_xeros_template_has_its_lines_worked_out():
    file = (
        "*ContactName,*InvoiceNumber,*InvoiceDate,*DueDate,*Quantity,*UnitAmount,Discount,*TaxType\n"
        "a,1,02/03/2026,16/03/2026,3,10.00,10,No VAT\na,1,02/03/2026,16/03/2026,1,5.50,,No VAT\n"
    )
    assert events(file)[1]["amount"] == "32.50"
    assert "not its amount" in only_fault(file.replace("No VAT", "20% (VAT on Income)")).cause


def test_sage_splits_add_up_with_their_tax_and_purchases_are_left_out():
    found = events(sample("sage.csv"), columns={"due": "+14"})
    assert brief(found[1:], "type", "amount", "due") == [
        ("invoice.issued", "1800.00", "2026-03-16"),
        ("credit_note.issued", "120.00", None),
        ("payment.received", "1680.00", None),
    ]


def test_a_credit_cleared_with_an_invoice_is_not_counted_twice():
    found = events(sample("sap.csv"), rulebook="agcs", of="payment.received")
    assert brief(found, "user", "at", "amount") == [("0000100017", "2026-03-17", "16800.00")]


def test_saps_subtotal_rows_are_left_out():
    totals = "Account 100023;;;;;640,50;EUR;\n*;;;;;17.440,50;EUR;\n;;;;;17.440,50;EUR;\n"
    plain = sample("sap.csv")
    assert events(plain + totals, rulebook="agcs") == events(plain, rulebook="agcs")


def test_receipt_rows_replace_clearing_dates_and_must_cover_them():
    receipt = "0000100017;14001;DZ;17.03.2026;17.03.2026;{}-;EUR;17.03.2026\n"
    file = sample("sap.csv") + receipt.format("16.800,00")
    assert brief(events(file, rulebook="agcs", of="payment.received"), "amount") == [("16800.00",)]
    short = sample("sap.csv") + receipt.format("800,00")
    assert "do not cover" in only_fault(short, rulebook="agcs").cause


def test_a_repeated_invoice_number_with_another_amount_is_not_summed_unasked():
    file = HEADER + "a,1,2026-03-02,2026-03-16,5,\na,1,2026-03-02,2026-03-16,7,\n"
    assert "--map line_amount=" in only_fault(file).cause
    assert events(file, columns={"line_amount": "Amount"})[1]["amount"] == "12.00"


def test_equal_lines_whose_total_is_their_own_are_not_taken_for_one():
    head = "Type,Customer Reference,Date,Reference,Details,Net,VAT,Total\n"
    file = head + "".join(
        f"Invoice,A1,16-03-2026,7,{text},100,20,120\n" for text in ("day", "night")
    )
    assert "--map line_amount=" in only_fault(file, columns={"due": "+14"}).cause
    assert events(file, columns={"due": "+14", "line_amount": "Total"})[1]["amount"] == "240.00"


def test_an_order_number_is_not_taken_for_the_customer():
    head = "Customer Name,Customer Reference,Invoice,Date,Due,Amount\n"
    rows = "a,PO-1,1,2026-03-02,2026-03-16,5\na,PO-2,2,2026-03-02,2026-03-16,5\n"
    assert "--map user=" in only_fault(head + rows).cause


def test_a_workbook_with_two_tables_needs_its_sheet_named():
    file = workbook(["a", "1", day("03-02"), day("03-16"), 5], sheets=["April"])
    assert "--sheet" in only_fault(file).cause
    assert len(events(file, sheet="april")) == 2
    assert "no sheet" in only_fault(file, sheet="May").cause


def test_a_ledger_is_found_beside_a_sheet_of_cash_and_that_is_said():
    made = openpyxl.load_workbook(io.BytesIO(workbook(["a", "1", day("03-02"), day("03-16"), 5])))
    made.create_sheet("Bank").append(["Date", "Description", "Debit", "Credit", "Balance"])
    made.create_sheet("Empty")
    made.save(saved := io.BytesIO())
    found = list(
        load(
            [("x", io.BytesIO(saved.getvalue()))], load_rulebook("dcusa"), readings=(readings := [])
        )
    )
    assert len(found) == 2
    assert readings[0].notes == ["Only the sheet 'Sheet' is read, not 'Bank'."]


def test_a_formula_with_no_stored_result_does_not_pass_for_an_empty_cell():
    file = workbook(["a", "1", day("03-02"), day("03-16"), 5, "=D2"])
    assert only_fault(file).field == "Settled Date"


def test_dates_that_a_spreadsheet_half_converted_are_refused():
    file = workbook(
        ["a", "1", day("02-03"), "2026-04-30", 5], ["a", "2", "13/03/2026", "2026-04-30", 5]
    )
    assert "swapped" in only_fault(file).cause


def test_a_negative_invoice_among_good_ones_is_refused_unless_the_sign_is_said_to_decide():
    ledger = f"{HEADER}a,1,2026-03-02,2026-03-16,90.00,\na,2,2026-03-03,2026-03-17,-5.00,\n"
    fault = only_fault(ledger)
    assert (fault.line, fault.field) == (3, "Amount")
    assert "--map type=" in fault.cause
    read = events(ledger, columns=parse_map(["type="]))
    assert brief(read, "type", "amount")[-1] == ("credit_note.issued", "5.00")


def test_an_accent_written_either_way_in_json_is_one_user():
    line = '{"id": "r", "type": "user.registered", "at": "2026-03-02", "user": "Mu\\u0308ller"}'
    assert brief(events(line), "user") == [("M\N{LATIN SMALL LETTER U WITH DIAERESIS}ller",)]


UNSETTLED = "Customer,Invoice,Invoice Date,Due Date,Amount"


@pytest.mark.parametrize(
    ("header", "paid", "unpaid"),
    [
        ("Payment Status", "Paid", "Unpaid"),
        ("State", "Paid", "Open"),
        ("Open", "No", "Yes"),
        ("Remaining Amount", "0.00", "90.00"),
        ("Amount Received", "90.00", "0.00"),
        ("Remittance Date", "2026-03-10", "2026-03-11"),
        ("Date Closed", "2026-03-10", "2026-03-11"),
    ],
)
def test_a_column_that_shows_payment_is_never_overlooked(header, paid, unpaid):
    rows = f"a,1,2026-03-02,2026-03-16,90.00,{paid}\na,2,2026-03-02,2026-03-16,90.00,{unpaid}\n"
    fault = only_fault(f"{UNSETTLED},{header}\n{rows}")
    assert fault.field == header
    assert "--map settled=" in fault.cause


def test_a_stand_in_for_unpaid_settles_nothing():
    assert "long before" in only_fault(f"{HEADER}a,1,2026-03-02,2026-03-16,5,1900-01-01\n").cause


def test_the_amount_with_tax_is_preferred_to_the_one_without():
    ledger = f"{UNSETTLED},VAT,Total incl. VAT\na,1,2026-03-02,2026-03-16,1000.00,200.00,1200.00\n"
    assert brief(events(ledger, of="invoice.issued"), "amount") == [("1200.00",)]


def test_amounts_in_thousands_are_refused():
    assert "thousands" in only_fault(f"{UNSETTLED} (£000)\na,1,2026-03-02,2026-03-16,120\n").cause


def test_a_customer_spelt_otherwise_than_in_the_book_is_refused():
    book = Book.open(":memory:", "dcusa")
    book.submit({"id": "r", "type": "user.registered", "at": "2026-01-05", "user": "acme"})
    found = list(stream(f"{HEADER}ACME,1,2026-03-02,2026-03-16,5,2026-03-10\n", book=book))
    assert [(fault.line, "'acme' in the book" in fault.cause) for fault in found] == [(2, True)]


def test_japanese_text_is_not_taken_for_windows_1252():
    assert "--encoding" in only_fault(CLEAN.replace("Müller", "エサゴス").encode("cp932")).cause
