import base64
import io
import json
import os
import tracemalloc
from decimal import Decimal

import pytest
from feeds.feed_files import events, faults, only_fault, sample, stream

from gridcover.backoffice.feeds import from_binary_cloudevent, from_cloudevent, read, schema
from gridcover.engine import Book, load_rulebook, rulebook_names
from gridcover.rules.validation import EventValidator, Malformed

PAYMENT = {"id": "p", "type": "payment.received", "at": "2026-03-16", "user": "a", "amount": "1.10"}
ENVELOPE = {"specversion": "1.0", "id": "p", "source": "/erp", "type": "payment.received"}
DATA = {"at": "2026-03-16", "user": "a", "amount": "1.10"}


@pytest.mark.parametrize(
    "text",
    [
        f"{json.dumps(PAYMENT)}\r\n\r\n\ufeff{json.dumps(PAYMENT)}",
        json.dumps([PAYMENT] * 2),
        json.dumps([PAYMENT] * 2, indent=2).encode("utf-16"),
        f"{json.dumps(PAYMENT, indent=2)}\n" * 2,
        json.dumps([ENVELOPE | {"data": DATA}] * 2),
    ],
)
def test_json_comes_as_lines_an_array_or_indented_objects(text):
    assert events(text) == [PAYMENT] * 2


def test_a_json_number_is_read_exactly():
    assert events('{"amount": 0.10000000000000001}') == [{"amount": Decimal("0.10000000000000001")}]


def test_each_bad_line_is_a_fault_and_spoils_no_other():
    good = json.dumps(PAYMENT)
    lines = ['{"id": ', good.replace('"1.10"', "NaN"), good[:-1] + ', "user": "b"}', "7", good]
    assert [(fault.line, fault.field) for fault in faults("\n".join(lines))] == [
        (1, None),
        (2, "amount"),
        (3, "user"),
        (4, None),
    ]
    assert list(stream("\n".join(lines)))[-1] == (PAYMENT, "file1", 5)


def test_an_array_gives_the_line_of_each_event_and_of_its_end_if_cut_short():
    items = list(stream(json.dumps([PAYMENT] * 2, indent=1)[:-2]))
    assert [item.line for item in items] == [2, 9, 15]
    assert "not valid JSON" in items[-1].cause


@pytest.mark.parametrize("array", [False, True])
def test_memory_does_not_grow_with_a_json_file(tmp_path, array):
    def peak(count):
        lines = [json.dumps(PAYMENT | {"note": "n" * 2000})] * count
        (file := tmp_path / "f").write_text(f"[{','.join(lines)}]" if array else "\n".join(lines))
        tracemalloc.start()
        try:
            assert sum(1 for item in stream(file, sample("statement.sta"))) == count + 2
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(9000) < peak(3000) + 2_000_000


def test_a_pipe_is_read_like_a_file():
    reading, writing = os.pipe()
    os.write(writing, sample("ledger.csv").encode())
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        found = [item.fields for item in read(pipe, load_rulebook("dcusa"), name="-")]
    assert found == events(sample("ledger.csv"))


def test_the_callers_stream_is_left_open():
    file = io.BytesIO(json.dumps(PAYMENT).encode())
    assert len(list(read(file, load_rulebook("dcusa")))) == 1
    assert not file.closed


def test_what_is_no_feed_is_a_fault(tmp_path):
    assert "No such file" in only_fault(tmp_path / "absent").cause
    assert "cannot be read" in only_fault(tmp_path).cause
    for content, cause in [
        (b" \n", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"\xd0\xcf\x11\xe0", ".xls"),
        (b"PK\x03\x04 cut", "damaged"),
        (bytes(range(128)) * 9, "not text"),
        (b"Dear Sir\n", "no table"),
        (b"<html><p>Log in</p></html>", "no camt.053"),
    ]:
        assert cause in only_fault(content).cause


def test_the_engines_own_records_pass_through_untouched():
    with Book.replay(stream(sample("ledger.csv")), rulebook="dcusa") as book:
        exported = list(book.export())
    assert any(event["id"].startswith("gridcover:") for event in exported)
    assert events("\n".join(map(json.dumps, exported))) == exported


def test_a_cloudevent_is_unwrapped_in_each_mode():
    timed = ENVELOPE | {"type": "com.example.payment.received", "time": "2026-03-16"}
    body = b'{"user": "a", "amount": "1.10"}'
    assert from_cloudevent(timed | {"data": json.loads(body), "traceparent": "x"}) == PAYMENT
    assert from_cloudevent(timed | {"data_base64": base64.b64encode(body).decode()}) == PAYMENT
    headers = {f"Ce-{name}": value for name, value in timed.items()} | {"Ce-id": "%70"}
    assert from_binary_cloudevent(headers | {"Content-Type": "application/json"}, body) == PAYMENT


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"specversion": "0.3"}, "specversion"),
        ({"source": None}, "source"),
        ({"data": "text"}, "data"),
        ({"data": {"user": "a"}}, "time"),
        ({"data": DATA | {"id": "q"}}, "data.id"),
        ({"datacontenttype": "text/xml"}, "datacontenttype"),
        ({"data": None, "data_base64": "?"}, "data_base64"),
    ],
)
def test_a_bad_envelope_is_refused_by_field(change, field):
    with pytest.raises(Malformed) as refused:
        from_cloudevent(ENVELOPE | {"data": DATA} | change)
    assert [fault.field for fault in refused.value.faults] == [field]


def test_a_table_of_events_takes_any_case_and_local_forms():
    file = (
        "Event Type;Date;User;Collateral;Kind;Amount;Effectiveness;Bank Approved;Remarks\n"
        "Collateral Lodged;16.03.2026 14:30;007;C;OTHER;1.000,50 £;87,5%;Yes;checked\n"
    )
    (event,) = events(file)
    assert event == {
        "id": "collateral:007:C",
        "type": "collateral.lodged",
        "at": "2026-03-16T14:30:00",
        "user": "007",
        "collateral": "C",
        "amount": "1000.50",
        "kind": "other",
        "effectiveness": "87.5",
        "bank_approved": True,
    }


def test_a_negative_cost_keeps_its_sign():
    head = "type,at,user,period,turnover_mwh,balancing_cost\n"
    (event,) = events(head + "clearing.completed,2026-02-10,a,2026-01,5,(12.50)", rulebook="agcs")
    assert event["balancing_cost"] == "-12.50"


def test_a_misspelt_column_or_type_is_refused_with_the_near_one():
    fault = only_fault(sample("events.csv").replace("expires", "expirse"))
    assert (fault.line, fault.field) == (1, "expirse")
    assert "did you mean 'expires'" in fault.cause
    fault = only_fault(sample("events.csv").replace("invoice.issued", "invoice.isued"))
    assert (fault.line, fault.field) == (3, "type")
    assert "did you mean 'invoice.issued'" in fault.cause


@pytest.mark.parametrize("name", rulebook_names())
def test_the_schema_has_each_type_and_tells_them_apart(name):
    validator = pytest.importorskip("jsonschema_rs")
    made = schema(load_rulebook(name))
    consts = {shape["properties"]["type"]["const"] for shape in made["$defs"].values()}
    assert consts == set(EventValidator(load_rulebook(name)).types)
    assert validator.is_valid(made, PAYMENT)
    assert not validator.is_valid(made, PAYMENT | {"type": "invoice.issued"})
    assert not validator.is_valid(made, PAYMENT | {"ammount": 1})
