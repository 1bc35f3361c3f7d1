"""The proposal's numbers, beside those it shares with `dcusa`."""

from ..dcusa.parameters import DcusaParameters
from ..parameters import parameter
from ..ratings import Rating


class UncParameters(DcusaParameters):
    suspends: bool = parameter(False, "reading", "Whether the timetable goes on to suspension")
    guarantor_minimum_rating: Rating = parameter(
        "BB-", "0112 condition 4", "The least rating of a guarantor", per_user=False
    )
    sovereign_minimum_rating: Rating = parameter(
        "A", "0112 condition 3", "The least rating of a guarantor's country", per_user=False
    )
