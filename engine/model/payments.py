"""Whose each payment is and how it counts, where other events have a say in that.

What repeats other money, or is held, does not count. People's assignments share out the rest;
with none, it goes as reconciliation found, or else as it was recorded.
"""

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from operator import attrgetter
from typing import Any, NamedTuple, Protocol, TypeAlias

from ...rules import ZERO, Event, PaymentAssigned, PaymentReceived, quoted
from ...rules.events import ChargesSettled, CreditNoteIssued
from ...rules.ledger_events import PaymentRefunded
from ...rules.payments import PaymentApplied, PaymentLinked, PaymentSeparated
from ...rules.reconciliation import EVENTS, DiscrepancyNoted, PaymentReconciled
from ...schedules import Instant
from .discrepancies import Discrepancies
from .loaded_rulebook import LoadedRulebook
from .reports import Problem
from .rows import Row

Find: TypeAlias = Callable[[str], Row | None]
"""Looks an event up in the whole journal. Only shared rows are at hand without it."""

PAYMENT_LINKS = frozenset({PaymentAssigned.name_of_type, PaymentReconciled.name_of_type})
"""Types that change how a payment counts, from the payment's own time. They are shared rows."""
RECONCILING = frozenset(kind.name_of_type for kind in EVENTS)

_RECEIVED = PaymentReceived.name_of_type
_REDUCIBLE = [kind.name_of_type for kind in (PaymentRefunded, ChargesSettled, CreditNoteIssued)]
MONEY = frozenset({_RECEIVED, *_REDUCIBLE})


class Journal(Protocol):
    """What is needed of the journal's index."""

    loaded: LoadedRulebook
    now: Instant
    upgraded_at: Instant
    rows: dict[str, Row]

    def voided(self, event: str) -> bool: ...


class Doubt(NamedTuple):
    """A credit that counts for nobody yet. `likely` if something points to the user asked about."""

    event: str
    at: Instant
    amount: Decimal
    likely: bool


class _Share(NamedTuple):
    user: str | None
    amount: Decimal
    invoices: tuple[str, ...] = ()
    purpose: str = "payment"


class _Placing(NamedTuple):
    shares: list[_Share]
    unassigned: Decimal
    idle: list[str]
    """Assignments that found too little left."""


