"""Sections 2, 3 and 5.3. At 30 EUR/MWh and 20% tax, each monthly MWh needs 4/30 x 36 = 4.80."""

import pytest
from story import AUSTRIA, play

PARTS = "base_collateral", "variation_collateral", "allowance", "required"


def tell(text, until="2026-06-02"):
    return play(AUSTRIA + text, until, "agcs")


def clearing(period, mwh=0, cost=0, more="", at="2026-06-01"):
    fields = f"period={period} turnover_mwh={mwh} balancing_cost={cost} {more}"
    return f"{at} clearing.completed {fields}\n"


def test_the_least_requirement_is_due_from_registration():
    story = play("2026-06-01T10:00 user.registered", "2026-06-02", "agcs")
    assert story.figures(*PARTS) == ("50000.00", "50000.00", "0.00", "100000.00")
    assert story.notices("requirement") == story.notices("margin_call") == ["2026-06-01T10:00"]


@pytest.mark.parametrize(
    ("mwh", "required"),
    [("24999.99", "100000.00"), ("25000", "100000.00"), ("25000.01", "100000.04")],
)
def test_the_turnover_amount_counts_only_above_100000(mwh, required):
    story = tell(f"""
        2026-06-01 parameter.set name=tax_rate value=0
        2026-06-01 turnover.estimated monthly_mwh={mwh}
    """)
    assert story.figures("required") == required


def test_the_estimate_serves_until_there_is_a_clearing():
    estimate = "2026-05-04 turnover.estimated monthly_mwh=100000\n"
    story = tell(estimate + clearing("2026-05", 50000))
    assert story.figures(*PARTS, at="2026-05-05") == ("240000.00", "240000.00", "0.00", "480000.00")
    assert story.figures("required") == "240000.00"


def test_turnover_is_the_mean_of_the_latest_12_periods():
    year = "".join(clearing(f"2025-{month:02}", 30000) for month in range(2, 13))
    story = tell(clearing("2026-01", 150000) + year + clearing("2025-01", 9000000))
    assert story.figures("required") == "192000.00"  # (11 x 30,000 + 150,000) / 12 x 4.80


def test_the_second_round_replaces_the_first_and_never_the_reverse():
    story = tell(
        clearing("2026-04", 50000, at="2026-05-04")
        + clearing("2026-04", 40000, more="round=second", at="2026-05-20")
        + clearing("2026-04", 90000)
    )
    assert story.figures("required") == "192000.00"


def test_the_cost_floor_is_twice_the_highest_of_three_periods_with_fees_and_tax():
    story = tell(
        "2026-05-01 parameter.set name=clearing_fee value=0.5\n"
        + clearing("2026-01", 1000, 900000)
        + clearing("2026-02", 1000, 70000)
        + clearing("2026-03", 9000, 68000)
        + clearing("2026-04", 1000, -500000)
    )
    assert story.figures("required") == "174000.00"  # 2 x (68,000 + 4,500) x 1.2


def test_the_clearing_fee_adds_to_the_price():
    story = tell("""
        2026-05-01 parameter.set name=clearing_fee value=0.5
        2026-06-01 turnover.estimated monthly_mwh=30000
    """)
    assert story.figures("required") == "146400.00"  # 4,000 x 30.5 x 1.2


@pytest.mark.parametrize(
    ("observed", "base"),
    [("14999.99", "68000.00"), ("15000", "68000.00"), ("15000.01", "68000.01")],
)
def test_call_offs_add_the_higher_of_those_open_and_150_percent_of_recent_cost(observed, base):
    story = tell(
        clearing("2026-01", more="call_off_cost=900000")
        + clearing("2026-02", more="call_off_cost=10000")
        + clearing("2026-03")
        + clearing("2026-04", more="call_off_cost=2000")
        + f"2026-06-01 call_offs.observed amount={observed}"
    )
    assert story.figures("base_collateral", "variation_collateral") == (base, "50000.00")


@pytest.mark.parametrize(
    ("credit_class", "equity", "allowance", "required"),
    [
        (5, 1000000, "0.00", "100000.00"),
        (4, 1000000, "5000.00", "95000.00"),
        (3, 1000000, "10000.00", "90000.00"),
        (2, 1000000, "15000.00", "85000.00"),
        (1, "2499999.50", "49999.99", "50000.01"),
        (1, 2500000, "50000.00", "50000.00"),
        (1, "2500000.50", "50000.00", "50000.00"),
        (1, -1000000, "0.00", "100000.00"),
    ],
)
def test_each_class_takes_half_a_percent_of_equity_off_the_variation_alone(
    credit_class, equity, allowance, required
):
    story = tell(f"2026-06-01 credit_class.set credit_class={credit_class} equity={equity}")
    assert story.figures(*PARTS) == ("50000.00", "50000.00", allowance, required)


