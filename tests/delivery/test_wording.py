import re
from functools import cache

import pytest
from delivery.histories import BREACH, EVERY_NOTICE
from delivery.office import about
from story import AUSTRIA, GB, play

from gridcover.backoffice.delivery import FolderChannel, Templates, render
from gridcover.engine import GridcoverError, load_rulebook


@cache
def first_of_each_kind(rulebook):
    with play(EVERY_NOTICE[rulebook], "2026-08-05", rulebook).book as book:
        return {notice.kind: book.message(notice) for notice in reversed(book.notices())}


@pytest.fixture
def overrides(tmp_path):
    def write(files):
        for name, text in files.items():
            (tmp_path / "words" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "words" / name).write_text(text, "utf-8")
        return Templates(tmp_path / "words")

    return write


@pytest.mark.parametrize("rulebook", EVERY_NOTICE)
def test_every_kind_of_notice_has_its_own_wording_with_clause_and_cure(rulebook, overrides):
    templates, messages = (
        overrides({"_generic.txt": "generic\ngeneric"}),
        first_of_each_kind(rulebook),
    )
    assert set(messages) - {"withdrawal"} == set(load_rulebook(rulebook).notices)
    for message in messages.values():
        subject, body = templates.render(message)
        assert subject.endswith(message.user_name)
        assert f"clause {message.notice.clause}, " in body
        assert message.notice.facts.get("cure", "") in body
        assert "\n\n\n" not in body


# 132,000 at risk against 100,000 + 20,000: 80% needs a limit of 165,000, or 96,000 at risk.
SAYS = [
    ("dcusa", "warning", ["Indebtedness Ratio: 91.67%", "no deadline runs"]),
    ("dcusa", "breach", ["end of Thursday 5 March 2026", "GBP 45,000.00", "GBP 36,000.00", "110%"]),
    ("dcusa", "cover_default", ["end of Tuesday 10 March", "09:00 GMT on Thursday 12 March 2026"]),
    ("dcusa", "response_overdue", ["09:00 GMT on Thursday 12 March 2026"]),
    ("dcusa", "mpas_suspension", ["Value at Risk: GBP 132,000.00"]),
    ("dcusa", "mpas_reinstatement", ["stays at 80%"]),
    ("dcusa", "rav_change", ["GBP 24,000,000.00", "Friday 5 June 2026"]),
    ("dcusa", "release_approved", ["GBP 2,000.00 of collateral Deposit"]),
    ("dcusa", "release_refused", ["GBP 15,000.00", "only GBP 10,000.00"]),
    ("dcusa", "renewal", ["Letter of Credit L1", "after the end of Friday 31 July 2026"]),
    ("dcusa", "renewal", ["due by the end of Friday 17 July 2026", "Sunday 31 January 2027"]),
    ("dcusa", "breach", ["because the Value at Risk rose"]),
    ("dcusa", "top_up", ["because the Credit Allowance fell", "L2: its bank is rated BB"]),
    ("dcusa", "collateral_ineligible", ["L2 of GBP 9.00", "its bank is rated BB"]),
    ("agcs", "collateral_ineligible", ["G of EUR 9.00", "the bank is unrated"]),
    ("dcusa", "payment_default", ["GBP 10,000.00 from cash Deposit, then GBP 5,000.00 from"]),
    ("dcusa", "draw", ["drawn GBP 15,000.00"]),
    ("dcusa", "withdrawal", ["warning notice that we issued at 10:00 BST on Monday 1 June 2026"]),
    ("agcs", "requirement", ["now EUR 100,000.00", "EUR 30.00 per MWh"]),
    ("agcs", "margin_call", ["EUR 104,000.00", "11:00 CET on Wednesday 4 March 2026"]),
    ("agcs", "reminder", ["72 hours", "11:00 CET on Saturday 7 March 2026"]),
    ("agcs", "payment_reminder", ["EUR 30,000.00", "09:00 CET on Wednesday 18 February 2026"]),
    ("agcs", "replenishment", ["EUR 30,000.00", "end of Friday 20 February 2026"]),
]


@pytest.mark.parametrize(("rulebook", "kind", "phrases"), SAYS)
def test_a_notice_gives_its_figures_and_deadline_in_local_time(rulebook, kind, phrases):
    body = render(first_of_each_kind(rulebook)[kind]).body
    assert [phrase for phrase in phrases if phrase not in body] == []


def test_a_ratio_that_does_not_exist_is_explained():
    with play(
        GB + "2026-03-02 rating.set party=acme agency=sp rating=null", "2026-03-13"
    ).book as book:
        bodies = {n.kind: render(book.message(n)).body for n in book.notices()}
    assert "top_up" in bodies
    assert all("the Credit Limit is zero" in body for body in bodies.values())


def test_no_gas_letter_speaks_of_electricity():
    for message in first_of_each_kind("unc0112").values():
        assert not re.search("MPAS|Metering|Master Reg|electric", "".join(render(message)))


def test_where_nobody_is_suspended_no_letter_threatens_it():
    with play(GB + BREACH, "2026-03-20", "unc0112").book as book:
        bodies = {n.kind: render(book.message(n)).body for n in book.notices()}
    assert list(bodies) == ["breach", "cover_default", "response_overdue"]
    assert not any("suspen" in body for body in bodies.values())


