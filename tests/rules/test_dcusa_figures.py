"""Part 2: Value at Risk, the Credit Allowance and the ratio. A CAF of 1% gives 5,000 here."""

import pytest
from story import GB, play

UNRATED = GB + "2026-01-06 rating.set party=acme agency=sp rating=null\n"


def test_value_at_risk_is_1000_until_the_first_use_of_system_invoice():
    story = play(
        GB
        + """
        2026-06-01 invoice.issued invoice=X amount=7000 due=2026-06-30 category=other
        2026-06-03 invoice.issued invoice=A amount=250 due=2026-06-30
        """,
        "2026-06-04",
    )
    assert story.figures("value_at_risk", at="2026-06-02") == "1000.00"
    assert story.figures("value_at_risk", "unpaid") == ("250.00", "7250.00")


def test_value_at_risk_is_undisputed_charges_plus_fifteen_days_less_prepayment():
    story = play(
        GB
        + """
        2026-06-01 invoice.issued invoice=A amount=6000 due=2026-07-31
        2026-06-30T23:59:59 invoice.issued invoice=B amount=3000 due=2026-07-31
        2026-07-02 invoice.disputed invoice=A amount=2000
        2026-07-03 credit_note.issued amount=1000
        2026-07-06 payment.received amount=7500
        2026-07-07 payment.received amount=5000
        """,
        "2026-07-08",
    )
    # 9,000 x 15/30 = 4,500, whatever is disputed. The credit takes 500 off that too.
    days = ["06-30T23:59:59", "07-01", "07-02", "07-03", "07-06", "07-07"]
    assert [story.figures("value_at_risk", at=f"2026-{day}") for day in days] == [
        *("9000.00", "13500.00", "11500.00", "10000.00", "2500.00", "0.00")
    ]


@pytest.mark.parametrize(
    ("lines", "net"),
    [
        ("06-10 credit_note.issued amount=2000", 4000),
        ("06-10 credit_note.issued amount=2000 invoice=A", 4000),
        ("06-10 credit_note.issued amount=9000", 0),
        ("06-10 credit_note.issued amount=2000 invoice=X", 6000),
        ("05-29 credit_note.issued amount=2000", 6000),
        ("07-02 credit_note.issued amount=2000", 4000),
        (
            "07-01 credit_note.issued amount=2000;"
            " 07-02 invoice.issued invoice=B amount=1500 due=2026-12-01",
            5500,
        ),
        ("06-10 invoice.disputed invoice=A amount=2000", 6000),
        ("06-10 invoice.disputed invoice=X; 06-11 dispute.resolved invoice=X outcome=upheld", 6000),
        (
            "06-10 invoice.disputed invoice=A amount=2000;"
            " 07-02 dispute.resolved invoice=A outcome=upheld",
            4000,
        ),
        (
            "06-10 invoice.disputed invoice=A amount=2000;"
            " 06-11 dispute.resolved invoice=A outcome=rejected",
            6000,
        ),
        (
            "06-10 invoice.disputed invoice=A amount=2000;"
            " 06-11 dispute.resolved invoice=A outcome=upheld;"
            " 07-02 credit_note.issued invoice=A amount=2500",
            3500,
        ),
        (
            "06-10 invoice.disputed invoice=A amount=2000;"
            " 06-11 credit_note.issued invoice=A amount=1500;"
            " 06-12 dispute.resolved invoice=A outcome=upheld",
            4000,
        ),
    ],
)
@pytest.mark.parametrize("basis", ["net", "gross"])
def test_the_fifteen_days_value_is_net_of_credits_and_upheld_disputes(lines, net, basis):
    billed = f"""{GB}
        2026-01-05 parameter.set name=value_basis value={basis}
        2026-06-01 invoice.issued invoice=A amount=6000 due=2026-12-01
        2026-06-01 invoice.issued invoice=X amount=9000 due=2026-12-02 category=other
    """
    book = play(
        billed + "\n".join(f"2026-{n.strip()}" for n in lines.split(";")), "2026-07-03"
    ).book
    (at_risk,) = (f for f in book.explain("acme").figures if f.name == "value_at_risk")
    (value,) = (part.value for part in at_risk.parts if part.name == "fifteen_days_value")
    assert value == f"{(net if basis == 'net' else 6000) * 15 / 30:.2f}"


