"""Dates, figures and names as the console shows them, whatever the host's locale."""

import re
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from ...engine import Entry, Status
from ...rules import StateMachine
from ...rules.rulebook import AnyRulebook
from ..figures import separated

_DAYS = "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"
_MONTHS = "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"
_SPELLINGS = {"caf": "CAF", "mpas": "MPAS", "mwh": "MWh", "rav": "RAV", "sp": "S&P"}
_SPELLINGS["moodys"] = "Moody's"


def label(name: str) -> str:
    """`mpas_suspended` as "MPAS suspended". What follows a space is an id, and stays as it is."""
    head, space, rest = name.partition(" ")
    text = " ".join(_SPELLINGS.get(word, word) for word in re.split("[_.]", head))
    return f"{text[:1].upper()}{text[1:]}{space}{rest}"


def figure(value: object, name: str = "") -> str:
    if value is None:
        return "n/a"
    text = separated(value)
    return f"{text}%" if re.fullmatch(r"(\w+[_ ])?ratio(_limit)?", name) else text


def day_and_month(moment: date) -> str:
    return f"{moment.day} {_MONTHS[moment.month - 1]}"


def day(moment: date) -> str:
    return f"{_DAYS[moment.weekday()]} {day_and_month(moment)} {moment.year}"


def minute(moment: datetime) -> str:
    return f"{day(moment)}, {moment:%H:%M}"


def local(time: str, rulebook: AnyRulebook) -> datetime:
    """An event's `at`, as the journal has it."""
    return datetime.fromisoformat(time).astimezone(rulebook.zone)


def from_now(moment: datetime, now: datetime) -> str:
    days = (moment.date() - now.date()).days
    near = {-1: "yesterday", 0: "today", 1: "tomorrow"}
    return near.get(days) or (f"in {days:,} days" if days > 0 else f"{-days:,} days ago")


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def tone(state: str, machine: StateMachine) -> str:
    """States grow graver along their machine. Each tone has a shape as well as a colour."""
    place = machine.states.index(state) if state in machine.states else 1
    if state == "terminated":
        return "ended"
    if place == 0:
        return "calm"
    return "watch" if place == 1 and len(machine.states) > 2 else "grave"


def reason(entry: Entry, rulebook: AnyRulebook) -> str:
    """The words of the row in the machine's table that a transition followed."""
    moves = (m for one in rulebook.machines if one.name == entry.machine for m in one.moves)
    return next((m.when for m in moves if m.to == entry.to and entry.from_ in m.sources), "")


class Ratio(NamedTuple):
    """Exposure in percent of its cover, against a limit. None if there is no cover at all."""

    percent: Decimal | None
    limit: Decimal
    meaning: str

    @property
    def bar(self) -> float:
        """In percent of a track on which the limit stands at two thirds."""
        if self.percent is None or not self.limit:
            return 100
        return round(min(float(self.percent / self.limit) * 200 / 3, 100), 1)


def ratio(status: Status) -> Ratio | None:
    """A rulebook's own ratio if it reports one, or else its requirement over the collateral."""
    figures = status.figures
    if "indebtedness_ratio" in figures and "ratio_limit" in figures:
        percent = status["indebtedness_ratio"]
        if percent is None and not figures.get("value_at_risk"):
            percent = Decimal("0.00")
        return Ratio(percent, status["ratio_limit"], "Indebtedness ratio")
    if "required" not in figures:
        return None
    required, held = status["required"], status["collateral"]
    percent = round(100 * required / (held or 1), 2) if held or not required else None
    return Ratio(percent, Decimal(100), "Required over collateral")