class Payments:
    def __init__(self, journal: Journal) -> None:
        self._journal = journal
        self._loaded = journal.loaded
        self._unmatched: dict[str, Row] = {}
        self._assignments: dict[str, list[Row]] = {}
        self._findings: dict[str, list[Row]] = {}
        self._repeated_by: dict[str, set[str]] = {}
        self._given_to: dict[str, set[str]] = {}
        """For each user, the payments not its own that a link ever gave it a share of."""
        self._ever_doubted: set[str] = set()
        self.discrepancies = Discrepancies(journal.voided)
        self.redirected: set[str] = set()
        """Payments with a user that may not count as they stand. Their runs go through `stream`."""

    @staticmethod
    def concerns(row: Row) -> bool:
        """Whether a shared row is one of ours. No run applies such a row as it stands."""
        return row.type in RECONCILING or (not row.owner and row.type == _RECEIVED)

    def add(self, row: Row) -> None:
        match event := self._loaded.event(row):
            case PaymentReceived():
                self._unmatched[row.id] = row
                self._ever_doubted.add(row.id)
            case PaymentAssigned():
                self._assignments.setdefault(event.payment, []).append(row)
                self._give(event.payment, [row.owner])
            case PaymentReconciled():
                self._findings.setdefault(event.payment, []).append(row)
                others = (part.user for part in event.parts or () if part.user != event.payer)
                self._give(event.payment, others)
                for repeat in event.repeats:
                    self._repeated_by.setdefault(repeat.event, set()).add(event.payment)
                    self.redirected.add(repeat.event)
                if event.outcome in ("held", "unassigned"):
                    self._ever_doubted.add(event.payment)
            case DiscrepancyNoted():
                self.discrepancies.add(event)
            case _:
                pass

    def _give(self, payment: str, users: Iterable[str]) -> None:
        self.redirected.add(payment)
        for user in users:
            self._given_to.setdefault(user, set()).add(payment)

    def target(self, link: Row) -> str:
        """The payment that dates the effect of one of the `PAYMENT_LINKS`."""
        return self._loaded.event_as(link, PaymentAssigned).payment

    def touched(self, payment: Row, find: Find) -> Iterable[tuple[str, Instant]]:
        """Whom this payment or any link to it can bear on besides its owner, and from when."""
        users, repeats = self._sharers(payment.id), set[str]()
        yield from ((user, payment.at) for user in users)
        for row in self._findings.get(payment.id, ()):
            repeats.update(repeat.event for repeat in self._as_finding(row).repeats)
        for row in filter(None, map(find, sorted(repeats))):
            yield from ((user, row.at) for user in {row.owner, *self._sharers(row.id)} if user)

    def _sharers(self, payment: str) -> set[str]:
        users = {row.owner for row in self._assignments.get(payment, ()) if row.owner}
        for row in self._findings.get(payment, ()):
            users.update(part.user for part in self._as_finding(row).parts or ())
        return users

    def stream(self, user: str, rows: list[Row], after: Instant, find: Find) -> list[Row]:
        """A user's live rows later than `after`, with its payments as they now count."""
        if not self.redirected:
            return rows
        linked = {row.id: row for row in rows if row.id in self.redirected}
        rows = [row for row in rows if row.id not in linked]
        for name in sorted(self._given_to.get(user, set[str]()) - linked.keys()):
            row = find(name)
            if row and row.at > after and row.type == _RECEIVED and not self._journal.voided(name):
                linked[name] = row
        for row in linked.values():
            if row.type == _RECEIVED:
                rows += self._applied(row, user)
            elif row.type not in _REDUCIBLE:
                rows.append(row)
            elif amount := self._own(row.id, self._loaded.event_as(row, PaymentRefunded).amount):
                event = self._loaded.event(row).model_copy(update={"amount": amount})
                rows.append(self._in_place_of(row, event))
        return rows

    def _applied(self, payment: Row, user: str) -> Iterator[Row]:
        shares = [s for s in self._placing(payment).shares if s.user == user and s.amount]
        event = self._loaded.event_as(payment, PaymentReceived)
        if paying := [share for share in shares if share.purpose == "payment"]:
            named = [number for share in paying for number in share.invoices]
            fields: dict[str, Any] = dict(event)
            fields |= {"user": user, "invoice": named[0] if len(named) == 1 else None}
            fields["amount"] = sum(share.amount for share in paying)
            if len(paying) == 1 and len(named) < 2:
                yield self._in_place_of(payment, PaymentReceived.model_construct(**fields))
            else:
                fields["shares"] = tuple((share.amount, share.invoices) for share in paying)
                yield self._in_place_of(payment, PaymentApplied.model_construct(**fields))
        if charges := sum(share.amount for share in shares if share.purpose == "charges"):
            name, kind = f"{event.id[:190]} (charges)", ChargesSettled.name_of_type
            settled = ChargesSettled.model_construct(
                id=name, type=kind, at=event.at, user=user, amount=charges
            )
            yield self._in_place_of(payment, settled)

    def _in_place_of(self, payment: Row, event: Event) -> Row:
        row = self._loaded.row(event, payment.recorded_at)
        row.seq = payment.seq
        return row

    def _as_finding(self, row: Row) -> PaymentReconciled:
        return self._loaded.event_as(row, PaymentReconciled)

    def _live(self, rows: Iterable[Row]) -> list[Row]:
        journal = self._journal
        return [row for row in rows if row.at <= journal.now and not journal.voided(row.id)]

    def _finding(self, payment: str) -> PaymentReconciled | None:
        live = self._live(self._findings.get(payment, ()))
        return self._as_finding(live[-1]) if live else None

    def _unrepeated(self, payment: str, amount: Decimal) -> Decimal:
        for other in self._repeated_by.get(payment, ()):
            finding = self._finding(other)
            if finding and (finding.booked or not self._journal.voided(other)):
                same = (r for r in finding.repeats if r.event == payment and not r.set_off)
                amount -= sum(repeat.amount for repeat in same)
        return max(amount, ZERO)

    def _own(self, payment: str, amount: Decimal) -> Decimal:
        """What is neither a repeat nor held."""
        finding = self._finding(payment)
        held = finding.held if finding and finding.held else ZERO
        return max(self._unrepeated(payment, amount) - held, ZERO)

    def _assigned(self, payment: str, owned: bool) -> list[Row]:
        """Before its upgrade, a book could assign only a payment that had no user."""
        rows = self._live(self._assignments.get(payment, ()))
        kept = (row for row in rows if not owned or row.recorded_at >= self._journal.upgraded_at)
        return sorted(kept, key=attrgetter("at", "id"))

    def _placing(self, payment: Row) -> _Placing:
        event, finding = self._loaded.event_as(payment, PaymentReceived), self._finding(payment.id)
        own = (event.invoice,) if event.invoice else ()
        wanted, idle, free = list[_Share](), list[str](), event.amount
        for row in self._assigned(payment.id, event.user is not None):
            said = self._loaded.event_as(row, PaymentAssigned)
            amount = free if said.amount is None else said.amount
            if amount > free or (wanted and not free):
                idle.append(row.id)
                continue
            free -= amount
            kept = own if event.user in (None, said.user) else ()
            named = (said.invoice,) if said.invoice else kept
            wanted.append(_Share(said.user, amount, named, said.purpose))
        if finding and finding.parts is not None:
            # Shares of several users no longer add up once a person has taken some.
            if not wanted or len({part.user for part in finding.parts}) == 1:
                wanted += (_Share(p.user, p.amount, p.invoices, p.purpose) for p in finding.parts)
        elif event.user is not None:
            wanted.append(_Share(event.user, event.amount, own))
        shares, left = list[_Share](), self._own(payment.id, event.amount)
        for share in wanted:
            shares.append(share._replace(amount=min(share.amount, left)))
            left -= shares[-1].amount
        return _Placing(shares, left, idle)

    def doubtful(self, user: str) -> list[Doubt]:
        """Held and unassigned credits that could be this user's."""
        doubts: list[Doubt] = []
        for name in sorted(self._ever_doubted):
            finding, row = self._finding(name), self._unmatched.get(name)
            if self._journal.voided(name):
                continue
            likely = finding is not None and user in finding.likely
            if row is not None:
                if amount := self._placing(row).unassigned:
                    doubts.append(Doubt(name, row.at, amount, likely))
            elif finding and finding.outcome == "unassigned" and not self._assigned(name, True):
                doubts.append(Doubt(name, int(finding.at.timestamp()), finding.amount, likely))
            if finding and finding.held and likely:
                doubts.append(Doubt(name, int(finding.at.timestamp()), finding.held, True))
        return doubts

    def problem(self, row: Row, find: Find) -> Problem | None:
        """What a person must look at in a live row that `concerns` us."""
        match event := self._loaded.event(row):
            case PaymentReceived() if self._finding(row.id) is None:
                return self._open(row, None)
            case PaymentReconciled() if self._finding(event.payment) is event:
                payment = find(event.payment) if event.payment in self._ever_doubted else None
                live = payment and not self._journal.voided(payment.id)
                return self._open(payment, event) if payment and live else None
            case PaymentAssigned():
                reason = self._why_idle(row, event.payment, find(event.payment))
            case PaymentLinked() | PaymentSeparated():
                other = event.same_as if isinstance(event, PaymentLinked) else event.other
                unknown = [name for name in (event.payment, other) if name and not find(name)]
                reason = f"the event {unknown[0]} is unknown" if unknown else None
            case DiscrepancyNoted(user=None) if self.discrepancies.stands(event):
                reason = event.reason
            case _:
                reason = None
        return Problem(event=row.id, user=row.owner or None, reason=reason) if reason else None

    def _open(self, payment: Row, finding: PaymentReconciled | None) -> Problem | None:
        if finding and finding.held:
            reason = f"{finding.held} is held: {finding.reason}"
            return Problem(event=payment.id, user=payment.owner or None, reason=reason, held=True)
        if payment.type != _RECEIVED or not (left := self._placing(payment).unassigned):
            return None
        event = self._loaded.event_as(payment, PaymentReceived)
        clues = {"reference": event.reference, "account": event.account}
        said = "".join(f", {name} {quoted(clue)}" for name, clue in clues.items() if clue)
        what = f"{f'{left} of ' * (left != event.amount)}a payment of {event.amount}{said}"
        why = f"is not placed: {finding.reason}" if finding else "matches no user"
        reason = f"{what} {why}; record a payment.assigned"
        return Problem(event=payment.id, user=None, reason=reason, unmatched_payment=True)

    def _why_idle(self, assignment: Row, name: str, payment: Row | None) -> str | None:
        if payment is None or payment.type != _RECEIVED:
            return f"{name} is no known payment"
        if assignment not in self._assigned(name, bool(payment.owner)):
            return f"{name} had a user already; to move it, void this and record it again"
        if assignment.id not in self._placing(payment).idle:
            return None
        if self._loaded.event_as(assignment, PaymentAssigned).amount is not None:
            return f"less than that is left of {name}; void this or an earlier assignment"
        return f"{name} is assigned already; void that assignment first"
