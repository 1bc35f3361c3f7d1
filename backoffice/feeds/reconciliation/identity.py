"""Keeps one user from becoming two, and one invoice from becoming two debts."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property

from ....rules import Fault, Sourced, quoted
from .. import ids
from ..tables.aliases import aliases
from ..tables.cells import spelling
from . import references
from .facts import Facts, Fields, Invoice


class Users:
    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        self._spelt: dict[str, str] | None = None
        self._registered: dict[str, list[Fields]] = {}

    def _take(self, event: Fields) -> None:
        self._registered.setdefault(event["user"], []).append(event)
        self._spellings().setdefault(spelling(event["user"]), event["user"])

    def _spellings(self) -> dict[str, str]:
        if self._spelt is None:
            self._spelt = {}
            for event in self._facts.live("user.registered"):
                self._take(event)
        return self._spelt

    @cached_property
    def _aliases(self) -> dict[str, str]:
        book = self._facts.book
        return aliases(book) if book else {}

    def under_own_id(self, row: Sourced) -> Sourced:
        """An event that names a user by an alias, and that the book does not have as it is."""
        user = row.fields.get("user")
        if not (self._aliases and isinstance(user, str) and spelling(user) in self._aliases):
            return row
        stored = self._facts.stored([str(row.fields.get("id"))]).values()
        if any(event.get("user") == user for event in stored):
            return row
        return row._replace(fields={**row.fields, "user": self._aliases[spelling(user)]})

    def twin(self, row: Sourced, *, take: bool = True) -> Fault | None:
        """`ACME` beside `acme` would be a second user, with no allowance."""
        fields = row.fields
        # An export is taken as it is.
        if fields.get("type") != "user.registered" or "recorded_at" in fields:
            return None
        event = self._facts.written(fields)
        other = event and self._spellings().get(spelling(event["user"]))
        if event and other and event["user"] not in self._registered:
            cause = (
                f"{quoted(event['user'])} is spelt {quoted(other)} in the book; use that spelling"
                " or record an alias.registered. Another user needs an id that differs by more"
            )
            return Fault(cause, "user", row.file, row.line)
        if event and take:
            self._take(event)
        return None

    def registration(self, row: Sourced, *, current: bool) -> Iterator[Sourced]:
        """A ledger's customer, unless it is registered in time. A `current` ledger renames it."""
        facts, event = self._facts, self._facts.written(row.fields)
        known = self._registered.get(event["user"], []) if event else []
        others = [other for other in known if event and other["id"] != event["id"]]
        repeated = len(known) > len(others)
        if not event or repeated or all(facts.instant(o) > facts.instant(event) for o in others):
            if event:
                self._take(event)
            yield row
        elif current and (name := event.get("name")) and all(o.get("name") != name for o in others):
            # A name that the user has had before would come from an old export.
            at = max(facts.now or facts.instant(event), *map(facts.instant, others))
            # One instant's events go by id, and this has to come last.
            id = ids.named("user", event["user"], f"name{len(others):04}", ids.digest(name)[:6])
            yield row._replace(fields={**row.fields, "id": id, "at": at.isoformat()})


def same_invoice(row: Sourced, listed: set[tuple[object, object]], facts: Facts) -> Invoice | None:
    """The debt that a new row repeats under another customer, or with its number respelt.

    `listed` are the file's own invoices: two that stand side by side are two debts.
    """
    user, number = row.fields.get("user"), str(row.fields.get("invoice"))
    for other in facts.numbers.get(references.key(number), ()):
        if (other.user, other.number) in listed or facts.voided(other.id):
            continue
        event = facts.written(row.fields)
        same_day = event and other.day == facts.day(event["at"])
        if event and same_day and (other.user == user or other.amount == Decimal(event["amount"])):
            return other
    return None


def why_refused(row: Sourced, other: Invoice) -> Fault:
    user, number = str(row.fields["user"]), str(row.fields["invoice"])
    if other.user == user:
        cause = (
            f"{quoted(number)} is {quoted(other.number)} in the book; if a spreadsheet has changed"
            " it, export the numbers as text. To renumber the invoice, load the file with --correct"
        )
        return Fault(cause, "invoice", row.file, row.line)
    cause = (
        f"the book has invoice {number}, of that date and amount, for {quoted(other.user)}. If"
        f" {quoted(user)} is that user, record an alias (--alias {quoted(f'{user}={other.user}')});"
        " to move the invoice, load the file with --correct"
    )
    return Fault(cause, "user", row.file, row.line)
