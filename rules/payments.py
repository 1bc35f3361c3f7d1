"""Money in, and the events that say whose it is and how it counts."""

from decimal import Decimal
from typing import Any, Literal, Self, TypeAlias

from pydantic import Field, model_validator

from .events import Event, FieldError, Order, UserEvent
from .fields import Amount, Name, Text

Purpose: TypeAlias = Literal["payment", "cash_cover", "draw", "charges", "not_ours"]


class PaymentReceived(Event):
    """Money in. A bank credit may lack `user`; it is an exception until it is assigned."""

    name_of_type = "payment.received"
    order = Order.PAYMENT
    user: Name | None = None
    amount: Amount
    invoice: Name | None = None
    reference: Text | None = None
    account: Name | None = None

    def owner(self) -> str | None:
        return self.user

    @model_validator(mode="after")
    def _traceable(self) -> Self:
        if self.user is None and self.reference is None and self.account is None:
            raise FieldError("user", "is missing; only a bank credit with a reference may lack it")
        return self


class PaymentApplied(PaymentReceived):
    """A user's part of a payment, as the engine hands it to the rules. It is never recorded."""

    shares: tuple[tuple[Decimal, tuple[str, ...]], ...] = Field((), exclude=True)
    """Each amount, with the invoices that it meets in turn."""


class PaymentAssigned(UserEvent):
    """Says whose a payment is and what for, from the payment's own time. `amount` takes a part."""

    name_of_type = "payment.assigned"
    user: Name | None  # pyright: ignore[reportIncompatibleVariableOverride]
    payment: Name
    invoice: Name | None = None
    amount: Amount | None = None
    purpose: Purpose = "payment"

    def owner(self) -> str | None:  # pyright: ignore[reportIncompatibleMethodOverride]
        return self.user

    @model_validator(mode="before")
    @classmethod
    def _nobodys(cls, fields: dict[str, Any]) -> dict[str, Any]:
        """Only money that is not ours may leave its user out."""
        return {"user": None, **fields} if fields.get("purpose") == "not_ours" else fields

    @model_validator(mode="after")
    def _whose(self) -> Self:
        if self.user is None and self.purpose != "not_ours":
            raise FieldError("user", "is missing")
        if self.invoice is not None and self.purpose != "payment":
            raise FieldError("invoice", f"is given, but {self.purpose} pays no invoice")
        return self


class PaymentLinked(Event):
    """This payment and that event are the same money, which then counts once."""

    name_of_type = "payment.linked"
    payment: Name
    same_as: Name


class PaymentSeparated(Event):
    """This payment is not the same money as that event or, with none named, as any other."""

    name_of_type = "payment.separated"
    payment: Name
    other: Name | None = None
