"""Finds a rulebook, and sets it up for the engine."""

from collections.abc import Mapping
from datetime import datetime, timedelta, tzinfo
from functools import cache
from hashlib import sha256
from importlib.metadata import entry_points, version
from typing import Any, TypeVar, cast
from zlib import crc32

import msgspec

from ...rules import Account, Event, NoticeKind, Parameters, Rulebook, Step, reconciliation
from ...rules import events as ev
from ...rules.faults import quoted, suggestion
from ...rules.rulebook import AnyRulebook
from ...rules.validation import EventValidator
from ...schedules import Calendar, Day, Instant
from .errors import NotFound
from .records import (
    RECORDS,
    WITHDRAWAL,
    ClockTicked,
    DecisionRecorded,
    MemoRecorded,
    NoticeIssued,
    NoticeSetAside,
)
from .rows import Row

E = TypeVar("E", bound=Event)

REVIEW, CUT_OVER = "late_events", "cut_over"
_GROUP = "gridcover.rulebooks"
_CALENDARS_KEPT = 256
_LINKING = frozenset({*reconciliation.EVENTS, ev.NoticeReceived})


def rulebook_names() -> list[str]:
    """The rulebooks that are installed."""
    return sorted({entry.name for entry in entry_points(group=_GROUP)})


def load_rulebook(name: str) -> AnyRulebook:
    """The rulebook registered under this name in the entry-point group `gridcover.rulebooks`."""
    return load(name).rulebook


@cache
def load(name: str) -> "LoadedRulebook":
    for entry in entry_points(group=_GROUP, name=name):
        rulebook = entry.load()()
        if not isinstance(rulebook, Rulebook) or rulebook.name != name:
            raise NotFound(f"the entry point {entry.value} is not a rulebook named {name}")
        return LoadedRulebook(cast(AnyRulebook, rulebook), entry.dist.version if entry.dist else "")
    names = rulebook_names()
    hint = suggestion(name, names) or f"; installed are {', '.join(names)}"
    raise NotFound(f"no rulebook is named {quoted(name)}{hint}")


class LoadedRulebook:
    """A rulebook with its validators, codecs and calendars. It holds nothing of any one book."""

    def __init__(self, rulebook: AnyRulebook, release: str) -> None:
        self.rulebook = rulebook
        self._release = release
        self.validator = EventValidator(rulebook)
        self.journal_validator = EventValidator(rulebook, RECORDS)
        self.handlers = {kind.name_of_type: act for kind, act in rulebook.handlers().items()}
        self.machines = {machine.name: machine for machine in rulebook.machines}
        review = Step("reading", "Events that came in behind a cure are judged", None, passive=True)
        first = Step("reading", "The cut-over: the user is judged from now on", None, passive=True)
        self.steps = {REVIEW: review, CUT_OVER: first, **rulebook.steps}
        withdrawal = NoticeKind("reading", "An earlier notice is withdrawn", adverse=False)
        self.notices = {**rulebook.notices, WITHDRAWAL: withdrawal}
        self._encode = msgspec.msgpack.Encoder().encode
        decoder: Any = msgspec.msgpack.Decoder(rulebook.account)
        self._decode = decoder.decode
        self._calendars: dict[object, Calendar] = {}
        self._stamp: str | None = None

    @property
    def stamp(self) -> str:
        """Names all that a stored state depends on besides the journal."""
        if self._stamp is None:
            shape = repr(msgspec.inspect.type_info(self.rulebook.account))
            self._stamp = (
                f"gridcover {version('gridcover')},"
                f" {self.rulebook.name} {self._release} revision {self.rulebook.revision},"
                f" holidays {version('holidays')},"
                f" tzdata {version('tzdata')} {_digest(_offsets(self.rulebook.zone))},"
                f" state {_digest(shape)}"
            )
        return self._stamp

    def former_defaults(self, revision: int) -> dict[str, str]:
        """Where the defaults of that revision differ from today's."""
        later_first = sorted(self.rulebook.former_defaults.items(), reverse=True)
        return {n: v for r, values in later_first if r >= revision for n, v in values.items()}

    def encode(self, account: Account) -> bytes:
        state = self._encode(account)
        return state + crc32(state).to_bytes(4)

    def decode(self, state: bytes) -> Account | None:
        """None if it is damaged: states are disposable."""
        try:
            whole = crc32(state[:-4]).to_bytes(4) == state[-4:]
            return self._decode(state[:-4]) if whole else None
        except (msgspec.DecodeError, TypeError, ValueError):
            return None

    def calendar(self, parameters: Parameters, changes: Mapping[Day, bool]) -> Calendar:
        key = parameters, frozenset(changes.items())
        calendar = self._calendars.get(key)
        if calendar is None:
            if len(self._calendars) >= _CALENDARS_KEPT:
                self._calendars.clear()
            calendar = Calendar(self.rulebook.zone, self.rulebook.holidays(parameters), changes)
            self._calendars[key] = calendar
        return calendar

    def row(self, event: Event, recorded_at: Instant) -> Row:
        """The event as a row that is yet to be numbered."""
        owner, kind = event.owner(), type(event)
        if owner is None:
            shared = kind not in (ClockTicked, MemoRecorded, reconciliation.StatementRead)
        elif kind is NoticeIssued:
            shared = cast(NoticeIssued, event).kind == WITHDRAWAL
        elif kind is DecisionRecorded:
            shared = bool(cast(DecisionRecorded, event).bearers())
        else:
            linked = kind in _LINKING or kind is NoticeSetAside
            shared = linked or kind.joint or event.tie() is not None
        at = int(event.at.timestamp())
        return Row(
            0, event.id, event.type, owner or "", at, recorded_at, shared, body(event), event
        )

    def record(self, kind: type[Event], recorded_at: Instant, /, **fields: Any) -> Row:
        """One of the engine's own events, as such a row."""
        event = self.journal_validator.admit({"type": kind.name_of_type, **fields})
        return self.row(event, recorded_at)

    def event(self, row: Row) -> Event:
        if row.event is None:
            row.event = self.journal_validator.reread(row.type, row.body)
        return row.event

    def event_as(self, row: Row, kind: type[E]) -> E:
        return cast(E, self.event(row))


def _digest(text: str) -> str:
    return sha256(text.encode()).hexdigest()[:8]


def _offsets(zone: tzinfo) -> str:
    """The days on which a zone's offset changes. The system's zone files go before tzdata's."""
    changes: list[str] = []
    noon, last, day = datetime(2000, 1, 1, 12, tzinfo=zone), None, timedelta(1)
    while noon.year < 2060:
        if (offset := noon.utcoffset()) != last:
            changes.append(f"{noon.toordinal()} {offset}")
        noon, last = noon + day, offset
    return ",".join(changes)


def body(event: Event) -> str:
    return event.__pydantic_serializer__.to_json(event, exclude_defaults=True).decode()
