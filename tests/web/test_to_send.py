"""The queue of letters that wait, in the console, the API and the command line."""

import pytest
from cli.shell import Shell
from story import events
from web.office import NOW
from web.pages import Page, visit

from gridcover.backoffice import people
from gridcover.engine import Shelf

MAIN, QUEUE = "/books/main", "/api/books/main/to-send"
DUE = "2026-03-12T09:30"


@pytest.fixture
def book(office):
    """acme's suspension is due, and so is the notice of cedar's three unpaid sites."""
    sites = (
        f"{NOW} invoice.issued user=cedar invoice=S-{n} amount=9000 due=2026-03-10" for n in "123"
    )
    office.book.submit(
        events("\n".join([f"{NOW} parameter.set name=approve value=adverse", *sites]))
    )
    office.book.submit(events(f"{NOW} event.voided event=bank-1"))
    office.clock.set(DUE)
    office.book.tick()
    return office.book


def listed(api):
    return {(x["user"], x["kind"]): x for x in api.get(QUEUE).json()["letters"]}


def issued(book, kind):
    return [(n.user, n.subject, n.approved_by) for n in book.notices() if n.kind == kind]


def answer(page, action, *users, **more):
    boxes = [i for i in page.all("input") if i["name"] == "letter"]
    ticked = [i["value"] for i in boxes if i["aria-label"] in users]
    shown = [i["value"] for i in page.all("input") if i["name"] == "shown"]
    address, fields = page.form("Approve those ticked")
    fields |= {"answer": action, "letter": ticked, "shown": shown, **more}
    return Page(page.client, page.client.post(address, data=fields))


def test_a_users_notices_of_one_kind_wait_as_one_letter_and_go_on_one_approval(book, api):
    letter = listed(api)["cedar", "payment_default"]
    assert [notice["subject"] for notice in letter["notices"]] == ["S-1", "S-2", "S-3"]
    assert "27,000.00" in letter["letter"]["body"]
    assert (letter["stage"], letter["waits"]) == (
        "undecided",
        [{"on": "approval", "reason": "for approval"}],
    )
    told = api.post(f"{QUEUE}/approve", json={"letters": [letter["id"]]}).json()
    assert told == {"answered": [letter["id"]], "changed": [], "gone": [], "proposal": None}
    assert issued(book, "payment_default") == [("cedar", f"S-{n}", "controller") for n in "123"]
    (entry,) = (entry for entry in book.log("cedar") if entry.kind == "approval")
    assert entry.cause.endswith("by controller")
    again = api.post(f"{QUEUE}/approve", json={"letters": [letter["id"]]}).json()
    assert (again["answered"], again["gone"]) == ([], [letter["id"]])


def test_a_letter_whose_figures_have_changed_is_shown_again(book, console):
    page = visit(console, f"{MAIN}/to-send")
    assert "Shortfall 50,000.00" in page.part("undecided").text
    book.submit(events(f"{DUE} payment.received amount=1000"))
    page = answer(page, "approve", "MPAS suspension for Acme Power")
    assert page.status == 409 and "1 letter has changed since you looked" in page.text
    assert "Shortfall 48,750.00" in page.part("undecided").text
    assert issued(book, "mpas_suspension") == []
    page = answer(page, "approve", "MPAS suspension for Acme Power")
    assert "Approved 1 letter" in page.text
    assert book.status("acme").cover == "mpas_suspended"


def test_all_that_were_shown_can_be_approved_at_once_and_no_others(book, console):
    page = visit(console, f"{MAIN}/to-send")
    book.submit(events(f"{NOW} invoice.issued user=birch invoice=B-2 amount=5 due=2026-03-11"))
    answer(page, "all")
    assert {notice.user for notice in book.to_send()} == {"birch"}


def test_a_decline_needs_a_reason_and_the_log_names_who_gave_it(book, console):
    page = answer(visit(console, f"{MAIN}/to-send"), "decline", "MPAS suspension for Acme Power")
    assert page.status == 422 and "say why" in page.text
    page = answer(page, "decline", "MPAS suspension for Acme Power", reason="in talks")
    assert "declined by controller: in talks" in page.part("declined").text
    assert book.status("acme").cover == "cover_default"
    log = visit(console, f"{MAIN}/user", id="acme").part("log").text
    assert "MPAS suspension notice declined" in log and "by controller: in talks" in log


