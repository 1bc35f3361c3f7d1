"""Long-term credit ratings on one scale, where a higher notch is worse."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, model_validator

from .events import Event, FieldError
from .faults import quoted

_SCALES = {
    "moodys": "Aaa Aa1 Aa2 Aa3 A1 A2 A3 Baa1 Baa2 Baa3 Ba1 Ba2 Ba3 B1 B2 B3 Caa1 Caa2 Caa3 Ca C",
    "sp": "AAA AA+ AA AA- A+ A A- BBB+ BBB BBB- BB+ BB BB- B+ B B- CCC+ CCC CCC- CC C SD D",
}
NOTCH = {name: notch for scale in _SCALES.values() for notch, name in enumerate(scale.split())}


def _known(text: str) -> str:
    rating = text.strip().replace("\N{EN DASH}", "-").replace("\N{MINUS SIGN}", "-")
    for name in (rating, rating.upper(), rating.capitalize()):
        if name in NOTCH:
            return name
    raise ValueError(f"{quoted(text)} is no long-term rating; write it like BBB+ or Baa1")


Rating = Annotated[str, AfterValidator(_known)]


def lowest(ratings: Mapping[str, str]) -> str | None:
    """Of two agencies' ratings the lower applies."""
    worst = None
    for rating in ratings.values():
        if worst is None or NOTCH[rating] > NOTCH[worst]:
            worst = rating
    return worst


def at_least(rating: str | None, minimum: str) -> bool:
    return rating is not None and NOTCH[rating] <= NOTCH[minimum]


class RatingEvent(Event):
    """One agency's rating; null withdraws it."""

    agency: Literal["moodys", "sp"]
    rating: Rating | None

    @model_validator(mode="after")
    def _on_the_agencys_scale(self) -> Self:
        scale = _SCALES[self.agency]
        # The two top ratings differ only in letter case.
        if self.rating and self.rating.upper() not in scale.upper().split():
            raise FieldError("rating", f"{self.rating} is not on the {self.agency} scale: {scale}")
        return self

    def file_in(self, ratings: dict[str, str]) -> None:
        if self.rating is None:
            ratings.pop(self.agency, None)
        else:
            ratings[self.agency] = self.rating
