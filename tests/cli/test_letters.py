"""Contacts and letters at the command line."""

from pathlib import Path

import pytest
from cli.shell import write
from delivery.office import printed


@pytest.fixture
def office(shell, monkeypatch):
    """A live Austrian book with a user who has lodged nothing, and so is owed a margin call."""
    Path("words").mkdir()
    Path("gridcover.toml").write_text('templates = "words"\nfolder.path = "post"')
    monkeypatch.setenv("GRIDCOVER_CONFIG", "gridcover.toml")
    shell("init --rulebook agcs")
    write("h.jsonl", "2026-01-05 user.registered", "agcs")
    shell("ingest h.jsonl")
    return shell


def call(shell):
    return next(n["seq"] for n in shell.json("notices")["notices"] if n["kind"] == "margin_call")


def test_show_gives_the_letter_as_sent_and_its_pdf(office):
    Path("words/margin_call.txt").write_text("New title\nNew words.")
    shown = office(f"notices --show {call(office)} --pdf call.pdf")
    (filed,) = Path("post").glob("*margin_call-user*.txt")
    assert shown.out.startswith(f"Subject: {filed.read_text()}".replace("\xa0", " "))
    assert "to the user by folder" in shown.prose
    assert Path("call.pdf").read_bytes() == filed.with_suffix(".pdf").read_bytes()
    (notice,) = office.json(f"notices --show {call(office)}")["notices"]
    assert notice["as_sent"] and notice["title"] == "Margin call - acme"
    assert "exists already" in office(f"notices --show {call(office)} --pdf call.pdf", code=1).err


def test_a_notice_that_was_never_sent_says_so_and_can_be_printed(breach):
    seq = breach.json("notices")["notices"][-1]["seq"]
    assert "today's wording" in breach(f"notices --show {seq} --pdf breach.pdf").err
    assert "GBP 50,000.00" in printed(Path("breach.pdf").read_bytes())


def test_status_names_a_user_with_no_contact_until_it_has_one(office):
    assert "No contact for acme" in office("status").prose
    assert office.json("contacts")["without_contact"] == ["acme"]
    office("contacts acme --set address=Ring --set 'address=1010 Wien' --actor desk")
    assert "No contact" not in office("status").prose
    shown = office.json("contacts acme")
    assert shown["fields"]["address"] == "Ring\n1010 Wien"
    assert [change["actor"] for change in shown["changes"]] == ["desk"]


def test_a_field_is_changed_or_cleared_alone(office):
    office("letterhead --set name=Example --set phone=01")
    fields = office.json("letterhead --set phone=")["fields"]
    assert {name: text for name, text in fields.items() if text} == {"name": "Example"}


def test_a_slip_is_named(office):
    assert "'email'" in office("contacts acme --set emial=a@b.test", code=1).err
    assert "FIELD=TEXT" in office("contacts acme --set email", code=2).err
    assert "name the user" in office("contacts --set email=a@b.test", code=2).err
    assert "no user 'acne'" in office("contacts acne", code=1).err
