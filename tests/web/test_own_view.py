"""A token for one user sees that user, and of others only what is pooled."""

import re

import pytest
from story import events
from web.office import NOW
from web.pages import visit

PARTS = "", "/explanation", "/forecast"


def seen(office, book, user):
    """The user's status, and everything that its token is shown."""
    token = office.shelf.tokens.create("supplier", books=[book], user=user)
    app = office.app()
    api, page = office.api(token, app), visit(office.console(token, app), "/")
    answers = [api.get(f"/api/books/{book}/users/{user}{part}") for part in PARTS]
    assert [answer.status_code for answer in (*answers, page.response)] == [200] * 4
    return answers[0].json(), " ".join(answer.text for answer in (*answers, page.response))


def test_a_supplier_sees_its_position_statement_and_forecast(office):
    token = office.shelf.tokens.create("supplier", books=["main"], user="acme")
    page = visit(office.console(token), "/")
    assert "Shortfall 50,000.00" in page.text
    assert "MPAS suspended" in page.part("forecast").text
    assert "120,000.00" in page.part("statement").text
    assert [a["href"] for a in page.all("a")] == ["#main", "/"]


def test_users_of_one_guarantor_see_the_pool_and_not_each_other(office):
    office.book.submit(
        events(f"""
            {NOW} rating.set party=parent agency=sp rating=A
            {NOW} guarantee.lodged guarantee=G provider=parent
            {NOW} guarantee.lodged guarantee=G provider=parent user=birch
            {NOW} guarantee.lodged guarantee=G provider=parent user=cedar
            {NOW} invoice.issued user=cedar invoice=C-1 amount=7777 due=2026-03-31
        """)
    )
    assert "birch" in office.book.explain("acme").model_dump_json()
    status, text = seen(office, "main", "acme")
    assert status["value_at_risk"] == office.book.status("acme").as_json()["value_at_risk"]
    assert not re.search(r"birch|cedar|B-1|C-1|\b7,?777|\b90,?000", text, re.IGNORECASE)


@pytest.mark.parametrize("ordered", [NOW, "2026-03-11T10:00"], ids=["past", "ahead"])
def test_a_user_who_shares_a_loss_is_not_told_whose_it_is(office, ordered):
    office.shelf.book("gas").submit(events(f"{ordered} recovery.ordered id=acme-order", "agcs"))
    assert not re.search(r"acme|\btal\b|G-1", seen(office, "gas", "berg")[1], re.IGNORECASE)


def test_the_offices_remarks_stay_in_the_office(office):
    office.book.submit(events(f"{NOW} hold.placed reason='birch may buy them'"))
    status, text = seen(office, "main", "acme")
    assert status["hold"] and "birch" not in text
