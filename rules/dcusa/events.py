"""The events that Schedule 1 adds."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ..events import CollateralLodged, Event, FieldError, Order, UserEvent
from ..fields import WHOLE, Amount, Date, Name, Percent
from ..ratings import Rating, RatingEvent


class CoverLodged(CollateralLodged):
    """Collateral (1.2), which counts through the day `expires`."""

    kind: Literal["cash", "escrow", "letter_of_credit", "other"]
    effectiveness: Percent | None = None
    bank_rating: Rating | None = None
    bank_approved: bool = False
    replaces: Name | None = None
    issued: Date | None = None

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        if self.kind != "other" and self.effectiveness not in (None, 100):
            raise FieldError("effectiveness", "only collateral of kind 'other' is rated (1.2(d))")
        if self.replaces and self.kind != "letter_of_credit":
            raise FieldError("replaces", "only a letter of credit replaces another (3.10)")
        if self.issued and self.expires and self.issued > self.expires:
            raise FieldError("issued", "is after `expires`")
        if self.replaces == self.collateral:
            raise FieldError("replaces", "a letter cannot replace itself; amend its expiry")
        return self


class RavSet(Event):
    """The Regulatory Asset Value. The first applies at once, a later one after notice (3.6)."""

    name_of_type = "rav.set"
    order = Order.RAV
    amount: Amount
    effective: Date | None = None


class RatingSet(RatingEvent):
    """A Credit Rating of a user or a guarantor (2.5); null withdraws it."""

    name_of_type = "rating.set"
    needs_user = False
    party: Name

    def owner(self) -> str:
        return self.party


class AssessmentRequested(UserEvent):
    """Once a year; gives the operator one month (2.7, 2.8)."""

    name_of_type = "assessment.requested"


class AssessmentReceived(Event):
    """A Credit Assessment Score. The latest stands, and needs no request on file (2.9, 2.10)."""

    name_of_type = "assessment.received"
    needs_user = False
    party: Name
    score: Annotated[int, Field(ge=0, le=10), WHOLE]

    def owner(self) -> str:
        return self.party


class PaymentRecordElected(UserEvent):
    """Use the Payment Record Factor whatever the rating (2.11)."""

    name_of_type = "payment_record.elected"
    elected: bool


class GuaranteeLodged(UserEvent):
    """A Qualifying Guarantee (2.18), which counts through the day `expires`."""

    name_of_type = "guarantee.lodged"
    order = Order.LODGING
    guarantee: Name
    provider: Name
    amount: Amount | None = None
    expires: Date | None = None

    def tie(self) -> str:
        return self.provider

    @model_validator(mode="after")
    def _by_a_third_party(self) -> Self:
        if self.provider == self.user:
            raise FieldError("provider", "a user cannot guarantee itself (2.18)")
        return self


class GuaranteeEnded(UserEvent):
    """The guarantee no longer counts."""

    name_of_type = "guarantee.ended"
    guarantee: Name


class ResponseReceived(UserEvent):
    """The formal response to a Cover Default (3.5). It does not stop the timetable."""

    name_of_type = "response.received"


class CoverDisputeRaised(UserEvent):
    """A dispute under this Schedule. After 14 days either party may refer it (8.2)."""

    name_of_type = "cover_dispute.raised"


class CoverDisputeSettled(UserEvent):
    """The dispute is over, by agreement or by the Authority's determination (8.1, 8.3)."""

    name_of_type = "cover_dispute.settled"
