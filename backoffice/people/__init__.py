"""Who may record what, and what needs a second person."""

from .recording import Outcome, record
from .roles import Forbidden, Person

__all__ = ["Forbidden", "Outcome", "Person", "record"]