@pytest.mark.parametrize(
    ("billed", "month", "value"),
    [
        ("2026-01-31", "2026-02", "1500.00"),  # 3,100 x 15/31
        ("2026-02-28", "2026-03", "1660.71"),  # 15/28
        ("2028-02-29", "2028-03", "1603.45"),  # 15/29
        ("2026-12-31", "2027-01", "1500.00"),
        ("2026-01-31", "2026-03", "0.00"),
    ],
)
def test_the_fifteen_days_value_goes_by_the_previous_months_own_days(billed, month, value):
    story = play(
        f"""{GB}
        {billed} invoice.issued invoice=A amount=3100 due=2028-12-01
        {billed} payment.received amount=3100
        """,
        f"{month}-01",
    )
    assert story.figures("value_at_risk") == value


@pytest.mark.parametrize(
    ("sp", "moodys", "caf"),
    [
        *[("AAA", "Aaa", 100), ("AA+", "Aa1", 100), ("AA", "Aa2", 100), ("AA-", "Aa3", 40)],
        *[("A+", "A1", 40), ("A", "A2", 40), ("A-", "A3", 40), ("BBB+", "Baa1", 20)],
        *[("BBB", "Baa2", 19), ("BBB-", "Baa3", 18), ("BB+", "Ba1", 17), ("BB", "Ba2", 16)],
        *[("BB-", "Ba3", 15), ("B+", "B1", 0), ("D", "C", 0)],
    ],
)
def test_each_rating_gives_the_factor_in_the_table(sp, moodys, caf):
    story = play(
        f"""{GB}
        2026-06-01 rating.set party=acme agency=sp rating={sp}
        2026-06-02 rating.set party=acme agency=sp rating=null
        2026-06-02 rating.set party=acme agency=moodys rating={moodys}
        """,
        "2026-06-02",
    )
    for day in ("2026-06-01", "2026-06-02"):
        assert story.figures("credit_allowance", at=day) == f"{caf * 5000}.00"


@pytest.mark.parametrize(
    ("score", "caf"), list(enumerate([0, 3, 7, 10, 13, 15, 16, 17, 18, 19, 20]))
)
def test_each_score_gives_the_factor_in_the_table(score, caf):
    story = play(UNRATED + f"2026-06-01 assessment.received party=acme score={score}", "2026-06-01")
    assert story.figures("credit_allowance") == f"{caf * 5000}.00"


def test_the_factor_comes_from_the_lower_rating_then_the_latest_score():
    story = play(
        GB
        + """
        2026-06-01 assessment.received party=acme score=9
        2026-06-02 rating.set party=acme agency=moodys rating=Ba3
        2026-06-03 rating.set party=acme agency=moodys rating=B1
        2026-06-04 assessment.received party=acme score=2
        2026-06-05 rating.set party=acme agency=moodys rating=Aaa
        """,
        "2026-06-05",
    )
    assert [story.figures("credit_allowance", at=f"2026-06-0{day}") for day in range(1, 6)] == [
        *("100000.00", "75000.00", "95000.00", "35000.00", "100000.00")
    ]


def test_an_election_uses_the_payment_record_whatever_the_rating_or_score():
    story = play(
        GB
        + """
        2026-01-12 invoice.issued invoice=A amount=10 due=2026-01-30
        2026-01-12 payment.received amount=10
        2026-01-12 assessment.received party=acme score=9
        2026-06-12 payment_record.elected elected=true
        2026-06-15 payment_record.elected elected=false
        """,
        "2026-06-15",
    )
    assert story.figures("credit_allowance", at="2026-06-12") == "825.00"  # 5 x 165
    assert story.figures("credit_allowance") == "100000.00"


# Each whole month of the record earns 0.033%, which is 165.
SINCE_31_JANUARY = f"""{UNRATED}
    2026-01-05 collateral.lodged collateral=C kind=cash amount=5000
    2026-01-20 invoice.issued invoice=X amount=10 due=2026-01-21 category=other
    2026-01-31 invoice.issued invoice=A amount=10 due=2026-02-20
    2026-01-31 payment.received amount=20
"""


@pytest.mark.parametrize(
    ("at", "months"),
    [
        *[("2026-02-27T23:59:59", 0), ("2026-02-28", 1), ("2026-03-30T23:59:59", 1)],
        *[("2026-03-31", 2), ("2026-04-30", 3), ("2028-02-28", 24), ("2028-02-29", 25)],
        ("2031-01-30T23:59:59", 59),
    ],
)
def test_the_record_grows_on_each_anniversary_and_keeps_its_day_after_february(at, months):
    assert play(SINCE_31_JANUARY, at).figures("credit_allowance") == f"{months * 165}.00"


@pytest.mark.parametrize("at", ["2031-01-31", "2031-02-28", "2040-01-01"])
def test_the_record_earns_two_percent_from_the_60th_month_on(at):
    assert play(SINCE_31_JANUARY, at).figures("credit_allowance") == "10000.00"


