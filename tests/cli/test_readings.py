"""The command line says how it read a table, and remembers a layout when asked."""

from pathlib import Path

LEDGER = "Customer,Invoice,Date,Due Date,Total,Amount\nacme,{},2026-03-02,2026-03-16,900,700\n"


def test_read_says_how_on_stderr_and_prints_only_events(shell):
    Path("a.csv").write_text(LEDGER.format(1))
    result = shell("read --rulebook dcusa a.csv --map a.csv:amount=Total")
    assert "Columns not read: 'Amount'" in result.err
    assert result.lines[-1]["amount"] == "900.00"


def test_ingest_remembers_a_layout_only_when_asked_and_once_it_is_recorded(shell):
    shell("init --rulebook dcusa")
    for number in (1, 2):
        Path(f"{number}.csv").write_text(LEDGER.format(number))
    assert "Totals: 1 invoice for GBP 900.00" in shell("ingest 1.csv --map amount=Total").prose
    assert "could each be the amount" in shell("ingest 2.csv --remember", code=1).err
    shell("ingest 1.csv --map amount=Total --remember")
    (read,) = shell.json("ingest 2.csv")["files"]
    assert (read["remembered"], read["columns"]["amount"]) == (True, "Total")