def test_a_clerk_may_only_propose_and_the_second_person_sees_the_letter(book, office, console):
    clerk = office.api(office.shelf.tokens.create("kim", role="clerk"))
    wanted = {"letters": [listed(clerk)["acme", "mpas_suspension"]["id"]]}
    assert clerk.post(f"{QUEUE}/approve", json=wanted).status_code == 403
    people.set_four_eyes(book, True, people.Person("ann"))
    proposal = clerk.post(f"{QUEUE}/approve", json=wanted).json()["proposal"]
    assert listed(clerk)["acme", "mpas_suspension"]["proposal"] == proposal
    office.clock.advance(minutes=20)
    page = visit(console, f"{MAIN}/proposal", id=proposal)
    assert "Acme Power" in page.part("letters").text
    page.press("Confirm")
    assert issued(book, "mpas_suspension") == [("acme", None, "kim, confirmed by controller")]


def test_the_command_line_lists_shows_and_answers(book, office, capsys, monkeypatch):
    monkeypatch.setattr("gridcover.engine.book.system_clock", office.clock)
    shell, where = Shell(capsys), f"--db {office.database}"
    assert "Waiting to be sent" in shell(f"status {where}").prose
    assert "S-3" in shell(f"to-send cedar --show {where}").out
    (letter,) = shell.json(f"to-send cedar {where}")["letters"]
    assert letter["id"] in shell(f"to-send {where}").out
    book.submit(events(f"{DUE} payment.received user=cedar invoice=S-1 amount=9000"))
    assert "have changed" in shell(f"approve {letter['id']} --actor ann {where}", 1).prose
    (letter,) = shell.json(f"to-send cedar {where}")["letters"]
    assert "2 notices issued" in shell(f"approve {letter['id']} --actor ann {where}").prose


def test_a_late_feed_comes_first_and_what_it_could_undo_is_unconfirmed(office, console, api):
    office.book.submit(
        events(f"""
            {NOW} parameter.set name=wait_for value=bank
            {NOW} feed.completed feed=bank through=2026-03-06
            {NOW} invoice.issued user=cedar invoice=C amount=50000 due=2026-03-09
        """)
    )
    metric = 'gridcover_feed_late{book="main",feed="bank"} '
    office.clock.set("2026-03-10T09:00")
    office.book.tick()
    assert f"{metric}0" in api.get("/metrics").text
    morning = visit(console, MAIN)
    assert "1 more unconfirmed" in morning.text and "cedar" not in morning.part("attention").text
    assert "Unconfirmed" in visit(console, f"{MAIN}/users", q="cedar").rows()[0]
    assert "assumes that feeds come on time" in visit(console, f"{MAIN}/user", id="cedar").text

    office.clock.set("2026-03-11T09:00")
    office.book.tick()
    assert f"{metric}1" in api.get("/metrics").text
    first = next(p for p in visit(console, MAIN).all("p") if "callout" in (p["class"] or ""))
    assert first.text.startswith("The bank feed is more than a Working Day late")
    form = visit(console, MAIN).click("declare it complete")
    form.press("Show the effect").press("Confirm")
    assert f"{metric}0" in api.get("/metrics").text
    assert issued(office.book, "payment_default") == [("cedar", "C", None)]


def test_a_book_that_delivers_and_waits_for_no_feed_says_so(office, console, capsys, monkeypatch):
    monkeypatch.setattr("gridcover.engine.book.system_clock", office.clock)

    def warned():
        said = Shell(capsys)(f"status --db {office.database}").prose, visit(console, MAIN).text
        return ["waits for no feed" in text for text in said]

    assert warned() == [False, False]
    with Shelf(office.database, clock=office.clock, channels=lambda message: None) as shelf:
        shelf.book("main").tick()
    assert warned() == [True, True]
    visit(console, MAIN).click("Wait for the bank").press("Show the effect").press("Confirm")
    assert warned() == [False, False]
