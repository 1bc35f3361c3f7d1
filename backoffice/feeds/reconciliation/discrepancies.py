"""Raises and clears the exceptions that are about a feed, and not about one event."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from ....rules import Sourced
from .. import ids
from .facts import Facts, Fields


class Discrepancies:
    """Each is of a `kind` and `about` something. A replay has no time at which to note one."""

    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        noted = facts.of("discrepancy.noted")
        self._latest = {event["subject"]: event for event in noted}
        self._serials = Counter(event["subject"] for event in noted)

    def dismissed(self, kind: str, about: str) -> bool:
        last = self._latest.get(ids.named(kind, about))
        return last is not None and "reason" in last and self._facts.voided(last["id"])

    def standing(self, kind: str) -> list[Fields]:
        found = (e for subject, e in self._latest.items() if subject.startswith(f"{kind}:"))
        return [e for e in found if "reason" in e and not self._facts.voided(e["id"])]

    def note(self, kind: str, about: str, **said: Any) -> Iterator[Sourced]:
        """With no `reason`, clears it."""
        return self._set(ids.named(kind, about), said)

    def replace(self, kind: str, found: Iterable[dict[str, Any]]) -> Iterator[Sourced]:
        """Notes these, and clears all others of their kind. What was dismissed stays so."""
        wanted = {ids.named(kind, said.pop("about")): said for said in found}
        for event in self.standing(kind):
            wanted.setdefault(event["subject"], {})
        for subject, said in wanted.items():
            yield from self._set(subject, said)

    def _set(self, subject: str, said: dict[str, Any]) -> Iterator[Sourced]:
        last, now = self._latest.get(subject, {}), self._facts.now
        reason = said.get("reason") and said["reason"][:2000]
        if now is None or last.get("reason") == reason:
            return
        if "reason" in last and reason and last.get("user") != said.get("user"):
            yield from self._set(subject, {})
        fields = {**said, "reason": reason} if reason else {"user": last.get("user")}
        fields |= {"type": "discrepancy.noted", "at": now.isoformat(), "subject": subject}
        fields = {name: value for name, value in fields.items() if value is not None}
        self._serials[subject] += 1
        id = f"noted:{ids.digest(subject)}:{self._serials[subject]}:{ids.digest(fields)[:6]}"
        self._latest[subject] = event = {"id": id, **fields}
        yield self._facts.emit(Sourced(event, None, None))
