"""`Opening`: a register that has been read, its preview, and the book that it makes."""

import io
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time
from decimal import Decimal
from functools import partial
from hashlib import sha256
from typing import Any

from ...engine import Book, NotFound, Refused, Shelf, Status, load_rulebook
from ...rules import ZERO, AnyRulebook, EventValidator, Fault
from .. import wording as w
from ..feeds import Options
from ..feeds.reconciliation.opened import register_memo
from . import book_sheet
from .doubts import doubt_gaps, doubt_outcome
from .events import Events
from .office import contact_memos, operator_memos
from .register import Doubt, Register, SheetRead
from .stages import settle_stage
from .users import gather_users
from .workbook import load_sheets, read_register, stated_rulebook

_DEFAULTS = Options()
_FEW = 6
_LEADING = ("value_at_risk", "credit_limit", "indebtedness_ratio", "ratio_limit", "required")


@dataclass(frozen=True)
class Preview:
    """The book as it would be at `at`. Each notice is a user and a kind."""

    rulebook: AnyRulebook
    cut_over: date
    at: datetime
    settings: dict[str, str]
    sheets: list[SheetRead]
    users: list[Status]
    totals: dict[str, Decimal]
    doubts: list[Doubt]
    notices: list[tuple[str, str]]
    """Those that would go at once."""
    waiting: list[tuple[str, str]]
    """Those that would be due, and wait for a feed or a person."""

    @property
    def figures(self) -> list[str]:
        """Those worth a column, the most telling first."""
        known = self.users[0].figures
        return [n for n in (*_LEADING, "collateral", "unpaid", "overdue") if n in known]

    @property
    def sending(self) -> str:
        now, later = _listed(self.notices), _listed(self.waiting)
        return (
            "Nothing is sent about the time before the cut-over."
            + (f" These notices go at once: {now}." if now else " No notice goes at once.")
            + (f" These are due, and wait in To send: {later}." if later else "")
        )

    @property
    def digest(self) -> str:
        """Stands for all that a person accepts, and not for the passing time."""
        users = [(s.user, s.cover, s.payment, [s[n] for n in self.figures]) for s in self.users]
        shown = self.cut_over, self.settings, users, self.doubts, self.notices, self.waiting
        return sha256(ascii(shown).encode()).hexdigest()

    def whom(self, doubt: Doubt) -> str:
        if len(doubt.users) == len(self.users) > 2:
            return f"All {len(self.users):,} users"
        if _FEW < len(doubt.users) > len(self.users) - _FEW:
            rest = (status.user for status in self.users if status.user not in doubt.users)
            return f"All but {', '.join(rest)}"
        return ", ".join(doubt.users)

    def outlook(self, status: Status) -> list[str]:
        """What is amiss with a user's payments, and what happens next to one in trouble."""
        lines: list[str] = []
        if overdue := status.figures.get("overdue"):
            owed = w.money(overdue, self.rulebook.currency)
            lines.append(f"{w.label(status.payment)}: {owed} is overdue.")
        in_trouble = status.cover != self.rulebook.machines[0].states[0]
        if in_trouble and status.next and not status.next.overdue:
            lines.append(f"Next, {w.minute(status.next.at)}: {status.next.meaning}.")
        return lines

    def as_json(self) -> dict[str, Any]:
        return {
            "rulebook": self.rulebook.name,
            "cut_over": self.cut_over.isoformat(),
            "settings": self.settings,
            "sheets": [read._asdict() for read in self.sheets],
            "users": {status.user: status.as_json() for status in self.users},
            "totals": {name: f"{total:.2f}" for name, total in self.totals.items()},
            "doubts": [doubt._asdict() for doubt in self.doubts],
            "notices": [{"user": user, "kind": kind} for user, kind in self.notices],
            "waiting": [{"user": user, "kind": kind} for user, kind in self.waiting],
        }


