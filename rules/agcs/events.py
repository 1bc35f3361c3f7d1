"""The events that the annex adds."""

from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from ..events import CollateralLodged, Event, RecoveryOrdered, UserEvent
from ..fields import (
    WHOLE,
    Amount,
    Count,
    Country,
    Month,
    Name,
    Number,
    Percent,
    Quantity,
    SignedAmount,
)


class CollateralPosted(CollateralLodged):
    """Collateral whose pledge or deposit is complete (3.3, 3.4). It counts through `expires`."""

    kind: Literal["cash", "bank_guarantee"]
    country: Country = "AT"
    cross_holding: Percent = Decimal(0)
    rated: bool = True


class RealisationOrdered(RecoveryOrdered):
    """The operator realises collateral, the other users' included (6.1). What is drawn is final."""

    joint = True
    needs_user = False


class TurnoverEstimated(UserEvent):
    """The user's own estimate, until a clearing is on file, or for a new balance group (2.5(a))."""

    name_of_type = "turnover.estimated"
    monthly_mwh: Quantity


class ClearingCompleted(UserEvent):
    """A month's clearing. The second round replaces the first's figures."""

    name_of_type = "clearing.completed"
    period: Month
    turnover_mwh: Quantity
    balancing_cost: SignedAmount
    call_off_cost: Amount | None = None
    round: Literal["first", "second"] = "first"


class PricePublished(Event):
    """The balancing energy price, in EUR/MWh."""

    name_of_type = "price.published"
    price: Number


class CreditClassSet(UserEvent):
    """The user's credit class, 1 (best) to 5, and its equity (2.5(e))."""

    name_of_type = "credit_class.set"
    credit_class: Annotated[int, Field(ge=1, le=5), WHOLE]
    equity: SignedAmount


class CallOffsObserved(UserEvent):
    """Merit order call-offs not yet invoiced (2.5(b)). It stands until the next."""

    name_of_type = "call_offs.observed"
    amount: Amount


class PositionObserved(UserEvent):
    """An open position, built up over so many days (2.4)."""

    name_of_type = "position.observed"
    amount: Amount
    days: Count


class RequirementRecalculated(Event):
    """A recalculation for one user or all (2.3). A forecast price serves for this one alone."""

    name_of_type = "requirement.recalculated"
    user: Name | None = None
    price: Number | None = None

    def owner(self) -> str | None:
        return self.user


class DefaultImminent(UserEvent):
    """The next grace period is the short one (5.2(a))."""

    name_of_type = "default.imminent"
