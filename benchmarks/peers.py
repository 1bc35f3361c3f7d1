"""The alternatives, each with a toy rule (one balance, one threshold) on SQLite, WAL, full sync."""

import sqlite3
import threading
from datetime import UTC, datetime, timedelta
from decimal import Decimal

import sqlalchemy as sa
from apscheduler.events import EVENT_JOB_EXECUTED, EVENT_JOB_MISSED
from apscheduler.executors.debug import DebugExecutor
from apscheduler.jobstores.sqlalchemy import SQLAlchemyJobStore
from apscheduler.schedulers.background import BackgroundScheduler
from eventsourcing.application import Application
from eventsourcing.domain import Aggregate, event
from pydantic import BaseModel
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, mapped_column, reconstructor
from transitions import Machine

THRESHOLD = Decimal(1_500_000)
SIGN = {"invoice.issued": 1, "payment.received": -1}


class Fact(BaseModel):
    """Every peer reads its input with pydantic, as gridcover must."""

    id: str
    type: str
    at: datetime
    user: str = "book"
    amount: Decimal = Decimal(0)

    @property
    def change(self):
        return self.amount * SIGN.get(self.type, 0)


def durable_engine(path):
    engine = sa.create_engine(f"sqlite:///{path}")

    @sa.event.listens_for(engine, "connect")
    def _(connection, _record):
        connection.execute("PRAGMA journal_mode = WAL")
        connection.execute("PRAGMA synchronous = FULL")

    return engine


class Floor:
    """pydantic and indexed raw sqlite3: about the least that any engine must do."""

    def __init__(self, path):
        self.db, self.balances = sqlite3.connect(path), {}
        self.db.executescript(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
            "CREATE TABLE events (id TEXT UNIQUE, user TEXT, at TEXT, body TEXT);"
            "CREATE INDEX by_user ON events (user, at);"
            "CREATE TABLE accounts (user TEXT PRIMARY KEY, balance TEXT, warned INTEGER);"
        )

    def submit(self, batch):
        facts, changed = [Fact(**fields) for fields in batch], {}
        for fact in facts:
            changed[fact.user] = self.balances[fact.user] = (
                self.balances.get(fact.user, 0) + fact.change
            )
        with self.db:
            rows = [(f.id, f.user, f.at.isoformat(), f.model_dump_json()) for f in facts]
            self.db.executemany("INSERT INTO events VALUES (?, ?, ?, ?)", rows)
            states = [(user, str(sum_), sum_ >= THRESHOLD) for user, sum_ in changed.items()]
            self.db.executemany("REPLACE INTO accounts VALUES (?, ?, ?)", states)


class Balance(Aggregate):
    def __init__(self, user):
        self.user, self.balance, self.warned = user, Decimal(0), False

    @event("Posted")
    def post(self, reference, at, amount):
        self.balance += amount
        self.warned = self.balance >= THRESHOLD


class EventSourcing:
    """As its manual has it: each batch gets its aggregates from the repository, and saves them.

    The aggregate cache is on, so no history is read twice.
    """

    def __init__(self, path):
        # It turns WAL on itself, and leaves SQLite's default of full sync.
        env = {"PERSISTENCE_MODULE": "eventsourcing.sqlite", "SQLITE_DBNAME": str(path)}
        self.application = Application(env | {"AGGREGATE_CACHE_MAXSIZE": "0"})
        self.accounts = {}

    def get(self, user):
        return self.application.repository.get(self.accounts[user].id)

    def submit(self, batch):
        changed = {}
        for fields in batch:
            fact = Fact(**fields)
            if fact.user not in self.accounts:
                self.accounts[fact.user] = changed[fact.user] = Balance(fact.user)
            elif fact.user not in changed:
                changed[fact.user] = self.get(fact.user)
            changed[fact.user].post(fact.id, fact.at, fact.change)
        self.application.save(*changed.values())


class EventSourcingInMemory(EventSourcing):
    """The package at its quickest: it never looks for another writer's events."""

    def get(self, user):
        return self.accounts[user]


class Base(DeclarativeBase):
    pass


class Posting(Base):
    __tablename__ = "postings"
    id: Mapped[str] = mapped_column(primary_key=True)
    user: Mapped[str] = mapped_column(index=True)
    body: Mapped[str]


class Account(Base):
    __tablename__ = "accounts"
    user: Mapped[str] = mapped_column(primary_key=True)
    balance: Mapped[str]
    state: Mapped[str]

    @reconstructor
    def attach(self):
        moves = [["warn", "normal", "warned"], ["clear", "warned", "normal"]]
        Machine(self, ["normal", "warned"], self.state, moves, auto_transitions=False)


class Orm:
    """The SQLAlchemy ORM with a `transitions` Machine on each account."""

    def __init__(self, path):
        self.engine = durable_engine(path)
        Base.metadata.create_all(self.engine)

    def submit(self, batch):
        with Session(self.engine) as session, session.begin():
            for fields in batch:
                fact = Fact(**fields)
                account = session.get(Account, fact.user)
                if account is None:
                    session.add(account := Account(user=fact.user, balance="0", state="normal"))
                    account.attach()
                account.balance = str(Decimal(account.balance) + fact.change)
                over = Decimal(account.balance) >= THRESHOLD
                if over != (account.state == "warned"):
                    account.trigger("warn" if over else "clear")
                session.add(Posting(id=fact.id, user=fact.user, body=fact.model_dump_json()))


def job():
    """A deadline that does nothing."""


class JobStore:
    """APScheduler with a job for each deadline in its SQL job store, set up to lose none."""

    def __init__(self, path, jobs):
        self.fired, self._left, self._done = 0, jobs, threading.Event()
        self.scheduler = BackgroundScheduler(
            jobstores={"default": SQLAlchemyJobStore(engine=durable_engine(path))},
            executors={"default": DebugExecutor()},
            timezone=UTC,
        )
        self.scheduler.add_listener(self._count, EVENT_JOB_EXECUTED | EVENT_JOB_MISSED)
        self.scheduler.start(paused=True)
        due = datetime.now(UTC) - timedelta(seconds=1)
        for _ in range(jobs):
            self.scheduler.add_job(job, "date", run_date=due, misfire_grace_time=None)

    def _count(self, outcome):
        self.fired += outcome.code == EVENT_JOB_EXECUTED
        self._left -= 1
        if not self._left:
            self._done.set()

    def fire(self):
        self.scheduler.resume()
        self._done.wait(600)
        self.scheduler.shutdown()
