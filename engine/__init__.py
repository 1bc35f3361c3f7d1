"""Books: the journal, the transition log, deadlines and notices, on SQLite or PostgreSQL."""

from ..rules import Fault, Sourced, Working
from .book import Book
from .errors import GridcoverError, HistoryDiffers, NotFound, Refused, StorageError
from .kit import load_rulebook, rulebook_names
from .outbox import Channel
from .reports import (
    Cure,
    Delivery,
    Entry,
    Explanation,
    Forecast,
    ForecastStep,
    IssuedNotice,
    Message,
    Overview,
    Point,
    Problem,
    Receipt,
    Setting,
    Status,
    Upcoming,
    Verification,
)
from .shelf import Shelf
from .tokens import Token
from .worker import Worker

__all__ = [
    "Book",
    "Channel",
    "Cure",
    "Delivery",
    "Entry",
    "Explanation",
    "Fault",
    "Forecast",
    "ForecastStep",
    "GridcoverError",
    "HistoryDiffers",
    "IssuedNotice",
    "Message",
    "NotFound",
    "Overview",
    "Point",
    "Problem",
    "Receipt",
    "Refused",
    "Setting",
    "Shelf",
    "Sourced",
    "Status",
    "StorageError",
    "Token",
    "Upcoming",
    "Verification",
    "Worker",
    "Working",
    "load_rulebook",
    "rulebook_names",
]
