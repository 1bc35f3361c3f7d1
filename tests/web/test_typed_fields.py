from datetime import datetime
from decimal import Decimal, localcontext

import pytest

from gridcover.backoffice import wording
from gridcover.backoffice.web.console.forms import forms_of, typed
from gridcover.engine import Refused, load_rulebook


def read(text, kind, rulebook="dcusa"):
    with localcontext(prec=6):
        return typed(text, kind, load_rulebook(rulebook))


@pytest.mark.parametrize(
    ("rulebook", "kind", "text", "value"),
    [
        ("dcusa", "money", "200,000.00", "200000"),
        ("dcusa", "money", "£50,000", "50000"),
        ("dcusa", "money", "GBP\xa01,234,567.89", "1234567.89"),
        ("agcs", "money", "50.000", "50000"),
        ("agcs", "money", "1.234.567,89 €", "1234567.89"),
        ("agcs", "money", "EUR 1,234,567.89", "1234567.89"),
        ("agcs", "money", "50.5", "50.5"),
        ("agcs", "percent", "4.125", "4.125"),
        ("dcusa", "percent", "4,125 %", "4.125"),
        ("dcusa", "quantity", "12,000", "12000"),
        ("dcusa", "setting", "1,000.00", "1000"),
    ],
)
def test_a_number_is_taken_as_typed_or_printed(rulebook, kind, text, value):
    assert Decimal(read(text, kind, rulebook)) == Decimal(value)


@pytest.mark.parametrize(
    ("rulebook", "kind", "text", "cause"),
    [
        ("dcusa", "money", "50.000", "could be 50 or 50000"),
        ("agcs", "money", "50,000", "could be 50 or 50000"),
        ("agcs", "quantity", "12.500", "could be 12.5 or 12500"),
        ("dcusa", "money", "€5", "EUR"),
        ("dcusa", "money", "5%", "percentage"),
        ("dcusa", "money", "1,23,4", "not a number"),
        ("dcusa", "date", "03/16/2026", "not a clear date"),
        ("dcusa", "date", "26-03-16", "not a clear date"),
        ("dcusa", "date", "50000", "not a clear date"),
        ("dcusa", "date", "Tue 16 Mar 2026", "Monday"),
    ],
)
def test_what_is_doubtful_is_refused(rulebook, kind, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(text, kind, rulebook)


@pytest.mark.parametrize("rulebook", ["dcusa", "agcs"])
def test_each_way_that_we_print_a_time_is_read_back(rulebook):
    zone = load_rulebook(rulebook).zone
    moment = datetime(2026, 7, 3, 17, 30, tzinfo=zone)
    times = [show(moment) for show in (wording.minute, wording.iso_day_and_minute)]
    for text in (*times, wording.long_time(moment, zone), "3.7.2026 17:30"):
        assert datetime.fromisoformat(read(text, "time", rulebook)).replace(tzinfo=zone) == moment
    end = wording.long_time(moment.replace(hour=23, minute=59, second=59), zone)
    assert read(end, "time", rulebook) == "2026-07-03T23:59:59"
    for text in (wording.day(moment), wording.long_day(moment), "03/07/26"):
        assert read(text, "date", rulebook) == "2026-07-03"


def test_a_form_reads_each_field_by_its_kind_and_lists_every_fault():
    form, rulebook = forms_of("agcs")["invoice.issued"], load_rulebook("agcs")
    event = form.read({"invoice": "1.000", "amount": "50.000", "due": "3.7.2026"}, rulebook)
    assert (event["invoice"], event["amount"], event["due"]) == ("1.000", "50000", "2026-07-03")
    with pytest.raises(Refused) as refused:
        form.read({"amount": "lots", "due": "soon", "at": "then"}, rulebook)
    assert [fault.field for fault in refused.value.faults] == ["amount", "due", "at"]
