import io
import json
import zipfile
from decimal import Decimal

import pytest
from feeds.feed_files import (
    DATA,
    HEADER,
    camt,
    detail,
    entry,
    events,
    faults,
    ingest,
    mt940,
    needs_data,
    new_book,
    only_fault,
    sample,
    void,
)

from gridcover.engine import Refused

ACME, BOLT = "GB29NWBK60161331926819", "GB33BUKB20201555555555"
LEDGER = HEADER + "".join(
    f"{user},{number},2026-03-02,2026-03-16,{amount},\n"
    for user, number, amount in [
        ("acme", "INV-001", 100),
        ("acme", "INV-0011", 110),
        ("acme", "SAME-7", 70),
        ("bolt", "SAME-7", 70),
        ("bolt", "INV-002", 200),
        ("bolt", "2026", 26),
        ("bolt", "0000611365", 55),
    ]
)
ACCOUNTS = "\n".join(
    json.dumps(
        {
            "id": user,
            "type": "account.registered",
            "at": "2026-03-02",
            "user": user,
            "account": iban,
        }
    )
    for user, iban in [("acme", "gb29 nwbk 6016 1331 9268 19"), ("bolt", BOLT)]
)


@pytest.fixture
def book():
    with new_book() as opened:
        ingest(opened, LEDGER, ACCOUNTS)
        yield opened


def payments(*files, **options):
    return events(*files, of="payment.received", **options)


def voided(*files):
    """The reference of the payment that each reversal voids; None where it names no payment."""
    references = {event["id"]: event["reference"] for event in payments(*files)}
    return [references.get(event["event"]) for event in events(*files, of="event.voided")]


@needs_data
@pytest.mark.parametrize(
    ("name", "count", "total", "reversals"),
    [
        ("camt053.v2.minimal.xml", 1, "8.85", 0),
        ("camt053.v2.multi.statement.xml", 1, "8.85", 0),
        ("camt053.v4.xml", 1, "8.85", 0),
        ("camt053.v8.xml", 1, "8.85", 0),
        ("ing.sta", 2, "4.68", 0),
        ("sepa_mt9401.sta", 41, "5188474.94", 2),
        ("knab.sta", 2, "1000.00", 0),
        ("rabobank-iban.sta", 0, "0", 0),
        ("sepa_snippet.sta", 8, "1430745.72", 0),
        ("bug-core-5401.txt", 1, "50.00", 0),
    ],
)
def test_real_statements_give_their_known_credits(name, count, total, reversals):
    file = DATA / "bank" / name
    found = payments(file, rulebook="agcs")
    assert (len(found), sum(Decimal(event["amount"]) for event in found)) == (count, Decimal(total))
    assert not any("user" in event for event in found)
    with new_book("agcs") as book:
        assert ingest(book, file) == (count + reversals, 0)
        assert ingest(book, file) == (0, count + reversals)


@needs_data
def test_a_real_statement_with_decimal_points_and_accounts_in_three_currencies():
    text = (DATA / "bank" / "rabo-sample.sta").read_text(encoding="latin-1")
    assert [fault.field for fault in faults(text, rulebook="agcs")] == ["currency"] * 5
    found = payments(text.replace("USD", "EUR").replace("JPY", "EUR"), rulebook="agcs")
    assert (len(found), sum(Decimal(p["amount"]) for p in found)) == (26, Decimal("1943308.78"))


def test_only_booked_credits_are_payments_and_on_their_value_date():
    file = camt(
        entry("1.00", day="2026-03-17"),
        entry("2.00", status="PDNG"),
        entry("3.00", side="DBIT"),
        entry("4.00", reversal=True),
    )
    assert [(event["at"], event["amount"]) for event in events(file)] == [("2026-03-17", "1.00")]
    file = mt940("2603170316C1,NTRFNONREF", "260316D3,NTRFNONREF", "260316RD4,NTRFNONREF")
    assert [(event["at"], event["amount"]) for event in events(file)] == [("2026-03-17", "1.00")]


