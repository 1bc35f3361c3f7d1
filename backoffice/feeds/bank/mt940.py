"""The entries and balances of a SWIFT MT940 statement.

The `mt940` package reads each statement line. The file is cut into fields here, because the
package keeps no line numbers, clips long references and passes over a file that is cut short.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import groupby
from operator import attrgetter
from typing import Any, NamedTuple, TextIO

from mt940.models import Transactions
from mt940.tags import Statement as StatementLine

from ....rules import Fault, quoted
from .. import limits
from ..limits import Unreadable
from ..text import lines
from .statement import Entry, Statement, given, plain

_TAG = re.compile(r":(13D?|2[0158][CP]?|34F|6[0-5][FM]?|86|90[CD]|NS):").match
_END = re.compile(r"-(XXX|\}.*)?$|\{[1-5S]:|\$$").match
_BALANCE = re.compile(
    r"([CD])([0-9]{6}) ?([A-Z]{3})? ?([0-9]{1,15})(?:[,.]([0-9]{0,2}|[0-9]{2}0{1,2}))?"
).fullmatch
_SHAPE = re.compile(
    r"([0-9]{6}(?:[0-9 ]{4})?R?[CD][A-Z]?) ?([0-9]+)(?:,([0-9]*)|\.([0-9]{0,2}))? *"
    r"([A-Z][A-Z0-9 ]{3}.*)"
).fullmatch
_NUMBERED = re.compile(r"([0-9]{3})? ?([?~])[0-9]{2}").match
_RETURN_CODES = ("108", "109", "181")
"""The German banks' business codes for a direct debit that comes back."""
_RETURN_TYPES = ("RTI", "109")
_SEPA_KEY = re.compile(r"(EREF|KREF|MREF|CRED|DEBT|SVWZ|ABWA|ABWE|IBAN|BIC|COAM|OAMT)\+")
_SLASHED_KEY = re.compile(
    r"/(TRTP|IBAN|BIC|NAME|REMI|EREF|CNTP|ORDP|BENM|MARF|CSID|PURP|RTRN|ADDR|ISDT|ULT[CD]|PREF)/"
)
_LEADING_ACCOUNT = re.compile(r"([A-Z]{2}[0-9]{2}[A-Z0-9]{11,30}|[0-9]{9,10}) ").match
_ORIGINAL = re.compile(r"(?:OAMT\+|/OCMT/[A-Z]{3})([0-9]{1,15}[,.][0-9]{2})(?![0-9,.])").search
_WIDTH = 65
_LINE = StatementLine()


class _Field(NamedTuple):
    line: int
    tag: str
    lines: list[str]


def mt940_statements(name: str, text: TextIO) -> Iterator[Statement | Fault]:
    statement, begun, found = Statement(name, format="MT940"), None, False
    described = True
    for field in _joined(_fields(text)):
        value = field.lines[0].strip()
        if field.tag in ("34F", "90C", "90D"):
            cause = "is an MT942 interim report, whose credits the MT940 statement would repeat;"
            raise Unreadable(f"{cause} load that instead", field.line)
        if field.tag == "86" and not described:
            statement.entries[-1] = _described(statement.entries[-1], field.lines)
        described = described or field.tag != "NS"
        match field.tag[:2]:
            case "20" | "60" if begun:
                break
            case "25":
                statement.account = plain(value, 100)
            case "28":
                statement.label = plain(value, 100)
            case "60":
                statement.opening, statement.opened_on, statement.currency = _balance(field)
                if not statement.currency:
                    raise Unreadable(f"{quoted(value)} names no currency", field.line)
                begun, found = field.line, True
            case "61" | "62" if not begun:
                raise Unreadable("comes before any opening balance (:60F:)", field.line)
            case "61":
                try:
                    statement.entries.append(_entry(field, statement.currency))
                    described = False
                except ValueError as error:
                    yield Fault(str(error), ":61:", name, field.line)
            case "62":
                statement.closing, day, _ = _balance(field)
                # The day is not over until the last page.
                statement.closed_on, statement.final = day, field.tag != "62M"
                yield statement
                statement, begun = Statement(name, statement.account, format="MT940"), None
            case _:
                pass
    if begun or not found:
        cause = "the statement has no closing balance (:62F:); is the file cut short?"
        raise Unreadable(cause, begun)


def _joined(fields: Iterator[_Field]) -> Iterator[_Field]:
    """Some banks start each line of an entry's text with `:86:`."""
    for tag, run in groupby(fields, attrgetter("tag")):
        if tag != "86":
            yield from run
        else:
            first, *others = run
            yield first._replace(lines=[line for f in (first, *others) for line in f.lines])


def _fields(text: TextIO) -> Iterator[_Field]:
    field, size = None, 0
    for number, line in enumerate(lines(text), 1):
        line = line.strip("\ufeff\x01\x03\x1a\n")
        tag = _TAG(line.lstrip())
        if tag or _END(line.strip()):
            if field:
                yield field
            field = tag and _Field(number, tag[1], [line.lstrip()[tag.end() :]])
            size = len(line)
        elif field and line.strip():
            field.lines.append(line)
            size += len(line)
        if field and size > limits.FIELD_CHARACTERS:
            raise limits.too_long("a field", limits.FIELD_CHARACTERS, field.line)
    if field:
        yield field


