"""The events that every rulebook takes."""

from enum import IntEnum
from typing import Annotated, ClassVar, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, WithJsonSchema, model_validator

from .fields import Amount, Date, Name, Percent, Rate, Text, Time

RESERVED = "gridcover:"
"""Ids that start so are the engine's own."""


class Order(IntEnum):
    """The order of one instant's events; ties go by id. Arrival never decides it."""

    TERMS = 0
    REGISTRATION = 10
    RAV = 20
    OPENING = 25
    INVOICE = 30
    CREDIT_NOTE = 40
    DISPUTE = 50
    RESOLUTION = 60
    PAYMENT = 70
    LODGING = 80
    PAYABLE = 90
    OTHER = 100
    TERMINATION = 110
    RECOVERY = 120
    RELEASE = 130


class FieldError(ValueError):
    """A fault that shows only across an event's fields, naming the one to mend."""

    def __init__(self, field: str, cause: str) -> None:
        super().__init__(cause)
        self.field = field


class Event(BaseModel):
    """A fact about the whole book, unless `owner` names the one party that it is about."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", coerce_numbers_to_str=True, defer_build=True
    )

    name_of_type: ClassVar[str]
    order: ClassVar[int] = Order.OTHER
    needs_user: ClassVar[bool] = True
    """Whether it waits until its owner is registered."""
    joint: ClassVar[bool] = False
    """Whether applying it reads or changes other users, so that all must stand at its instant."""

    id: Name
    type: str
    at: Time
    recorded_at: Time | None = Field(None, exclude=True)
    currency: Name | None = Field(None, exclude=True)
    actor: Name | None = None
    note: Text | None = None

    def owner(self) -> str | None:
        return None

    def tie(self) -> str | None:
        """Another party whose figures, from this event on, bear on the owner's or the reverse."""
        return None


class UserEvent(Event):
    """A fact about one user. It waits, as an exception, until that user is registered."""

    user: Name

    def owner(self) -> str:
        return self.user


class UserRegistered(UserEvent):
    """The agreement starts. A later one only updates the name and address."""

    name_of_type = "user.registered"
    order = Order.REGISTRATION
    needs_user = False
    name: Name | None = None
    email: Name | None = None


class AccountRegistered(UserEvent):
    """A bank account that the user pays from, for matching statements."""

    name_of_type = "account.registered"
    account: Name


class InvoiceIssued(UserEvent):
    """A bill. A due date that is no Working Day moves to the next."""

    name_of_type = "invoice.issued"
    order = Order.INVOICE
    invoice: Name
    amount: Amount
    due: Date
    category: Literal["use_of_system", "other"] = "use_of_system"


class CreditNoteIssued(UserEvent):
    """A credit, allocated as a payment is."""

    name_of_type = "credit_note.issued"
    order = Order.CREDIT_NOTE
    amount: Amount
    invoice: Name | None = None


class InvoiceDisputed(UserEvent):
    """A Designated Dispute, by default of all that is unpaid."""

    name_of_type = "invoice.disputed"
    order = Order.DISPUTE
    invoice: Name
    amount: Amount | None = None


class DisputeResolved(UserEvent):
    """`upheld` cancels the amount; else it is due on the next Working Day, or its own if later."""

    name_of_type = "dispute.resolved"
    order = Order.RESOLUTION
    invoice: Name
    outcome: Literal["upheld", "rejected", "without_merit"]


class CollateralLodged(UserEvent):
    """Collateral, which counts through the day `expires`. Each rulebook adds its `kind`."""

    name_of_type = "collateral.lodged"
    order = Order.LODGING
    collateral: Name
    amount: Amount
    expires: Date | None = None
    issuer: Name | None = None


class CollateralAmended(UserEvent):
    """New values for collateral already lodged."""

    name_of_type = "collateral.amended"
    collateral: Name
    amount: Amount | None = None
    expires: Date | None = None
    effectiveness: Percent | None = None


class ReleaseRequested(UserEvent):
    """The user asks for collateral back. The answer is final; what is granted stops counting."""

    name_of_type = "collateral.release_requested"
    order = Order.RELEASE
    collateral: Name
    amount: Amount


class CollateralReleased(UserEvent):
    """The operator has returned what was approved."""

    name_of_type = "collateral.released"
    order = Order.RELEASE + 1
    collateral: Name


class PayableRecorded(UserEvent):
    """Money that the operator owes the user."""

    name_of_type = "payable.recorded"
    order = Order.PAYABLE
    amount: Amount


class PayablePaid(UserEvent):
    """The operator has paid the user."""

    name_of_type = "payable.paid"
    order = Order.PAYABLE + 1
    amount: Amount


class RecoveryOrdered(UserEvent):
    """The operator draws on cover; the engine never does so unasked. What is drawn is final."""

    name_of_type = "recovery.ordered"
    order = Order.RECOVERY


class ChargesSettled(UserEvent):
    """Interest and fees paid, or waived."""

    name_of_type = "charges.settled"
    amount: Amount
    waived: bool = False


class HoldPlaced(UserEvent):
    """Suspension and termination wait while a hold stands."""

    name_of_type = "hold.placed"
    reason: Text | None = None


class HoldLifted(UserEvent):
    """Ends the hold; a sanction that is due then follows at once."""

    name_of_type = "hold.lifted"
    reason: Text | None = None


class NoticeReceived(UserEvent):
    """Real receipt of the latest such notice issued by that day, if later than deemed receipt."""

    name_of_type = "notice.received"
    kind: Name


class AgreementTerminated(UserEvent):
    """Notice of termination is served: the cover timetable and its interest stop."""

    name_of_type = "agreement.terminated"
    order = Order.TERMINATION


class EventVoided(Event):
    """That event never happened: a typing error, a bounced payment."""

    name_of_type = "event.voided"
    event: Name

    @model_validator(mode="after")
    def _voidable(self) -> Self:
        if self.event == self.id:
            raise FieldError("event", "an event cannot void itself")
        if self.event.startswith(RESERVED):
            raise FieldError("event", "the engine's own records cannot be voided; void their cause")
        return self


class BaseRateSet(Event):
    """The central bank's rate, in percent. It may be negative."""

    name_of_type = "base_rate.set"
    rate: Rate


class CalendarChanged(Event):
    """A holiday declared or cancelled. Pending deadlines move."""

    name_of_type = "calendar.changed"
    order = Order.TERMS
    date: Date
    working: bool


class ParameterSet(Event):
    """A parameter's value from `at` on; with `user`, a term agreed with that user alone."""

    name_of_type = "parameter.set"
    order = Order.TERMS
    name: Name
    value: Annotated[str, BeforeValidator(str), WithJsonSchema({"type": ["string", "number"]})]
    user: Name | None = None

    def owner(self) -> str | None:
        return self.user