def test_a_letter_says_when_value_at_risk_is_pooled_and_names_no_other_user():
    pool = """
        2026-01-05 rating.set party=parent agency=sp rating=BBB+
        2026-01-05 user.registered user=bee
        2026-01-05 guarantee.lodged guarantee=G provider=parent
        2026-01-05 guarantee.lodged guarantee=G provider=parent user=bee
    """
    with play(GB + pool + BREACH, "2026-03-04").book as book:
        body = render(book.message(book.notices("bee")[0])).body
    assert "pooled" in body and "Your own part is GBP 1,000.00" in body and "acme" not in body


def test_a_requirement_says_if_a_forecast_price_was_used():
    story = (
        AUSTRIA
        + """
        2026-02-02 turnover.estimated monthly_mwh=30000
        2026-02-03 requirement.recalculated price=50
    """
    )
    with play(story, "2026-02-03", "agcs").book as book:
        told = [render(book.message(n)).body for n in book.notices() if n.kind == "requirement"]
    assert ["Forecast price" in body for body in told] == [False, False, True]
    assert not any("open position" in body for body in told)


def test_a_copy_says_whose_notice_it_is():
    message = first_of_each_kind("dcusa")["cover_default"]
    subject, body = render(message.model_copy(update={"recipient": "authority"}))
    assert subject == "Copy: Notice of Cover Default - Acme Energy Ltd"
    assert body.startswith("Copy for the Authority of a notice to Acme Energy Ltd.")


def test_an_operators_own_rulebook_gets_the_generic_wording(breach):
    subject, body = render(breach.model_copy(update={"rulebook": "own"}))
    assert subject == f"{breach.notice.meaning} - acme"
    for phrase in "clause 3.2", "Value at risk: 120,000.00", "Thursday 5 March", "GBP 50,000.00":
        assert phrase in body


def test_an_override_for_the_rulebook_comes_before_one_for_all(breach, overrides):
    templates = overrides(
        {"breach.txt": "All\n{{ user }}", "dcusa/breach.txt": "Own\n{{ clause }}"}
    )
    assert templates.render(breach) == ("Own", "3.2\n")
    assert templates.render(breach.model_copy(update={"rulebook": "unc0112"})) == ("All", "acme\n")


def test_the_letter_around_every_notice_can_be_overridden_alone(breach, overrides):
    letter = "[Networks] {% block title %}{% endblock +%}\n{% block text %}{% endblock %}"
    subject, body = overrides({"_letter.txt": letter}).render(breach)
    assert subject == "[Networks] Notice of breach of credit cover"
    assert body.startswith("Your Indebtedness Ratio")


def test_an_override_may_use_macros_and_its_own_names(breach, overrides):
    files = {
        "_parts.txt": "{% macro owed(amount) %}{{ amount | money }}{% endmacro %}",
        "breach.txt": '{% import "_parts.txt" as parts %}{% from "_parts.txt" import owed %}'
        "{% set short = facts.shortfall %}Owed\n{{ parts.owed(short) }} {{ owed(1) }}",
        ".breach.txt.swp": "{{",
        "breach.txt~": "{{",
    }
    assert overrides(files).render(breach).body == "GBP 50,000.00 GBP 1.00\n"


def test_a_users_name_is_never_run_as_a_template(breach):
    assert render(about(breach, "acme", "{{ 7 * 7 }}")).subject.endswith("{{ 7 * 7 }}")


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("breach.txt", "S\n{% if %}", "breach.txt, line 2: Expected an expression"),
        ("breach.txt", "S\n{{ 1 | mony }}", "line 2: No filter named 'mony'"),
        ("breach.txt", "S\n{{ usr }}", "unknown name 'usr'; did you mean 'user'?"),
        ("breach.txt", '{% extends "_leter.txt" %}', "did you mean '_letter.txt'?"),
        ("braech.txt", "S\nB", "did you mean 'breach.txt'?"),
        ("breach.j2", "S\nB", "did you mean 'breach.txt'?"),
        ("agcs/breach.txt", "S\nB", "unknown notice file 'breach.txt'"),
        ("dcussa/breach.txt", "S\nB", "did you mean 'dcusa'?"),
    ],
)
def test_a_broken_override_is_caught_at_load(overrides, name, text, said):
    with pytest.raises(GridcoverError) as raised:
        overrides({name: text})
    assert said in str(raised.value)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("S\n{{ facts.shortfal }}", "breach.txt, line 2: this notice has no fact 'shortfal'"),
        ("S\n{{ facts.shortfal | money }}", "this notice has no fact 'shortfal'"),
        ("S\n{{ user | money }}", "'acme' is no number"),
        ("S\n{{ user.__class__ }}", "unsafe"),
        ("S\n{{ facts.clear() }}", "unsafe"),
        ('S\n{% include "../outside/_letter.txt" %}', "not found"),
        ("Only a subject", "must give a subject line and then a body"),
    ],
)
def test_an_override_is_strict_and_sandboxed(breach, overrides, tmp_path, text, said):
    (tmp_path / "outside").mkdir()
    (tmp_path / "outside" / "_letter.txt").write_text("private")
    with pytest.raises(GridcoverError, match=said):
        overrides({"breach.txt": text}).render(breach)


def test_a_template_that_fails_is_a_failed_delivery_until_it_is_mended(office, overrides, tmp_path):
    templates = overrides({"breach.txt": "S\n{{ facts.nothing }}"})
    desk = office(FolderChannel(tmp_path / "out", templates=templates))
    desk.record(GB + BREACH)
    desk.run_to("2026-03-09T10:00")
    assert desk.figures("cover") == "breached"
    assert "template breach.txt, line 2" in desk.figures("delivery_error")
    overrides({"breach.txt": "S\n{{ facts.cure }}"})
    assert desk.go_to("2026-03-09T11:00") == 1
