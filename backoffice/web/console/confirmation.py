"""Carries previewed events in the confirmation form, so that what was shown is what is recorded.

It needs no signature: the role is checked when the events are recorded.
"""

import base64
import io
import json
import zlib
from collections.abc import Sequence
from typing import Any, BinaryIO, cast

from fastapi import HTTPException
from pydantic import TypeAdapter

from ....engine import Sourced
from ...feeds.reading import Reading

_EXPANSION = 8
"""Events spelled out as JSON are larger than the table that they came from."""
_OTHER_FIELDS = 1000
_DAMAGED = "the confirmation is damaged; nothing was recorded"
_FILES = TypeAdapter(list[tuple[str, str]])
_LAYOUTS = TypeAdapter(dict[str, dict[str, str]])


def pack(events: Sequence[Sourced], body_limit: int) -> str:
    plain = json.dumps([dict(event.fields) for event in events], default=str).encode()
    packed = _packed(plain)
    if len(plain) > _EXPANSION * body_limit or len(packed) + _OTHER_FIELDS > body_limit:
        raise HTTPException(413, "these are too many events for the console; use gridcover ingest")
    return packed


def unpack(packed: str, body_limit: int) -> list[Sourced]:
    found = _unpacked(packed, body_limit)
    events = cast(list[Any], found) if isinstance(found, list) else []
    if not events or not all(isinstance(fields, dict) for fields in events):
        raise HTTPException(400, _DAMAGED)
    return [Sourced(fields, None, place) for place, fields in enumerate(events, 1)]


def pack_files(files: Sequence[tuple[str, BinaryIO]], body_limit: int) -> str:
    """The files themselves, so that they can be read again. Empty if they are too large."""
    contents: list[tuple[str, str]] = []
    for name, file in files:
        file.seek(0)
        contents.append((name, file.read().decode("latin-1")))
    plain = json.dumps(contents, ensure_ascii=False).encode(errors="replace")
    packed = _packed(plain)
    fits = len(plain) <= _EXPANSION * body_limit and len(packed) <= body_limit * 0.9
    return packed if fits else ""


def unpack_files(packed: str, body_limit: int) -> list[tuple[str, BinaryIO]]:
    try:
        files = _FILES.validate_python(_unpacked(packed, body_limit))
        return [(name, io.BytesIO(content.encode("latin-1"))) for name, content in files]
    except ValueError:
        raise HTTPException(400, "the form is damaged; upload the files again") from None


def pack_layouts(readings: Sequence[Reading]) -> str:
    return json.dumps({r.layout: r.confirmable() for r in readings if r.layout})


def unpack_layouts(packed: str) -> dict[str, dict[str, str]]:
    try:
        return _LAYOUTS.validate_json(packed or "{}")
    except ValueError:
        raise HTTPException(400, _DAMAGED) from None


def _packed(plain: bytes) -> str:
    return base64.urlsafe_b64encode(zlib.compress(plain)).decode()


def _unpacked(packed: str, body_limit: int) -> object:
    try:
        data = base64.urlsafe_b64decode(packed)
        return json.loads(zlib.decompressobj().decompress(data, _EXPANSION * body_limit))
    except (ValueError, RecursionError, zlib.error):
        return None
