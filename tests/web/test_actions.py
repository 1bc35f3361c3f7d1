"""Acting from the console: the effect first, then the journal."""

import pytest
from story import events
from web.office import HOSTILE, NOW
from web.pages import visit

from gridcover.engine import Book

MAIN = "/books/main"
SHOW = "Show the effect"
PAYMENTS = "id,type,at,user,amount\np-1,payment.received,2026-03-09T09:00,acme,{}\n"


def user(console, name="acme", book=MAIN):
    return visit(console, f"{book}/user", id=name)


def upload(console, content, **options):
    files = {"files": ("march.csv", content)}
    return visit(console, f"{MAIN}/upload").press(SHOW, files, **options)


def test_an_event_shows_its_effect_and_is_recorded_once_under_the_signed_in_name(console, office):
    before = office.size()
    preview = user(console).click("Lodge the shortfall").press(SHOW, collateral="D-1")
    rows = preview.part("effect").rows()
    assert {"State Cover default Warned", "Shortfall 50,000.00 0.00"} <= set(rows)
    assert "Cover becomes MPAS suspended" in preview.part("averted").text
    assert office.size() == before
    office.clock.advance(seconds=20)
    assert "Recorded 1 event under the name controller" in preview.press("Confirm").text
    assert "recorded already" in preview.press("Confirm").text
    (lodged,) = office.book.journal(types=["collateral.lodged"])
    assert (lodged["actor"], lodged["amount"]) == ("controller", "50000.00")


def test_a_faulty_form_comes_back_with_the_cause_and_what_was_typed(console):
    form = user(console).click("Lodge the shortfall")
    page = form.press(SHOW, collateral=HOSTILE, amount="1,2,5")
    assert page.status == 422 and "is not a number" in page.part("field-amount-hint").text
    assert page.part("field-collateral")["value"] == HOSTILE


def test_a_blank_rating_withdraws_it(console, office):
    form = user(console, "birch").click("Another event").click("Rating set")
    form.press(SHOW, agency="sp").press("Confirm")
    assert office.book.status("birch")["credit_allowance"] == 0


def test_an_assigned_payment_counts_for_its_user(console, office):
    preview = visit(console, MAIN).click("Assign").press(SHOW, user="birch")
    assert "This clears 1 exception" in preview.text
    assert "Unpaid 90,000.00 80,000.00" in preview.part("effect").rows()
    preview.press("Confirm")
    assert (office.book.status("birch").cover, office.book.exceptions()) == ("normal", [])


def test_a_mistyped_user_is_seen_before_it_is_confirmed(console):
    preview = user(console).click("Record a payment").press(SHOW, user="acne", amount="5")
    assert "This raises 1 exception" in preview.text


def test_a_hold_shows_that_it_stops_the_suspension_and_does(console, office):
    preview = user(console).click("Place a hold").press(SHOW, reason="Talks")
    assert "Cover becomes MPAS suspended" in preview.part("averted").text
    preview.press("Confirm")
    office.clock.set("2026-03-13T10:00")
    office.book.tick()
    assert office.book.status("acme").cover == "cover_default"
    lifting = user(console).click("Lift the hold").press(SHOW)
    assert "State Cover default On hold MPAS suspended" in lifting.part("effect").rows()


def test_actions_within_one_second_apply_in_the_order_made(console, office):
    for action in ("Place a hold", "Lift the hold") * 3:
        user(console).click(action).press(SHOW).press("Confirm")
        assert (office.book.status("acme").hold is None) == (action == "Lift the hold")


def test_a_recovery_shows_what_it_draws_from_other_users(console, office):
    preview = user(console, book="/books/gas").click("Order a recovery").press(SHOW)
    assert preview.part("effect").rows().count("Collateral 100,000.00 85,000.00") == 2
    assert "berg Another user" in preview.text and "What is drawn is final" in preview.text
    assert "100,000.00 drawn from cash" in preview.press("Confirm").part("log").text
    assert office.shelf.book("gas").status("tal")["collateral"] == 85000


def test_if_the_effect_has_changed_it_is_shown_again_and_nothing_is_recorded(console, office):
    gas = office.shelf.book("gas")
    preview = user(console, book="/books/gas").click("Order a recovery").press(SHOW)
    gas.submit(events("2026-03-06 payment.received amount=10000", "agcs"))
    again = preview.press("Confirm")
    assert again.status == 409 and "Collateral 100,000.00 90,000.00" in again.part("effect").rows()
    assert gas.status("tal")["collateral"] == 100000
    again.press("Confirm")
    assert gas.status("tal")["collateral"] == 90000


