"""Who may record what, and what needs a second person."""

from .proposals import Proposal, four_eyes, proposals, set_four_eyes
from .recording import Outcome, record
from .roles import Forbidden, Person
from .second_person import confirm, decline

__all__ = [
    "Forbidden",
    "Outcome",
    "Person",
    "Proposal",
    "confirm",
    "decline",
    "four_eyes",
    "proposals",
    "record",
    "set_four_eyes",
]
