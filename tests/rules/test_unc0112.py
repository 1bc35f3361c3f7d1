"""Group credit. The user's own allowance is 100,000, and its A-rated parent's is 200,000."""

import pytest
from story import GB, play

GROUP = f"""{GB}
    2026-01-05 rating.set party=parent agency=sp rating=A
    2026-01-05 user.registered user=bee
    2026-01-05 rating.set party=bee agency=sp rating=BB
    2026-01-05 user.registered user=cee
    2026-01-05 rating.set party=cee agency=sp rating=BB
"""
LODGE = "guarantee.lodged guarantee=G provider=parent"


def tell(text, until="2026-06-10"):
    return play(GROUP + text, until, "unc0112")


def allowances(story, *users, at=None):
    return [story.figures("credit_allowance", user=user, at=at) for user in users]


def check(story, why, allowance="200000.00"):
    """A guarantee that does not count leaves the user on its own allowance, and says why."""
    assert story.figures("credit_allowance") == ("100000.00" if why else allowance)
    assert why in story.exceptions()["G"] if why else story.exceptions() == {}


def test_a_guarantee_counts_only_if_it_is_enforceable():
    check(tell(f"2026-06-01 {LODGE} id=G"), None)
    check(tell(f"2026-06-01 {LODGE} id=G enforceable=false"), "enforceable in the UK")


@pytest.mark.parametrize(
    ("agency", "rating", "why", "allowance"),
    [
        ("moodys", "Ba2", None, "80000.00"),
        ("moodys", "Ba3", None, "75000.00"),
        ("moodys", "B1", "parent is rated B1", None),
        ("sp", "null", "parent has no rating", None),
    ],
)
def test_the_providers_lower_rating_must_be_ba3_or_better(agency, rating, why, allowance):
    story = tell(f"""
        2026-06-01 {LODGE} id=G
        2026-06-01 assessment.received party=parent score=10
        2026-06-02 rating.set party=parent agency={agency} rating={rating}
    """)
    check(story, why, allowance)


@pytest.mark.parametrize("country", ["GB", "FR"])
@pytest.mark.parametrize(("rating", "why"), [("A1", None), ("A2", None), ("A3", "is rated A3")])
def test_the_countrys_lower_rating_must_be_a2_or_better(country, rating, why):
    story = tell(f"""
        2026-06-01 {LODGE} id=G country={country} legal_opinion=true
        2026-06-01 sovereign_rating.set country={country} agency=sp rating=AAA
        2026-06-02 sovereign_rating.set country={country} agency=moodys rating={rating}
        2026-06-02 sovereign_rating.set country=AR agency=moodys rating=C
    """)
    check(story, why)


def test_a_provider_abroad_needs_a_legal_opinion_and_a_country_rating_on_file():
    rated = "2026-05-01 sovereign_rating.set country=FR agency=sp rating=AA\n"
    withdrawn = "2026-06-02 sovereign_rating.set country=FR agency=sp rating=null"
    lodged = f"{rated}2026-06-01 {LODGE} id=G country=FR"
    check(tell(lodged), "needs a legal opinion")
    check(tell(f"{lodged} legal_opinion=true\n{withdrawn}"), "FR has no rating on file")


def test_a_downgrade_of_the_country_asks_for_a_top_up_at_once():
    story = tell(f"""
        2026-06-01 {LODGE}
        2026-06-01 invoice.issued invoice=A amount=150000 due=2026-06-30
        2026-06-09T10:00 sovereign_rating.set country=GB agency=sp rating=A-
    """)
    assert story.entered("top_up_due") == ["2026-06-09T10:00"]


@pytest.mark.parametrize(
    ("mode", "allowance"), [("substitute", "30000.00"), ("additional", "130000.00")]
)
def test_a_grant_replaces_the_users_allowance_or_adds_to_it(mode, allowance):
    check(tell(f"2026-06-01 {LODGE} mode={mode} amount=30000"), None, allowance)


@pytest.mark.parametrize(
    ("asked", "bee", "cee"),
    [
        ("49999.99", "49999.99", "0.01"),
        ("50000", "50000.00", "0.00"),
        ("50000.01", "50000.00", "0.00"),
    ],
)
def test_amounts_are_granted_oldest_first_as_far_as_the_entitlement_goes(asked, bee, cee):
    story = tell(f"""
        2026-06-03 {LODGE} user=cee amount=10
        2026-06-02 {LODGE} user=bee amount={asked}
        2026-06-01 {LODGE} mode=additional amount=150000
    """)
    assert allowances(story, "acme", "bee", "cee") == ["250000.00", bee, cee]


def test_an_ended_or_ineligible_guarantee_frees_its_grant():
    story = tell(f"""
        2026-06-01 {LODGE} user=cee amount=200000 enforceable=false
        2026-06-02 {LODGE} amount=150000
        2026-06-03 {LODGE} user=bee amount=120000
        2026-06-05 guarantee.ended guarantee=G
    """)
    assert allowances(story, "acme", "bee", at="2026-06-04") == ["150000.00", "50000.00"]
    assert allowances(story, "acme", "bee") == ["100000.00", "120000.00"]


POOL = f"""
    2026-06-01 {LODGE} user=bee
    2026-06-01 {LODGE} user=cee
    2026-06-02 {LODGE} amount=60000
    2026-06-03 invoice.issued invoice=A amount=100 due=2026-06-30
    2026-06-03 invoice.issued user=bee invoice=B amount=2000 due=2026-06-30
    2026-06-03 invoice.issued user=cee invoice=C amount=30000 due=2026-06-30
"""


def test_guarantees_with_no_amount_pool_what_is_left_against_their_summed_value_at_risk():
    story = tell(POOL)
    assert [
        story.figures("credit_allowance", "value_at_risk", user=u) for u in ("acme", "bee", "cee")
    ] == [*(("60000.00", "100.00"), ("140000.00", "32000.00"), ("140000.00", "32000.00"))]


def test_a_provider_that_is_a_user_keeps_what_is_left_as_a_member_of_the_pool():
    story = tell(f"""{POOL}
        2026-06-04 user.registered user=parent
        2026-06-05T10:00 invoice.issued user=parent invoice=P amount=108000 due=2026-06-30
    """)
    assert story.figures("credit_allowance", "value_at_risk", user="parent") == (
        *("140000.00", "140000.00"),
    )
    assert story.entered("breached", "bee") == ["2026-06-05T10:00"]
    assert story.entered("breached") == []


def test_a_guarantee_that_does_not_count_is_not_drawn():
    story = tell(f"""
        2026-06-01 {LODGE} enforceable=false
        2026-06-01 invoice.issued invoice=A amount=100 due=2026-06-03
        2026-06-04 recovery.ordered id=order
    """)
    assert "there was no cover" in story.exceptions()["order"]
