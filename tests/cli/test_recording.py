import json
from pathlib import Path

import pytest
from cli.shell import BREACH, process, shared, write
from story import GB

BAD = """\
{"id": "a", "type": "user.registered", "at": "2026-01-05", "user": "acme"}
{"id": "b", "type": "payment.received", "at": "2026-02-30", "user": "acme", "amount": "1"}
{"id": "c", "type": "payment.received", "at": "2026-02-02", "user": "acme", "amount": "NaN"}
{"id": "d", "type": "payment.recieved", "at": "2026-02-02", "user": "acme", "amount": "1"}
{"id": "a", "type": "user.registered", "at": "2026-01-06", "user": "acme"}
{"id":
"""


def test_the_real_ledger_gives_100_users_and_848_late_payments(shell):
    ledger = shared("data/receivables.csv")
    users = shell.json(f"replay --rulebook dcusa --until 2014-02-01T00:00 {ledger}")["users"]
    assert len(users) == 100
    assert sum(user["late_payments"] for user in users.values()) == 848


def test_replay_reports_users_transitions_draws_notices_and_exceptions(shell):
    write(
        "h.jsonl",
        GB
        + """
        2026-01-05 collateral.lodged collateral=C kind=cash amount=500
        2026-03-02 invoice.issued invoice=A amount=300 due=2026-03-09
        2026-03-11 recovery.ordered
        2026-03-11 payment.received user=stranger amount=5 id=stray
        """,
    )
    report = shell.json("replay --rulebook dcusa h.jsonl")
    assert report["users"]["acme"]["collateral"] == "200.00"
    assert [(t["from"], t["to"], t["at"]) for t in report["transitions"]] == [
        ("current", "payment_default", "2026-03-09T17:30:00+00:00"),
        ("payment_default", "current", "2026-03-11T00:00:00+00:00"),
    ]
    assert [draw["figures"]["amount"] for draw in report["draws"]] == ["300.00"]
    assert [notice["kind"] for notice in report["notices"]] == ["payment_default", "draw"]
    assert [problem["event"] for problem in report["exceptions"]] == ["stray"]


def test_replay_writes_nothing_even_where_the_environment_names_a_database(shell, monkeypatch):
    monkeypatch.setenv("GRIDCOVER_DB", "live.db")
    write("h.jsonl", BREACH)
    shell("replay --rulebook dcusa h.jsonl")
    assert [path.name for path in Path().iterdir()] == ["h.jsonl"]


def test_replay_never_overwrites_a_book(breach):
    before = breach.json("verify")
    again = breach("replay --rulebook dcusa --db gridcover.db history.jsonl", code=1)
    assert "already" in again.err
    assert breach.json("verify") == before


def test_init_on_an_existing_book_says_so_and_harms_nothing(breach):
    before = breach.json("verify"), breach.json("books")
    assert "exists already" in breach("init --rulebook dcusa").out
    assert "kept under dcusa" in breach("init --rulebook agcs", code=1).err
    assert (breach.json("verify"), breach.json("books")) == before


def test_a_file_ingested_twice_counts_once(shell, database):
    write("h.jsonl", GB)
    assert shell.json(f"init --rulebook dcusa --db {database}")["created"]
    receipts = [shell.json(f"ingest h.jsonl --db {database}") for _ in range(2)]
    assert [(r["recorded"], r["duplicates"]) for r in receipts] == [(4, 0), (0, 4)]


def test_ingest_reads_standard_input_and_notes_the_actor(shell):
    shell("init --rulebook dcusa")
    done = process("ingest - --actor ledger-job", input=BAD.splitlines()[0].encode())
    assert done.returncode == 0
    assert [e["actor"] for e in shell("export").lines if e["id"] == "a"] == ["ledger-job"]


@pytest.mark.parametrize("command", ["ingest", "replay --rulebook dcusa", "read --rulebook dcusa"])
def test_every_fault_is_listed_by_file_line_and_field_and_nothing_is_taken(shell, command):
    shell("init --rulebook dcusa")
    Path("bad.jsonl").write_text(BAD)
    refused = shell(f"{command} bad.jsonl", code=1)
    assert [line.partition(":")[0] for line in refused.err.splitlines()[:-1]] == [
        "bad.jsonl, line 2, field at",
        "bad.jsonl, line 3, field amount",
        "bad.jsonl, line 4, field type",
        "bad.jsonl, line 5, field id",
        "bad.jsonl, line 6",
    ]
    assert "did you mean 'payment.received'" in refused.err
    assert refused.out == ""
    assert shell.json("status") == {"users": {}}


def test_the_list_of_faults_is_never_cut_short(shell):
    write("bad.jsonl", "2026-01-05 payment.received amount=-1\n" * 150)
    assert shell("replay --rulebook dcusa bad.jsonl", code=1).err.count("field amount") == 150


