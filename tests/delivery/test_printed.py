"""What the page says: the letterhead, the addressee, and German."""

import re
from functools import cache
from io import BytesIO

import pytest
from delivery.histories import CALL, EVERY_NOTICE, sites
from delivery.office import about, printed
from PIL import Image
from pypdf import PdfReader
from story import AUSTRIA, GB, play

from gridcover.backoffice.delivery import Templates, compose, gather
from gridcover.engine import GridcoverError, load_rulebook

OPERATOR = {
    "name": "Example Networks plc",
    "address": "1 Pylon Way\nLeeds LS1 1AA",
    "agreement": "the Use of System Agreement of 1 April 2020",
    "contact": "Credit Desk",
    "phone": "0113 496 0000",
    "sort_code": "20-10-15",
    "account_number": "12345678",
}
CONTACT = {"addressee": "Payables", "contract_manager": "A. Manager", "address": "2 Mill Rd\nYork"}
_BOND = "kind=bank_guarantee amount=1000"


@cache
def every_message(rulebook):
    with play(EVERY_NOTICE[rulebook], "2026-08-05", rulebook).book as book:
        return book.messages(book.notices())


# What the plainer history lacks: collateral that does not count, payables, and a shared loss.
RARER_AUSTRIAN_NOTICES = f"""{AUSTRIA}
    2026-01-05 user.registered user=berg
    2026-01-05 collateral.lodged user=berg collateral=C kind=cash amount=100000
    2026-01-06 collateral.lodged user=berg collateral=A kind=cash amount=1000 country=US
    2026-01-06 collateral.lodged user=berg collateral=B {_BOND} rated=false
    2026-01-07 collateral.lodged user=berg collateral=D {_BOND} cross_holding=12.5
    2026-01-08 collateral.lodged user=berg collateral=E {_BOND} expires=2026-12-31
    2026-01-09T10:00 position.observed id=typo amount=102000 days=34
    2026-01-09T12:00 event.voided event=typo
    2026-02-02 payable.recorded amount=5000
    2026-02-02 invoice.issued invoice=G-1 amount=130000 due=2026-02-10
    2026-02-19T10:00 recovery.ordered
    2026-04-01T10:00 collateral.lodged collateral=F kind=cash amount=1000
    2026-04-02T10:00 collateral.release_requested collateral=F amount=1000
"""


@cache
def austrian_messages():
    with play(RARER_AUSTRIAN_NOTICES, "2026-04-30", "agcs").book as book:
        assert not [problem for problem in book.exceptions() if problem.user == "acme"]
        rarer = [m.model_copy(update={"book": "rarer"}) for m in book.messages(book.notices())]
    return every_message("agcs") + rarer


def first(rulebook, kind, **details):
    message = next(m for m in every_message(rulebook) if m.notice.kind == kind)
    return message.model_copy(update=details)


def test_the_page_has_the_letterhead_the_address_where_to_pay_and_whom_to_call():
    letter = compose([first("dcusa", "breach", operator=OPERATOR, contact=CONTACT)])
    assert re.fullmatch(r"[A-Z2-9]{4}-[A-Z2-9]{4}", letter.reference)
    page = printed(letter.pdf)
    says = [
        "Example Networks plc 1 Pylon Way Leeds LS1 1AA",
        "Acme Energy Ltd Payables 2 Mill Rd York",
        "the Use of System Agreement of 1 April 2020",
        "Sort code 20-10-15 Account number 12345678",
        f"call Credit Desk on 0113 496 0000, quoting {letter.reference}",
        "GBP 45,000.00",
    ]
    assert [phrase for phrase in says if phrase not in page] == []
    assert "DCUSA" not in page + letter.body


@pytest.mark.parametrize(
    ("kind", "contact", "addressee"),
    [
        ("mpas_suspension", CONTACT, "A. Manager, Contract Manager"),
        ("mpas_suspension", {"addressee": "Payables"}, "The Contract Manager"),
        ("warning", CONTACT, "Payables"),
    ],
)
def test_a_notice_under_3_5_is_for_the_contract_manager(kind, contact, addressee):
    letter = compose([first("dcusa", kind, contact=contact)])
    assert f"Acme Energy Ltd {addressee}" in printed(letter.pdf)
    assert f"For the attention of: {addressee}\n" in letter.body


def test_the_authoritys_copy_has_its_address_in_the_window():
    details = {"contact": CONTACT, "authority": {"address": "10 Colonnade\nLondon"}}
    page = printed(compose([first("dcusa", "cover_default", recipient="authority", **details)]).pdf)
    assert "The Authority 10 Colonnade London" in page and "Acme Energy Ltd" in page
    assert "Mill Rd" not in page


