"""Arrival order does not change the money, and nobody is sanctioned untold.

`make simulate` runs many more seeds.
"""

import os
from collections import Counter
from datetime import date, datetime, time, timedelta

import holidays
import pytest
import sqlalchemy as sa
from engine.histories import DAYS, START, History
from story import Clock

from gridcover.engine import Book

SEEDS = int(os.environ.get("GRIDCOVER_SEEDS", "12"))
END = START + timedelta(DAYS + 45)
BALANCES = "unpaid", "overdue", "prepayment", "collateral", "payables", "late_payments"
CLOSED = {
    "Europe/London": set(holidays.country_holidays("GB", subdiv="ENG", years=2026)),
    "Europe/Vienna": {*holidays.country_holidays("AT", years=2026), date(2026, 12, 24)},
}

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
            if self.random.random() < 0.1:
                assert self.book.verify().findings == []
        self.wait_until(END)
        self.book.tick()
        return self.book


@pytest.fixture(autouse=True)
def snapshots_at_any_pace(monkeypatch, seed):
    monkeypatch.setattr(
        "gridcover.engine.evaluation.instants._SNAPSHOT_EVERY", [1, 3, 8, 24][seed % 4]
    )


@every_history
def test_a_live_book_keeps_its_promises_whatever_arrives_when(rulebook, seed):
    history = History(rulebook, seed)
    check(Operator(history).run(), history)


@every_history
def test_a_replay_keeps_them_too(rulebook, seed):
    history = History(rulebook, seed)
    feed = [{**event, "recorded_at": moment} for moment, event in history.arrivals]
    check(Book.replay(feed, rulebook=rulebook, until=END), history)


def check(book, history):
    assert book.verify().findings == []
    check_log_leads_to_the_states(book)
    check_export(book, history)
    check_sanctions(book, history)
    if not history.money_decisions:
        check_balances(book, history)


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
    dead = set()
    for event in reversed(history.events):
        if event["type"] == "event.voided" and event["id"] not in dead:
            dead.add(event["event"])
    real = [e for e in history.events if e["id"] not in dead and e["type"] != "event.voided"]
    in_order = Book.replay(real, rulebook=history.rulebook, until=END)
    names = (*BALANCES, "required" if history.rulebook == "agcs" else "value_at_risk")
    assert {s.user: [s[n] for n in names] for s in book.users()} == {
        s.user: [s[n] for n in names] for s in in_order.users()
    }


def check_sanctions(book, history):
    """Worked out apart from the engine. Declared holidays only ever add to these periods."""
    zone = history.zone

    def working_days_after(day, count):
        while count:
            day += timedelta(1)
            count -= day.weekday() < 5 and day not in CLOSED[zone.key]
        return day

    def had(notice):
        """The earliest moment, and day, that the user can have had the notice."""
        by_hand = [
            max(datetime.fromisoformat(e["at"]).astimezone(zone), notice.issued_at)
            for e in history.events
            if (e["type"], e.get("user"), e.get("kind"))
            == ("notice.received", notice.user, notice.kind)
        ]
        sent = [d.delivered_at for d in notice.deliveries if d.recipient == "user"]
        moment = min(filter(None, [*by_hand, *(sent or [notice.issued_at])]))
        if by_hand:
            return moment, moment.date()
        day = moment.date() + timedelta(moment.time() > time(17, 30))
        return moment, working_days_after(day - timedelta(1), 1)

    def after(notice, working_days, clock):
        return datetime.combine(working_days_after(had(notice)[1], working_days), clock, zone)

    notices = book.notices()
    withdrawn_by = {n.subject: n.seq for n in notices if n.kind == "withdrawal"}

    def before(notice, *kinds):
        """The latest such notice that stood when this one went out."""
        return [
            n
            for n in notices
            if n.user == notice.user and n.kind in kinds
            if n.seq < notice.seq < withdrawn_by.get(n.id, notice.seq + 1)
        ][-1]

    for notice in notices:
        if notice.kind == "mpas_suspension":
            default = before(notice, "cover_default")
            assert notice.issued_at >= after(default, 4, time(9))
            assert default.issued_at > after(before(default, "breach"), 2, time(23, 59, 59))
        elif notice.kind == "termination":
            reminder = before(notice, "reminder")
            hours = int(reminder.facts["grace_hours"])
            assert hours in (24, 72)
            assert notice.issued_at.timestamp() >= had(reminder)[0].timestamp() + hours * 3600
            call = before(reminder, "margin_call", "replenishment")
            days, clock = (2, time(11)) if call.kind == "margin_call" else (1, time(23, 59, 59))
            assert reminder.issued_at >= after(call, days, clock)

    sanctions = [
        (entry.user, entry.at)
        for entry in book.log()
        if entry.kind == "transition" and not entry.retracted
        if entry.to in ("mpas_suspended", "terminated")
        and "agreement.terminated" not in entry.cause
    ]
    told = [n for n in notices if n.kind in ("mpas_suspension", "termination") and not n.withdrawn]
    assert sorted(sanctions) == sorted((n.user, n.issued_at) for n in told)
