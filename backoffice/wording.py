"""Dates, money and names in words, whatever the host's locale and zone.

Times come in three lengths: `iso_` for the terminal, plain for the console, `long_` for letters.
"""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date, datetime, time, tzinfo
from decimal import ROUND_HALF_UP, Context, Decimal, localcontext
from functools import cache
from typing import TYPE_CHECKING, cast

if TYPE_CHECKING:
    from ..rules import AnyRulebook

GLUE = "\N{NO-BREAK SPACE}"

_DAYS = "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"
_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_SPELLINGS = {
    "caf": "CAF",
    "moodys": "Moody's",
    "mpas": "MPAS",
    "mwh": "MWh",
    "rav": "RAV",
    "sp": "S&P",
}
_AMOUNT = re.compile(r"-?[1-9][0-9]{3,}\.[0-9]{2}").fullmatch
_RATIO = re.compile(r"(\w+[_ ])?ratio(_limit)?").fullmatch
# How the rules write money in `draws`, `recovery_plan` and `reason`.
_AMOUNT_IN_TEXT = re.compile(r"(^|^only |, then )(\d+(?:\.\d+)?)(?= (?:from|of|is) )")
_NAME = re.compile(r"(?<![\w.-])[a-z]+(?:[_.][a-z]+)+(?![\w-])")
_CHOICES = "agency", "category", "kind", "outcome", "purpose"
_FREE_TEXT = "account", "guarantee", "invoice", "name", "reason", "reference"
_ISO_TIME = re.compile(r"\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d(Z|[+-]\d\d:\d\d)?)?").fullmatch
_PLAIN_NUMBER = re.compile(r"[0-9]+(\.[0-9]{1,2})?").fullmatch
_KINDS = (
    *("letter_of_credit", "bank_guarantee", "use_of_system"),
    *("feed.completed", "payment.assigned", "notice.approved", "notice.declined"),
)
_PHRASES = {
    "deadline cut_over": "the cut-over",
    "deadline late_events": "events that came in behind a cure",
    "record a payment.assigned": "say whose it is",
}
# Alone or after a word that leads to a date, since an invoice's number can look like one.
_DATE_IN_TEXT = re.compile(
    r"(^(?=[\d-]+$)"
    r"|\b(?:issued|due|through|until|from|since|before|after|at|on|in|of|to|by|term,) )"
    r"(\d{4}-\d\d(?:-\d\d(?: \d\d:\d\d)?)?)(?![\w/:-]\w|\w)",
    re.IGNORECASE,
)
_CORRECTED = re.compile(r".+~[0-9a-f]{6}(~void)?").fullmatch
_BALANCES = re.compile(r"\(balance (-?\d+\.\d\d) to (-?\d+\.\d\d)\)")
_ID = r"(?:[a-z0-9]+:)+[^\s,;()]*?[0-9a-f]{12}[^\s,;()]*|console-[0-9a-f]{14}[^\s,;()]*"
_MADE_UP_ID = re.compile(rf" ?\((?:{_ID})\)| ?(?<![\w:-])(?:{_ID})")
_BARE_AMOUNT = re.compile(r"(?<![\w.,/-])[1-9][0-9]{3,}\.[0-9]{2}(?![\w/-]|\.[0-9])")
# A spreadsheet set to another separator starts a cell after a semicolon or a tab, too.
_FORMULA = re.compile(r'(^|[;\t\r\n])(?=[\s"]*[-=+@\uff0d\uff1d\uff0b\uff20])')
_TO_THE_CENT = Context(prec=60, rounding=ROUND_HALF_UP)


def whole(text: str) -> str:
    """Marks an id, date or figure that wrapping must not fold."""
    return text.replace(" ", GLUE)


def inert(text: str) -> str:
    """For CSV. An apostrophe keeps a spreadsheet from running text as a formula."""
    return _FORMULA.sub(r"\1'", text)


# Names


def words(name: object) -> str:
    return str(name).replace("_", " ")


def label(name: str) -> str:
    """`mpas_suspended` as "MPAS suspended". What follows a space is an id, and stays as it is."""
    head, space, rest = name.partition(" ")
    text = _spelt(head)
    return f"{text[:1].upper()}{text[1:]}{space}{rest}"


