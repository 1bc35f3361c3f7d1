"""Numbers as people write them. The decimal mark is taken from the whole column."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from ....rules import EXACT, quoted
from .cells import Cell, Figure
from .convention import Convention

_SIGNS = {"£": "GBP", "€": "EUR", "$": "USD", "¥": "JPY", "₹": "INR"}
_CODES = "GBP EUR USD CHF JPY CAD AUD NZD SEK NOK DKK PLN CZK HUF RON INR CNY ZAR"
_CURRENCY = re.compile(
    rf"[{''.join(_SIGNS)}]|(?<![A-Z])(?:{_CODES.replace(' ', '|')})(?![A-Z])", re.IGNORECASE
)
_PLAIN = re.compile(r"[0-9]{1,30}(\.[0-9]{1,2})?").fullmatch
_SIGNED = re.compile(r"([-+(]?) *([0-9.,][0-9., '\u2019]*?) *(%|MWH|) *([-)]|CR|DR|)").fullmatch
_EXPONENT = re.compile(r"-?[0-9]([.,])([0-9]+)E([-+]?[0-9]{1,2})").fullmatch
_NEGATIVE = {("-", ""), ("", "-"), ("(", ")"), ("", "CR")}
_POSITIVE = {("", ""), ("+", ""), ("", "DR")}
_MARKS = {"point": ".", "comma": ","}
_SHAPES = {
    "point": re.compile(
        r"([0-9]*|[1-9][0-9]{0,2}([, '\u2019])[0-9]{3}(?:\2[0-9]{3})*"
        r"|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3})(?:\.([0-9]*))?"
    ).fullmatch,
    "comma": re.compile(
        r"([0-9]*|[1-9][0-9]{0,2}([. '\u2019])[0-9]{3}(?:\2[0-9]{3})*)(?:,([0-9]*))?"
    ).fullmatch,
}


class Number(NamedTuple):
    value: Decimal
    currency: str | None = None
    percent: bool = False


def currency_in(text: str) -> str | None:
    found = _CURRENCY.search(text)
    return _SIGNS.get(found[0], found[0].upper()) if found else None


def as_money(amount: Decimal) -> str:
    """With two decimals, unless that would hide a fraction of a cent from validation."""
    whole, _, fraction = f"{amount:f}".partition(".")
    return f"{whole}.{fraction.rstrip('0'):0<2}"


def readings(cell: Cell) -> dict[str, Number]:
    """What the cell says under each decimal mark that fits it."""
    if isinstance(cell, datetime):
        return {}
    if isinstance(cell, Figure):
        return dict.fromkeys(_MARKS, _figure(cell)) if cell.value.is_finite() else {}
    if plain := _PLAIN(cell):
        return dict.fromkeys(["point"] if plain[1] else _MARKS, Number(Decimal(cell)))
    if len(cell) > 60:
        return {}
    text = unicodedata.normalize("NFKC", cell).upper()
    if exponent := _EXPONENT(text):
        # Unless its digits reach the cent, a spreadsheet may have rounded it for show.
        value = Decimal(text.replace(",", "."))
        whole = len(exponent[2]) - int(exponent[3]) >= 2
        return {"point" if exponent[1] == "." else "comma": Number(value)} if whole else {}
    text = re.sub(r"(?<=[.,])[-\u2013]$", "00", text).replace("\u2212", "-").replace("\u2013", "-")
    parts = _SIGNED(_CURRENCY.sub("", text, count=1).strip())
    if parts is None or not any(map(str.isdigit, parts[2])):
        return {}
    sign = (parts[1], parts[4])
    if sign not in _NEGATIVE | _POSITIVE:
        return {}
    found: dict[str, Number] = {}
    for mark, shape in _SHAPES.items():
        if digits := shape(parts[2]):
            whole = re.sub("[^0-9]", "", digits[1]) or "0"
            value = Decimal(f"{'-' * (sign in _NEGATIVE)}{whole}.{digits[3] or ''}")
            found[mark] = Number(value, currency_in(text), parts[3] == "%")
    return found


def _figure(cell: Figure) -> Number:
    # In a format, [$€-407] is a currency and [$-809] only a locale.
    shown = cell.format.replace("[$", "[")
    if "%" in re.sub(r'"[^"]*"|\\.', "", shown):
        return Number(cell.value.scaleb(2, EXACT), percent=True)
    # The built-in currency formats are stored with "$" and shown in the reader's own.
    return Number(cell.value, currency_in(shown.replace("$", "")))


class DecimalMark(Convention[Number]):
    choices = ("point", "comma")
    flag = "--decimal"

    def readings(self, cell: Cell) -> dict[str, Number]:
        return readings(cell)

    def unreadable(self, cell: Cell) -> str:
        if re.fullmatch(r"-?[0-9.,]{1,30}[eE][-+]?[0-9]+", str(cell)):
            return f"{quoted(str(cell))} may have lost digits in a spreadsheet; write it in full"
        return f"{quoted(str(cell))} is not a number; write it like 1234.56"

    def misfit(self, cell: Cell, choices: Iterable[str]) -> str:
        return f"{quoted(cell)} does not fit this column's decimal {' or '.join(choices)}"

    def show(self, value: Number) -> str:
        return str(value.value)