def _balance(field: _Field) -> tuple[Decimal, str, str]:
    """The amount, the day if it is a real one, and the currency if it is given."""
    parts = _BALANCE(field.lines[0].strip())
    if parts is None:
        cause = f"{quoted(field.lines[0])} is not a balance; it is written like C260316EUR1234,56"
        raise Unreadable(cause, field.line)
    try:
        day = date.fromisoformat(f"{19 if parts[2] >= '8' else 20}{parts[2]}").isoformat()
    except ValueError:
        day = ""
    return Decimal(f"{'-' * (parts[1] == 'D')}{parts[4]}.{parts[5] or ''}"), day, parts[3] or ""


def _entry(field: _Field, currency: str) -> Entry:
    written = field.lines[0].strip()
    data: dict[str, Any] | None = None
    # The package would read 12.50 as 12, and the rest as a reference.
    parts = _SHAPE(written)
    text = f"{parts[1]}{parts[2]},{parts[3] or parts[4] or ''}{parts[5]}" if parts else ""
    if _LINE.re.match(text):
        try:
            data = Transactions().parse(f":61:{text}")[0].data
        except (ValueError, ArithmeticError):
            raise ValueError(f"{quoted(written)} has an impossible date") from None
    if data is None or not data.get("id"):
        example = "2603160316C1234,56NTRFNONREF"
        cause = f"{quoted(written)} is not a statement line; it is written like {example}"
        raise ValueError(cause)
    returned = data["status"] == "D" and data["id"][1:] in _RETURN_TYPES
    own, _, banks = text.partition(data["id"])[2].partition("//")
    more = plain(" ".join(field.lines[1:]), 2000)
    return Entry(
        field.line,
        returned or data["status"][0] == "R",
        data["date"].isoformat(),
        (data.get("guessed_entry_date") or data.get("entry_date") or data["date"]).isoformat(),
        abs(data["amount"].amount),
        currency,
        bank_reference=given(banks),
        end_to_end="" if own.strip() in ("EREF", "KREF+", "MARF", "PREF") else given(own),
        reference=more,
        debit=data["status"][-1] == "D" and not returned,
    )


def _described(entry: Entry, text: list[str]) -> Entry:
    """Adds field 86, in the German and Austrian layout, the Dutch one, or as free text."""
    trimmed = [line[:_WIDTH] + line[_WIDTH:].rstrip() for line in text]
    joined = "".join(trimmed).strip()
    numbered = _NUMBERED(joined)
    if entry.debit and not entry.reversal:
        coded = numbered and numbered[1] in _RETURN_CODES
        if coded or "/RTRN/" in joined + entry.reference or _says_returned(entry, joined):
            original = _ORIGINAL(re.sub(r"[?~][0-9]{2}", "", joined))
            amount = Decimal(original[1].replace(",", ".")) if original else None
            entry = replace(entry, debit=False, reversal=True, original=amount)
    if numbered:
        found = _numbered(joined, numbered[2])
    elif _SLASHED_KEY.match(joined):
        found = _slashed(joined)
    else:
        # A full line was broken wherever it ran out, perhaps in the middle of a number.
        full = (_WIDTH, _WIDTH - len(":86:"))
        free = "".join(
            line if len(line) in full[: 1 + (index == 0)] else f"{line} "
            for index, line in enumerate(trimmed)
        )
        account = _LEADING_ACCOUNT(free.lstrip())
        found = (free, "", "", account[1] if account else "")
    reference, end_to_end, payer, payer_account = found
    return replace(
        entry,
        reference=plain(reference, 2000) or entry.reference,
        end_to_end=given(end_to_end) or entry.end_to_end,
        payer=plain(payer, 140),
        payer_account=plain(payer_account, 100),
    )


def _says_returned(entry: Entry, text: str) -> bool:
    """The words may stand in a subfield that is no part of the reference."""
    return replace(entry, reference=text).is_return


def _pairs(key: re.Pattern[str], text: str) -> list[tuple[str, str]]:
    parts = key.split(text)
    return [("", parts[0]), *zip(parts[1::2], parts[2::2], strict=True)]


def _numbered(text: str, mark: str) -> tuple[str, str, str, str]:
    parts = _pairs(re.compile(rf"[{mark}]([0-9]{{2}})"), text)[1:]
    # Each subfield holds 27 characters; a shorter one ends a phrase.
    purpose = "".join(
        value if len(value) >= 27 else f"{value} "
        for code, value in parts
        if code[0] == "2" or "60" <= code <= "63"
    )
    keyed, named = dict(_pairs(_SEPA_KEY, purpose)), dict(parts)
    return (
        f"{keyed['']} {keyed.get('SVWZ', '')}",
        keyed.get("EREF", "").partition("MTLG:")[0],
        named.get("32", "") + named.get("33", ""),
        named.get("31") or named.get("38") or keyed.get("IBAN", ""),
    )


def _slashed(text: str) -> tuple[str, str, str, str]:
    keyed = {key: value.strip("/") for key, value in _pairs(_SLASHED_KEY, text)}
    account, _, name, *_ = (*keyed.get("CNTP", "").split("/"), "", "")
    return (
        re.sub(r"^(USTD//|STRD/CUR/|STRD/ISO/)", "", keyed.get("REMI", "")),
        keyed.get("EREF", ""),
        keyed.get("NAME") or name,
        keyed.get("IBAN") or account,
    )