def _spelt(name: str) -> str:
    parts = re.split("[_.]", name.replace("top_up", "top-up"))
    return " ".join(_SPELLINGS.get(word, word) for word in parts)


def clause(reference: str) -> str:
    return whole(f"clause {reference}") if reference[:1].isdigit() else reference


def count(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


# Figures


def separated(value: object) -> str:
    """What is plainly an amount gets thousands separators; anything else stays as it is."""
    text = str(value)
    return f"{Decimal(text):,}" if _AMOUNT(text) else text


def figure(value: object, name: str = "") -> str:
    """Given its name, a ratio gets its percent sign."""
    if value is None:
        return "n/a"
    return f"{separated(value)}%" if _RATIO(name) else separated(value)


def figures(values: Mapping[str, object]) -> str:
    return "; ".join(whole(f"{words(name)} {figure(value)}") for name, value in values.items())


def _two_places(value: object) -> str:
    try:
        return f"{Decimal(str(value)).quantize(Decimal('0.01'), context=_TO_THE_CENT):,}"
    except ArithmeticError:
        raise ValueError(f"{value!r} is no number") from None


def money(value: object, currency: str) -> str:
    return f"{currency} {_two_places(value)}"


def amounts(text: object, currency: str) -> str:
    """A sentence of the rules', with its amounts as money."""
    return _AMOUNT_IN_TEXT.sub(lambda found: found[1] + money(found[2], currency), str(text))


def percent(value: object) -> str:
    return _two_places(value).removesuffix(".00") + "%"


# Times


def local(moment: str, zone: tzinfo) -> datetime:
    """An event's `at`, as the journal has it."""
    return datetime.fromisoformat(moment).astimezone(zone)


def iso_minute(moment: datetime) -> str:
    return whole(f"{moment:%Y-%m-%d %H:%M}")


def iso_day_and_minute(moment: datetime) -> str:
    return whole(f"{_DAYS[moment.weekday()][:3]} {iso_minute(moment)}")


def day_and_month(moment: date) -> str:
    return f"{moment.day} {_MONTHS[moment.month - 1][:3]}"


def day(moment: date) -> str:
    return f"{_DAYS[moment.weekday()][:3]} {day_and_month(moment)} {moment.year}"


def month(moment: date) -> str:
    return f"{_MONTHS[moment.month - 1]} {moment.year}"


def minute(moment: datetime) -> str:
    return f"{day(moment)}, {moment:%H:%M}"


def long_day(value: object) -> str:
    found = date.fromisoformat(str(value)[:10])
    return f"{_DAYS[found.weekday()]} {found.day} {_MONTHS[found.month - 1]} {found.year}"


def short_day(value: object) -> str:
    found = date.fromisoformat(str(value)[:10])
    return f"{day_and_month(found)} {found.year}"


def long_time(value: object, zone: tzinfo | None) -> str:
    moment = datetime.fromisoformat(str(value))
    moment = moment.astimezone(zone) if zone and moment.tzinfo else moment
    clock = f"{moment:%H:%M %Z}".strip()
    if moment.time() == time(23, 59, 59):
        return f"the end of {long_day(moment)} ({clock})"
    return f"{clock} on {long_day(moment)}"


def from_now(moment: datetime, now: datetime) -> str:
    days = (moment.date() - now.date()).days
    near = {-1: "yesterday", 0: "today", 1: "tomorrow"}
    return near.get(days) or (f"in {days:,} days" if days > 0 else f"{-days:,} days ago")


def span(seconds: int) -> str:
    for size, unit in ((86400, "day"), (3600, "hour"), (60, "minute")):
        if seconds >= 2 * size:
            return count(seconds // size, unit)
    return count(seconds, "second")


# Austrian German. Babel is imported late, since most commands never need it.

_AUSTRIA = "de_AT"


def austrian_money(value: object, currency: str) -> str:
    from babel.numbers import format_currency

    with localcontext(_TO_THE_CENT):
        amount = Decimal(_two_places(value).replace(",", ""))
        return format_currency(amount, currency, "¤¤ #,##0.00", locale=_AUSTRIA)


def austrian_number(value: object) -> str:
    """Grouped by points, as Austrian amounts are; Babel has spaces for other numbers there."""
    from babel.numbers import format_decimal

    with localcontext(_TO_THE_CENT):
        return format_decimal(str(value), locale="de", decimal_quantization=False)


def austrian_percent(value: object) -> str:
    return whole(f"{austrian_number(_two_places(value).replace(',', ''))} %")


def austrian_day(value: object, length: str = "full") -> str:
    from babel.dates import format_date

    return format_date(date.fromisoformat(str(value)[:10]), length, locale=_AUSTRIA)


def austrian_time(value: object, zone: tzinfo | None) -> str:
    from babel.dates import format_datetime

    moment = datetime.fromisoformat(str(value))
    moment = moment.astimezone(zone) if zone and moment.tzinfo else moment
    name = format_datetime(moment, "z", locale=_AUSTRIA) if moment.tzinfo else ""
    clock = "24:00" if moment.time() == time(23, 59, 59) else f"{moment:%H:%M}"
    return f"{austrian_day(moment)}, {clock} Uhr {name}".strip()


# Sentences


WAITS_FOR_NO_FEED = (
    "This book sends letters and waits for no feed, so a user who paid on time is sent a default"
    " notice if the statement comes the morning after. Set the parameter wait_for to bank."
)


def late_feed(name: str, through: datetime | None) -> str:
    stands = f"is complete only through {minute(through)}" if through else "has never been complete"
    return (
        f"The {name} feed is more than a Working Day late: it {stands}."
        " Notices against users wait for it, and their deadlines slip."
    )


def prose(text: object, rulebook: "AnyRulebook") -> str:
    """A sentence of the engine's, without its spellings: names, made-up ids, amounts, dates."""
    names, said = _names(rulebook), _MADE_UP_ID.sub("", str(text))
    for phrase, plain in _PHRASES.items():
        said = said.replace(phrase, plain)
    said = _NAME.sub(lambda found: names.get(found[0], found[0]), said)
    return dated(_BARE_AMOUNT.sub(lambda found: separated(found[0]), said))


def dated(text: str) -> str:
    """With its months, days and minutes in words."""

    def spelt(found: re.Match[str]) -> str:
        lead, when = found.groups()
        try:
            moment = datetime.fromisoformat(when if when[7:] else f"{when}-01")
        except ValueError:
            return found[0]
        return lead + (minute if when[10:] else short_day if when[7:] else month)(moment)

    return _DATE_IN_TEXT.sub(spelt, text)


def _note(text: str) -> str:
    """What a correction and a statement write there, for programs to read."""
    if text.startswith("corrected by ") and _CORRECTED(text):
        return "corrected"
    return _BALANCES.sub(lambda m: f"(balance {separated(m[1])} to {separated(m[2])})", text)


def field(value: object, name: str) -> str:
    """An event's field or a figure, for a person. Free text stays as it was written."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return "; ".join(field(item, name) for item in cast(list[object], value))
    if isinstance(value, dict):
        parts = cast(dict[str, object], value).items()
        return ", ".join(f"{words(k)} {field(v, k)}" for k, v in parts if v is not None)
    text = str(value)
    if name in _CHOICES:
        return label(text)
    if name == "note":
        return _note(text)
    if name == "period":
        return dated(text)
    if name in _FREE_TEXT:
        return text
    with suppress(ValueError):
        if _ISO_TIME(text):
            moment = datetime.fromisoformat(text)
            return day(moment) if len(text) == 10 else minute(moment)
    whole_amount = name == "amount" and _PLAIN_NUMBER(text)
    return _two_places(text) if whole_amount else figure(value, name)


def is_made_up(event_id: str) -> bool:
    """Whether a reader, the console or a correction made this id, so that it tells nothing."""
    return ":" in event_id or event_id.startswith("console-") or bool(_CORRECTED(event_id))


@cache
def _names(rulebook: "AnyRulebook") -> dict[str, str]:
    """Only the rulebook's own, so that an invoice called `site_12` stays as it is."""
    states = (state for machine in rulebook.machines for state in machine.states)
    events = (kind.name_of_type for kind in rulebook.handlers())
    known = *states, *events, *rulebook.notices, *rulebook.steps, "event.voided", *_KINDS
    return {name: _spelt(name) for name in known}


def clock_fault(cause: str) -> str:
    return f"Deadlines have stopped: {cause}."
