"""All that a rule may see or do beyond its own account. The engine supplies it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import Annotated, Any, Generic, TypeAlias, TypeVar

from pydantic import BaseModel, ConfigDict, Field

from ..schedules import Calendar, Day, Instant
from .account import BEFORE_ALL, Account
from .events import Event
from .fields import Name, Text
from .notices import Notice
from .parameters import Parameters

P = TypeVar("P", bound=Parameters)
A = TypeVar("A", bound=Account)
E = TypeVar("E", bound=Event)


class CannotApply(Exception):
    """Makes an event an exception. Raise it before changing anything."""


class Missing(CannotApply):
    """The event names something unknown, and applies by itself if that arrives."""


class Draw(BaseModel):
    """Money taken from one source: a kind of collateral, `guarantee` or `payables`."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    user: Name
    source: Name
    name: Name | None = None
    amount: Annotated[Decimal, Field(ge=0, decimal_places=2)]
    """A sum of amounts, so it may pass the limit on any one."""


class Decision(BaseModel):
    """What an order drew or a request was granted; if nothing, `refusal` says why."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    draws: tuple[Draw, ...] = ()
    invoices: tuple[Name, ...] = ()
    """What a recovery was for."""
    refusal: Text | None = None


class World(ABC, Generic[P, A]):
    """The book at one instant."""

    now: Instant
    today: Day
    calendar: Calendar
    parameters: P
    """The book's own. A rule about a user wants `terms`."""
    revision: int
    """The rulebook's revision that this instant is decided under. An upgraded book has several."""
    cut_over: Instant = BEFORE_ALL
    """When the book took over from the office. What lies before is history."""
    memo: dict[Any, Any]
    """For working that several users share. It is emptied whenever any account may have changed."""

    @abstractmethod
    def terms(self, account: A) -> P:
        """The parameters, with those agreed with this user laid over them."""

    @abstractmethod
    def history(self, kind: type[E], since: Instant | None = None) -> Sequence[E]:
        """The book-wide events of one type up to now, and after `since`, oldest first."""

    @abstractmethod
    def latest(self, kind: type[E], at: Instant | None = None) -> E | None:
        """The last book-wide event of one type by `at`, or by now."""

    @abstractmethod
    def circle(self, account: A) -> Sequence[A]:
        """The account and all that any event has tied to it, directly or not, by name."""

    @abstractmethod
    def everyone(self) -> Sequence[A]:
        """Every account, by name. Only a joint event may ask."""

    @abstractmethod
    def move(self, account: A, machine: str, to: str, *, stated: bool = False) -> None:
        """Drives a machine, and logs the move with the figures as they stand.

        A stage that is `stated` at the cut-over needs no row in the table.
        """

    @abstractmethod
    def log_draw(self, draw: Draw, order: Event, clause: str) -> None: ...

    @abstractmethod
    def decide(self, account: A, event: Event | str, decide: Callable[[], Decision]) -> Decision:
        """The recorded decision on this event or id. `decide` runs only the first time."""

    @abstractmethod
    def decides_at(self, event: str) -> Instant:
        """When a request that applies now is decided: never before the book has learned of it."""

    @abstractmethod
    def withdraw(self, account: A, notice: Notice) -> None:
        """An issued notice was overtaken before it reached the user, so it never took effect.

        The engine withdraws it for good, and runs the user again from before it.
        """

    @abstractmethod
    def promised(self) -> Sequence[tuple[str, Decision]]:
        """Decisions made already but dated later, each with the user whose event it answers.

        A backdated order or request must leave these be, or the same money would go twice.
        """

    @abstractmethod
    def cured(
        self,
        account: A,
        since: Instant,
        cures: "Test[P, A]",
        facts: Callable[[], dict[str, str]] | None = None,
    ) -> bool:
        """Whether the breach or call that began at `since` ends now.

        It does if `cures` holds, or if a cure at this instant stands against late events.
        `facts` are recorded with a new cure.
        """

    @abstractmethod
    def cure_facts(self, account: A) -> Mapping[str, str]:
        """What was recorded with the cure that `cured` has just found, when it was first made."""

    @abstractmethod
    def reprieved(self, account: A, cures: "Test[P, A]") -> bool:
        """Whether a cure on record lies ahead that was made from the present state.

        Ask before a deadline moves the user on: a late event that shortens the deadline must
        not make a default of a cure that came in time.
        """

    @abstractmethod
    def may_begin(self, account: A, short: "Test[P, A]") -> bool:
        """Whether a breach or call may begin now, given that `short` holds.

        Not if it holds only through events that came in behind a cure and are not recorded yet.
        """


Test: TypeAlias = Callable[[World[P, A], A], bool]
AnyWorld: TypeAlias = World[Any, Any]
