"""Dates and times as people write them. Their order is taken from the whole column."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

from ....rules import EXACT, quoted
from .cells import Cell, Figure
from .convention import Convention

_ORDERS = ("dmy", "mdy", "ymd")
_NAMES = (
    "january januar jänner jän",
    "february februar feber",
    "march märz mär mrz maerz",
    "april",
    "may mai",
    "june juni",
    "july juli",
    "august",
    "september sept",
    "october oktober okt",
    "november",
    "december dezember dez",
)
_MONTHS = {
    name: number for number, names in enumerate(_NAMES, 1) for name in (*names.split(), names[:3])
}
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +")
_CLOCK = re.compile(
    r"(?:t|,? +(?:at )?)([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})(?:[.,][0-9]+)?)?"
    r" *(?:([ap])\.?m\.?)? *(z|utc|gmt|[-+][0-9]{2}(?::?[0-9]{2})?)?$"
)
_NUMERIC = re.compile(r"([0-9]{1,4})([-/. ]) ?([0-9]{1,2})\2 ?([0-9]{1,4})").fullmatch
_DAY, _MONTH = r"(?P<d>[0-9]{1,2})(?:st|nd|rd|th)?", r"(?P<m>[a-zä]{3,9})"
_NAMED = [
    re.compile(shape).fullmatch
    for shape in (
        rf"{_DAY}[-/. ]*(?:of )?{_MONTH}[-/., ]*(?P<y>[0-9]{{4}}|[0-9]{{2}})",
        rf"{_MONTH}[-/. ]*{_DAY}[-/., ]+(?P<y>[0-9]{{4}}|[0-9]{{2}})",
        rf"(?P<y>[0-9]{{4}})[-/. ]*{_MONTH}[-/. ]*{_DAY}",
    )
]
_SERIAL = re.compile(r"[2-7][0-9]{4}([.,][0-9]+)?").fullmatch
_EXCEL_EPOCH = datetime.combine(date(1899, 12, 30), time())


def readings(cell: Cell) -> dict[str, datetime]:
    """What the cell says under each order that fits it. It has a zone only if it gives one."""
    if isinstance(cell, datetime):
        return dict.fromkeys(_ORDERS, cell)
    text = " ".join(unicodedata.normalize("NFKC", str(cell)[:80]).lower().split())
    if _SERIAL(text):
        seconds = round(EXACT.multiply(Decimal(text.replace(",", ".")), 86_400))
        return dict.fromkeys(_ORDERS, _EXCEL_EPOCH + timedelta(seconds=seconds))
    text, clock = _WEEKDAY.sub("", text), time()
    if found := _CLOCK.search(text):
        try:
            text, clock = text[: found.start()], _time(found)
        except ValueError:
            return {}
    moments: dict[str, datetime] = {}
    for order, (year, month, day) in _candidates(text).items():
        with suppress(ValueError):
            moments[order] = datetime.combine(date(_year(year), int(month), int(day)), clock)
    return moments


def _time(clock: re.Match[str]) -> time:
    hour = int(clock[1])
    if clock[4]:
        if not 1 <= hour <= 12:
            raise ValueError(hour)
        hour = hour % 12 + 12 * (clock[4] == "p")
    offset = "Z" if (clock[5] or "").isalpha() else clock[5] or ""
    return time.fromisoformat(f"{hour:02}:{clock[2]}:{clock[3] or '00'}{offset}")


def _candidates(text: str) -> dict[str, tuple[str, str, str]]:
    """Year, month and day under each order."""
    if parts := _NUMERIC(text):
        first, mark, second, third = parts.groups()
        if len(first) == 4:
            return dict.fromkeys(_ORDERS, (first, second, third))
        found = {"dmy": (third, second, first), "mdy": (third, first, second)}
        # A two-digit year comes first only in ISO's shape; `DateOrder` allows more if told to.
        return found | {"ymd": (first, second, third)} if mark == "-" and len(third) < 3 else found
    if re.fullmatch("[0-9]{8}", text):
        if re.match("(19|20)..(0[1-9]|1[0-2])", text):
            return dict.fromkeys(_ORDERS, (text[:4], text[4:6], text[6:]))
        return {"dmy": (text[4:], text[2:4], text[:2]), "mdy": (text[4:], text[:2], text[2:4])}
    for shape in _NAMED:
        if (named := shape(text)) and named["m"] in _MONTHS:
            return dict.fromkeys(_ORDERS, (named["y"], str(_MONTHS[named["m"]]), named["d"]))
    return {}


def _year(digits: str) -> int:
    year = int(digits)
    if len(digits) == 2:
        return year + (2000 if year < 70 else 1900)
    if not 1900 <= year < 2200:
        raise ValueError(digits)
    return year


def before_1900(cell: Cell) -> bool:
    """Such a date is a slip anywhere but in a long series."""
    if isinstance(cell, datetime):
        return cell.year < 1900
    years = [year for year, _, _ in _candidates(str(cell)[:80].lower()).values()]
    return bool(years) and all(len(year) == 4 and "1600" <= year < "1900" for year in years)


def as_time(moment: datetime) -> str:
    """ISO 8601, and a date alone for the local start of a day."""
    return moment.isoformat().removesuffix("T00:00:00")


def as_day(moment: datetime, zone: ZoneInfo) -> str:
    if moment.tzinfo and moment.time() != time():
        moment = moment.astimezone(zone)
    return moment.date().isoformat()


def half_converted(cells: Iterable[Cell]) -> bool:
    """Whether a spreadsheet in another locale seems to have swapped days and months.

    It makes dates of the cells that fit its own order, and leaves the others as text.
    """
    native = swappable = left = 0
    for cell in cells:
        if isinstance(cell, datetime):
            if cell.day > 12:
                return False
            native += 1
            swappable += cell.day != cell.month
        elif native + left < 1000 and not isinstance(cell, Figure) and _NUMERIC(cell):
            left += len(readings(cell)) == 1
    return bool(swappable and left)


class DateOrder(Convention[datetime]):
    choices = _ORDERS
    flag = "--date-order"

    def readings(self, cell: Cell) -> dict[str, datetime]:
        if self.chosen == "ymd" and isinstance(cell, str):
            cell = re.sub(r"^([0-9]{2})[/.]([0-9]{1,2})[/.]([0-9]{1,2})\b", r"\1-\2-\3", cell)
        return readings(cell)

    def unreadable(self, cell: Cell) -> str:
        if _candidates(str(cell)[:80].lower()):
            return f"{quoted(str(cell))} is an impossible date"
        return f"{quoted(str(cell))} is not a date; write it like 2026-03-16"

    def misfit(self, cell: Cell, choices: Iterable[str]) -> str:
        return f"{quoted(cell)} is no date in this column's order, {' or '.join(choices)}"

    def show(self, value: datetime) -> str:
        return as_time(value)
