"""An event of the wrong shape is refused, with the field and the cause."""

from decimal import Decimal

import pytest
from story import GB, events

from gridcover.engine import Book, Refused, load_rulebook
from gridcover.rules.validation import EventValidator, Malformed

INVOICE = {"id": "i", "type": "invoice.issued", "at": "2026-06-01", "user": "acme"}
INVOICE |= {"invoice": "A", "amount": "10.00", "due": "2026-06-30"}


def admit(fields, rulebook="dcusa"):
    return EventValidator(load_rulebook(rulebook)).admit(fields)


def faults(fields, rulebook="dcusa"):
    with pytest.raises(Malformed) as refusal:
        admit(fields, rulebook)
    return {fault.field: fault.cause for fault in refusal.value.faults}


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        *[("amount", nan, "not a number") for nan in ("NaN", float("nan"), Decimal("sNaN"))],
        *[
            ("amount", odd, "not a number")
            for odd in ("Infinity", "1,000", "1_0", "", True, None, [1])
        ],
        ("amount", "\N{ARABIC-INDIC DIGIT ONE}", "not a number"),
        ("amount", "-0.01", "negative"),
        ("amount", "1000000000000", "too large"),
        ("amount", "1e999", "too large"),
        ("amount", 10**400, "too large"),
        ("amount", "10.001", "fraction of a cent"),
        ("amount", "1e-9999", "fraction of a cent"),
        ("amount", 0.1 + 0.2, "fraction of a cent"),
        ("due", "2026-02-29", "impossible date"),
        ("due", "2026-13-01", "impossible date"),
        ("due", "30/06/2026", "write it like"),
        ("due", "2026-06-30T12:00", "not a date"),
        ("due", "0026-06-30", "outside"),
        ("at", "2026-06-31T10:00", "impossible date"),
        ("at", "2026-06-01T25:00", "impossible date or time"),
        ("at", "9999-12-31", "outside"),
        ("at", 1780000000, "not a time"),
        ("at", "2026-03-29T01:30", "clocks change"),
        ("at", "2026-10-25T01:30", "clocks change"),
        ("user", " ", "is empty"),
        ("user", "a\x1b[2J", "control character"),
        ("category", "uos", "'use_of_system' or 'other'"),
        ("currency", "EUR", "not the book's currency"),
        ("id", "gridcover:1", "the engine's own"),
        ("type", "invoice.isued", "did you mean 'invoice.issued'"),
        ("type", "price.published", "dcusa has no event"),
        ("type", ["invoice.issued"], "dcusa has no event"),
        ("type", None, "is missing"),
    ],
    ids=lambda value: ascii(value)[:24],
)
def test_a_bad_value_is_refused_with_its_field_and_cause(field, value, cause):
    found = faults(INVOICE | {field: value})
    assert list(found) == [field]
    assert cause in found[field]
    assert found[field].isprintable()


@pytest.mark.parametrize(
    ("given", "read"),
    [(0.1, "0.10"), (12, "12.00"), ("1.500", "1.50"), ("-0", "0.00"), ("999999999999.99",) * 2],
)
def test_an_amount_is_read_exactly(given, read):
    assert str(admit(INVOICE | {"amount": given}).amount) == read


@pytest.mark.parametrize(
    ("given", "utc"),
    [
        ("2026-06-01", "2026-05-31T23:00:00"),
        ("2026-01-05T10:00", "2026-01-05T10:00:00"),
        ("2026-10-25T01:30+01:00", "2026-10-25T00:30:00"),
        ("2026-06-01T17:30:00.999", "2026-06-01T16:30:00"),
    ],
)
def test_a_time_is_local_unless_it_says_otherwise_and_is_a_whole_second(given, utc):
    assert admit(INVOICE | {"at": given}).at.isoformat() == f"{utc}+00:00"


