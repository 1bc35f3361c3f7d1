import io
import zipfile

import pytest
from feeds.feed_files import HEADER, camt, entry, mt940, only_fault

from gridcover.backoffice.feeds import limits

ROW = "a,1,2026-03-02,2026-03-16,5,\n"


@pytest.mark.parametrize(
    "make",
    [
        lambda: '{"note": "' + "x" * 1_000_001 + '"}',
        lambda: '[{"note": "' + "x" * 1_000_001 + '"}]',
        lambda: '[{"note": "' + "x" * 5_000_000 + '"}]',
        lambda: '{"a": ' + "[" * 33 + "]" * 33 + "}",
        lambda: "[" * 100_000,
        lambda: HEADER + "x" * 1_000_001,
        lambda: HEADER + "x" * 32_768 + ROW,
        lambda: HEADER + '"' + ROW * 10_000,
        lambda: HEADER + "," * 1_000 + ROW,
        lambda: "<a>" * 33,
        lambda: '<a b="' + "x" * 2_000_000,
        lambda: camt(entry("1" * 32_768)),
        lambda: mt940("260316C1,NTRFNONREF\n" + "line\n" * 10_000),
    ],
)
def test_past_a_limit_the_fault_names_it(make):
    assert "limit of" in only_fault(make()).cause


def test_an_absurd_json_number_is_a_fault():
    for number in ("9" * 5000, "1e" + "9" * 30):
        assert "absurdly large" in only_fault(f'{{"amount": {number}}}').cause


@pytest.mark.parametrize("limit", ["FILE_BYTES", "HELD_BYTES", "ROWS", "CELLS"])
def test_a_table_past_a_limit_of_size_is_refused(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 100)
    assert "limit of" in only_fault(HEADER + ROW * 101).cause


def test_a_workbook_that_unpacks_too_far_is_not_opened(monkeypatch):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * 20 * limits.MIB)
    assert "200 times" in only_fault(file.getvalue()).cause
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10 * limits.MIB)
    assert "limit of 10 MiB" in only_fault(file.getvalue()).cause


@pytest.mark.parametrize("title", ["Notes\n", "a,b\n"])
def test_a_header_that_comes_too_late_is_named_as_the_cause(title):
    fault = only_fault(title * 60 + HEADER + ROW)
    assert (fault.line, "limit of 51 rows" in fault.cause) == (61, True)


@pytest.mark.parametrize("separator", ",;")
def test_a_header_with_too_many_columns_is_named_as_the_cause(separator):
    file = (HEADER.strip() + ",x" * 1_000 + "\n" + ROW).replace(",", separator)
    assert "1,006 columns, over the limit of 1,000" in only_fault(file).cause


def test_running_out_of_memory_is_named_as_the_cause(monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr("gridcover.backoffice.feeds.tables.delimited.tidy", exhausted)
    assert "does not fit in memory" in only_fault(HEADER + ROW).cause
