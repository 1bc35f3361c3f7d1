"""1.2, 3.8 to 3.11 and 6: what counts, renewal and release."""

import pytest
from story import GB, play


def test_each_form_counts_in_full_but_other_collateral_at_its_effectiveness():
    story = play(
        GB
        + """
        2026-06-01 collateral.lodged collateral=C kind=cash amount=1
        2026-06-01 collateral.lodged collateral=E kind=escrow amount=20
        2026-06-01 collateral.lodged collateral=L kind=letter_of_credit amount=300
        2026-06-01 collateral.lodged collateral=O kind=other amount=4000
        2026-06-01 collateral.lodged collateral=B kind=other amount=100000 effectiveness=50
        2026-06-02 collateral.amended collateral=B effectiveness=0
        """,
        "2026-06-02",
    )
    assert story.figures("collateral", at="2026-06-01") == "54321.00"
    assert story.figures("collateral") == "4321.00"


def test_only_other_collateral_can_be_rated_down():
    story = play(
        GB
        + """
        2026-06-01 collateral.lodged collateral=C kind=cash amount=1000
        2026-06-02 collateral.amended collateral=C effectiveness=50 id=rated
        """,
        "2026-06-02",
    )
    assert story.figures("collateral") == "1000.00"
    assert "1.2(d)" in story.exceptions()["rated"]


@pytest.mark.parametrize(
    ("terms", "why"),
    [
        ("expires=2027-02-26", "under 6 months"),
        ("expires=2027-02-27", None),
        ("issued=2026-04-01 expires=2026-09-30", None),
        ("issued=2026-04-02 expires=2026-09-30", "under 6 months"),
        ("expires=2027-03-01", None),
        ("bank_rating=A", None),
        ("bank_rating=A-", None),
        ("bank_rating=A3", None),
        ("bank_rating=BBB+", "rated BBB+"),
        ("bank_rating=Baa1", "rated Baa1"),
        ("bank_rating=BBB+ bank_approved=true", None),
    ],
)
def test_a_letter_needs_six_months_and_a_bank_rated_single_a_or_approved(terms, why):
    lodged = (
        f"2026-08-31 collateral.lodged collateral=L kind=letter_of_credit amount=9 {terms} id=L"
    )
    story = play(GB + lodged, "2026-09-01")
    assert story.figures("collateral") == ("0.00" if why else "9.00")
    assert why in story.exceptions()["L"] if why else story.exceptions() == {}
    told = [n.facts["reason"] for n in story.book.notices() if n.kind == "collateral_ineligible"]
    assert [why in reason for reason in told] == [True] * bool(why)


@pytest.mark.parametrize(("bank", "counts"), [("A", "9.00"), ("BB", "0.00")])
def test_an_extension_mends_a_short_term_but_not_a_weak_bank(bank, counts):
    story = play(
        f"""{GB}
        2026-04-01 collateral.lodged collateral=L kind=letter_of_credit amount=9 \
            expires=2026-06-30 bank_rating={bank}
        2026-05-01 collateral.amended collateral=L expires=2026-09-30
        """,
        "2026-05-01",
    )
    assert (story.figures("collateral", at="2026-04-30"), story.figures("collateral")) == (
        *("0.00", counts),
    )


# Ten Working Days before Friday 11 September, with 31 August a holiday, is 27 August.
LETTER = f"""{GB}
    2026-02-02 collateral.lodged collateral=L kind=letter_of_credit amount=900 expires=2026-09-11
"""
NEW = "2026-08-03 collateral.lodged collateral=N kind=letter_of_credit amount=70 replaces=L"


def renewals(story):
    return [
        (n.subject, f"{n.issued_at:%m-%dT%H:%M}")
        for n in story.book.notices()
        if n.kind == "renewal"
    ]


def test_a_letter_is_chased_ten_working_days_before_expiry_and_counts_through_that_day():
    story = play(LETTER, "2026-09-12")
    assert renewals(story) == [("L", "08-27T09:00")]
    assert story.figures("collateral", at="2026-09-11T23:59:59") == "900.00"
    assert story.figures("collateral") == "0.00"


@pytest.mark.parametrize(
    ("expires", "chased"),
    [("2027-03-10", "08-27T09:00"), ("2027-03-11", "02-25T09:00"), ("2027-03-12", "02-26T09:00")],
)
def test_only_an_extension_of_six_months_is_a_renewal(expires, chased):
    story = play(LETTER + f"2026-08-03 collateral.amended collateral=L expires={expires}", expires)
    assert renewals(story) == [("L", chased)]
    assert story.figures("collateral") == "900.00"


@pytest.mark.parametrize(("amount", "both"), [(70, "900.00"), (900, "900.00"), (901, "901.00")])
def test_while_a_letter_and_its_replacement_both_run_the_larger_counts(amount, both):
    story = play(f"{LETTER}{NEW} expires=2027-03-31 amount={amount}", "2026-09-12")
    assert story.figures("collateral", at="2026-09-11T23:59:59") == both
    assert story.figures("collateral") == f"{amount}.00"
    assert renewals(story) == []


