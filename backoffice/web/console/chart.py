"""Lays out exposure against its limit over time. Places are in percent of the plot."""

import math
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime, timedelta
from itertools import groupby, pairwise
from typing import NamedTuple

from ....engine import Point
from ...wording import day_and_month

_MOST_CHANGES = 12
_CROWDED = 2.5


class Line(NamedTuple):
    name: str
    past: str
    ahead: str


class Change(NamedTuple):
    number: int
    at: datetime
    machine: str
    state: str
    forecast: bool


class Mark(NamedTuple):
    """Changes too close to tell apart share one."""

    x: float
    y: float
    text: str
    forecast: bool


class Chart(NamedTuple):
    lines: list[Line]
    area: str
    levels: list[tuple[float, str]]
    dates: list[tuple[float, str]]
    now: float | None
    changes: list[Change]
    marks: list[Mark]
    start: datetime
    end: datetime


def chart(past: Sequence[Point], ahead: Sequence[Point], end: datetime) -> Chart:
    """`past` ends at the time viewed, from which `ahead` runs on to `end`."""
    ahead = [point for point in ahead if past[-1].at < point.at <= end]
    points = [*past, *ahead]
    start = min(past[0].at, end - timedelta(days=2))
    span = end.timestamp() - start.timestamp()
    highest = max((float(a) for point in points for a in point.amounts.values()), default=0)
    step = _step(highest)
    top = step * (math.floor(highest * 1.04 / step) + 1)

    def x(at: datetime) -> float:
        return round(100 * (at.timestamp() - start.timestamp()) / span, 2)

    def y(amount: object) -> float:
        return round(100 - 100 * max(float(str(amount)), 0) / top, 2)

    def path(name: str, some: Sequence[Point], until: datetime) -> str:
        runs = [next(run) for _, run in groupby(some, lambda point: point.amounts.get(name))]
        first, *rest = [(x(p.at), y(p.amounts.get(name, 0))) for p in runs]
        return f"M{first[0]} {first[1]}{''.join(f'H{a}V{b}' for a, b in rest)}H{x(until)}"

    now = past[-1].at
    lines = [
        Line(name, path(name, past, now), path(name, [past[-1], *ahead], end) if end > now else "")
        for name in past[-1].amounts
    ]
    moved = list(_moves(points))[-_MOST_CHANGES:]
    changes = [
        Change(number, point.at, machine, getattr(point, machine), point.at > now)
        for number, (point, machine) in enumerate(moved, 1)
    ]
    heights = [y(next(iter(point.amounts.values()), 0)) for point, _ in moved]
    return Chart(
        lines=lines,
        area=f"{lines[0].past}V100H{x(past[0].at)}Z" if lines else "",
        levels=[(y(step * n), _short(step * n)) for n in range(round(top / step) + 1)],
        dates=[(x(at), text) for at, text in _dates(start, end) if 4 < x(at) < 96],
        now=x(now) if end > now else None,
        changes=changes,
        marks=list(_marks(changes, heights, x)),
        start=start,
        end=end,
    )


def _moves(points: Sequence[Point]) -> Iterator[tuple[Point, str]]:
    for before, point in pairwise(points):
        for machine in ("cover", "payment"):
            if getattr(before, machine) != getattr(point, machine):
                yield point, machine


def _marks(
    changes: Sequence[Change], heights: Sequence[float], x: Callable[[datetime], float]
) -> Iterator[Mark]:
    groups: list[list[Change]] = []
    for change in changes:
        first = groups[-1][0] if groups else None
        if (
            first
            and first.forecast == change.forecast
            and x(change.at) - x(first.at) < _CROWDED
            and abs(heights[change.number - 1] - heights[first.number - 1]) < 3 * _CROWDED
        ):
            groups[-1].append(change)
        else:
            groups.append([change])
    for first, *rest in groups:
        text = f"{first.number}\N{EN DASH}{rest[-1].number}" if rest else str(first.number)
        yield Mark(x(first.at), heights[first.number - 1], text, first.forecast)


def _step(highest: float) -> float:
    rough = max(highest, 4) / 5
    power = 10.0 ** math.floor(math.log10(rough))
    return next(power * size for size in (1, 2, 2.5, 5, 10) if power * size >= rough)


def _short(amount: float) -> str:
    for size, suffix in ((1e9, "bn"), (1e6, "m"), (1e3, "k")):
        if amount >= size:
            return f"{amount / size:g}{suffix}"
    return f"{amount:g}"


def _dates(start: datetime, end: datetime) -> Iterator[tuple[datetime, str]]:
    days = (end - start).days
    midnight = start.replace(hour=0, minute=0, second=0)
    for offset in range(1, days + 1, max(math.ceil(days / 8), 1)):
        at = midnight + timedelta(days=offset)
        yield at, f"{day_and_month(at)} {at.year}" if days > 300 else day_and_month(at)
