"""A book that a release wrote runs on, and what it decided stands."""

from datetime import timedelta

import pytest
from released.stored import StoredBook, feed
from released.surface import RELEASES
from starlette.testclient import TestClient

from gridcover.backoffice.delivery import render
from gridcover.backoffice.people import Person, confirm, four_eyes, proposals
from gridcover.backoffice.web import create_app
from gridcover.engine import Book

# These are worded or worked out when read, so they are no part of the record.
NOT_RECORDED = {"meaning", "attention", "next", "blocked", "undelivered", "delivery_error"}
WRITE = {"id": "upgraded", "type": "payable.recorded", "user": "acme", "amount": "1"}


def books(pattern="*"):
    found = [
        path.parent for r in RELEASES for path in sorted(r.glob(f"books/{pattern}/about.json"))
    ]
    assert found
    ids = [f"{folder.parents[1].name}-{folder.name}" for folder in found]
    return pytest.mark.parametrize("stored", [StoredBook(folder) for folder in found], ids=ids)


def an_hour_on(stored):
    return lambda: stored.now + timedelta(hours=1)


def reopen(stored, database, **options):
    stored.restore(database)
    return Book.open(database, clock=an_hour_on(stored), **options)


def cut_to(released, present):
    """`present` without the keys that have been added since."""
    if isinstance(released, dict) and isinstance(present, dict):
        return {key: cut_to(released[key], present[key]) for key in released if key in present}
    if isinstance(released, list) and isinstance(present, list) and len(released) == len(present):
        return list(map(cut_to, released, present))
    return present


def assert_same(released, reports):
    kept = [{key: one[key] for key in one if key not in NOT_RECORDED} for one in released]
    assert cut_to(kept, [report.as_json() for report in reports]) == kept


def assert_past_stands(stored, book):
    log, notices = book.log(), book.notices()
    assert_same(stored.log, log[: len(stored.log)])
    assert_same(stored.notices, notices[: len(stored.notices)])
    assert_same(stored.status, [book.status(s["user"], at=stored.now) for s in stored.status])
    assert [entry for entry in log[len(stored.log) :] if entry.at <= stored.now] == []
    assert "withdrawal" not in [notice.kind for notice in notices[len(stored.notices) :]]
    assert book.verify(stored.about["head"]).findings == []


def standing(log):
    kept = [entry for entry in log if entry["kind"] != "retraction" and not entry["retracted"]]
    return sorted([e[key] for key in ("at", "user", "kind", "machine", "from", "to")] for e in kept)


@books()
def test_it_takes_a_write_and_its_past_stands(stored, database):
    with reopen(stored, database) as book:
        assert_past_stands(stored, book)
        assert book.submit(WRITE | {"at": book.now()}).recorded == 1
        assert_past_stands(stored, book)
        assert book.rebuild() == []
        assert_past_stands(stored, book)


@books()
def test_its_export_replays_to_the_same_standing_log(stored):
    with Book.replay(stored.export, rulebook=stored.about["rulebook"]) as book:
        assert standing(entry.as_json() for entry in book.log()) == standing(stored.log)
        assert book.verify().findings == []


@books("*-undelivered")
def test_its_waiting_notices_are_delivered_and_no_others_again(stored, database):
    waiting = [
        (notice["id"], delivery["recipient"])
        for notice in stored.notices
        for delivery in notice["deliveries"]
        if delivery["state"] in ("pending", "failing")
    ]
    sent = []

    def post(message):
        assert render(message).body
        sent.append((message.notice.id, message.recipient))

    with reopen(stored, database, channels={"post": post}) as book:
        book.deliver()
        assert sorted(sent) == sorted(waiting) != []
        assert book.notices(undelivered=True) == []
        assert book.verify(stored.about["head"]).findings == []


@books("*-feeds")
def test_its_files_loaded_again_add_no_money(stored, database):
    def money():
        return {user.user: (user.unpaid, user.prepayment, user.overdue) for user in book.users()}

    with reopen(stored, database) as book:
        before, exceptions = money(), book.exceptions()
        for name in stored.about["files"]:
            receipt = feed(book, stored.folder / name)
            assert (name, receipt.recorded, receipt.faults) == (name, 0, ())
            assert receipt.duplicates
        assert (money(), book.exceptions()) == (before, exceptions)
        assert_past_stands(stored, book)


@books("*-tokens")
def test_its_tokens_keep_their_powers(stored, database):
    stored.restore(database)
    app = create_app(database, worker=False, channels={}, clock=an_hour_on(stored))
    at = {"at": an_hour_on(stored)().isoformat()}
    # A writable token could record any event, the weightiest included.
    events = [
        WRITE | at,
        {"id": "void", "type": "event.voided", "event": WRITE["id"], **at},
        {"id": "term", "type": "parameter.set", "name": "ratio_limit", "value": "90", **at},
    ]

    def powers(secret):
        headers = {"authorization": f"Bearer {secret}"}
        client.cookies.clear()
        client.post("/sign-in", data={"token": secret})
        return (
            client.get("/books/main", follow_redirects=False).status_code == 200,
            client.get("/api/books/main/users", headers=headers).status_code,
            client.post("/api/books/main/events", json=events, headers=headers).status_code,
            client.get("/api/books/gas/users", headers=headers).status_code,
        )

    with TestClient(app) as client:
        assert {name: powers(secret) for name, secret in stored.about["tokens"].items()} == {
            "reader": (True, 200, 403, 200),
            "writer": (True, 200, 200, 200),
            "gas-only": (False, 403, 403, 200),
            "revoked": (False, 401, 401, 401),
        }


@books("*-office")
def test_its_letters_contacts_and_what_waits_for_a_person_are_kept(stored, database):
    with reopen(stored, database) as book:
        (letter,) = book.letters("acme")
        assert "Example Networks plc" in letter.body
        assert letter.pdf.startswith(b"%PDF")
        assert "credit@acme.example" in book.recall("contact")["acme"].value["email"]
        waiting = {(n.user, n.kind, bool(n.declined)) for n in book.to_send()}
        assert waiting == {("acme", "cover_default", False), ("brio", "payment_default", True)}
        (proposal,) = proposals(book)
        assert four_eyes(book)
        confirm(book, proposal.id, Person("approver", "approver"))
        assert book.status("brio").written_off == 400


@books("*-office")
def test_its_tokens_keep_their_roles_and_limits(stored, database):
    stored.restore(database)
    app = create_app(database, worker=False, channels={}, clock=an_hour_on(stored))
    at = {"at": an_hour_on(stored)().isoformat()}
    holiday = {"id": "h", "type": "calendar.changed", "date": "2026-06-01", "working": False}

    def powers(secret):
        headers = {"authorization": f"Bearer {secret}"}
        return (
            client.get("/api/books/main/users/acme", headers=headers).status_code,
            client.get("/api/books/main/users/brio", headers=headers).status_code,
            client.post("/api/books/main/events", json=WRITE | at, headers=headers).status_code,
            client.post("/api/books/main/events", json=holiday | at, headers=headers).status_code,
        )

    with TestClient(app) as client:
        assert {name: powers(secret) for name, secret in stored.about["tokens"].items()} == {
            "clerk": (200, 200, 200, 403),
            "acme": (200, 403, 403, 403),
        }
