"""Every figure explains itself, down to the invoices and instruments."""

from decimal import Decimal

import pytest
from story import AUSTRIA, GB, play

GB_STORY = f"""{GB}
    2026-01-05 rating.set party=acme agency=moodys rating=A1
    2026-01-05 assessment.received party=acme score=3
    2026-01-05 rating.set party=parent agency=sp rating=A
    2026-01-05 collateral.lodged collateral=old kind=letter_of_credit amount=11 expires=2026-07-05
    2026-05-04 guarantee.lodged guarantee=ended provider=parent
    2026-05-05 guarantee.ended guarantee=ended
    2026-06-01 collateral.lodged collateral=cash kind=cash amount=5000
    2026-06-01 collateral.lodged collateral=bond kind=other amount=3000 effectiveness=50
    2026-06-01 collateral.lodged collateral=weak kind=letter_of_credit amount=13 bank_rating=BB
    2026-06-01 collateral.lodged collateral=L kind=letter_of_credit amount=500 expires=2026-12-31
    2026-06-01 collateral.lodged collateral=next kind=letter_of_credit amount=17 replaces=L
    2026-06-02 collateral.release_requested collateral=cash amount=2000
    2026-06-03 invoice.issued invoice=A amount=60000 due=2026-07-31
    2026-06-04 invoice.issued invoice=B amount=20000 due=2026-07-31
    2026-06-05 invoice.issued invoice=X amount=700 due=2026-06-10 category=other
    2026-06-08 invoice.disputed invoice=B amount=8000
    2026-06-20 rav.set amount=30000000
    2026-06-21 payable.recorded amount=3
"""
GROUP_STORY = f"""{GB}
    2026-01-05 rating.set party=parent agency=sp rating=A
    2026-01-05 user.registered user=bee
    2026-01-05 user.registered user=cee
    2026-01-05 guarantee.lodged guarantee=first provider=parent amount=5
    2026-01-05 guarantee.lodged user=bee guarantee=G provider=parent amount=30000
    2026-01-05 guarantee.lodged user=cee guarantee=G provider=parent
    2026-01-06 guarantee.lodged guarantee=G provider=parent
    2026-06-03 invoice.issued invoice=A amount=600 due=2026-07-31
    2026-06-03 invoice.issued user=cee invoice=secret amount=40 due=2026-07-31
"""
AGCS_STORY = f"""{AUSTRIA}
    2026-06-01 collateral.lodged collateral=far kind=bank_guarantee amount=9 country=US
    2026-06-01 invoice.issued invoice=A amount=700 due=2026-06-10
    2026-06-01 payable.recorded amount=3
    2026-06-29 price.published price=30
    2026-06-30 price.published price=30.125
    2026-07-01 clearing.completed period=2026-05 turnover_mwh=40000 balancing_cost=1000
    2026-07-01 clearing.completed period=2026-06 turnover_mwh=20000 balancing_cost=0
    2026-07-01 call_offs.observed amount=150
    2026-07-01 credit_class.set credit_class=3 equity=500000
"""


def tree(story, user="acme", at=None):
    """Each node by its path."""

    def walk(nodes, path):
        for node in nodes:
            yield f"{path}{node.name}", node
            yield from walk(node.parts, f"{path}{node.name}/")

    return dict(walk(story.book.explain(user, at=at).figures, ""))


def values(node):
    return {part.name: part.value for part in node.parts}


@pytest.fixture(scope="module")
def gb():
    return tree(play(GB_STORY, "2026-07-10"))


@pytest.mark.parametrize(
    "at", ["2026-01-05", "2026-06-03", "2026-06-30", "2026-07-10", "2027-02-01"]
)
@pytest.mark.parametrize(
    ("rulebook", "text"),
    [("dcusa", GB_STORY), ("dcusa", GROUP_STORY), ("unc0112", GROUP_STORY), ("agcs", AGCS_STORY)],
    ids=["dcusa", "dcusa group", "unc0112", "agcs"],
)
def test_every_figure_of_the_status_is_explained_with_the_same_value(rulebook, text, at):
    book = play(text, "2026-07-10", rulebook).book
    shown = book.status("acme", at=at).figures
    explained = {node.name: node.value for node in book.explain("acme", at=at).figures}
    assert explained == {name: None if v is None else str(v) for name, v in shown.items()}


def test_value_at_risk_goes_down_to_the_invoices(gb):
    assert gb["value_at_risk"].value == "112000.00"
    assert values(gb["value_at_risk"]) == {
        "unpaid charges": "72000.00",
        "fifteen_days_value": "40000.00",
        "prepayment": "0.00",
    }
    assert values(gb["value_at_risk/unpaid charges"]) == {
        "invoice A": "60000.00",
        "invoice B": "12000.00",
        "invoice X": "0.00",
    }
    assert values(gb["value_at_risk/fifteen_days_value/billed in 2026-06"]) == {
        "invoice A": "60000.00",
        "invoice B": "20000.00",
    }


def test_collateral_goes_down_to_the_instruments(gb):
    counted = {name: value for name, value in values(gb["collateral"]).items() if Decimal(value)}
    assert counted == {
        "collateral cash": "3000.00",
        "collateral bond": "1500.00",
        "collateral L": "500.00",
    }