def test_an_event_dated_ahead_shows_what_it_will_do(console):
    form = visit(console, f"{MAIN}/record", type="invoice.issued", user="cedar")
    preview = form.press(
        SHOW, invoice="C", amount="100000", due="2026-04-30", at="2026-03-16T10:00"
    )
    assert "waits for its time" in preview.text
    assert "Mon 16 Mar 2026, 10:00 cedar : Cover becomes Breached" in preview.text


def test_a_file_shows_its_effect_and_a_second_upload_adds_nothing(console, office):
    preview = upload(console, PAYMENTS.format(40000))
    assert "State Cover default Warned" in preview.part("effect").rows()
    assert office.book.find(["p-1"]) == {}
    preview.press("Confirm")
    assert office.book.find(["p-1"])["p-1"]["actor"] == "controller"
    assert "The book has all of this already" in upload(console, PAYMENTS.format(40000)).text


def test_a_column_is_corrected_on_the_page_and_its_layout_remembered(console, office):
    ledger = "Customer,Invoice,Date,Due,Total,Amount\ncedar,C-{},2026-03-02,2026-05-04,900,700\n"
    refused = upload(console, ledger.format(1))
    assert refused.status == 422 and "could each be the amount" in refused.text
    refused.press("Read again", **{"field-0-5": "amount"}).press("Confirm")
    again = upload(console, ledger.format(2))
    assert "by its confirmed layout" in again.part("reading-0").text
    again.press("Confirm")
    assert office.book.status("cedar")["unpaid"] == 1400


def test_a_ledger_is_read_with_the_columns_and_date_order_given(console, office):
    ledger = "Customer,Invoice,Date,Due date,Owed\ncedar,C-9,03/02/2026,04/05/2026,10.50\n"
    upload(console, ledger, columns="amount=Owed", date_order="dmy").press("Confirm")
    row = "C-9 Tue 3 Feb 2026 Mon 4 May 2026 10.50 10.50"
    assert user(console, "cedar").part("invoices").rows() == [f"{row} Dispute Reschedule"]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (PAYMENTS.format("lots"), {}, "march.csv, line 2, field amount"),
        (b"%PDF-1.7", {}, "is a PDF"),
        (b"[]", {}, "no events"),
        (PAYMENTS.format(1), {"columns": "pyproject.toml"}, "write each line as field=header"),
        (PAYMENTS.format(1), {"encoding": "runes"}, "is unknown"),
    ],
)
def test_a_faulty_upload_is_refused_with_its_cause(console, content, options, cause):
    page = upload(console, content, **options)
    assert page.status == 422 and cause in page.text


def test_an_upload_over_the_limit_is_refused(office):
    with office.console(app=office.app(body_limit=2000)) as console:
        assert upload(console, PAYMENTS * 100).status == 413


def test_a_damaged_confirmation_records_nothing(console, office):
    preview = user(console).click("Place a hold").press(SHOW)
    packed = preview.form("Confirm")[1]["packed"]
    for damaged in ("", "é", packed[:40]):
        assert preview.press("Confirm", packed=damaged).status == 400
    assert office.book.status("acme").hold is None


def test_a_replayed_book_warns_that_recording_makes_it_live(console, office):
    history = events(f"{NOW} user.registered")
    Book.replay(history, rulebook="dcusa", database=office.database, name="old").close()
    preview = user(console, book="/books/old").click("Place a hold").press(SHOW)
    assert "Confirming makes it live" in preview.text


def test_voiding_shows_the_event_that_is_to_go_and_retracts_what_it_caused(console, office):
    form = user(console).click("Void")
    preview = form.press(SHOW)
    assert all("Invoice A-1 Amount 120,000.00" in page.text for page in (form, preview))
    assert "Voided Invoice issued" in preview.press("Confirm").part("events").text
    assert office.book.status("acme").cover == "normal"


@pytest.mark.parametrize("media", ["multipart/form-data", "multipart/form-data; boundary=b"])
@pytest.mark.parametrize("path", ["/sign-in", f"{MAIN}/upload"])
def test_a_garbled_form_is_a_bad_request(console, path, media):
    response = console.post(path, content=b"--b\r\n\xff\r\r", headers={"content-type": media})
    assert response.status_code == 400
