"""Unwraps CloudEvents 1.0: the envelope gives `id`, `type` and the time, `data` the rest."""

import base64
from collections.abc import Mapping
from json import JSONDecodeError
from typing import cast
from urllib.parse import unquote

from ....rules import Fault, Malformed, quoted
from .. import limits
from .exact_json import Decoder, syntax_cause


def from_cloudevent(envelope: Mapping[str, object]) -> dict[str, object]:
    """The event's fields, from the structured form. Raises `Malformed` with every fault."""
    faults = [
        Fault("is missing; a CloudEvent needs it, as a string", name)
        for name in ("specversion", "id", "source", "type")
        if not (isinstance(envelope.get(name), str) and envelope[name])
    ]
    version = envelope.get("specversion")
    if isinstance(version, str) and version not in ("", "1.0"):
        faults.append(Fault(f"{quoted(version)} is not CloudEvents 1.0", "specversion"))
    try:
        data = _data(envelope)
    except Malformed as error:
        raise Malformed(*faults, *error.faults) from None
    # Producers prefix their types with a reversed domain name.
    name = ".".join(str(envelope.get("type")).split(".")[-2:])
    fields = {"id": envelope.get("id"), "type": name, "at": envelope.get("time")}
    faults += [
        Fault(f"{quoted(data[key])} differs from the envelope's", f"data.{key}")
        for key in ("id", "type")
        if key in data and data[key] not in (fields[key], envelope.get(key))
    ]
    if data.get("at", fields["at"]) is None:
        faults.append(Fault("is missing, and `data` has no `at`", "time"))
    if faults:
        raise Malformed(*faults)
    return fields | data | {"type": name}


def from_binary_cloudevent(headers: Mapping[str, str], body: bytes) -> dict[str, object]:
    """The same from HTTP's binary mode: attributes in `ce-` headers, and the data as the body."""
    envelope: dict[str, object] = {}
    for header, value in headers.items():
        if header.lower().startswith("ce-"):
            envelope[header[3:].lower()] = unquote(value)
        elif header.lower() == "content-type":
            envelope["datacontenttype"] = value
    return from_cloudevent(envelope | {"data": body})


def _data(envelope: Mapping[str, object]) -> dict[str, object]:
    media = str(envelope.get("datacontenttype") or "application/json")
    if not media.partition(";")[0].strip().lower().endswith(("/json", "+json")):
        raise Malformed(Fault(f"{quoted(media)} is not JSON", "datacontenttype"))
    data, packed = envelope.get("data"), envelope.get("data_base64")
    if packed is not None:
        if data is not None:
            raise Malformed(Fault("cannot stand beside `data`", "data_base64"))
        try:
            data = base64.b64decode(str(packed), validate=True)
        except ValueError:
            raise Malformed(Fault("is not base64", "data_base64")) from None
    if isinstance(data, bytes):
        data = _parsed(data)
    if not isinstance(data, Mapping):
        raise Malformed(Fault("is not a JSON object of the event's fields", "data"))
    return dict(cast(Mapping[str, object], data))


def _parsed(body: bytes) -> object:
    if len(body) > limits.LINE_CHARACTERS:
        raise Malformed(Fault(str(limits.too_long("it", limits.LINE_CHARACTERS, None)), "data"))
    decoder = Decoder()
    try:
        data = decoder.whole(body.decode("utf-8-sig"))
    except UnicodeError:
        raise Malformed(Fault("is not UTF-8", "data")) from None
    except JSONDecodeError as error:
        raise Malformed(Fault(syntax_cause(error), "data")) from None
    if decoder.faults:
        raise Malformed(*decoder.faults)
    return data