# 16,000 for each euro of the price.
TRADING = "2026-05-04 turnover.estimated monthly_mwh=100000\n"


@pytest.mark.parametrize(
    ("price", "required"),
    [
        *[("32.99", "480000.00"), ("33", "480000.00"), ("33.01", "528160.00")],
        *[("27.01", "480000.00"), ("27", "480000.00"), ("26.99", "431840.00")],
    ],
)
def test_a_price_recalculates_only_if_the_mean_moves_more_than_10_percent(price, required):
    story = tell(TRADING + f"2026-06-01 price.published price={price}")
    assert story.figures("required") == required


@pytest.mark.parametrize(
    ("at", "required"),
    [("09:59:59", "800000.00"), ("10:00", "640000.00"), ("10:00:01", "640000.00")],
)
def test_the_price_is_the_mean_of_30_days_without_their_first_instant(at, required):
    story = tell(f"""{TRADING}
        2026-05-02T10:00 price.published price=60
        2026-05-20 price.published price=40
        2026-06-01T{at} requirement.recalculated
    """)
    assert story.figures("required") == required


def test_a_forecast_price_serves_one_calculation_and_the_notice_says_so():
    story = tell(f"""{TRADING}
        2026-05-20 requirement.recalculated user=acme price=50
        2026-05-21 requirement.recalculated
        2026-05-22 requirement.recalculated
    """)
    told = [n.facts for n in story.book.notices() if n.kind == "requirement"]
    assert [(facts["required"], facts["forecast_price"]) for facts in told] == [
        *(("100000.00", "no"), ("480000.00", "no"), ("800000.00", "yes"), ("480000.00", "no"))
    ]


def test_the_requirement_stays_fixed_between_recalculations():
    story = tell(f"""{TRADING}
        2026-05-20 parameter.set name=tax_rate value=10
        2026-06-01 requirement.recalculated
    """)
    assert story.figures("required", at="2026-05-31") == "480000.00"
    assert story.figures("required") == "440000.00"


@pytest.mark.parametrize(
    ("position", "required"),
    [("99999.99", "100000.00"), ("100000", "100000.00"), ("100000.01", "400000.04")],
)
def test_an_open_position_above_the_collateral_is_extrapolated_to_68_days(position, required):
    story = tell(f"2026-06-01 position.observed amount={position} days=17")
    assert story.figures("required") == required


def test_a_token_top_up_does_not_end_a_lift_but_a_clearing_does():
    story = tell(
        """
        2026-06-01T10:00 position.observed amount=102000 days=17
        2026-06-01T11:00 collateral.amended collateral=C amount=110000
        2026-06-01T12:00 position.observed amount=108000 days=18
        """
        + clearing("2026-05", at="2026-06-01T13:00")
    )
    assert story.figures("required", "cover", at="2026-06-01T12:00") == ("408000.00", "margin_call")
    assert story.figures("required", "cover") == ("100000.00", "normal")


@pytest.mark.parametrize(
    ("terms", "why"),
    [
        ("kind=cash country=CH rated=false cross_holding=50", None),
        ("kind=cash country=NO", "outside the EU"),
        ("kind=bank_guarantee country=DE", None),
        ("kind=bank_guarantee country=US", "outside the EU"),
        ("kind=bank_guarantee cross_holding=9.99", None),
        ("kind=bank_guarantee cross_holding=10", None),
        ("kind=bank_guarantee cross_holding=10.01", "cross-holding"),
        ("kind=bank_guarantee rated=false", "unrated"),
        ("kind=bank_guarantee expires=2028-05-31", "under 24 months"),
        ("kind=bank_guarantee expires=2028-06-01", None),
        ("kind=bank_guarantee expires=2028-06-02", None),
    ],
)
def test_ineligible_collateral_counts_nothing_and_an_exception_says_why(terms, why):
    story = tell(f"2026-06-01 collateral.lodged collateral=G amount=7 {terms} id=G", "2027-06-01")
    assert story.figures("collateral") == ("100000.00" if why else "100007.00")
    assert why in story.exceptions()["G"] if why else story.exceptions() == {}


