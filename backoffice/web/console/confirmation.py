"""Carries previewed events in the confirmation form, so that what was shown is what is recorded.

It needs no signature: whoever may confirm may record any event.
"""

import base64
import json
import zlib
from collections.abc import Sequence
from typing import Any, cast

from fastapi import HTTPException

from ....engine import Sourced

_EXPANSION = 8
"""Events spelled out as JSON are larger than the table that they came from."""
_OTHER_FIELDS = 1000


def pack(events: Sequence[Sourced], body_limit: int) -> str:
    plain = json.dumps([dict(event.fields) for event in events], default=str).encode()
    parcel = base64.urlsafe_b64encode(zlib.compress(plain)).decode()
    if len(plain) > _EXPANSION * body_limit or len(parcel) + _OTHER_FIELDS > body_limit:
        raise HTTPException(413, "these are too many events for the console; use gridcover ingest")
    return parcel


def unpack(parcel: str, body_limit: int) -> list[Sourced]:
    try:
        packed = base64.urlsafe_b64decode(parcel)
        found = json.loads(zlib.decompressobj().decompress(packed, _EXPANSION * body_limit))
    except (ValueError, RecursionError, zlib.error):
        found = None
    events = cast(list[Any], found) if isinstance(found, list) else []
    if not events or not all(isinstance(fields, dict) for fields in events):
        raise HTTPException(400, "the confirmation is damaged; nothing was recorded")
    return [Sourced(fields, None, place) for place, fields in enumerate(events, 1)]
