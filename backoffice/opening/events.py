"""Turns a register's rows into events."""

from collections.abc import Iterator, Mapping
from datetime import date, datetime, timedelta
from decimal import Decimal

from ...rules import EventValidator, Fault, Malformed, Sourced, quoted
from .. import wording as w
from ..feeds import ids
from ..feeds.tables.dates import as_time
from ..feeds.tables.numbers import as_money
from . import book_sheet
from .register import Record, Register

_OWN = {
    *("rulebook", "cut_over", "as_at", "rav", "price"),
    *(column.name for column in (*book_sheet.OPERATOR, book_sheet.AUTHORITY)),
}
"""The settings that are not taken as parameters just as they stand."""
_OPENED = "position.opened"
_NAMED_BY = ("collateral", "guarantee", "period", "agency", "invoice")
"""The fields that tell apart one user's events of one type."""


def _plain(value: object) -> object:
    if isinstance(value, datetime):
        return as_time(value)
    if isinstance(value, Decimal):
        return f"{value:f}"
    return value.isoformat() if isinstance(value, date) else value


class Events:
    """What a row does not date is dated the day before the cut-over, and so is history."""

    def __init__(self, register: Register, validator: EventValidator, today: date) -> None:
        self._register, self._validator = register, validator
        self._eve = min(register.cut_over - timedelta(1), today)
        self._made: dict[str, Sourced] = {}
        self._since: dict[str, date] = {}
        for record in register.records:
            if record.user and (day := record.day("at")):
                self._since[record.user] = min(day, self._since.get(record.user, self._eve))
            if record.user and (day := record.day("responded")):
                self._since[record.user] = min(day, self._since.get(record.user, self._eve))
        self._start = min(self._since.values(), default=self._eve)

    def of_book(self) -> None:
        register, settings = self._register, self._register.settings
        terms = book_sheet.PRESETS | {n: v for n, v in settings.items() if n not in _OWN}
        terms = {"cut_over": register.cut_over.isoformat()} | terms
        for name, value in terms.items():
            if not (name in book_sheet.PRESETS and str(value).lower() == "none"):
                self._setting(name, "parameter.set", self._start, name=name, value=value)
        if "rav" in settings:
            self._setting("rav", "rav.set", self._start, amount=settings["rav"])
        if "price" in settings:
            self._setting("price", "price.published", self._eve, price=settings["price"])

    def _setting(self, key: str, type: str, at: date, /, **fields: object) -> None:
        event = {"id": ids.named("opening", key), "type": type, "at": at, **fields}
        event = {name: _plain(value) for name, value in event.items()}
        try:
            self._validator.admit(event)
        except Malformed as error:
            file = self._register.file
            self._register.faults += [Fault(fault.cause, key, file) for fault in error.faults]
        self._made[str(event["id"])] = Sourced(event, self._register.file, None)

    def of_user(self, user: Record) -> None:
        since = self._since.get(user.user, self._eve)
        groups = self._groups(user)
        groups["user.registered", "user", ()] |= {"at": since}
        if "cover" in user.values:
            groups.setdefault((_OPENED, "user", ()), {})["cover"] = user.values["cover"]
        if user.values.get("stage") == "terminated":
            groups["agreement.terminated", "user", ()] = {}
        for (type, about, fixed), fields in groups.items():
            if type == _OPENED:
                fields["at"] = self._register.cut_over
            elif type == "account.registered":
                fields["at"] = since
            if fields.get("amount") != 0 and fields.get("elected") is not False:
                self._add(user, type, about, {**dict(fixed), **fields})

    def of_row(self, record: Record) -> None:
        sheet = record.table.sheet
        if sheet.name != "base_rates" and (record.day("at") or date.min) > self._register.cut_over:
            self._register.doubt(
                f"Some rows of the sheet {quoted(record.table.title)} are dated after the cut-over,"
                " and count only from their own dates.",
                record.user,
            )
        groups = self._groups(record)
        own = groups.pop((sheet.event, "user", ()))
        own["at"] = record.values.get("at")
        own["currency"] = record.values.get("currency")
        if sheet.name == "invoices":
            self._invoice(record, own)
            return
        self._add(record, sheet.event, "user", own)
        for (type, about, fixed), fields in groups.items():
            self._add(record, type, about, {**dict(fixed), **fields}, shared=True)

    def _groups(
        self, record: Record
    ) -> dict[tuple[str, str, tuple[tuple[str, str], ...]], dict[str, object]]:
        """The row's values, gathered by the event that they fill."""
        sheet, values = record.table.sheet, record.values
        groups: dict[tuple[str, str, tuple[tuple[str, str], ...]], dict[str, object]] = {
            (sheet.event, "user", ()): {"note": values.get("note")}
        }
        for column in sheet.columns:
            if column.fills and column.name in values:
                type, _, name = column.fills.partition(":")
                fields = groups.setdefault((type, column.about, column.fixed), {})
                fields[name] = values[column.name]
        return groups

    def _invoice(self, record: Record, fields: dict[str, object]) -> None:
        """It gets the id that a ledger export would give it, so that it is never counted twice."""
        register, number = self._register, record.values["invoice"]
        amount, paid = record.values["amount"], record.amount("paid")
        left = record.values.get("outstanding", amount - (paid or 0))
        if paid is not None and amount - paid != left:
            register.refuse(record, "outstanding", "is not the amount less what is paid")
        elif not min(amount, 0) <= left <= max(amount, 0):
            cause = "is not between zero and the amount; give an overpayment as unallocated cash"
            register.refuse(record, "outstanding", cause)
        elif amount < 0:
            self._credit_note(record, amount, left)
        elif record.values["due"].date() < record.values["at"].date():
            register.refuse(record, "due", "is before the invoice's own date")
        else:
            fields |= {"id": ids.named("invoice", record.user, number), "due": record.day("due")}
            if not self._add(record, "invoice.issued", "user", fields):
                return
            about = {"at": fields["at"], "invoice": number}
            if left < amount:
                # The day is not known. The invoice's own makes no late payment of it.
                so_far = as_money(amount - left)
                id = ids.named("settlement", record.user, number, *[so_far] * bool(left))
                payment = {"id": id, "amount": so_far, **about}
                self._add(record, "payment.received", "user", payment)
            if (disputed := record.amount("disputed") or 0) > left:
                register.refuse(record, "disputed", "is more than is outstanding")
            elif disputed:
                self._add(record, "invoice.disputed", "user", {"amount": disputed, **about})

    def _credit_note(self, record: Record, amount: Decimal, left: Decimal) -> None:
        number, currency = record.values["invoice"], self._validator.rulebook.currency
        fields = {
            "id": ids.named("credit", record.user, number),
            "at": record.values["at"],
            "invoice": number,
            "amount": as_money(-left),
            "currency": record.values.get("currency"),
        }
        if left:
            self._add(record, "credit_note.issued", "user", fields)
        self._register.doubt(
            f"{quoted(number)} is negative, so it is taken as a credit note, of which"
            f" {w.money(abs(left), currency)} meets the invoices due first."
            + " A ledger export that shows the whole of it will be refused as changed."
            * (0 != left != amount),
            record.user,
        )

    def _add(
        self,
        record: Record,
        type: str,
        about: str,
        fields: Mapping[str, object],
        *,
        shared: bool = False,
    ) -> bool:
        """A `shared` event, such as a guarantor's rating, may be on several rows if they agree."""
        event: dict[str, object] = {"type": type, "at": self._eve.isoformat()}
        event |= {name: _plain(value) for name, value in fields.items() if value is not None}
        model = self._validator.types[type].model_fields
        owner = next((name for name in ("party", "user", "country") if name in model), None)
        if owner:
            event[owner] = record.values.get(about)
        parts = [event[name] for name in (owner or "at", *_NAMED_BY) if name in event]
        id = str(event.pop("id", None) or ids.named("opening", type, *map(str, parts)))
        sourced = Sourced(
            {"id": id, **event}, self._register.place(record.table.title), record.line
        )
        try:
            self._validator.admit(sourced.fields)
        except Malformed as error:
            columns = {
                c.fills: c.name for c in record.table.sheet.columns if c.name in record.values
            }
            for fault in error.faults:
                name = about if fault.field == owner else columns.get(f"{type}:{fault.field}")
                name = name or {"cover": "status"}.get(fault.field or "", fault.field)
                self._register.refuse(record, name, fault.cause)
            return False
        first = self._made.setdefault(id, sourced)
        if first is not sourced and not (shared and first.fields == sourced.fields):
            what = f"{type} for {quoted(', '.join(map(str, parts)))}"
            cause = "differs from" if shared else "repeats"
            self._register.refuse(
                record, None, f"{cause} the {what} in {first.file}, line {first.line}"
            )
        if type == "payment.received":
            # No later credit of the same amount is to be taken for this money.
            apart = {"type": "payment.separated", "at": event["at"], "payment": id}
            name = ids.named("opening", "apart", id)
            self._made[name] = sourced._replace(fields={"id": name, **apart})
        return first is sourced

    def __iter__(self) -> Iterator[Sourced]:
        return iter(self._made.values())
