"""Books: the journal, the transition log, deadlines and notices, on SQLite or PostgreSQL."""

from ..rules import Fault, Sourced, Working
from .book import Book
from .model.clock_reports import ScheduledEvent, SetBack
from .model.errors import (
    ClockInDoubt,
    GridcoverError,
    HistoryDiffers,
    NotFound,
    Refused,
    StorageError,
)
from .model.holdings import Charges, Duty, Holding, Instalment, OpenInvoice, Position
from .model.loaded_rulebook import load_rulebook, rulebook_names
from .model.reports import (
    Cure,
    Delivery,
    Entry,
    Explanation,
    Feed,
    Forecast,
    ForecastStep,
    IssuedNotice,
    Memo,
    Message,
    Overview,
    Point,
    Problem,
    Receipt,
    Setting,
    Status,
    Totals,
    Upcoming,
    Verification,
)
from .model.sending_reports import Obstacle, WaitingNotice
from .notices.letters import Channel, Letter, LetterChannel, RetryLater, SentLetter, Unconfirmed
from .shelf import Shelf
from .storage.files import is_database
from .storage.tokens import ROLES, Role, Token
from .storage.transactions import Target
from .worker import Worker

__all__ = [
    "ROLES",
    "Book",
    "Channel",
    "Charges",
    "ClockInDoubt",
    "Cure",
    "Delivery",
    "Duty",
    "Entry",
    "Explanation",
    "Fault",
    "Feed",
    "Forecast",
    "ForecastStep",
    "GridcoverError",
    "HistoryDiffers",
    "Holding",
    "Instalment",
    "IssuedNotice",
    "Letter",
    "LetterChannel",
    "Memo",
    "Message",
    "NotFound",
    "Obstacle",
    "OpenInvoice",
    "Overview",
    "Point",
    "Position",
    "Problem",
    "Receipt",
    "Refused",
    "RetryLater",
    "Role",
    "ScheduledEvent",
    "SentLetter",
    "SetBack",
    "Setting",
    "Shelf",
    "Sourced",
    "Status",
    "StorageError",
    "Target",
    "Token",
    "Totals",
    "Unconfirmed",
    "Upcoming",
    "Verification",
    "WaitingNotice",
    "Worker",
    "Working",
    "is_database",
    "load_rulebook",
    "rulebook_names",
]
