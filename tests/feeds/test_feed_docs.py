import re
from decimal import Decimal
from pathlib import Path

from feeds.feed_files import ingest, new_book

from gridcover.backoffice.feeds import limits

PAGE = (Path(__file__).parents[2] / "docs" / "feeds.md").read_text(encoding="utf-8")
BLOCKS = re.findall(r"^```(\w+)\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)


def test_the_samples_load_as_one_book():
    with new_book() as book:
        ingest(book, *(text for language, text in BLOCKS if language != "python"))
        acme, bolt = book.status("acme"), book.status("bolt")
        assert acme["unpaid"] == Decimal("1200.10") - 200 - 500 - 300
        assert (acme["collateral"], acme["payables"]) == (50_000, Decimal("250.75"))
        assert bolt["unpaid"] == Decimal("980.25") - Decimal("45.10")


def test_the_library_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("ledger.csv").write_text(next(text for _, text in BLOCKS if text.startswith("Customer")))
    exec(next(text for language, text in BLOCKS if language == "python"), names := {})
    assert names["receipt"].recorded == 5


def test_each_limit_is_stated():
    for size in (limits.FILE_BYTES, limits.HELD_BYTES, limits.UNPACKED_BYTES):
        assert f"{size // limits.MIB:,} MiB" in PAGE
    for name in ("LINE_CHARACTERS", "FIELD_CHARACTERS", "ROWS", "COLUMNS", "CELLS", "NESTING"):
        assert f" {getattr(limits, name):,} " in PAGE