def answers(story):
    told = (n.facts for n in story.book.notices() if n.kind.startswith("release"))
    return [facts.get("granted") or facts["reason"] for facts in told]


@pytest.mark.parametrize(
    ("asked", "granted"),
    [("19999.99", "19999.99"), ("20000", "20000.00"), ("20000.01", "20000.00")],
)
def test_a_release_is_approved_up_to_the_excess(asked, granted):
    story = tell(f"""
        2026-05-04 collateral.amended collateral=C amount=120000
        2026-06-01 collateral.release_requested collateral=C amount={asked}
    """)
    assert answers(story) == [granted]


def test_a_release_request_recalculates_first():
    story = tell(f"""{TRADING}
        2026-05-04 collateral.amended collateral=C amount=500000
        2026-05-29 price.published price=31
        2026-06-01 collateral.release_requested collateral=C amount=20000
    """)
    assert (answers(story), story.figures("required")) == (["4000.00"], "496000.00")


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("", "no excess"),
        ("2026-05-29 collateral.amended collateral=C amount=50000", "under a margin call"),
        ("2026-05-27 invoice.issued invoice=A amount=1 due=2026-05-28", "overdue"),
    ],
)
def test_a_release_is_refused_with_no_excess_under_a_call_or_when_overdue(line, reason):
    (answer,) = answers(
        tell(f"{line}\n2026-06-01 collateral.release_requested collateral=C amount=1")
    )
    assert reason in answer


def test_after_termination_all_is_released_once_its_month_is_finally_cleared_and_all_is_paid():
    ask = "collateral.release_requested collateral=C amount=100000"
    story = tell(f"""
        2026-04-20 agreement.terminated
        {clearing("2026-03", more="round=second", at="2026-05-04")}
        {clearing("2026-04", at="2026-05-06")}
        2026-05-07 {ask}
        {clearing("2026-04", more="round=second", at="2026-05-11")}
        2026-05-11 invoice.issued invoice=A amount=5 due=2026-05-29
        2026-05-12 {ask}
        2026-05-13 payment.received amount=5
        2026-05-15 {ask}
    """)
    assert answers(story) == [
        "the month of termination has not had its second clearing (5.3(c))",
        "5.00 is still owed (5.3(c))",
        "100000.00",
    ]


@pytest.mark.parametrize(("estimate", "required"), [(300000, "1440000.00"), (1000, "240000.00")])
def test_an_estimate_for_a_new_group_serves_while_higher_until_its_month_is_cleared(
    estimate, required
):
    cleared = "clearing.completed turnover_mwh=50000 balancing_cost=0 period="
    story = tell(f"""
        2026-02-16 {cleared}2026-01
        2026-03-03 turnover.estimated monthly_mwh={estimate}
        2026-03-16 {cleared}2026-02
        2026-04-15 {cleared}2026-03
    """)
    days = "03-03", "03-16", "04-15"
    assert [story.figures("required", at=f"2026-{day}") for day in days] == [
        *(required, required, "240000.00")
    ]


def test_a_release_is_decided_after_the_cure_of_its_instant():
    story = tell("""
        2026-05-28T10:00 collateral.amended collateral=C amount=90000
        2026-05-29T10:00 collateral.lodged collateral=D kind=cash amount=15000
        2026-05-29T10:00 collateral.release_requested collateral=C amount=9000
    """)
    assert (answers(story), story.entered("normal")) == (["5000.00"], ["2026-05-29T10:00"])


@pytest.mark.parametrize(("then", "now"), [(7000, 3000), (3000, 7000)])
def test_a_late_request_gets_the_lower_of_the_excess_on_its_date_and_when_recorded(then, now):
    story = tell(f"""
        2026-05-04 collateral.amended collateral=C amount={100000 + then}
        2026-05-05 collateral.release_requested collateral=C amount=9000 recorded_at=2026-05-08
        2026-05-06 collateral.amended collateral=C amount={100000 + now}
    """)
    assert (answers(story), story.notices("release_approved")) == (
        ["3000.00"],
        ["2026-05-08T00:00"],
    )
    assert story.figures("collateral", at="2026-05-07") == f"{100000 + now}.00"


def test_collateral_that_counts_nothing_is_released_though_there_is_no_excess():
    story = tell("""
        2026-05-04 collateral.lodged collateral=G kind=cash amount=70 country=US
        2026-05-05 collateral.release_requested collateral=G amount=100
        2026-05-06 collateral.release_requested collateral=G amount=100
    """)
    assert (answers(story), story.exceptions()) == (["70.00", "nothing of G is held"], {})
