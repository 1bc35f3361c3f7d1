"""The page on which credits are placed."""

import json

from web.pages import visit

PAGE = "/books/main/reconcile"


def post(api, type, id, **fields):
    event = {"id": id, "type": type, "at": "2026-03-05", **fields}
    assert api.post("/api/books/main/events", json=event).status_code == 200


def press(page, words, **values):
    """Sends the button's own value too, as a browser does."""
    button = next(b for b in page.all("button") if b.text == words)
    own = {button["name"]: button["value"]} if "name" in button.attributes else {}
    return page.press(words, **own | values)


def unpaid(office, user):
    return office.book.status(user)["unpaid"]


def test_the_likeliest_user_is_confirmed_in_one_click_and_its_account_remembered(
    office, api, console
):
    said = {"reference": "BIRCH ENERG LTD", "account": "GB33BUKB20201555555555"}
    post(api, "payment.received", "bank-2", amount=90000, **said)
    page = visit(console, PAGE)
    first = next(b for b in page.all("button") if b.text == "Confirm")
    assert json.loads(first["value"]) == ["birch", ["B-1"]]
    press(page, "Confirm")
    size = office.size()
    press(page, "Confirm")
    assert (unpaid(office, "birch"), office.size()) == (0, size)
    post(api, "payment.received", "bank-3", amount=7, **said)
    assert office.book.status("birch")["prepayment"] == 7


def test_a_credit_is_split_by_hand_and_a_mistake_is_named(office, console):
    assert press(visit(console, PAGE), "Assign", user="nobody").status == 422
    assert (
        "only 10,000.00"
        in press(visit(console, PAGE), "Assign", user="birch", amount="10,001.00").text
    )
    page = press(visit(console, PAGE), "Assign", user="birch", amount="4,000.00")
    assert "6,000.00 of 10,000.00" in page.text
    assert "Every credit is placed" in press(page, "It is not ours").text
    assert (unpaid(office, "birch"), unpaid(office, "acme")) == (86000, 120000)


def test_a_held_payment_is_linked_and_the_link_can_be_undone(office, api, console):
    post(api, "payment.received", "bank:2", user="birch", amount=49990)
    post(api, "payment.received", "typed", user="birch", amount=50000)
    page = press(visit(console, PAGE), "The same money")
    assert (unpaid(office, "birch"), "May be a repeat" in page.text) == (40000, False)
    press(page, "Not the same")
    assert office.book.status("birch")["prepayment"] == 9990


def test_a_held_payment_that_is_separate_counts_too(office, api, console):
    post(api, "payment.received", "bank:2", user="acme", amount=49990)
    post(api, "payment.received", "typed", user="acme", amount=50000)
    press(visit(console, PAGE), "Separate: count it too")
    assert unpaid(office, "acme") == 20010


def test_a_debit_is_confirmed_as_a_refund(office, api, console):
    post(api, "account.registered", "account", user="cedar", account="12345678")
    post(api, "payment.received", "typed", user="cedar", amount=80)
    post(api, "debit.booked", "bank:2", amount=30, account="12345678", booked_on="2026-03-05")
    page = press(visit(console, PAGE), "It is a refund")
    assert (office.book.status("cedar")["prepayment"], "disagree" in page.text) == (50, False)


def test_a_changed_row_is_corrected_from_the_upload_page(office, console):
    def upload(amount):
        rows = f"Customer,Invoice,Date,Due Date,Amount\ncedar,C-1,2026-03-02,2026-03-31,{amount}\n"
        files = {"files": ("ledger.csv", rows)}
        return visit(console, "/books/main/upload").press("Show the effect", files=files)

    upload(100).press("Confirm")
    press(upload(150), "Take them as corrections").press("Confirm")
    assert unpaid(office, "cedar") == 150
