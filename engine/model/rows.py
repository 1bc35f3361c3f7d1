"""Rows of the journal and the log, and the hashes that chain them."""

from hashlib import sha256
from typing import Any, Literal

import msgspec
from msgspec import Struct, field

from ...rules import Event
from ...schedules import Instant

GENESIS = "0" * 64
NEVER: Instant = 2**60
PERIOD = 2**21
"""Seconds, about 24 days. It is part of the stored format."""


class Row(Struct, gc=False):
    """One event in the journal."""

    seq: int
    id: str
    type: str
    owner: str
    """The party it is about; empty if none."""
    at: Instant
    recorded_at: Instant
    shared: bool
    """Whether it can bear on anyone but its owner, so that every run must have it at hand."""
    body: str
    event: Event | None = None
    """The body, once parsed."""

    @property
    def heard(self) -> Instant:
        """When it began to count: one that is dated ahead waits for its time."""
        return max(self.at, self.recorded_at)

    @property
    def period(self) -> int | None:
        """Where the index by owner files it."""
        return self.at // PERIOD if self.owner else None

    def chained(self, previous: str) -> str:
        text = (
            f"{previous}\n{self.seq}\n{self.id}\n{self.type}\n{self.owner}\n"
            f"{self.at}\n{self.recorded_at}\n{self.shared:d}\n{self.body}"
        )
        return sha256(text.encode()).hexdigest()


class Line(Struct, kw_only=True, omit_defaults=True):
    """One entry of the transition log."""

    seq: int = 0
    kind: Literal["transition", "draw", "retraction", "approval", "decline"]
    user: str
    machine: str
    source: str
    to: str
    at: Instant
    recorded_at: Instant
    cause: str
    events: list[str] = field(default_factory=list[str])
    clause: str
    figures: dict[str, Any]
    edition: str
    retracts: int | None = None

    def identity(self) -> tuple[object, ...]:
        """A re-run that finds this again has changed nothing, whatever the figures now are."""
        which = () if self.kind == "transition" else (*self.events, self.figures.get("instrument"))
        return self.at, self.machine, self.source, self.to, *which


encode_line = msgspec.json.Encoder().encode
decode_line = msgspec.json.Decoder(Line).decode


def chained_line(previous: str, body: str) -> str:
    return sha256(f"{previous}\n{body}".encode()).hexdigest()