def test_of_a_chain_of_replacements_only_the_largest_counts():
    third = "2026-08-04 collateral.lodged collateral=T kind=letter_of_credit amount=80 replaces=N"
    story = play(f"{LETTER}{NEW}\n{third}", "2026-09-12")
    assert story.figures("collateral", at="2026-08-05") == "900.00"
    assert story.figures("collateral") == "80.00"


@pytest.mark.parametrize(("expires", "chased"), [("2027-03-10", 1), ("2027-03-11", 0)])
def test_only_a_replacement_that_runs_six_months_beyond_the_letter_is_a_renewal(expires, chased):
    story = play(f"{LETTER}{NEW} expires={expires}", "2026-09-12")
    assert renewals(story) == [("L", "08-27T09:00")] * chased


def test_an_ineligible_replacement_is_no_renewal():
    story = play(f"{LETTER}{NEW} bank_rating=BB", "2026-09-12")
    assert renewals(story) == [("L", "08-27T09:00")]


def test_a_replacement_that_is_released_again_is_no_renewal():
    released = "2026-08-05 collateral.release_requested collateral=N amount=70"
    story = play(f"{LETTER}{NEW}\n{released}", "2026-09-12")
    assert renewals(story) == [("L", "08-27T09:00")]


def test_a_replacement_that_expires_no_later_than_the_old_letter_is_no_renewal():
    early = NEW.replace("2026-08-03", "2026-02-03")
    story = play(f"{LETTER}{early} expires=2026-09-11", "2026-09-12")
    assert ("L", "08-27T09:00") in renewals(story)


def test_a_replacement_for_an_ineligible_letter_counts_at_once():
    story = play(LETTER.replace("expires", "bank_rating=BB expires") + NEW, "2026-08-03")
    assert story.figures("collateral") == "70.00"


def test_an_open_ended_letter_that_is_given_an_expiry_is_chased():
    story = play(
        GB
        + """
        2026-02-02 collateral.lodged collateral=L kind=letter_of_credit amount=900
        2026-06-01 collateral.amended collateral=L expires=2026-09-11
        """,
        "2026-09-12",
    )
    assert renewals(story) == [("L", "08-27T09:00")]


HELD = f"""{GB}
    2026-06-01 collateral.lodged collateral=C kind=cash amount=50000
    2026-06-01 invoice.issued invoice=A amount=110000 due=2026-06-26
"""


def answers(story):
    return [
        n.facts.get("granted") or n.facts["reason"]
        for n in story.book.notices()
        if n.kind.startswith("release")
    ]


@pytest.mark.parametrize(
    ("amount", "left"), [("39999.99", "10000.01"), ("40000", "50000.00"), ("40000.01", "50000.00")]
)
def test_a_release_is_approved_whole_only_if_the_ratio_stays_below_its_limit(amount, left):
    asked = f"2026-06-02 collateral.release_requested collateral=C amount={amount}"
    story = play(HELD + asked, "2026-06-02")
    assert story.figures("collateral") == left
    assert len(story.notices("release_refused" if left == "50000.00" else "release_approved")) == 1


def test_a_valid_release_is_not_refused_for_a_warning_a_dispute_or_an_old_default():
    story = play(
        HELD
        + """
        2026-06-02 invoice.issued invoice=B amount=10 due=2026-06-03
        2026-06-04 payment.received amount=10 invoice=B
        2026-06-05 invoice.issued invoice=D amount=25000 due=2026-06-26
        2026-06-05 invoice.disputed invoice=D amount=5000
        2026-06-08 collateral.release_requested collateral=C amount=19999
        """,
        "2026-06-08",
    )
    assert story.entered("warned") == ["2026-06-05T00:00"]
    assert answers(story) == ["19999.00"]


@pytest.mark.parametrize(
    ("lines", "reason"),
    [
        ("2026-06-02 invoice.issued invoice=B amount=1 due=2026-06-03", "Payment Default"),
        (
            "2026-06-03 invoice.issued invoice=B amount=40000 due=2026-06-26\n"
            "2026-06-04 payment.received amount=20000",
            "in breach",
        ),
        (
            "2026-06-02 collateral.amended collateral=C amount=0.99 \n"
            "2026-06-02 payment.received amount=110000",
            "only 0.99 of C is held",
        ),
    ],
)
def test_a_release_is_refused_in_breach_or_default_or_of_more_than_is_held(lines, reason):
    asked = "2026-06-05 collateral.release_requested collateral=C amount=1"
    (answer,) = answers(play(f"{HELD}{lines}\n{asked}", "2026-06-05"))
    assert reason in answer


