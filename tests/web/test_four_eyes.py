"""What one person proposes has no effect until another confirms it, by whichever way it came."""

import json

import pytest
from cli.shell import Shell
from story import events
from web.office import NOW
from web.pages import visit

from gridcover.backoffice import people
from gridcover.backoffice.feeds import Watcher
from gridcover.backoffice.people import Person

MAIN = "/api/books/main"
SHOW = "Show the effect"
ANN, BOB, KIM = Person("ann"), Person("bob"), Person("kim", "clerk")
VOID = {"id": "v", "type": "event.voided", "at": NOW, "event": "bank-1"}
PAYMENT = {"id": "p", "type": "payment.received", "at": NOW, "user": "acme", "amount": "5"}


@pytest.fixture
def book(office):
    people.set_four_eyes(office.book, True, ANN)
    return office.book


@pytest.fixture
def staff(office, book):
    app = office.app()
    roles = {"ann": "administrator", "bob": "administrator", "eve": "approver", "kim": "clerk"}
    create = office.shelf.tokens.create
    return {name: office.api(create(name, role=role), app) for name, role in roles.items()}


def waiting(book):
    return [proposal for proposal in people.proposals(book) if proposal.state == "open"]


def propose(book, text, person=ANN):
    return people.record(book, events(text), person).proposal


@pytest.mark.parametrize(
    "line",
    [
        "recovery.ordered",
        "parameter.set name=ratio_limit value=200",
        "invoice.written_off invoice=A-1",
        "charges.settled amount=5 waived=true",
        "event.voided event=bank-1",
        "notice.approved kind=mpas_suspension",
    ],
)
def test_a_grave_step_waits_for_another_person_and_the_journal_names_both(book, staff, line):
    (event,) = events(f"{NOW} {line} id=x actor='ann, confirmed by bob'")
    told = staff["ann"].post(f"{MAIN}/events", json=event).json()
    assert (told["recorded"], told["proposed"]) == (0, 1)
    confirm = f"{MAIN}/proposals/{told['proposal']}/confirm"
    assert [staff[name].post(confirm).status_code for name in ("ann", "kim")] == [403, 403]
    assert book.find(["x"]) == {}
    assert staff["bob"].post(confirm).json()["state"] == "confirmed"
    assert book.find(["x"])["x"]["actor"] == "ann, confirmed by bob"
    assert staff["bob"].post(confirm).status_code == 409
    again = staff["ann"].post(f"{MAIN}/events", json=event).json()
    assert (again["duplicates"], again["proposed"]) == (1, 0)
    assert book.verify().findings == []


def test_a_book_that_does_not_ask_needs_one_person(api, office):
    assert api.post(f"{MAIN}/events", json=VOID).json()["recorded"] == 1


def test_a_parameter_is_proposed_by_an_approver_and_confirmed_by_an_administrator(staff):
    batch = events(f"{NOW} parameter.set name=ratio_limit value=200")
    assert staff["kim"].post(f"{MAIN}/events", json=batch).status_code == 403
    name = staff["ann"].post(f"{MAIN}/events", json=batch).json()["proposal"]
    assert staff["eve"].post(f"{MAIN}/events", json=batch).json()["proposal"] == name
    assert staff["eve"].post(f"{MAIN}/proposals/{name}/confirm").status_code == 403


@pytest.mark.parametrize(
    ("query", "recorded"), [("", 1), ("partial=true", 1), ("together=true", 0)]
)
def test_the_rest_of_a_batch_is_recorded_unless_it_is_to_go_together(book, staff, query, recorded):
    told = staff["kim"].post(f"{MAIN}/events?{query}", json=[PAYMENT, VOID]).json()
    assert (told["recorded"], told["proposed"]) == (recorded, 2 - recorded)
    assert book.find(["v"]) == {}
    staff["eve"].post(f"{MAIN}/proposals/{told['proposal']}/confirm")
    assert len(book.find(["p", "v"])) == 2


def test_no_event_switches_four_eyes_off(book, staff):
    memo = {"id": "m", "type": "memo.recorded", "at": NOW, "topic": "control", "key": "four_eyes"}
    assert staff["ann"].post(f"{MAIN}/events", json=memo).status_code == 422
    assert people.four_eyes(book)


def test_switching_it_off_takes_two_administrators(book, staff):
    told = staff["ann"].post(f"{MAIN}/four-eyes?on=false").json()
    confirm = f"{MAIN}/proposals/{told['proposal']}/confirm"
    assert [staff[name].post(confirm).status_code for name in ("ann", "eve")] == [403, 403]
    assert people.four_eyes(book)
    staff["bob"].post(confirm)
    assert not people.four_eyes(book)


def test_a_name_in_other_letters_is_the_same_person(book):
    with pytest.raises(people.Forbidden, match="another person"):
        people.confirm(book, propose(book, f"{NOW} recovery.ordered"), Person(" ANN "))


def test_what_is_declined_cannot_be_confirmed(book, staff):
    address = f"{MAIN}/proposals/{people.record(book, [VOID], ANN).proposal}"
    assert staff["kim"].post(f"{address}/decline").status_code == 403
    assert (
        staff["eve"].post(f"{address}/decline?reason=It+was+paid").json()["reason"] == "It was paid"
    )
    assert staff["bob"].post(f"{address}/confirm").status_code == 409
    assert book.find(["v"]) == {}
    assert staff["kim"].get(f"{MAIN}/proposals").json()["proposals"] == []


