"""Letters, and what the engine asks of a channel that writes them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import TypeAlias

from pydantic import Field

from ...rules.notices import Recipient
from ..model.reports import Message, Moment, Report

Channel: TypeAlias = Callable[[Message], object]
"""Sends one message or raises. It returns False if it does not serve that recipient.

`TimeoutError` and `ConnectionError` say that the channel as a whole is down.
"""


class Letter(Report):
    """One or more notices in words. `reference` is short enough to read out on the telephone."""

    reference: str
    subject: str
    body: str
    addresses: list[str] = Field(default_factory=list[str])
    pdf: bytes | None = Field(default=None, exclude=True, repr=False)

    @property
    def text(self) -> bytes:
        """The subject and the body, as they are filed and hashed."""
        return f"{self.subject}\n\n{self.body}".encode()


class SentLetter(Letter):
    """A letter as one channel sent it. `id` and `seq` are those of its record in the journal."""

    seq: int
    id: str
    user: str
    kind: str
    recipient: Recipient
    channel: str
    notices: list[str]
    sent_at: Moment
    text_sha256: str
    pdf_sha256: str | None


class LetterChannel(ABC):
    """A channel that hands back what it sent, for the book to keep."""

    gathers: bool = True
    """Whether a user's notices of one kind at one instant come together, or one by one."""
    long_wait: float = 0
    """Seconds that one letter may take beyond the usual minute."""

    @abstractmethod
    def send(self, messages: Sequence[Message]) -> Letter | None:
        """Sends one letter or raises. None if it does not serve that recipient."""

    def __call__(self, message: Message) -> bool:
        return self.send([message]) is not None


class RetryLater(ConnectionError):
    """The server asked to be left alone for so many seconds."""

    def __init__(self, cause: str, seconds: int) -> None:
        super().__init__(cause)
        self.seconds = seconds


class Unconfirmed(TimeoutError):
    """It was handed over and no answer came, so the recipient may have it."""
