"""Dates, figures and names as people read them."""

from collections.abc import Mapping
from datetime import datetime

from ..figures import separated
from .terminal import whole

_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def minute(moment: datetime) -> str:
    return whole(f"{moment:%Y-%m-%d %H:%M}")


def day_and_minute(moment: datetime) -> str:
    return whole(f"{_DAYS[moment.weekday()]} {minute(moment)}")


def figure(value: object) -> str:
    return "n/a" if value is None else separated(value)


def label(name: str) -> str:
    return name.replace("_", " ")


def figures(values: Mapping[str, object]) -> str:
    return "; ".join(whole(f"{label(name)} {figure(value)}") for name, value in values.items())


def clause(reference: str) -> str:
    return whole(f"clause {reference}") if reference[:1].isdigit() else reference


def count(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def span(seconds: int) -> str:
    for size, unit in ((86400, "day"), (3600, "hour"), (60, "minute")):
        if seconds >= 2 * size:
            return count(seconds // size, unit)
    return count(seconds, "second")
