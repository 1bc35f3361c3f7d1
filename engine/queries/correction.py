"""Makes the two events that put a mistaken one right."""

from collections.abc import Mapping
from hashlib import sha256
from typing import Any

from ...rules import RESERVED, EventVoided, Fault
from ...rules.faults import quoted
from ...schedules import Instant
from ..model.errors import NotFound, Refused
from ..model.records import stamp
from ..storage.draft import Draft
from ..storage.paging import as_fields

_OF_THE_RECORDING = "id", "recorded_at", "actor"


def correction(
    draft: Draft, now: Instant, name: str, changes: Mapping[str, Any]
) -> list[dict[str, Any]]:
    row = draft.find(name)
    if row is None or name.startswith(RESERVED):
        raise NotFound(f"the book has no event {quoted(name)}")
    if draft.index.voided(name):
        raise Refused([Fault(f"{quoted(name)} is void already; correct its replacement", "event")])
    for field in (field for field in (*_OF_THE_RECORDING, "type") if field in changes):
        raise Refused([Fault("cannot be corrected", field)])
    old = {k: v for k, v in as_fields(row).items() if k not in _OF_THE_RECORDING}
    # None takes a field out, unless null is one of its values and it must be given.
    fields = type(draft.loaded.event(row)).model_fields
    required = {field for field, about in fields.items() if about.is_required()}
    new = {k: v for k, v in {**old, **changes}.items() if v is not None or k in required}
    # It sorts beside the old id, since one instant's events apply in the order of their ids.
    mark = sha256(f"{name}\n{draft.head.journal_hash}".encode()).hexdigest()[:6]
    replacement = f"{name[:180]}~{mark}"
    void = {"type": EventVoided.name_of_type, "at": stamp(now), "event": name}
    return [
        {"id": f"{replacement}~void", **void, "note": f"corrected by {replacement}"},
        {"id": replacement, **new},
    ]
