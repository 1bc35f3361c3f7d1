"""Figures and times as a letter writes them, whatever the host's locale and zone."""

import re
from collections.abc import Callable
from datetime import date, datetime, time, tzinfo
from decimal import ROUND_HALF_UP, Context, Decimal

from ..figures import separated

_DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_TO_THE_CENT = Context(prec=60, rounding=ROUND_HALF_UP)

# How the rules write money in `draws`, `recovery_plan` and `reason`.
_AMOUNT = re.compile(r"(^|^only |, then )(\d+(?:\.\d+)?)(?= (?:from|of|is) )")


def _two_places(value: object) -> str:
    try:
        return f"{Decimal(str(value)).quantize(Decimal('0.01'), context=_TO_THE_CENT):,}"
    except ArithmeticError:
        raise ValueError(f"{value!r} is no number") from None


def _day(value: object) -> str:
    day = date.fromisoformat(str(value)[:10])
    return f"{_DAYS[day.weekday()]} {day.day} {_MONTHS[day.month - 1]} {day.year}"


def filters(currency: str, zone: tzinfo | None) -> dict[str, Callable[[object], str]]:
    def money(value: object) -> str:
        return f"{currency} {_two_places(value)}"

    def moment(value: object) -> str:
        local = datetime.fromisoformat(str(value))
        local = local.astimezone(zone) if zone and local.tzinfo else local
        clock = f"{local:%H:%M %Z}".strip()
        if local.time() == time(23, 59, 59):
            return f"the end of {_day(local)} ({clock})"
        return f"{clock} on {_day(local)}"

    return {
        "money": money,
        "amounts": lambda text: _AMOUNT.sub(lambda found: found[1] + money(found[2]), str(text)),
        "percent": lambda value: _two_places(value).removesuffix(".00") + "%",
        "figure": separated,
        "date": _day,
        "time": moment,
        "words": lambda name: str(name).replace("_", " "),
    }