@pytest.mark.parametrize("name", ["<b>A & B</b> <img src='x'/>", "Łódź Ενέργεια Энерго"])
def test_a_name_is_printed_as_it_is_written(breach, name):
    assert name in printed(compose([about(breach, "acme", name)]).pdf)


def test_a_character_that_the_font_lacks_is_named(breach):
    assert "[U+96FB] Ltd" in printed(compose([about(breach, "acme", "電 Ltd")]).pdf)


def test_the_longest_details_still_print(breach):
    word, address = "W" * 200, "\n".join(["W" * 49] * 8)
    operator = dict.fromkeys([*OPERATOR, "email"], word) | {"address": address}
    contact = {"addressee": word, "address": address}
    message = about(breach, word, word).model_copy(
        update={"operator": operator, "contact": contact}
    )
    assert "GBP 50,000.00" in printed(compose([message]).pdf)


def test_a_long_schedule_has_its_heading_and_the_reference_on_every_page():
    with play(GB + sites(200), "2026-03-10").book as book:
        (messages,) = gather(book.messages(book.notices()))
    letter = compose(messages)
    pages = [" ".join(p.extract_text().split()) for p in PdfReader(BytesIO(letter.pdf)).pages]
    for number, page in enumerate(pages, 1):
        assert f"{letter.reference}, page {number}" in page
        assert "S-0" not in page or "Invoice Due" in page
    assert re.findall(r"S-\d{4}", " ".join(pages)) == [f"S-{n:04}" for n in range(200)]
    assert "GBP 2,050.00" in pages[0]


def test_a_logo_is_printed_and_a_bad_one_is_refused_at_start(breach, tmp_path):
    Image.new("RGB", (300, 80), "navy").save(logo := tmp_path / "logo.png")
    pdf = Templates(logo=logo).compose([breach]).pdf
    assert len(PdfReader(BytesIO(pdf)).pages[0].images) == 1
    logo.write_text("not a picture")
    with pytest.raises(GridcoverError, match="give a PNG or JPEG"):
        Templates(logo=logo)


def test_german_has_austrian_numbers_and_dates():
    with play(AUSTRIA + CALL, "2026-03-03", "agcs").book as book:
        calls = [n for n in book.notices() if n.kind == "margin_call"]
        message = book.message(calls[-1]).model_copy(update={"contact": {"language": "de"}})
    page = printed(compose([message]).pdf)
    says = ["Nachforderung", "104.000,00", "Mittwoch, 4. März 2026", "11:00"]
    assert [phrase for phrase in says if phrase not in page] == []
    assert "Jänner 2026" in compose([first("agcs", "requirement", contact={"language": "de"})]).body


def test_no_german_letter_has_english_in_it():
    english = r"\b(the|of|from|your|you|is|and|to|has|no|Lodge|Pay|cash|\d+,\d{3}\.\d\d)\b"
    in_german = [m.model_copy(update={"contact": {"language": "de"}}) for m in austrian_messages()]
    assert {m.notice.kind for m in in_german} == {*load_rulebook("agcs").notices, "withdrawal"}
    for messages in [*([one] for one in in_german), *gather(in_german)]:
        letter = compose(messages, pdf=False)
        assert re.findall(english, letter.subject + letter.body) == [], letter.body


def test_a_german_letter_gives_every_sum_and_day_that_the_english_one_does():
    for message in austrian_messages():
        english = compose([message], pdf=False).body
        german = compose([message.model_copy(update={"contact": {"language": "de"}})], pdf=False)
        sums = re.findall(r"EUR.([\d,]+\.\d\d)", english)
        turned = [amount.translate(str.maketrans(",.", ".,")) for amount in sums]
        assert [amount for amount in turned if amount not in german.body] == [], english
        days = set(re.findall(r"day (\d+) \w+ 20", english))
        assert days == set(re.findall(r", (\d+)\. \w+ 20", german.body)), english


@pytest.mark.parametrize(
    ("usual", "own", "title"),
    [("", "", "Margin"), ("de", "", "Nachf"), ("de", "en", "Margin"), ("", "de", "Nachf")],
)
def test_a_users_language_comes_before_the_operators(usual, own, title):
    details = {"operator": {"language": usual}, "contact": {"language": own}}
    assert compose([first("agcs", "margin_call", **details)], pdf=False).subject.startswith(title)
