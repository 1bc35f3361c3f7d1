"""What the book and the batch say, together. The book is read only as far as it is asked about."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from ....engine import Book
from ....rules import FINDINGS, Event, EventValidator, Malformed, Sourced
from ....schedules import Calendar, Day
from .. import ids
from . import references

Fields: TypeAlias = Mapping[str, Any]

WINDOW = 5
"""Working Days within which two sources date the same money."""
FEE = Decimal(50)
"""The most that a bank is taken to add to a return without saying so."""

INVOICE, PAYMENT, VOID = "invoice.issued", "payment.received", "event.voided"
OTHER_MONEY = (
    *("payment.refunded", "charges.settled", "collateral.lodged", "collateral.amended"),
    *("credit_note.issued", "payable.offset"),
)
_SHARED = frozenset(
    (
        *(VOID, "payment.assigned", "payment.linked", "payment.separated", "alias.registered"),
        *("debit.booked", "feed.completed", "calendar.changed", "parameter.set"),
        *FINDINGS - {"statement.read"},
    )
)
_OWN = frozenset(
    (
        *(INVOICE, PAYMENT, *OTHER_MONEY, "payable.paid", "account.registered", "user.registered"),
        *("statement.read", "recovery.ordered", "decision.recorded"),
    )
)


class Invoice(NamedTuple):
    id: str
    user: str
    number: str
    day: Day
    amount: Decimal


@dataclass(slots=True)
class Payment:
    id: str
    at: datetime
    day: Day
    amount: Decimal
    user: str | None = None
    invoice: str | None = None
    reference: str = ""
    account: str = ""
    note: str = ""
    recorded_at: str | None = None
    type: str = PAYMENT

    @property
    def source(self) -> str:
        return "bank" if self.user is None else ids.source(self.id)


def as_sent(stored: Fields) -> Fields:
    """A recorded event as its feed gave it, so that the book passes it as a duplicate."""
    return {name: value for name, value in stored.items() if name not in ("recorded_at", "actor")}


class Facts:
    def __init__(self, validator: EventValidator, book: Book | None) -> None:
        self.validator, self.book = validator, book
        self.batch: dict[str, Fields] = {}
        """The events of this batch that came from tables and statements."""
        self._invoices: dict[str, Invoice] = {}
        self._by_key: dict[str, list[Invoice]] = defaultdict(list)
        self._by_number: dict[tuple[str, str], list[Invoice]] = defaultdict(list)
        self._payments: dict[str, Payment] = {}
        self._events: dict[str, dict[str, Fields]] = defaultdict(dict)
        self._loaded: set[str] = set()
        self._voids: dict[str, dict[str, Fields]] | None = None

    # Taking facts in

    def learn(self, fields: Mapping[str, object]) -> None:
        """A malformed event is passed over: it is for the book to report."""
        name = fields.get("type")
        if type(name) is not str or not (name in _OWN or name in _SHARED):
            return
        # Only an export, which is replayed, has the engine's own records.
        event = fields if name == "decision.recorded" and not self.book else self.written(fields)
        if event is not None:
            self._take(event, stored=False)

    def emit(self, row: Sourced) -> Sourced:
        self.batch.setdefault(str(row.fields["id"]), row.fields)
        self.learn(row.fields)
        return row

    def event(self, fields: Mapping[str, object]) -> Event | None:
        try:
            return self.validator.admit(fields)
        except Malformed:
            return None

    def written(self, fields: Mapping[str, object]) -> dict[str, Any] | None:
        """An event as the journal would have it, or None if it is malformed."""
        event = self.event(fields)
        if event is None:
            return None
        written = event.model_dump(mode="json", exclude_defaults=True, exclude={"actor"})
        if event.recorded_at and not self.book:
            written["recorded_at"] = event.recorded_at.isoformat()
        return written

    def _take(self, event: Fields, *, stored: bool) -> None:
        name, id = event["type"], event["id"]
        if name == INVOICE:
            if id not in self._invoices:
                invoice = self._invoices[id] = self.as_invoice(event)
                self._by_key[references.key(invoice.number)].append(invoice)
                self._by_number[invoice.user, invoice.number].append(invoice)
        elif name == PAYMENT:
            if stored or id not in self._payments:
                self._payments[id] = self.as_payment(event)
        elif stored or id not in self._events[name]:
            self._events[name][id] = event
            if name == VOID and self._voids is not None:
                self._voids.setdefault(event["event"], {})[id] = event

    def as_invoice(self, event: Fields) -> Invoice:
        day, amount = self.day(event["at"]), Decimal(event["amount"])
        return Invoice(event["id"], event["user"], event["invoice"], day, amount)

    def as_payment(self, event: Fields) -> Payment:
        get = event.get
        return Payment(
            event["id"],
            datetime.fromisoformat(event["at"]),
            self.day(event["at"]),
            Decimal(get("amount") or 0),
            *(get("user"), get("invoice")),
            *(get("reference") or "", get("account") or "", get("note") or ""),
            *(get("recorded_at"), event["type"]),
        )

    def _load(self, names: Collection[str]) -> None:
        names = sorted(set(names) - self._loaded)
        self._loaded.update(names)
        if self.book and names:
            # The book's events come first, in their order.
            later = {name: self._events.pop(name, {}) for name in names}
            for event in self.book.journal(types=names, shared_only=names[0] in _SHARED):
                self._take(event, stored=True)
            for events in later.values():
                for event in events.values():
                    self._take(event, stored=False)

    # Asking

    def of(self, name: str) -> Collection[Fields]:
        """The events of a type, voided or not, in the order of their recording."""
        if name not in self._loaded:
            # These two are asked about even for a few events, which need no more.
            alone = name in (VOID, "user.registered")
            self._load([name] if alone else _SHARED if name in _SHARED else _OWN)
        return self._events[name].values()

    def live(self, name: str) -> list[Fields]:
        return [event for event in self.of(name) if not self.voided(event["id"])]

    def taken_in(self) -> Iterator[Fields]:
        """Until money or invoices are asked about, these are the batch's events alone."""
        for invoice in self._invoices.values():
            yield {"type": INVOICE, "user": invoice.user, "invoice": invoice.number}
        for paid in self._payments.values():
            yield {"type": PAYMENT, "id": paid.id, "user": paid.user, "at": paid.at.isoformat()}
        for events in self._events.values():
            yield from (event for event in events.values() if "recorded_at" not in event)

    def void_of(self, id: str, _depth: int = 0) -> Fields | None:
        if self._voids is None:
            voids: dict[str, dict[str, Fields]] = {}
            for void in self.of(VOID):
                voids.setdefault(void["event"], {})[void["id"]] = void
            self._voids = voids
        for void in self._voids.get(id, {}).values():
            if _depth > 20 or not self.void_of(void["id"], _depth + 1):
                return void
        return None

    def voided(self, id: str) -> bool:
        return self.void_of(id) is not None

    @property
    def payments(self) -> Mapping[str, Payment]:
        """By id, voided or not."""
        self._load(_OWN)
        return self._payments

    @property
    def numbers(self) -> Mapping[str, list[Invoice]]:
        """Invoices by `references.key`, voided or not."""
        self._load(_OWN)
        return self._by_key

    def invoice(self, user: str, number: str) -> Invoice | None:
        self._load(_OWN)
        found = self._by_number.get((user, number), ())
        return next((invoice for invoice in found if not self.voided(invoice.id)), None)

    def findings(self) -> dict[str, Fields]:
        """The `payment.reconciled` that stands for each payment."""
        return {finding["payment"]: finding for finding in self.live("payment.reconciled")}

    def stored(self, wanted: Iterable[str]) -> dict[str, Fields]:
        """Those of these events that the book has, voided or not."""
        return dict(self.book.find(list(wanted))) if self.book else {}

    def find(self, wanted: Collection[str]) -> dict[str, Fields]:
        """The same, with those that an earlier file of the batch has given."""
        return {id: self.batch[id] for id in wanted if id in self.batch} | self.stored(wanted)

    # Time

    @cached_property
    def now(self) -> datetime | None:
        return self.book.now() if self.book else None

    def day(self, moment: str) -> Day:
        if len(moment) == len("2026-01-01"):
            return date.fromisoformat(moment).toordinal()
        return datetime.fromisoformat(moment).astimezone(self.validator.rulebook.zone).toordinal()

    @staticmethod
    def instant(event: Fields) -> datetime:
        return datetime.fromisoformat(event["at"])

    @cached_property
    def calendar(self) -> Calendar:
        rulebook = self.validator.rulebook
        changes = {self.day(c["date"]): c["working"] for c in self.live("calendar.changed")}
        return Calendar(rulebook.zone, rulebook.holidays(rulebook.parameters()), changes)
