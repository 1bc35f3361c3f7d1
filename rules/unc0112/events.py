"""The events that the proposal adds or widens."""

from typing import Literal, Self

from pydantic import model_validator

from ..dcusa.events import GuaranteeLodged
from ..events import FieldError
from ..fields import Country
from ..ratings import RatingEvent


class GroupGuaranteeLodged(GuaranteeLodged):
    """A parent's guarantee, in place of the user's own allowance or in addition to it."""

    mode: Literal["substitute", "additional"] = "substitute"
    country: Country = "GB"
    legal_opinion: bool = False
    enforceable: bool = True

    @model_validator(mode="after")
    def _says_how_much(self) -> Self:
        if self.mode == "additional" and self.amount is None:
            raise FieldError("amount", "is missing; an additional guarantee needs one")
        return self


class SovereignRatingSet(RatingEvent):
    """A country's rating; null withdraws it."""

    name_of_type = "sovereign_rating.set"
    country: Country