@pytest.mark.parametrize("command", ["ingest", "replay --rulebook dcusa"])
def test_partial_takes_the_good_rows_and_lists_the_rest(shell, command):
    shell("init --rulebook dcusa")
    Path("bad.jsonl").write_text(BAD)
    taken = shell(f"{command} bad.jsonl --partial --json")
    report = json.loads(taken.out)
    assert report["recorded"] == 1
    assert [fault["line"] for fault in report["faults"]] == [2, 3, 4, 5, 6]
    assert taken.err.count("bad.jsonl, line") == 5


def test_a_refused_replay_leaves_no_database(shell):
    assert "gone.csv: cannot be read" in shell("replay --rulebook dcusa --db x.db gone.csv", 1).err
    assert list(Path().iterdir()) == []


def test_what_read_prints_can_be_ingested_and_is_the_same_as_the_file(shell):
    Path("ledger.csv").write_text("Who;Invoice;Date;Due;Amount\n007;1;03/04/2026;05/06/2026;9,50\n")
    options = "ledger.csv --map customer=Who --decimal comma"
    assert "--date-order" in shell(f"read --rulebook dcusa {options}", code=1).err
    printed = shell(f"read --rulebook dcusa {options} --date-order dmy")
    (invoice,) = (event for event in printed.lines if event["type"] == "invoice.issued")
    assert (invoice["user"], invoice["amount"], invoice["due"]) == ("007", "9.50", "2026-06-05")
    assert invoice["at"] == "2026-04-03T00:00:00+01:00"
    Path("events.jsonl").write_text(printed.out)
    shell("init --rulebook dcusa")
    assert shell.json("ingest events.jsonl")["recorded"] == 2
    assert shell.json(f"ingest {options} --date-order dmy")["recorded"] == 0


def test_read_keeps_a_withdrawn_rating_and_the_time_of_recording(shell):
    write("h.jsonl", "2026-01-05 rating.set party=a agency=sp rating=null recorded_at=2026-01-07")
    (event,) = shell("read --rulebook dcusa h.jsonl").lines
    assert (event["rating"], event["recorded_at"]) == (None, "2026-01-07T00:00:00+00:00")


def test_a_tick_takes_a_replayed_book_live_and_says_so(breach):
    assert "now live" in breach("tick").err
    assert breach.json("books")["books"][0]["live"]
    assert "now live" not in breach("tick").err


def configure(folder):
    Path("gridcover.toml").write_text(f'[folder]\npath = "{folder}"\n')


# With no RAV, the 1,000 that a new user is taken to owe is over its limit.
NEWCOMER = "2026-01-05 user.registered"


def test_ingest_delivers_the_notices_that_it_issues(shell):
    configure("post")
    write("h.jsonl", NEWCOMER)
    shell("init --rulebook dcusa")
    receipt = shell.json("ingest h.jsonl --config gridcover.toml")
    assert (receipt["delivered"], receipt["undelivered"]) == (1, 0)
    assert [n["delivery"] for n in shell.json("notices")["notices"]] == ["delivered"]
    assert any("lodge GBP 1,000.00" in path.read_text() for path in Path("post").glob("*.txt"))


def test_a_failed_delivery_is_plain_but_the_events_are_recorded(shell):
    Path("blocked").write_text("a file where a folder is needed")
    configure("blocked/post")
    write("h.jsonl", NEWCOMER + "\n2026-01-05 parameter.set name=breach_causes value=any")
    shell("init --rulebook dcusa")
    assert "delivery failed" in shell("ingest h.jsonl --config gridcover.toml").err
    status = shell("status").prose
    assert "DELIVERY FAILING: folder" in status
    assert "BLOCKED: the breach notice is not delivered" in status
    assert "FAILING to the user after 1 attempt" in shell("notices --undelivered").prose

    assert "Still waiting: 1 message" in shell("stop-delivery").prose
    assert not shell.json("books")["books"][0]["delivers"]


def test_a_bad_config_stops_ingest_before_anything_is_recorded(shell):
    write("h.jsonl", NEWCOMER)
    shell("init --rulebook dcusa")
    assert "gone.toml" in shell("ingest h.jsonl --config gone.toml", code=1).err
    assert shell.json("status") == {"users": {}}


def test_the_preview_of_a_correction_shows_its_own_effect_alone(shell):
    shell.keep(f"""{BREACH}
        2026-01-05 parameter.set name=approve value=adverse
        2026-03-02 invoice.issued id=B user=able invoice=B amount=1000 due=2026-04-30
    """)
    harmless = shell("correct B amount=2000 --preview").prose
    assert "able: unpaid 1,000.00 becomes 2,000.00" in harmless
    assert "acme" not in harmless and "no move and no notice" in harmless
    steps = shell.json("correct B amount=200000 --preview")["forecast"]["steps"]
    assert {(step["user"], step["name"]) for step in steps} == {
        ("able", "breached"),
        ("able", "breach"),
    }


def test_four_eyes_says_when_it_takes_a_replayed_book_live(breach):
    assert breach("four-eyes").err == ""
    assert "is now live" in breach("four-eyes on").err