def test_a_missed_payment_date_zeroes_the_record_until_a_later_months_first_invoice():
    story = play(
        SINCE_31_JANUARY
        + """
        2026-05-05 invoice.issued invoice=Y amount=10 due=2026-05-06 category=other
        2026-06-01 invoice.issued invoice=B amount=10 due=2026-06-10
        2026-06-11 payment.received amount=100
        2026-06-20 invoice.issued invoice=C amount=10 due=2026-06-30
        2026-07-14 invoice.issued invoice=D amount=10 due=2026-07-30
        """,
        "2026-08-14",
    )
    days = ["06-10T17:29:59", "06-10T17:30", "08-13T23:59:59", "08-14"]
    assert [story.figures("credit_allowance", at=f"2026-{day}") for day in days] == [
        *("660.00", "0.00", "0.00", "165.00")
    ]


@pytest.mark.parametrize(
    ("outcome", "found", "allowance", "late"),
    [
        ("without_merit", "2026-07-20", "330.00", 1),  # from C, 2 July
        ("without_merit", "2026-06-10T17:30", "1155.00", 0),  # from A, 31 January
        ("rejected", "2026-07-20", "1155.00", 0),
    ],
)
def test_a_dispute_without_merit_is_a_miss_on_its_own_payment_date(outcome, found, allowance, late):
    story = play(
        f"""{SINCE_31_JANUARY}
        2026-06-01 invoice.issued invoice=B amount=10 due=2026-06-10
        2026-06-02 invoice.disputed invoice=B
        2026-06-03 payment.received amount=100
        2026-07-02 invoice.issued invoice=C amount=10 due=2026-07-30
        2026-08-05 invoice.issued invoice=D amount=10 due=2026-08-28
        {found} dispute.resolved invoice=B outcome={outcome}
        """,
        "2026-09-02",
    )
    assert story.figures("credit_allowance", at="2026-07-19") == "825.00"
    # X, which is no use-of-system charge, was late too.
    assert story.figures("credit_allowance", "late_payments") == (allowance, 1 + late)


def test_growth_of_the_record_alone_can_cure():
    story = play(
        f"""{UNRATED}
        2026-01-05 collateral.lodged collateral=C kind=cash amount=10000
        2026-01-20 invoice.issued invoice=A amount=8800 due=2026-12-01
        """,
        "2026-04-30",
    )
    # February's Fifteen Days' Value breaches. 8,800 is 80% of 11,000: seven months' growth.
    assert story.figures("cover") == "mpas_suspended"
    later = story.book.status("acme", at="2026-08-19T23:59:59")
    assert later.cover == "mpas_suspended"
    assert story.figures("cover", at="2026-08-20") == "warned"


@pytest.mark.parametrize(("at", "late"), [("02-28T23:59:58", False), ("03-01", True)])
def test_the_operator_has_one_month_to_procure_an_assessment(at, late):
    asked = GB + "2026-01-30 assessment.requested id=ask\n"
    story = play(asked, f"2026-{at}")
    assert ("ask" in story.exceptions()) == late
    assert [(d.step, d.party, d.overdue) for d in story.book.deadlines("acme")] == [
        ("assessment_due", "operator", late)
    ]
    met = play(asked + "2026-03-02 assessment.received party=acme score=4", "2026-03-02")
    assert met.exceptions() == {}


@pytest.mark.parametrize(
    ("again", "refused"), [("2027-01-29", True), ("2027-01-30", False), ("2027-01-31", False)]
)
def test_an_assessment_may_be_requested_once_a_year(again, refused):
    story = play(
        f"""{GB}
        2026-01-30 assessment.requested
        2026-02-10 assessment.received party=acme score=4
        {again} assessment.requested id=again
        """,
        "2027-02-01",
    )
    assert ("again" in story.exceptions()) == refused


def test_the_ratio_is_value_at_risk_over_allowance_plus_collateral():
    story = play(
        GB
        + """
        2026-06-01 collateral.lodged collateral=C kind=escrow amount=20000
        2026-06-01 invoice.issued invoice=A amount=97000.01 due=2026-06-30
        """,
        "2026-06-02",
    )
    # 97,000.01 / 0.8 - 120,000 = 1,250.0125, rounded up.
    assert story.figures("credit_limit", "indebtedness_ratio", "shortfall", "cover") == (
        *("120000.00", "80.83", "1250.02", "normal"),
    )


@pytest.mark.parametrize(("owed", "cover"), [("0", "normal"), ("0.01", "top_up_due")])
def test_a_zero_credit_limit_is_above_every_threshold_unless_nothing_is_at_risk(owed, cover):
    story = play(
        f"""{GB}
        2026-06-01 invoice.issued invoice=A amount={owed} due=2026-06-30
        2026-06-02 payment_record.elected elected=true
        """,
        "2026-06-02",
    )
    assert story.figures("indebtedness_ratio", "cover") == (None, cover)


