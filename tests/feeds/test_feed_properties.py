"""Values written out by the standard library come back the same, and damage never raises."""

import csv
import io
import json
from datetime import date
from decimal import Decimal
from xml.sax.saxutils import escape

import pytest
from feeds.feed_files import (
    HEADER,
    SAMPLES,
    camt,
    detail,
    entry,
    events,
    faults,
    mt940,
    seeded,
    stream,
)
from hypothesis import given
from hypothesis import strategies as st

from gridcover.engine import Fault, Sourced

days = st.dates(date(1990, 1, 1), date(2060, 1, 1))
amounts = st.integers(1, 10**13).map(lambda cents: Decimal(cents).scaleb(-2))
names = st.text('abcé0"; ,|&<', min_size=1, max_size=12).map(lambda s: " ".join(f"k{s}k".split()))


def table(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([HEADER.strip().split(","), *rows])
    return text.getvalue()


@seeded
@given(
    st.lists(days, min_size=1, max_size=4),
    st.sampled_from(
        [
            "%d/%m/%Y",
            "%m/%d/%Y",
            "%d.%m.%y",
            "%m-%d-%y",
            "%y-%m-%d",
            "%Y%m%d",
            "%d %b %Y",
            "%B %d, %Y",
        ]
    ),
)
def test_dates_are_read_right_or_refused_as_ambiguous(issued, shape):
    file = table([["a", n, f"{day:{shape}}", "2070-01-01", 5, ""] for n, day in enumerate(issued)])
    order = "".join(letter for letter in shape.lower() if letter in "dmy")
    refused = faults(file)
    assert all(f"--date-order {order}" in fault.cause for fault in refused)
    found = events(file, of="invoice.issued", date_order=order if refused else None)
    assert [event["at"] for event in found] == [day.isoformat() for day in issued]


@seeded
@given(
    st.lists(amounts, min_size=1, max_size=4),
    st.sampled_from([",.", ".,", " ,", "'.", "\xa0,", "_.", "_,"]),
    st.sampled_from(["{}", "£{}", "{} GBP"]),
    st.booleans(),
)
def test_amounts_are_read_right_or_refused_as_ambiguous(written, marks, shape, trimmed):
    def write(amount):
        text = f"{amount:,}".rstrip("0").rstrip(".") if trimmed else f"{amount:,}"
        return shape.format(text.translate(str.maketrans(",.", marks)).replace("_", ""))

    file = table(
        [["a", n, "2026-03-02", "2026-03-16", write(a), ""] for n, a in enumerate(written)]
    )
    mark = "point" if marks[1] == "." else "comma"
    refused = faults(file)
    assert all(f"--decimal {mark}" in fault.cause for fault in refused)
    found = events(file, of="invoice.issued", decimal=mark if refused else None)
    assert [Decimal(event["amount"]) for event in found] == written


@seeded
@given(
    st.lists(names, min_size=1, max_size=4, unique=True),
    st.sampled_from(",;\t|"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"]),
)
def test_identifiers_survive_any_separator_and_encoding(numbers, separator, encoding):
    file = table([["007", n, "2026-03-02", "2026-03-16", 5, ""] for n in numbers], separator)
    found = events(file.encode(encoding), of="invoice.issued")
    assert [(event["user"], event["invoice"]) for event in found] == [("007", n) for n in numbers]
    assert len({event["id"] for event in found}) == len(numbers)


@seeded
@given(
    st.lists(st.dictionaries(names, st.text() | st.integers() | st.none(), min_size=1), min_size=1),
    st.sampled_from([None, 0, 2]),
    st.booleans(),
)
def test_json_comes_back_in_any_layout(objects, indent, array):
    apart = "\n".join(json.dumps(fields, indent=indent) for fields in objects)
    assert events(json.dumps(objects, indent=indent) if array else apart) == objects


@seeded
@given(st.lists(st.tuples(days, amounts, names, st.booleans()), max_size=5))
def test_both_statement_formats_give_each_credit_once(booked):
    booked = [(day.replace(year=2024), *rest) for day, *rest in booked]
    as_mt940 = mt940(
        *(
            f"{day:%y%m%d}{'C' if credit else 'D'}{str(amount).replace('.', ',')}NTRFNONREF\n{text}"
            for day, amount, text, credit in booked
        )
    )
    as_camt = camt(
        *(
            entry(amount, detail(escape(text)), side="CRDT" if credit else "DBIT", day=day)
            for day, amount, text, credit in booked
        )
    )
    expected = [(str(day), str(amount), text) for day, amount, text, credit in booked if credit]
    for file in (as_mt940, as_camt):
        found = events(file)
        assert [(event["at"], event["amount"], event["reference"]) for event in found] == expected
        assert len({event["id"] for event in found}) == len(expected)


@pytest.mark.parametrize("file", sorted(SAMPLES.iterdir()), ids=lambda file: file.name)
@seeded
@given(
    st.lists(
        st.tuples(
            st.floats(0, 1),
            st.integers(0, 12),
            st.binary(max_size=3) | st.text('09-+.,;:"\n<>{}[]/ eE%', max_size=4).map(str.encode),
        ),
        min_size=1,
        max_size=4,
    )
)
def test_a_damaged_file_gives_events_or_faults_and_never_raises(file, edits):
    content = file.read_bytes()
    for place, removed, added in edits:
        at = int(place * len(content))
        content = content[:at] + added + content[at + removed :]
    rulebook = "agcs" if file.name == "sap.csv" else "dcusa"
    columns = {"due": "+30"} if file.name == "sage.csv" else {}
    for item in stream(content, rulebook=rulebook, columns=columns):
        assert isinstance(item, Sourced | Fault)
        assert item.file == "file1"
