"""What the engine asks of a rulebook."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, ClassVar, Generic, Literal, NamedTuple, TypeAlias
from zoneinfo import ZoneInfo

from ..schedules import Holidays, Instant
from . import allocation, charges, common, opening, releases
from .account import Account, Deadline
from .collateral import counted
from .events import Event
from .holdings import CreditLine, HeldGuarantee
from .machine import StateMachine
from .money import ZERO, cents
from .notices import Notice, NoticeKind
from .working import Working, figure
from .world import A, P, World

Figures: TypeAlias = dict[str, Decimal | int | None]
Handlers: TypeAlias = Mapping[type[Event], Callable[[Any, Any, Any], object]]


@dataclass(frozen=True)
class Step:
    """A kind of deadline. `party` is who can avert or must meet it, if anyone."""

    clause: str
    meaning: str
    party: Literal["user", "operator"] | None = "user"
    passive: bool = False
    """Nothing fires: the figures change by themselves, and the user is judged afresh."""
    routine: bool = False
    """Comes round all the time, so it is shown as the next step only if there is no other."""


class Concern(NamedTuple):
    """An exception that lasts only while its cause does. With no event it is the whole book's."""

    event: str | None
    reason: str


class Remedy(NamedTuple):
    """The least of each that, alone, cures the cover position. None where no amount would."""

    payment: Decimal | None
    collateral: Decimal


class Rulebook(ABC, Generic[P, A]):
    """Subclass it, and register the class in the entry-point group `gridcover.rulebooks`.

    At each instant the engine calls the events' handlers, `judge`, `fire` for each deadline
    that is due and `issued` for each notice, judging again after each. Nothing here may do
    I/O or read a clock.
    """

    name: ClassVar[str]
    title: ClassVar[str]
    edition: ClassVar[str]
    revision: ClassVar[int] = 1
    """Raise it when the rules change, so that stored states are checked against the journal."""
    former_defaults: ClassVar[Mapping[int, Mapping[str, str]]] = {}
    """For each earlier revision, the defaults that the next one changed.

    A stored book keeps them for its past, and takes the new ones from its upgrade on.
    """
    currency: ClassVar[str]
    zone: ClassVar[ZoneInfo]
    machines: ClassVar[tuple[StateMachine, StateMachine]]
    """`cover` and `payment`."""
    notices: ClassVar[Mapping[str, NoticeKind]]
    steps: ClassVar[Mapping[str, Step]]
    parameters: type[P]
    account: type[A]

    def handlers(self) -> Handlers:
        """What each event does. Of two classes for one type of event, the later stands."""
        return {
            **common.HANDLERS,
            **allocation.HANDLERS,
            **releases.HANDLERS,
            opening.PositionOpened: opening.open_position,
        }

    @abstractmethod
    def holidays(self, parameters: P) -> Holidays: ...

    @abstractmethod
    def judge(self, world: World[P, A], account: A) -> None:
        """Moves the machines to where the figures put them. A second call changes nothing."""

    def keep_history(self, world: World[P, A], account: A) -> None:
        """Is called in place of `judge` before the cut-over. It moves no machine."""
        opening.leave_to_the_office(world, account, self.notices)

    def take_over(self, world: World[P, A], account: A) -> None:
        """Is called once at the cut-over, after its events and before the first judgement."""
        # What is overdue by now has no notice.
        account.ledger.to_chase.clear()
        account.ledger.cleared.clear()

    @abstractmethod
    def deadlines(self, world: World[P, A], account: A) -> list[Deadline]:
        """Every time ahead at which something happens or a judgement could change.

        They are worked out afresh after each judgement, so they follow the calendar.
        """

    def outlook(self, world: World[P, A], account: A) -> Iterable[Deadline]:
        """Dates for people to see, which the engine need not wake for. It may repeat deadlines."""
        return ()

    def invoice_dates(self, world: World[P, A], account: A) -> Iterable[Deadline]:
        """As `outlook`, for dates that each invoice has. A run never asks for these."""
        return ()

    @abstractmethod
    def fire(self, world: World[P, A], account: A, step: str, subject: str) -> None:
        """Acts on a deadline that is due, so that `deadlines` no longer gives it."""

    def issued(self, world: World[P, A], account: A, notice: Notice) -> None:
        """The notice has gone out, with `notice.facts` as they were sent."""

    def notice_facts(self, world: World[P, A], account: A, notice: Notice) -> dict[str, str]:
        """What a notice says beyond the figures; `deadline` and `cure` where it has them."""
        return {}

    def cause_arose(self, world: World[P, A], account: A, notice: Notice) -> Instant | None:
        """When the move or the miss that a due notice reports happened. None: as it became due."""
        return notice.missed_at

    def least_to_lift(self, world: World[P, A], account: A, notice: Notice) -> Decimal | None:
        """The least credit that would lift the cause of a notice against the user, if any would."""
        if claim := account.ledger.overdue_claim(notice.subject):
            return claim.amount
        return min(filter(None, self.remedy(world, account)), default=None)

    def figures(self, world: World[P, A], account: A) -> Figures:
        """Extend these with `shortfall` and the rulebook's own."""
        ledger = account.ledger
        return {
            "unpaid": ledger.unpaid,
            "overdue": ledger.overdue_total,
            "prepayment": ledger.prepayment,
            "written_off": ledger.written_off,
            "collateral": cents(counted(account.collateral, world.today)),
            "shortfall": ZERO,
            "payables": account.payables,
            "interest": charges.accrued_interest(world, account),
            "fees": account.fees,
            "charges_owed": charges.charges_owed(world, account),
            "late_payments": ledger.late_payments,
        }

    def gauge(self, world: World[P, A], account: A) -> dict[str, Decimal]:
        """Amounts to chart: the exposure first, then the limit, then any other thresholds."""
        return {"unpaid": account.ledger.unpaid}

    def exposure(self, world: World[P, A], account: A) -> Decimal:
        """The user's own exposure, so that a book's total counts a pooled one once."""
        return next(iter(self.gauge(world, account).values()))

    def credit_line(self, world: World[P, A], account: A) -> CreditLine:
        """For the position report. By default, collateral alone stands against the exposure."""
        limit = counted(account.collateral, world.today)
        allowance = Decimal(self.figures(world, account).get("allowance") or ZERO)
        ratio = self.exposure(world, account) * 100 / limit if limit else None
        return CreditLine(allowance, limit, ratio)

    def held_guarantees(self, world: World[P, A], account: A) -> list[HeldGuarantee]:
        """Third parties' guarantees that have not ended, for the register of collateral."""
        return []

    def explain(self, world: World[P, A], account: A) -> list[Working]:
        return [figure(name, value) for name, value in self.figures(world, account).items()]

    def concerns(self, world: World[P, A], account: A) -> list[Concern]:
        return [
            Concern(held.event, f"collateral {held.name} counts nothing: {held.ineligible}")
            for held in account.collateral.values()
            if held.ineligible and held.held
        ]

    def remedy(self, world: World[P, A], account: A) -> Remedy:
        return Remedy(None, Decimal(self.figures(world, account)["shortfall"] or ZERO))

    def attention(self, account: Account) -> int:
        """How urgently a controller should look: zero for a user with nothing amiss."""
        cover, payment = self.machines
        overdue = payment.states.index(account.payment)
        if account.cover == "terminated":
            return 3 * overdue + bool(account.ledger.unpaid or account.ledger.mutualised)
        return 2 * cover.states.index(account.cover) + 3 * overdue


AnyRulebook: TypeAlias = Rulebook[Any, Any]