class Opening:
    """Reads a register and stores nothing. Raises `Refused` with every fault that it finds.

    `settings` prevail over the workbook's own, such as `{"cut_over": "2026-03-16"}`.
    """

    def __init__(
        self,
        name: str,
        content: bytes,
        rulebook: str | None = None,
        options: Options = _DEFAULTS,
        settings: Mapping[str, str] | None = None,
        clock: Callable[[], datetime] | None = None,
    ) -> None:
        sheets = load_sheets(name, io.BytesIO(content))
        self.rulebook = rules = _rulebook(name, stated_rulebook(sheets), rulebook)
        self._clock = clock
        validator = EventValidator(rules)
        today = (clock() if clock else datetime.now(UTC)).astimezone(rules.zone).date()
        register = read_register(name, sheets, validator, options, settings or {}, today)
        _refuse(register)
        self._register, self._users = register, gather_users(register)
        self._events = events = Events(register, validator, today)
        events.of_book()
        _refuse(register)
        self._memos = operator_memos(register, rules.name)
        self._memos |= register_memo(register.stands_at.isoformat())
        for user in self._users.values():
            settle_stage(register, user, rules)
            self._memos |= contact_memos(register, user, rules.name)
            events.of_user(user)
        for record in register.records:
            if record.table.sheet.name != "users":
                events.of_row(record)
        _refuse(register)
        # What is missing altogether matters most, so it is told first.
        self._gaps = replace(register, _doubts={})
        doubt_gaps(self._gaps, self._users, validator, today)

    def preview(self) -> Preview:
        """Makes the book in memory, so that what is shown is what the rules will do."""
        rules, register = self.rulebook, self._register
        start = datetime.combine(register.cut_over, time(), rules.zone)
        at = max(start, self._clock() if self._clock else datetime.now(UTC)).astimezone(rules.zone)
        with Shelf(":memory:", clock=lambda: at, create=True) as shelf:
            book = self.accept(shelf)
            users = sorted(book.users(), key=partial(_gravity, rules), reverse=True)
            doubt_outcome(register, self._users, users, book.exceptions())
            notices = [(notice.user, notice.kind) for notice in book.notices()]
            waiting = [(notice.user, notice.kind) for notice in book.to_send()]
            terms = {setting.name: setting.value for setting in book.parameters()}
        totals = {
            name: sum((Decimal(status.figures.get(name) or 0) for status in users), ZERO)
            for name in ("collateral", "unpaid", "overdue")
        }
        shown = {name: terms[name] or "none" for name in book_sheet.PRESETS}
        for name, value in register.settings.items():
            if name == "rav":
                shown[name] = w.money(value, rules.currency)
            elif name not in ("rulebook", "cut_over"):
                text = w.day(value) if isinstance(value, date) else str(value)
                shown["operator" if name == "name" else name] = text
        doubts = self._gaps.doubts + register.doubts
        return Preview(
            rules,
            register.cut_over,
            at,
            shown,
            register.sheets,
            users,
            totals,
            doubts,
            notices,
            waiting,
        )

    def accept(self, shelf: Shelf, name: str = "main", *, actor: str | None = None) -> Book:
        """Makes the live book, whole or not at all."""
        return shelf.new_book(
            name, self.rulebook.name, self._events, memos=self._memos, actor=actor
        )


def _gravity(rulebook: AnyRulebook, status: Status) -> tuple[int, int]:
    """`attention` would leave out what the bank has yet to confirm, which is most of it."""
    cover, payment = rulebook.machines
    stage = 0 if status.cover == "terminated" else cover.states.index(status.cover)
    return stage, payment.states.index(status.payment)


def _listed(notices: list[tuple[str, str]]) -> str:
    kinds = dict.fromkeys(kind for _, kind in notices)
    to = {kind: ", ".join(user for user, its in notices if its == kind) for kind in kinds}
    return "; ".join(f"{w.words(kind)} to {users}" for kind, users in to.items())


def _refuse(register: Register) -> None:
    if register.faults:
        raise Refused(list(dict.fromkeys(register.faults)))


def _rulebook(file: str, stated: str | None, chosen: str | None) -> AnyRulebook:
    name = chosen or stated
    if name is None:
        raise Refused([Fault("does not say its rulebook; name it with --rulebook", None, file)])
    if stated not in (None, name):
        raise Refused([Fault(f"was made for the rulebook {stated}, not {name}", None, file)])
    try:
        return load_rulebook(name)
    except NotFound as error:
        raise Refused([Fault(str(error), "Rulebook", file)]) from None