@pytest.mark.parametrize(("at", "late"), [("08T23:59:58", False), ("09", True)])
def test_the_operator_has_two_working_days_to_return_what_was_approved(at, late):
    asked = HELD + "2026-06-04T16:00 collateral.release_requested collateral=C amount=5000 id=ask\n"
    assert ("ask" in play(asked, f"2026-06-{at}").exceptions()) == late
    done = play(asked + "2026-06-10 collateral.released collateral=C", "2026-06-10")
    assert (done.exceptions(), done.figures("collateral")) == ({}, "45000.00")


def test_after_termination_everything_is_released_once_nothing_is_owed():
    story = play(
        HELD
        + """
        2026-06-02 invoice.issued invoice=B amount=50000 due=2026-06-26
        2026-06-10 agreement.terminated
        2026-06-11 collateral.release_requested collateral=C amount=50000
        2026-06-12 payment.received amount=160000
        2026-06-12 charges.settled amount=132.18
        2026-06-15 collateral.release_requested collateral=C amount=50000
        2026-06-16 charges.settled amount=0.01
        2026-06-17 collateral.release_requested collateral=C amount=50000
        """,
        "2026-06-17",
    )
    # The fee of 100, and two days' interest on 50,000 at 11.75%: 32.19.
    assert answers(story) == [
        *("160132.19 is still owed (3.11)", "0.01 is still owed (3.11)", "50000.00")
    ]


@pytest.mark.parametrize(
    ("prepaid", "amount", "granted"),
    [(0, "375000", True), (0, "375000.01", False), (125000, "500000", True)],
)
def test_after_termination_what_remains_must_cover_charges_not_yet_billed(prepaid, amount, granted):
    # 420,000 x 15/28 = 225,000, of which the allowance covers 100,000.
    story = play(
        f"""{GB}
        2026-02-02 collateral.lodged collateral=C kind=cash amount=500000
        2026-02-02 invoice.issued invoice=A amount=420000 due=2026-02-16
        2026-02-16 payment.received amount={420000 + prepaid}
        2026-03-02 agreement.terminated
        2026-03-03 collateral.release_requested collateral=C amount={amount}
        """,
        "2026-03-04",
    )
    assert len(story.notices("release_approved" if granted else "release_refused")) == 1


def test_a_release_is_decided_after_the_cure_of_its_instant_and_cannot_undo_it():
    story = play(
        f"""{HELD}
        2026-06-02 invoice.issued invoice=B amount=50000 due=2026-06-26
        2026-06-04T10:00 payment.received amount=50000
        2026-06-04T10:00 collateral.release_requested collateral=C amount=30000
        """,
        "2026-06-20",
    )
    assert (answers(story), story.entered("cover_default")) == (["30000.00"], [])
    assert story.figures("cover", "indebtedness_ratio") == ("warned", "91.67")


@pytest.mark.parametrize(
    ("amount", "meanwhile", "answer"),
    [
        (30000, "", "30000.00"),
        (30000, "invoice.issued invoice=B amount=20000 due=2026-06-26", "the ratio would not"),
        (30000, "invoice.issued invoice=B amount=1 due=2026-06-04", "the user is in Payment"),
        (50000, "payment.received amount=110000", "on the date of the request, the ratio"),
    ],
)
def test_a_late_request_must_pass_both_on_its_date_and_when_recorded(amount, meanwhile, answer):
    late = f"collateral.release_requested collateral=C amount={amount} recorded_at=2026-06-10"
    story = play(f"{HELD}2026-06-02 {late}\n{meanwhile and '2026-06-03'} {meanwhile}", "2026-06-11")
    assert [given[: len(answer)] for given in answers(story)] == [answer]
    assert story.figures("collateral", at="2026-06-09T23:59") == "50000.00"


def test_a_request_and_its_return_may_both_be_recorded_late():
    story = play(
        f"""{HELD}
        2026-06-02 collateral.release_requested collateral=C amount=30000 recorded_at=2026-06-10
        2026-06-03 collateral.released collateral=C recorded_at=2026-06-10
        """,
        "2026-06-20",
    )
    assert (story.figures("collateral"), story.exceptions()) == ("20000.00", {})


@pytest.mark.parametrize("returned", ["", "2026-06-04 collateral.released collateral=C"])
@pytest.mark.parametrize(("amended", "counts"), [(50000, "50000.00"), (80000, "70000.00")])
def test_an_amendment_that_carries_out_a_release_does_not_take_it_twice(amended, counts, returned):
    story = play(
        f"""{GB}
        2026-06-01 collateral.lodged collateral=C kind=letter_of_credit amount=60000
        2026-06-01 invoice.issued invoice=A amount=145000 due=2026-12-01
        2026-06-02 collateral.release_requested collateral=C amount=10000
        2026-06-03 collateral.amended collateral=C amount={amended}
        {returned}
        """,
        "2026-06-04T12:00",
    )
    assert story.figures("collateral") == counts
    assert (story.notices("top_up"), story.exceptions()) == ([], {})
