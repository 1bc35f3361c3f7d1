"""The events that say what became of a debt, other than that it was paid or disputed."""

from .events import Order, UserEvent
from .fields import Amount, Date, Name


class PaymentRefunded(UserEvent):
    """Money sent back. It comes off the prepayment; any excess is an exception."""

    name_of_type = "payment.refunded"
    order = Order.PAYMENT + 1
    amount: Amount


class PayableOffset(UserEvent):
    """An agreed set-off: as far as payables go, they fall and the sum is allocated as a payment."""

    name_of_type = "payable.offset"
    order = Order.PAYABLE + 2
    amount: Amount
    invoice: Name | None = None


class InvoiceRescheduled(UserEvent):
    """Time to pay: so much, by default all that is unpaid and undisputed, is now due later."""

    name_of_type = "invoice.rescheduled"
    order = Order.PAYABLE + 3
    invoice: Name
    due: Date
    amount: Amount | None = None


class InvoiceWrittenOff(UserEvent):
    """So much, by default all that is unpaid, is no longer pursued."""

    name_of_type = "invoice.written_off"
    order = Order.PAYABLE + 4
    invoice: Name
    amount: Amount | None = None


class LatePaymentExcused(UserEvent):
    """From now on the payment record is as if this invoice had not been missed."""

    name_of_type = "late_payment.excused"
    invoice: Name
