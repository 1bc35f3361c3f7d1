"""JSON with exact numbers, in which a repeated key or a NaN is a fault."""

import json
import re
import unicodedata
from collections import Counter
from decimal import Decimal
from typing import Any, cast

from ....rules import Fault, unquoted
from .. import limits

_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{}]', re.DOTALL)


class _Constant(str):
    """NaN or Infinity, which Python takes and JSON does not."""


class Decoder:
    """After each value, `faults` holds what is wrong with it short of its syntax."""

    def __init__(self) -> None:
        self.faults: list[Fault] = []
        self._saw_constant = False
        self._scan = json.JSONDecoder(
            object_pairs_hook=self._object, parse_float=Decimal, parse_constant=self._constant
        ).raw_decode

    def value(self, text: str, start: int = 0) -> tuple[Any, int]:
        """The value at `start` and where it ends. Raises `json.JSONDecodeError`."""
        if self.faults or self._saw_constant:
            self.faults, self._saw_constant = [], False
        try:
            value, end = self._scan(text, start)
        except json.JSONDecodeError:
            raise
        except RecursionError:
            raise json.JSONDecodeError(str(limits.too_deep(None)), text, start) from None
        except (ValueError, ArithmeticError):
            raise json.JSONDecodeError("a number is absurdly large", text, start) from None
        brackets = text.count("{", start, end) + text.count("[", start, end)
        if brackets > limits.NESTING and _depth(text, start, end) > limits.NESTING:
            raise json.JSONDecodeError(str(limits.too_deep(None)), text, start)
        if self._saw_constant and not self.faults:
            self.faults.append(Fault("NaN and Infinity are not numbers"))
        written = text[start:end]
        return (value if written.isascii() and "\\u" not in written else _composed(value)), end

    def whole(self, text: str) -> Any:
        text = text.strip()
        value, end = self.value(text)
        if end != len(text):
            raise json.JSONDecodeError("Extra data", text, end)
        return value

    def _constant(self, name: str) -> _Constant:
        self._saw_constant = True
        return _Constant(name)

    def _object(self, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        fields = dict(pairs)
        if len(fields) != len(pairs):
            counts = Counter(key for key, _ in pairs)
            self.faults += [Fault("is given twice", unquoted(k)) for k in counts if counts[k] > 1]
        if self._saw_constant:
            self.faults += [
                Fault(f"{value} is not a number", unquoted(key))
                for key, value in pairs
                if type(value) is _Constant
            ]
        return fields


def _composed(value: Any) -> Any:
    """An accent can be written two ways, and one name must not become two users."""
    if isinstance(value, dict):
        return {key: _composed(item) for key, item in cast(dict[str, Any], value).items()}
    if isinstance(value, list):
        return [_composed(item) for item in cast(list[Any], value)]
    return unicodedata.normalize("NFC", value) if type(value) is str else value


def _depth(text: str, start: int, end: int) -> int:
    depth = deepest = 0
    for token in _STRING_OR_BRACKET.finditer(text, start, end):
        first = text[token.start()]
        depth += (first in "[{") - (first in "]}")
        deepest = max(deepest, depth)
    return deepest


def syntax_cause(error: json.JSONDecodeError) -> str:
    if error.msg[0].islower():
        return error.msg
    message = error.msg.removesuffix(" at").removesuffix(" starting")
    return f"is not valid JSON: {message[0].lower()}{message[1:]} at column {error.colno}"