@pytest.mark.parametrize(
    ("reference", "account", "amount", "user", "invoice"),
    [
        ("Thanks, inv 001.", "", 5, "acme", "INV-001"),
        ("INV0011", "", 5, "acme", "INV-0011"),
        ("INV-001/INV-0011", "", 210, "acme", None),
        ("no number", ACME, 5, "acme", None),
        ("SAME-7", BOLT, 70, "bolt", "SAME-7"),
        ("Invoice no. 2026", "", 5, "bolt", "2026"),
        ("611365", "", 55, "bolt", "0000611365"),
        ("611365", "", 5, None, None),
        ("Rent March 2026", "", 5, None, None),
        ("Rent March 2026", ACME, 5, "acme", None),
        ("INV-00111", "", 5, None, None),
        ("INV-001-B", "", 5, None, None),
        ("SAME-7", "", 70, None, None),
        ("INV-001 INV-002", "", 300, None, None),
        ("INV-001", BOLT, 100, None, None),
    ],
)
def test_a_credit_gets_a_user_only_if_that_is_certain(reference, account, amount, user, invoice):
    (payment,) = payments(camt(entry(amount, detail(reference, account=account))), LEDGER, ACCOUNTS)
    assert (payment.get("user"), payment.get("invoice")) == (user, invoice)


@pytest.mark.parametrize(
    "text",
    [
        f"166?00GUTSCHRIFT?20EREF+E1?21SVWZ+Netzentgelt Maerz INV-?220\n01?31{ACME}?32Acme",
        f"020~00TRANSFER~20Netzentgelt INV-001~31{ACME}~32Acme",
        f"/CNTP/{ACME}/NWBKGB2L/Acme//REMI/USTD//INV-0\n01/EREF/E1/",
        f"{ACME} {'x' * 32} INV-0\n01",
    ],
)
def test_each_layout_of_field_86_gives_the_invoice_and_the_account(text):
    (payment,) = payments(mt940(f"260316C5,NTRFNONREF\n{text}"), LEDGER)
    assert (payment["invoice"], payment["account"]) == ("INV-001", ACME)


def test_a_batch_is_split_only_if_its_parts_add_up():
    parts = detail("INV-001", amount=100), detail("INV-002", amount=200)
    assert [p["user"] for p in payments(camt(entry(300, *parts)), LEDGER)] == ["acme", "bolt"]
    (lump,) = payments(camt(entry(290, *parts)), LEDGER)
    assert (lump["amount"], lump.get("user")) == ("290.00", None)


def test_an_unmatched_credit_is_an_exception_until_assigned_and_reloads_as_a_duplicate(book):
    file = mt940("260316C30,NTRFNONREF\nINV-900")
    ingest(book, file)
    (problem,) = [problem for problem in book.exceptions() if problem.unmatched_payment]
    ingest(book, f"{HEADER}acme,INV-900,2026-03-03,2026-03-17,30,\n")
    assert ingest(book, file) == (0, 1)
    assigned = {"type": "payment.assigned", "at": "2026-03-20", "payment": problem.event}
    book.submit(assigned | {"id": "a", "user": "acme", "invoice": "INV-900"})
    ingest(book, f"{HEADER}acme,INV-900,2026-03-03,2026-03-17,30,2026-03-16\n")
    assert book.status("acme")["unpaid"] == 280
    assert not any(problem.unmatched_payment for problem in book.exceptions())


def test_a_voided_account_matches_nothing(book):
    void(book, "acme")
    assert "user" not in payments(camt(entry(5, detail(account=ACME))), book=book)[0]


def test_a_reversal_in_a_later_statement_restores_the_debt(book):
    ingest(book, mt940("260316C100,NTRFNONREF\nINV-001"))
    assert book.status("acme")["unpaid"] == 180
    reversal = mt940("260319RC100,NRTINONREF\nReturned unpaid INV-001", number=2)
    assert ingest(book, reversal) == (1, 0)
    assert ingest(book, reversal) == (0, 1)
    assert book.status("acme")["unpaid"] == 280


def test_a_reversal_voids_the_credit_that_its_details_point_to():
    credits = [entry(9, detail(f"pay {n}", end_to_end=f"E{n}", account=ACME)) for n in (1, 2)]

    def reversal(*details, **more):
        return camt(entry(9, *details, **{"side": "DBIT", "day": "2026-03-19", **more}))

    both = camt(*credits)
    assert voided(reversal(detail(end_to_end="E1"), reversal=True), both) == ["pay 1"]
    assert voided(both, reversal(detail("Storno pay 2"), reversal=True)) == ["pay 2"]
    assert voided(both, reversal(detail(end_to_end="E2", more="<RtrInf/>"))) == ["pay 2"]
    for unclear in (detail(), detail(account=ACME), detail(end_to_end="E3", account=ACME)):
        assert voided(both, reversal(unclear, reversal=True)) == [None]


def test_a_bare_reversal_needs_the_only_such_credit_of_its_day_and_account():
    credit, reversal = "260316C9,NTRFNONREF\nrent", "260316RC9,NRTINONREF"
    assert voided(mt940(credit, reversal)) == ["rent"]
    assert voided(mt940(credit, reversal.replace("0316", "0320"))) == [None]
    assert voided(mt940(credit), mt940(reversal, account="other")) == [None]
    assert voided(mt940(credit, reversal, reversal)) == ["rent", None]


