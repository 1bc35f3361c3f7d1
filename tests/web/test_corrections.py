"""An event is voided and replaced in one step, so that only the net effect is sent."""

import pytest
from cli.shell import Shell
from story import events
from web.office import NOW
from web.pages import visit

from gridcover.backoffice import people
from gridcover.engine import NotFound, Refused

LATER = "2026-03-17T10:00"


@pytest.fixture
def book(office):
    """acme was suspended, and was reinstated for a letter of credit with a mistyped amount."""
    for moment in "2026-03-12T09:30", "2026-03-16T10:00":
        office.clock.set(moment)
        office.book.submit(events(f"{NOW} event.voided id=v event=bank-1"))
    office.book.submit(
        events(
            "2026-03-16T10:00 collateral.lodged id=lc collateral=LC kind=letter_of_credit"
            " amount=600000 expires=2027-06-30 bank_rating=AA note=typed"
        )
    )
    assert kinds(office.book)[-2:] == ["mpas_suspension", "mpas_reinstatement"]
    office.clock.set(LATER)
    return office.book


def kinds(book):
    return [notice.kind for notice in book.notices("acme")]


def form(console):
    page = visit(console, "/books/main/user", id="acme")
    return visit(console, next(a["href"] for a in page.all("a") if a["aria-label"] == "Correct lc"))


def test_mending_the_amount_in_the_console_sends_nothing(book, console):
    before = kinds(book)
    assert "nothing was changed" in form(console).press("Show the effect").text
    preview = form(console).press("Show the effect", amount="200,000")
    assert "Collateral 600,000.00 200,000.00" in preview.part("effect").text
    preview.press("Confirm")
    assert (book.status("acme").collateral, kinds(book)) == (200000, before)
    (kept,) = book.journal(types=["collateral.lodged"], live_only=True)
    assert (kept["at"], kept["note"]) == (book.find(["lc"])["lc"]["at"], "typed")
    assert book.verify().ok


def test_under_four_eyes_both_halves_wait(book, console):
    people.set_four_eyes(book, True, people.Person("ann"))
    form(console).press("Show the effect", amount="200000").press("Propose")
    assert book.status("acme").collateral == 600000
    people.confirm(book, people.proposals(book)[0].id, people.Person("bob"))
    assert book.status("acme").collateral == 200000


def test_the_command_line_previews_a_correction_that_undoes_the_cure(
    book, office, capsys, monkeypatch
):
    monkeypatch.setattr("gridcover.engine.book.system_clock", office.clock)
    shell, line = Shell(capsys), f"correct lc amount=6000 note= --db {office.database}"
    assert "retraction" in shell(f"{line} --preview").out
    assert book.status("acme").cover == "normal"
    replacement = shell.json(line)["replacement"]
    assert book.status("acme").cover == "mpas_suspended"
    assert "note" not in book.find([replacement])[replacement]
    assert "is void already" in shell(line, 1).err


def test_only_what_the_book_holds_and_what_an_event_says_can_be_corrected(book):
    with pytest.raises(NotFound):
        book.correction(book.notices()[0].id, {"kind": "warning"})
    with pytest.raises(Refused, match="field type: cannot be corrected"):
        book.correction("lc", {"type": "payment.received"})