def test_a_recovery_order_draws_nothing_for_a_debt_that_was_paid_while_it_waited(office):
    gas = office.shelf.book("gas")
    people.set_four_eyes(gas, True, ANN)
    name = people.record(gas, events(f"{NOW} recovery.ordered", "agcs"), KIM).proposal
    office.clock.advance(hours=2)
    gas.submit(events("2026-03-09T12:00 payment.received amount=140000", "agcs"))
    people.confirm(gas, name, BOB)
    assert gas.status("acme").collateral == 100000


@pytest.mark.parametrize(("meanwhile", "sent"), [("", 1), ("payment.received amount=1000", 0)])
def test_a_suspension_goes_on_the_second_approval_if_its_figures_stand(
    office, book, meanwhile, sent
):
    people.confirm(book, propose(book, f"{NOW} parameter.set name=approve value=adverse"), BOB)
    office.clock.set("2026-03-13T10:00")
    book.tick()
    (due,) = (one for one in book.to_send("acme") if one.kind == "mpas_suspension")
    name = people.record(book, [due.approval(book.now())], KIM).proposal
    office.clock.advance(hours=2)
    book.submit(events(meanwhile and f"2026-03-13T11:00 {meanwhile}"))
    assert not [n for n in book.notices("acme") if n.kind == "mpas_suspension"]
    people.confirm(book, name, BOB)
    issued = [n for n in book.notices("acme") if n.kind == "mpas_suspension"]
    assert [(n.issued_at, n.approved_by) for n in issued] == [
        (book.now(), "kim, confirmed by bob")
    ] * sent


def test_a_corrected_invoice_waits_with_the_void_of_the_old_one_and_counts_once(book):
    (old,) = book.journal(types=["invoice.issued"], user="birch")
    correction = events(f"""
        {NOW} event.voided event={old["id"]}
        {NOW} invoice.issued user=birch invoice=B-2 amount=80000 due=2026-03-31
    """)
    name = people.record(book, correction, KIM).proposal
    later = events(f"{NOW} invoice.issued user=birch invoice=B-3 amount=1 due=2026-03-31")
    assert people.record(book, correction + later, KIM).proposal == name
    assert book.status("birch").unpaid == 90001
    people.confirm(book, name, BOB)
    assert (book.status("birch").unpaid, waiting(book)) == (80001, [])


def test_a_dropped_file_needs_two_people_whoever_it_names(book, tmp_path):
    (folder := tmp_path / "in").mkdir()
    (folder / "a.json").write_text(json.dumps([PAYMENT, VOID | {"actor": "kim"}]))
    (taken,) = Watcher(folder, book, quiet=0).poll()
    (proposal,) = waiting(book)
    assert taken.recorded == 1 and proposal.id in taken.report.read_text()
    assert people.confirm(book, proposal.id, ANN).state == "open"
    assert book.find(["v"]) == {}
    people.confirm(book, proposal.id, BOB)
    assert book.find(["v"])["v"]["actor"] == "ann, confirmed by bob"


def test_the_command_line_proposes_and_confirms(office, book, tmp_path, capsys):
    shell, where = Shell(capsys), f"--db {office.database} --book main"
    (file := tmp_path / "a.json").write_text(json.dumps(VOID))
    name = shell.json(f"ingest {file} --actor ann {where}")["proposal"]
    assert name in shell(f"proposals list {where}").out
    assert "another person" in shell(f"proposals confirm {name} --actor ann {where}", 1).err
    assert book.find(["v"]) == {}
    shell(f"proposals confirm {name} --actor bob {where}")
    assert book.find(["v"])["v"]["actor"] == "ann, confirmed by bob"


def test_an_upload_is_proposed_and_the_next_person_finds_it_in_the_morning(office, book):
    ann = office.console(office.shelf.tokens.create("ann", role="approver"))
    files = {"files": ("a.json", json.dumps(VOID))}
    preview = visit(ann, "/books/main/upload").press(SHOW, files)
    assert "needs a second person" in preview.part("second-person").text
    assert "another person must confirm it" in preview.press("Propose").click("Review").text
    assert book.find(["v"]) == {}
    review = visit(office.console(), "/books/main").click("1 proposal").click("Review")
    assert "The journal names you both" in review.press("Confirm").text
    assert book.find(["v"])["v"]["actor"] == "ann, confirmed by controller"


def test_the_second_person_is_shown_the_effect_again_if_it_has_changed(office, book):
    name = propose(book, f"{NOW} invoice.written_off invoice=A-1 amount=50000")
    review = visit(office.console(), "/books/main/proposal", id=name)
    book.submit(PAYMENT | {"amount": "60000"})
    assert "The book has changed" in review.press("Confirm").text
    assert len(waiting(book)) == 1


def test_a_clerk_is_told_before_confirming_what_is_beyond_the_role(office):
    kim = office.console(office.shelf.tokens.create("kim", role="clerk"))
    preview = visit(kim, "/books/main/record", type="hold.placed", user="acme").press(SHOW)
    assert "needs the role approver" in preview.text
    assert "Confirm" not in [button.text for button in preview.all("button")]