def test_the_allowance_names_its_parameters_and_their_clauses(gb):
    paths = ["rav", "rav_share", "caf", "caf/caf_bbb_plus"]
    assert [
        (gb[f"credit_allowance/{p}"].value, gb[f"credit_allowance/{p}"].clause) for p in paths
    ] == [*(("25000000.00", "2.4"), ("2", "2.4"), ("20", "2.5"), ("20", "2.5"))]


def test_interest_and_fees_show_the_days_and_the_shortfall_behind_them(gb):
    # Breach on Wednesday 1 July, Day 0 on the 6th. Short by 112,000 / 0.8 - 105,000.
    period = gb["interest/from 2026-07-07"]
    assert (period.value, period.note) == ("33.80", "35000.00 x 11.75% x 3/365 days")
    assert "35000.00" in gb["fees/fee of 2026-07-07"].note
    assert gb["ratio_limit"].clause == "3.4"


@pytest.mark.parametrize(
    ("path", "why"),
    [
        ("value_at_risk/unpaid charges/invoice B", "8000.00 does not count: it is in a Designated"),
        ("value_at_risk/unpaid charges/invoice X", "700.00 does not count: no use-of-system"),
        ("collateral/collateral old", "expired at the end of 2026-07-05"),
        ("collateral/collateral weak", "its bank is rated BB"),
        ("collateral/collateral next", "replaces L, which is no smaller"),
        ("collateral/collateral cash", "2000.00 is approved for release"),
        ("collateral/collateral bond", "50% effective"),
        ("credit_allowance/guarantee ended", "does not count: it has ended"),
        ("credit_allowance/caf/rating by moodys", "the lower rating applies"),
        ("credit_allowance/caf/score", "the rating applies"),
        ("credit_allowance/new rav", "does not count until 2026-07-20"),
    ],
)
def test_what_does_not_count_says_why(gb, path, why):
    assert why in gb[path].note


def test_of_two_equal_ratings_neither_is_called_the_higher():
    found = tree(
        play(GB + "2026-06-01 rating.set party=acme agency=moodys rating=Baa1", "2026-06-01")
    )
    assert [found[f"credit_allowance/caf/rating by {by}"].note for by in ("sp", "moodys")] == [
        None
    ] * 2


def test_a_broken_payment_record_names_the_month_of_the_miss():
    story = play(
        GB
        + """
        2026-02-02 invoice.issued invoice=A amount=1 due=2026-05-12
        2026-06-01 payment_record.elected elected=true
        """,
        "2026-06-01",
    )
    found = tree(story)
    assert "missed in 2026-05" in found["credit_allowance/caf/whole months of good payment"].note
    assert "is elected" in found["credit_allowance/caf/rating by sp"].note


def test_a_pool_shows_each_members_share_and_each_grant_but_no_other_users_invoices():
    found = tree(play(GROUP_STORY, "2026-06-10", "unc0112"))
    assert values(found["value_at_risk"]) == {
        "value_at_risk of acme": "600.00",
        "value_at_risk of cee": "40.00",
    }
    assert found["credit_allowance"].value == "170000.00"
    assert found["credit_allowance/allowance of parent"].value == "200000.00"
    assert found["credit_allowance/granted to bee"].value == "30000.00"
    assert "a newer guarantee stands" in found["credit_allowance/guarantee first"].note
    assert not [path for path in found if "secret" in path]


def test_an_ineligible_guarantee_names_the_condition_that_it_fails():
    downgrade = "2026-06-04 rating.set party=parent agency=sp rating=B+"
    found = tree(play(GROUP_STORY + downgrade, "2026-06-10", "unc0112"))
    assert "parent is rated B+" in found["credit_allowance/guarantee G"].note


def test_the_agcs_requirement_can_be_worked_again_from_its_explanation():
    story = play(
        AGCS_STORY + "2026-07-02 parameter.set name=tax_rate value=0", "2026-07-10", "agcs"
    )
    found = tree(story)
    turnover = found["variation_collateral/turnover amount"]
    # 30,000 x 4/30 x 30.0625 x 1.2, with the tax rate as it was.
    assert turnover.value == "144300.00"
    assert values(turnover) == {
        "monthly turnover, MWh": "30000.00",
        "price": "30.0625",
        "turnover_days": "4",
        "clearing_fee": "0",
        "tax_rate": "20",
    }
    assert values(turnover.parts[0]) == {"2026-05": "40000", "2026-06": "20000"}
    assert values(found["required"]) == {
        "base_collateral": "72330.00",
        "variation_collateral": "72150.00",
        "allowance": "5000.00",
    }
    assert values(found["overdue"]) == {"invoice A": "700.00"}
    assert "does not count: US is outside the EU" in found["collateral/collateral far"].note


def test_an_additional_guarantee_shows_the_users_own_allowance_and_its_grant():
    lodged = "2026-06-04 guarantee.lodged guarantee=H provider=parent mode=additional amount=180000"
    found = tree(play(GROUP_STORY + lodged, "2026-06-10", "unc0112"))
    shown = values(found["credit_allowance"])
    assert found["credit_allowance"].value == "270000.00"
    assert (shown["own allowance"], shown["granted to acme"]) == ("100000.00", "170000.00")


def test_a_lifted_requirement_shows_the_position_and_the_collateral_it_was_above():
    observed = "2026-06-01 position.observed amount=102000 days=17"
    lift = tree(play(AUSTRIA + observed, "2026-06-01", "agcs"))["required/open position"]
    assert lift.value == "408000.00"
    assert lift.note == "102000.00 over 17 days, above the 100000.00 then posted"