def test_with_no_rav_the_allowance_is_zero_and_an_exception_says_so():
    story = play("2026-06-01 user.registered", "2026-06-01")
    assert story.figures("credit_allowance") == "0.00"
    assert "no RAV is on file" in story.exceptions()[None]


@pytest.mark.parametrize(
    ("effective", "eve", "day"),
    [
        ("", "02-27", "02-28"),
        ("effective=2026-02-10", "02-27", "02-28"),
        ("effective=2026-04-01", "03-31", "04-01"),
    ],
)
def test_a_new_rav_applies_a_month_after_its_notice_or_later(effective, eve, day):
    story = play(GB + f"2026-01-30T15:00 rav.set amount=20000000 {effective}", "2026-05-01")
    assert story.figures("credit_allowance", at=f"2026-{eve}T23:59:59") == "100000.00"
    assert story.figures("credit_allowance", at=f"2026-{day}") == "80000.00"
    (notice,) = story.book.notices("acme")
    assert (notice.kind, notice.facts["rav"], notice.facts["effective"]) == (
        *("rav_change", "20000000.00", f"2026-{day}"),
    )


def test_a_user_who_joins_while_a_rav_change_is_pending_takes_it_on_the_common_date():
    story = play(
        GB
        + """
        2026-06-02 rav.set amount=20000000
        2026-06-22 user.registered user=new
        2026-06-22 rating.set party=new agency=sp rating=AAA
        2026-07-02 user.registered user=newer
        2026-07-02 rating.set party=newer agency=sp rating=AAA
        """,
        "2026-07-02",
    )
    assert story.notices("rav_change", "new") == ["2026-06-22T00:00"]
    assert story.figures("credit_allowance", user="new", at="2026-07-01") == "500000.00"
    assert story.figures("credit_allowance", user="new") == "400000.00"
    assert story.figures("credit_allowance", user="newer") == "400000.00"
    assert story.notices("rav_change", "newer") == []


PARENT = GB + "2026-01-05 rating.set party=parent agency=sp rating=A\n"


@pytest.mark.parametrize(
    ("cap", "allowance"),
    [
        *[("", "200000.00"), ("amount=199999.99", "199999.99")],
        *[("amount=200000", "200000.00"), ("amount=200000.01", "200000.00")],
    ],
)
def test_a_guarantee_gives_the_providers_allowance_up_to_its_amount(cap, allowance):
    lodged = f"2026-06-01 guarantee.lodged guarantee=G provider=parent {cap}"
    assert play(PARENT + lodged, "2026-06-01").figures("credit_allowance") == allowance


def test_the_newest_guarantee_stands_until_it_ends_or_expires():
    story = play(
        PARENT
        + """
        2026-06-01 guarantee.lodged guarantee=G provider=parent expires=2026-06-10
        2026-06-02 guarantee.lodged guarantee=H provider=parent amount=5000
        2026-06-03 guarantee.ended guarantee=H
        """,
        "2026-06-11",
    )
    days = ["02", "03", "10T23:59:59", "11"]
    assert [story.figures("credit_allowance", at=f"2026-06-{day}") for day in days] == [
        *("5000.00", "200000.00", "200000.00", "100000.00")
    ]


def test_one_users_invoice_breaches_all_that_share_its_provider():
    story = play(
        PARENT
        + """
        2026-06-01 user.registered user=sister
        2026-06-01 guarantee.lodged guarantee=G provider=parent
        2026-06-01 guarantee.lodged user=sister guarantee=H provider=parent expires=2026-06-03
        2026-06-01 collateral.lodged user=sister collateral=C kind=cash amount=300000
        2026-06-02T10:00 invoice.issued user=sister invoice=S amount=199000 due=2026-06-30
        """,
        "2026-06-05",
    )
    assert story.figures("value_at_risk", at="2026-06-03") == "200000.00"
    assert story.entered("breached") == ["2026-06-02T10:00"]
    assert story.entered("breached", "sister") == []
    assert story.entered("normal") == ["2026-06-04T00:00"]


def test_a_guarantee_is_lodged_once_and_only_a_known_one_ends():
    story = play(
        PARENT
        + """
        2026-06-01 guarantee.lodged guarantee=G provider=parent
        2026-06-02 guarantee.lodged guarantee=G provider=parent amount=1 id=again
        2026-06-03 guarantee.ended guarantee=g id=typo
        """,
        "2026-06-04",
    )
    assert story.exceptions().keys() == {"again", "typo"}
    assert story.figures("credit_allowance") == "200000.00"
