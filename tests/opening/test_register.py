"""An office's own register: what is read, what is doubted and what is refused."""

from datetime import date

import pytest
from opening.registers import NOW, own, read
from story import Clock

from gridcover.backoffice.delivery.contacts import contacts, operator_details
from gridcover.engine import GridcoverError, Refused, Shelf


def with_column(header, *cells, sheet="Suppliers", sheets=None):
    sheets = sheets or own()
    for row, cell in zip(sheets[sheet][-3:], [header, *cells], strict=False):
        row.append(cell)
    return sheets


def with_status(status, header=None, day=None):
    """ACME owes 120,000 against its allowance of 100,000."""
    sheets = with_column(header, day) if header else own()
    sheets["Suppliers"][4][4] = status
    sheets["Open invoices"][1][4:] = 120000, 120000
    return sheets


def position(sheets, user="ACME", **options):
    return next(one for one in read(sheets, **options).preview().users if one.user == user)


def doubts(sheets, **options):
    return {doubt.text: doubt.users for doubt in read(sheets, **options).preview().doubts}


def doubted(sheets, words, **options):
    return [users for text, users in doubts(sheets, **options).items() if words in text]


def refusal(sheets, **options):
    with pytest.raises(Refused) as refused:
        read(sheets, **options).preview()
    return "\n".join(map(str, refused.value.faults))


def test_the_book_has_the_registers_figures_contacts_and_no_notice(database):
    with Shelf(database, clock=Clock(NOW), create=True) as shelf:
        book = read(own(), operator="Example Networks").accept(shelf, actor="controller")
        acme, bolt = book.status("ACME"), book.status("BOLT")
        assert (acme.name, acme.unpaid, acme.credit_limit) == ("Acme Power", 40000, 100000)
        assert (bolt.collateral, bolt.cover, bolt.late_payments) == (50000, "normal", 0)
        assert contacts(book)["ACME"] == {"email": ["credit@acme.example"]}
        assert operator_details(book) == {"name": "Example Networks"}
        terms = {setting.name: setting.value for setting in book.parameters()}
        assert (terms["wait_for"], terms["approve"]) == ("bank", "adverse")
        assert (book.notices(), book.to_send(), book.verify().findings) == ([], [], [])
        assert [feed.late for feed in book.feeds()] == [False]
        with pytest.raises(GridcoverError, match="exists already"):
            read(own()).accept(shelf)


def test_missing_billing_is_told_with_its_effect():
    assert doubted(own(), "No billing for February 2026: Value at Risk is understated") == [
        ("ACME", "BOLT")
    ]


@pytest.mark.parametrize("header", ["Billed last month", "February billing", "Billed Feb 2026"])
def test_last_months_billing_adds_fifteen_days(header):
    sheets = with_column(header, 56000, 0)
    assert position(sheets).value_at_risk == 40000 + 56000 * 15 // 28
    assert not doubted(sheets, "No billing")


def test_last_month_is_reckoned_from_the_registers_own_date():
    sheets = with_column("Billed last month", 56000, 0)
    sheets["Suppliers"][1] = ["As at 27 February 2026. RAV £25m"]
    assert position(sheets).value_at_risk == 40000
    assert doubted(sheets, "No billing for February") and doubted(sheets, "out of date")


def test_billing_may_be_a_sheet_of_its_own():
    sheets = own() | {"Billing": [["Account", "Billed last month"], ["ACME", 56000]]}
    assert position(sheets).value_at_risk == 70000


def test_a_payment_record_is_kept():
    # 24 whole months at 0.033% of 500,000.
    sheets = with_column("Paid on time since", None, date(2024, 3, 5))
    assert position(sheets, "BOLT").credit_allowance == 3960


def test_a_breach_goes_on_from_its_notice():
    acme = position(with_status("In breach", "Breach notice sent", date(2026, 3, 9)))
    assert (acme.cover, f"{acme.next.at:%d %H:%M}") == ("breached", "11 23:59")


def test_a_default_notices_date_is_worked_out_only_with_a_word():
    sheets = with_status("Cover default", "Breach notice sent", date(2026, 3, 3))
    assert position(sheets).cover == "cover_default"
    assert doubted(sheets, "when the timetable sends it, on Fri 6 Mar 2026") == [("ACME",)]


def test_a_status_may_give_the_reduced_limit():
    sheets = own()
    sheets["Suppliers"][4][4] = "OK - 80% limit until 25/06/2026 (cured in June)"
    assert position(sheets).ratio_limit == 80


def test_a_user_that_the_figures_put_in_breach_is_doubted_and_sent_nothing():
    sheets = with_status("OK")
    assert doubted(sheets, "the book arrives at Breached") == [("ACME",)]
    later = read(sheets, now="2026-03-12T12:00", cut_over="2026-03-10").preview()
    assert (later.notices, later.waiting) == ([], [("ACME", "breach")])


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        (with_status("In breach"), "not when that notice was received"),
        (with_status("Watch"), "'Watch' is no stage"),
        (with_status("In breach", "Notice received", date(2026, 3, 11)), "after the cut-over"),
        (with_column("Total", 1, 2, sheet="Open invoices"), "'Amount' and 'Total' could each be"),
        (with_column("Currency", "EUR", "GBP", sheet="Open invoices"), "EUR"),
        (with_column("Email", "acme.example"), "line 5, field Email"),
        (with_column("Billed last month", "=A1*2"), "line 5"),
    ],
)
def test_what_cannot_be_read_safely_is_refused_with_its_place(sheets, cause):
    assert cause in refusal(sheets)


def test_an_account_that_is_not_listed_makes_no_new_user():
    sheets = own()
    sheets["Collateral"][1][0] = "Bolt"
    assert "'Bolt' is not on the sheet 'Suppliers'; did you mean 'BOLT'?" in refusal(sheets)


def test_a_row_given_twice_is_refused():
    sheets = own()
    sheets["Open invoices"].append(sheets["Open invoices"][1])
    assert "line 4: repeats" in refusal(sheets)


def test_a_column_is_chosen_by_map():
    sheets = with_column("Total", 72000, 24000, sheet="Open invoices")
    assert position(sheets, columns={"invoices.amount": "Total"}).unpaid == 40000


def test_nothing_is_left_out_unsaid():
    sheets = with_column("Exposure", 1, 2) | {"Scratch": [["a", "b"], [1, 2]]}
    sheets["Open invoices"].append(["Total", None, None, None, 80000, 61000])
    assert doubted(sheets, "'Exposure' of the sheet 'Suppliers' is not read")
    assert doubted(sheets, "Nothing on the sheet 'Scratch' counts")
    assert doubted(sheets, "'Outstanding' of the sheet 'Open invoices' adds up to GBP 60,000.00")


def test_a_line_break_in_a_name_is_a_space():
    sheets = own()
    sheets["Suppliers"][4][1] = "Acme\nPower"
    assert position(sheets).name == "Acme Power"


def test_the_operators_details_are_checked():
    assert "check digits" in refusal(own(), iban="GB28NWBK60161331926819")


def test_what_is_no_workbook_is_refused():
    assert "is no xlsx workbook" in refusal(b"Account,Name\nACME,Acme\n")