def test_a_reversal_of_no_known_credit_is_an_exception(book):
    ingest(book, mt940("260319RC100,NRTINONREF"))
    assert any("unidentified credit of GBP 100.00" in found.reason for found in book.exceptions())


def test_credits_that_look_alike_count_as_often_as_the_bank_booked_them(book):
    credit = "260316C10,NTRFNONREF\nINV-001"
    first = mt940(credit, credit, closing="20,")
    following = mt940(credit, number=2, opening="20,", closing="30,")
    assert ingest(book, first) == (2, 0)
    assert ingest(book, following) == (1, 0)
    assert ingest(book, following, first + first) == (0, 5)
    whole_day = mt940(*[credit] * 4, number=9, closing="40,")
    assert ingest(book, whole_day) == (1, 3)
    assert ingest(book, whole_day, first, following) == (0, 7)
    assert book.status("acme")["unpaid"] == 240


def test_the_pages_of_a_statement_that_was_loaded_whole_are_duplicates(book):
    credit = "260316C10,NTRFNONREF\nINV-001"
    ingest(book, mt940(credit, credit, number=9, closing="20,"))
    pages = mt940(credit, closing="10,") + mt940(credit, number=2, opening="10,", closing="20,")
    assert ingest(book, pages) == (0, 2)


def test_an_entry_that_changes_under_the_banks_reference_is_reported(book):
    ingest(book, mt940("260316C10,NTRFNONREF//B000001"))
    with pytest.raises(Refused, match="amount was"):
        ingest(book, mt940("260316C11,NTRFNONREF//B000001"))


@pytest.mark.parametrize(
    ("file", "line", "cause"),
    [
        (mt940("260316C1.250,00NTRFNONREF"), 5, "not a statement line"),
        (mt940("261316C12,50NTRFNONREF"), 5, "impossible date"),
        (mt940("260316C12,505NTRFNONREF"), 5, "fraction of a cent"),
        (mt940("260316C1,NTRFNONREF").replace("GBP", "EUR"), 5, "not the book's currency"),
        (mt940("260316C1,NTRFNONREF").partition(":62F:")[0], 4, "cut short"),
        (":20:A\n:25:1\n:34F:GBP0,\n:61:260316C1,NTRFNONREF\n", 3, "MT942"),
        (camt(entry("1,50")), 2, "not an amount"),
        (camt(entry(1, day="2026-02-30")), 2, "not a date"),
        (camt(entry(1)).replace("GBP", "EUR"), 2, "not the book's currency"),
        (camt(entry(1))[:-30], 2, "cut short"),
        (camt(entry(1)).replace("Stmt>", "Ntfctn>"), 1, "camt.054"),
        ('<!DOCTYPE Document [<!ENTITY e "1">]>' + camt(entry("&e;")), 1, "DOCTYPE"),
    ],
)
def test_a_bad_statement_is_refused_at_its_line(file, line, cause):
    fault = only_fault(file)
    assert (fault.line, cause in fault.cause) == (line, True), fault


def test_a_statement_reads_the_same_in_its_envelope_or_with_prefixes():
    plain = sample("statement.sta")
    wrapped = "{1:F01BARCGB22AXXX0000000000}{2:I940BARCGB22XXXXN}{4:\n" + plain.rstrip() + "}"
    assert events(wrapped.replace("\n", "\r\n").encode("cp1252")) == events(plain)
    plain = camt(entry(1, detail("é")))
    prefixed = plain.replace("<", "<c:").replace("<c:/", "</c:")
    declared = f'\n<?xml version="1.0" encoding="ISO-8859-1"?>{prefixed}'
    assert events(declared.encode("latin-1")) == events(plain)


@pytest.mark.parametrize("amount", ["12,50", "12.50", "12,5", "000000012,50", "12,50 "])
def test_an_amount_is_read_as_banks_write_it(amount):
    assert [p["amount"] for p in payments(mt940(f"260316C{amount}NTRFNONREF"))] == ["12.50"]


def zipped(**files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def test_a_zip_is_read_as_the_statements_in_it():
    first, second = mt940("260316C1,NTRFNONREF"), camt(entry(2, day="2026-03-17"))
    assert events(zipped(a=first, b=second, **{"__MACOSX/a": "x"})) == events(first, second)
    fault = only_fault(zipped(a=first, b=mt940("261316C1,NTRFNONREF")))
    assert (fault.file, fault.line) == ("file1/b", 5)
    assert "within a zip" in only_fault(zipped(a=zipped(b=first))).cause
