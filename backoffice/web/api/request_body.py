"""Reads the body of a request as events: JSON, JSON Lines or CloudEvents."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from json import JSONDecodeError
from typing import Any, cast

from fastapi import HTTPException

from ....engine import Fault, Sourced
from ....rules import Malformed, quoted
from ...feeds import from_binary_cloudevent, from_cloudevent
from ...feeds.json.exact_json import Decoder, syntax_cause
from ..problems import Unparsable

JSON_LINES = "application/x-ndjson", "application/jsonl"


def posted_events(headers: Mapping[str, str], body: bytes) -> list[Sourced | Fault]:
    media = headers.get("content-type", "application/json").partition(";")[0].strip().lower()
    # The media type decides the mode: a structured event may repeat its attributes as headers.
    enveloped = media.startswith("application/cloudevents")
    if "ce-specversion" in headers and not enveloped:
        return [*_unwrapped(partial(from_binary_cloudevent, headers, body), 1)]
    if not (media == "application/json" or media.endswith("+json") or media in JSON_LINES):
        raise HTTPException(415, f"{quoted(media)} is not taken; send application/json")
    try:
        text = body.decode("utf-8-sig")
    except UnicodeError:
        raise Unparsable([Fault("the body is not UTF-8")]) from None
    if not text.strip():
        raise Unparsable([Fault("the body is empty")])
    values: list[Any]
    if media in JSON_LINES:
        lines = filter(str.strip, text.split("\n"))
        values = [_parsed(line, place) for place, line in enumerate(lines, 1)]
    else:
        whole = _parsed(text, None)
        values = cast(list[Any], whole) if isinstance(whole, list) else [whole]
    found: list[Sourced | Fault] = []
    for place, value in enumerate(values, 1):
        if isinstance(cast(object, value), dict) and (enveloped or "specversion" in value):
            found += _unwrapped(partial(from_cloudevent, value), place)
        else:
            found.append(Sourced(value, None, place))
    return found


def _parsed(text: str, place: int | None) -> Any:
    decoder = Decoder()
    try:
        value = decoder.whole(text)
    except JSONDecodeError as error:
        subject = "the line" if place else f"line {error.lineno} of the body"
        raise Unparsable([Fault(f"{subject}: {syntax_cause(error)}", line=place)]) from None
    if decoder.faults:
        raise Unparsable(replace(fault, line=place) for fault in decoder.faults)
    return value


def _unwrapped(unwrap: Callable[[], dict[str, object]], place: int) -> Iterator[Sourced | Fault]:
    try:
        yield Sourced(unwrap(), None, place)
    except Malformed as error:
        yield from (replace(fault, line=place) for fault in error.faults)
