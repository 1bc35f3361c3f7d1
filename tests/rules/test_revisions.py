"""A book that began under revision 1 keeps those rules for its past, and has today's from then."""

import pytest
from story import AUSTRIA, GB, Clock, Story, events

from gridcover.engine import Book, load_rulebook

UPGRADE = "2026-07-01T12:00"


def upgraded(past, later="", rulebook="dcusa"):
    """The history follows an empty export of the first release, which names no revision."""
    closing = {"id": "gridcover:end", "type": "clock.ticked", "at": "2025-01-01"}
    clock = Clock(UPGRADE, load_rulebook(rulebook).zone.key)
    book = Book.replay(
        [closing, *events(past, rulebook)], rulebook=rulebook, until="2026-07-01T11:00", clock=clock
    )
    log = book.log()
    book.tick()
    for event in events(later, rulebook):
        clock.set(event["at"])
        book.submit(event)
    assert book.log()[: len(log)] == log
    assert book.verify().findings == []
    return Story(book)


def test_an_old_breach_with_no_rise_runs_on_and_a_new_excess_asks_for_a_top_up():
    story = upgraded(
        f"""{GB}
        2026-01-05 user.registered user=bee
        2026-01-05 rating.set party=bee agency=sp rating=BBB+
        2026-06-30T10:00 rating.set party=acme agency=sp rating=B
        """,
        "2026-07-06T10:00 rating.set party=bee agency=sp rating=B",
    )
    assert story.entered("cover_default") == ["2026-07-03T23:59"]
    assert story.figures("cover", user="bee") == "top_up_due"


def test_billing_is_gross_until_the_upgrade_and_net_from_it():
    story = upgraded(f"""{GB}
        2026-06-01 invoice.issued invoice=A amount=6000 due=2026-12-01
        2026-06-02 credit_note.issued invoice=A amount=6000
    """)
    assert story.figures("value_at_risk", at="2026-07-01T11:59") == "3000.00"
    assert story.figures("value_at_risk") == "0.00"


def test_a_value_that_the_operator_set_outlasts_the_upgrade():
    chosen = "2026-01-05 parameter.set name=breach_causes value=any"
    story = upgraded(GB + chosen, "2026-07-06T10:00 rating.set party=acme agency=sp rating=B")
    assert story.figures("cover") == "breached"


def test_letters_of_credit_come_under_todays_rules_at_the_upgrade():
    letter = "collateral.lodged kind=letter_of_credit collateral="
    story = upgraded(f"""{GB}
        2026-04-01 {letter}exact amount=1 expires=2026-09-30
        2026-04-01 {letter}old amount=20 expires=2026-12-31
        2026-06-01 {letter}new amount=300 expires=2027-12-31 replaces=old
    """)
    assert story.figures("collateral", at="2026-07-01T11:59") == "20.00"
    assert (story.figures("collateral"), story.book.notices()) == ("301.00", [])


def test_a_termination_for_a_small_shortfall_stands():
    story = upgraded(
        f"""{AUSTRIA}
        2026-06-08T10:00 collateral.amended collateral=C amount=64000
        2026-06-09T10:00 collateral.amended collateral=C amount=99985
        """,
        rulebook="agcs",
    )
    assert story.entered("terminated") == ["2026-06-13T11:00"]


@pytest.mark.parametrize(("ordered", "repaid"), [("06-30", "0.00"), ("07-02", "20000.00")])
def test_only_what_others_bear_after_the_upgrade_is_owed_to_them(ordered, repaid):
    order = f"2026-{ordered}T10:00 recovery.ordered\n"
    past = f"""{AUSTRIA}
        2026-01-05 user.registered user=bee
        2026-01-05 collateral.lodged user=bee collateral=C kind=cash amount=200000
        2026-06-01 invoice.issued invoice=A amount=120000 due=2026-06-08
    """
    paid = "2026-07-03T10:00 payment.received amount=20000"
    old = ordered < "07"
    story = upgraded(past + order * old, order * (not old) + paid, "agcs")
    assert story.figures("collateral", "payables", user="bee") == ("180000.00", repaid)


DOWNGRADE = "2026-06-30T10:00 rating.set party=acme agency=sp rating=B"


@pytest.mark.parametrize("rulebook", ["dcusa", "unc0112"])
def test_an_old_breach_with_no_rise_is_an_exception(rulebook):
    (problem,) = upgraded(GB + DOWNGRADE, rulebook=rulebook).book.exceptions()
    assert problem.user == "acme"
    assert "2026-06-30 began with no rise in Value at Risk" in problem.reason


@pytest.mark.parametrize(
    "answer",
    [
        "hold.placed",
        "parameter.set name=breach_causes value=any user=acme",
        "collateral.lodged collateral=C kind=cash amount=1250",
    ],
)
def test_that_exception_ends_with_a_decision_or_a_cure(answer):
    assert upgraded(GB + DOWNGRADE, f"2026-07-02T10:00 {answer}").exceptions() == {}


def test_an_old_breach_that_a_rise_began_is_no_exception():
    story = upgraded(GB + "2026-06-29 invoice.issued invoice=A amount=100000 due=2026-12-01")
    assert (story.figures("cover"), story.exceptions()) == ("breached", {})
