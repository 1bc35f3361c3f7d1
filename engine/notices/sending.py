"""Passes claimed messages through the channels. It holds no lock and reads no table."""

import re
from collections.abc import Callable, Mapping, Sequence
from inspect import isawaitable, iscoroutine
from time import monotonic
from typing import NamedTuple

from ...schedules import Instant
from ..model.reports import Message
from .letters import Channel, Letter, LetterChannel, RetryLater, Unconfirmed
from .outbox import IN_DOUBT, NOT_TRIED, Claim

_PATIENCE = 30
"""Seconds that one round spends on a channel's failures, whatever they are."""

_URL = re.compile(r"\b([a-z][a-z0-9+.-]{1,15}://)(?:\S*@)?([^\s/?#'\"]*)[^\s'\"]*", re.IGNORECASE)


class Carried(NamedTuple):
    channel: str
    messages: Sequence[Message]
    letter: Letter


class Outage(NamedTuple):
    cause: str
    until: Instant = 0
    """Set if the server named a time."""


class Round:
    """One call of `deliver`. A channel that is found down is left alone for the rest of it."""

    def __init__(
        self, channels: Mapping[str, Channel], down: dict[str, Outage], now: Callable[[], Instant]
    ) -> None:
        self._channels, self._down, self._now = channels, down, now
        self._wasted = dict.fromkeys(channels, 0.0)

    def send(self, claims: Sequence[Claim], go_on: Callable[[], bool]) -> list[Carried]:
        """Through each channel that has not carried them yet. How it went is noted on each."""
        carried: list[Carried] = []
        for name, channel in self._channels.items():
            owed = [claim for claim in claims if claim.owed_by(name)]
            gathers = isinstance(channel, LetterChannel) and channel.gathers
            failure: Outage | None = None
            for batch in [owed] if gathers and owed else [[claim] for claim in owed]:
                # What follows a failure waits behind it.
                if blocked := self._down.get(name) or failure:
                    _fail(batch, f"{name}: {NOT_TRIED}: {blocked.cause}", blocked.until)
                elif not go_on():
                    for claim in batch:
                        claim.interrupted = True
                else:
                    failure = self._try(name, batch, carried)
        for claim in claims:
            recipient = claim.message.recipient
            # An operator need not have asked for copies.
            if not (claim.carried or claim.errors or claim.interrupted or recipient == "operator"):
                claim.errors.append(f"no channel has an address for the {recipient}")
        return carried

    def _try(self, name: str, batch: Sequence[Claim], carried: list[Carried]) -> Outage | None:
        channel, began = self._channels[name], monotonic()
        messages = [claim.message for claim in batch]
        try:
            if isinstance(channel, LetterChannel):
                if (letter := channel.send(messages)) is None:
                    return None
                carried.append(Carried(name, messages, letter))
            elif not _taken(channel(messages[0])):
                return None
        except Exception as error:  # whatever a host's channel raises is a failed delivery
            until = self._now() + error.seconds if isinstance(error, RetryLater) else 0
            outage = Outage(_fit_to_show(error), until)
            _fail(batch, f"{name}: {outage.cause}", until)
            if isinstance(error, Unconfirmed):
                for claim in batch:
                    claim.marks.add(IN_DOUBT + name)
            self._wasted[name] += monotonic() - began
            if isinstance(error, TimeoutError | ConnectionError) or self._wasted[name] >= _PATIENCE:
                self._down[name] = outage
            return outage
        for claim in batch:
            claim.marks.add(name)
        return None


def _fail(batch: Sequence[Claim], error: str, until: Instant) -> None:
    for claim in batch:
        claim.errors.append(error)
        claim.not_before = max(claim.not_before, until)


def _taken(answer: object) -> bool:
    if isawaitable(answer):
        # Nothing was sent yet, so counting it would start a clock against a user who was not told.
        if iscoroutine(answer):
            answer.close()
        raise TypeError("a channel must send before it returns, so it cannot be async")
    return answer is not False


def _fit_to_show(error: Exception) -> str:
    """One short line. Of a URL only the host is kept, since any other part may be a secret."""
    text = _URL.sub(r"\1\2", str(error)[:5000] or type(error).__name__)[:300]
    return "".join(c if c.isprintable() else " " for c in text)
