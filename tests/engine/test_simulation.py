"""Arrival order does not change the money, and nobody is sanctioned untold.

`make simulate` runs many more seeds.
"""

import os
from collections import Counter
from datetime import timedelta

import pytest
import sqlalchemy as sa
from engine.histories import DAYS, START, USERS, History
from engine.promises import Promises
from story import Clock

from gridcover.engine import Book

SEEDS = int(os.environ.get("GRIDCOVER_SEEDS", "12"))
END = START + timedelta(DAYS + 45)
BALANCES = "unpaid", "overdue", "prepayment", "collateral", "payables", "late_payments"
CAPPED = "payment.refunded", "payable.offset", "invoice.written_off"
"""What these take depends on the balance at the time."""
every_history = pytest.mark.parametrize(
    ("rulebook", "seed"), [(r, s) for r in ("dcusa", "unc0112", "agcs") for s in range(SEEDS)]
)


class Operator:
    """Runs a live book through a history, with downtime, restarts and a channel that fails."""

    def __init__(self, history):
        self.history, self.random = history, history.random
        self.clock = Clock("2025-01-01", "UTC")
        self.engine = sa.create_engine("sqlite://", poolclass=sa.StaticPool)
        self.channel = self.send if self.random.random() < 0.4 else None
        self.seen = {}
        """Where everyone stood at some moments, as the book then believed."""
        self.restart()

    def restart(self):
        rulebook = self.history.rulebook
        self.book = Book.open(self.engine, rulebook, clock=self.clock, channels=self.channel)

    def send(self, _message):
        if self.random.random() < 0.25:
            raise ConnectionError("refused")

    def wait_until(self, moment):
        down = self.random.random() < 0.25
        while not down and (due := self.book.next_deadline()) and due < moment:
            self.clock.now = max(due, self.clock.now)
            self.book.tick()
            self.book.deliver()
        self.clock.now = moment

    def run(self):
        batch, arrivals = [], self.history.arrivals
        for (moment, event), (following, _) in zip(
            arrivals, [*arrivals[1:], (END, 0)], strict=True
        ):
            batch.append(event)
            if following == moment and self.random.random() < 0.7:
                continue
            self.wait_until(moment)
            if self.random.random() < 0.2:
                self.restart()
            self.book.submit(batch)
            self.book.deliver()
            batch = []
            if self.random.random() < 0.04:
                assert self.book.verify().findings == []
            if following > moment and self.random.random() < 0.04:
                self.seen[moment] = positions(self.book.users())
        self.wait_until(END)
        self.book.tick()
        return self.book


@pytest.fixture(autouse=True)
def snapshots_at_any_pace(monkeypatch, seed):
    monkeypatch.setattr(
        "gridcover.engine.evaluation.instants._SNAPSHOT_EVERY", [1, 3, 8, 24][seed % 4]
    )
    if seed % 3 == 2:  # every state counts as large, and so is mostly left out
        monkeypatch.setattr("gridcover.engine.storage.draft._USUAL_SIZE", 0)
        monkeypatch.setattr("gridcover.engine.storage.draft._LARGE", 0)
        monkeypatch.setattr("gridcover.engine.storage.draft._BYTES_A_STEP_IF_LEFT_OUT", 100)


@every_history
def test_a_live_book_keeps_its_promises_whatever_arrives_when(rulebook, seed):
    history = History(rulebook, seed)
    operator = Operator(history)
    book = operator.run()
    for moment, users in operator.seen.items():
        assert positions(book.users(known_at=moment)) == users
    check(book, history)
    check_a_harmless_late_event_changes_nothing(book, history)


@every_history
def test_a_replay_keeps_them_too(rulebook, seed):
    history = History(rulebook, seed)
    feed = [{**event, "recorded_at": moment} for moment, event in history.arrivals]
    book = Book.replay(feed, rulebook=rulebook, until=END)
    check(book, history)
    Promises(book, history).a_cure_stands()


def positions(users):
    return {status.user: (status.cover, status.payment, status.figures) for status in users}


def standing(history):
    """The events that were never voided."""
    dead = set()
    for event in reversed(history.events):
        if event["type"] == "event.voided" and event["id"] not in dead:
            dead.add(event["event"])
    return [e for e in history.events if e["id"] not in dead and e["type"] != "event.voided"]


def check(book, history):
    assert book.verify().findings == []
    check_log_leads_to_the_states(book)
    check_export(book, history)
    promises = Promises(book, history)
    promises.nobody_is_sanctioned_untold()
    promises.real_receipt_counts(standing(history))
    promises.a_needless_draw_goes_back_to_its_bearers()
    if history.waits_for_feed:
        promises.no_notice_outruns_its_feed()
    if history.approve:
        promises.each_approval_lets_one_notice_go()
    if not history.money_decisions:
        check_balances(book, history)


def check_a_harmless_late_event_changes_nothing(book, history):
    before = book.log(), [notice.id for notice in book.notices()]
    for user in USERS:
        late = {"id": f"harmless {user}", "type": "account.registered", "account": "1"}
        book.submit(late | {"user": user, "at": history.time()})
    assert (book.log(), [notice.id for notice in book.notices()]) == before


def check_log_leads_to_the_states(book):
    for status in book.users():
        for machine in book.rulebook.machines:
            moves = [e for e in book.log(status.user) if e.kind == "transition" and not e.retracted]
            entered = Counter(
                [machine.states[0], *(e.to for e in moves if e.machine == machine.name)]
            )
            left = Counter(
                [status[machine.name], *(e.from_ for e in moves if e.machine == machine.name)]
            )
            assert entered == left


def check_export(book, history):
    copy = Book.replay(book.export(), rulebook=history.rulebook, until=END)
    assert copy.log() == book.log()
    assert [(n.id, n.withdrawn) for n in copy.notices()] == [
        (n.id, n.withdrawn) for n in book.notices()
    ]
    assert {s.user: s.figures for s in copy.users()} == {s.user: s.figures for s in book.users()}
    assert copy.exceptions() == book.exceptions()


def check_balances(book, history):
    """Against a book that got only what was never voided, each event at its own time."""
    real = standing(history)
    in_order = Book.replay(real, rulebook=history.rulebook, until=END)
    names = (*BALANCES, "required" if history.rulebook == "agcs" else "value_at_risk")
    for status in book.users():
        other = in_order.status(status.user)
        if "terminated" not in (status.cover, other.cover):
            assert [status[name] for name in names] == [other[name] for name in names]
        elif not any(e["type"] in CAPPED and e["user"] == status.user for e in real):
            assert balance(status) == balance(other)


def balance(status):
    """After termination money also meets charges, which depend on when notices went."""
    met = status.interest + status.fees - status.charges_owed
    return status.unpaid - status.prepayment - met, status.collateral