def test_every_fault_of_an_event_is_listed_and_a_misspelt_field_gets_its_name():
    fields = {name: value for name, value in INVOICE.items() if name != "amount"}
    found = faults(fields | {"ammount": "10", "due": "soon"})
    assert found.keys() == {"amount", "ammount", "due"}
    assert "did you mean 'amount'" in found["ammount"]


@pytest.mark.parametrize("thing", [None, "text", [INVOICE], 7])
def test_an_event_is_an_object(thing):
    assert "is an object" in faults(thing)[None]


@pytest.mark.parametrize(
    ("rulebook", "line", "field"),
    [
        ("dcusa", "rating.set party=p agency=sp rating=Baa1", "rating"),
        ("dcusa", "rating.set party=p agency=sp rating=good", "rating"),
        ("dcusa", "rating.set party=p agency=sp", "rating"),
        ("dcusa", "rating.set party=p agency=fitch rating=A", "agency"),
        ("dcusa", "assessment.received party=p score=-1", "score"),
        ("dcusa", "assessment.received party=p score=11", "score"),
        ("dcusa", "assessment.received party=p score=4.5", "score"),
        ("dcusa", "collateral.lodged collateral=C amount=1 kind=bank_guarantee", "kind"),
        (
            "dcusa",
            "collateral.lodged collateral=C amount=1 kind=cash effectiveness=50",
            "effectiveness",
        ),
        (
            "dcusa",
            "collateral.lodged collateral=C amount=1 kind=other effectiveness=100.01",
            "effectiveness",
        ),
        ("dcusa", "collateral.lodged collateral=C amount=1 kind=cash replaces=L", "replaces"),
        (
            "dcusa",
            "collateral.lodged collateral=C amount=1 kind=letter_of_credit replaces=C",
            "replaces",
        ),
        ("dcusa", "guarantee.lodged guarantee=G provider=acme", "provider"),
        ("dcusa", "guarantee.lodged guarantee=G provider=p mode=additional", "mode"),
        ("dcusa", "payment.received user=null amount=1", "user"),
        ("dcusa", "base_rate.set rate=375", "rate"),
        ("dcusa", "notice.received kind=margin_call", "kind"),
        ("dcusa", "event.voided event=me id=me", "event"),
        ("dcusa", "parameter.set name=ratio_limt value=90", "name"),
        ("dcusa", "parameter.set name=ratio_limit value=0", "value"),
        ("dcusa", "parameter.set name=ratio_limit value=NaN", "value"),
        ("dcusa", "parameter.set name=cure_days value=1.5", "value"),
        ("dcusa", "parameter.set name=payment_time value=25:00", "value"),
        ("dcusa", "parameter.set name=region value=SCT user=acme", "user"),
        ("unc0112", "guarantee.lodged guarantee=G provider=p mode=additional", "amount"),
        ("unc0112", "guarantee.lodged guarantee=G provider=p country=France", "country"),
        ("agcs", "credit_class.set credit_class=0 equity=1", "credit_class"),
        ("agcs", "credit_class.set credit_class=6 equity=1", "credit_class"),
        ("agcs", "position.observed amount=1 days=0", "days"),
        ("agcs", "turnover.estimated monthly_mwh=-1", "monthly_mwh"),
        ("agcs", "price.published price=NaN", "price"),
        ("agcs", "clearing.completed period=2026-13 turnover_mwh=1 balancing_cost=1", "period"),
    ],
)
def test_each_rulebook_refuses_what_its_own_fields_cannot_mean(rulebook, line, field):
    (fields,) = events(f"2026-06-01 {line}", rulebook)
    assert list(faults(fields, rulebook)) == [field]


def test_a_batch_with_a_fault_records_nothing():
    with Book.open(":memory:", "dcusa") as book:
        with pytest.raises(Refused, match="event 5, field amount: '-1' is negative"):
            book.submit([*events(GB), INVOICE | {"amount": "-1"}])
        assert list(book.journal()) == []
