"""Money in, and the events that say whose it is and how it counts."""

from typing import Self

from pydantic import model_validator

from .events import Event, FieldError, Order, UserEvent
from .fields import Amount, Name, Text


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


class PaymentAssigned(UserEvent):
    """Says whose an unmatched payment is. The money counts from the payment's own time."""

    name_of_type = "payment.assigned"
    payment: Name
    invoice: Name | None = None
