"""What the console's badges and bars show: a state's tone, a move's reason, a ratio."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from ....engine import Entry, Status
from ....rules import AnyRulebook, StateMachine

_TELLING = "invoice", "collateral", "guarantee", "rating", "amount"


def tone(state: str, machine: StateMachine) -> str:
    """States grow graver along their machine. Each tone has a shape as well as a colour."""
    place = machine.states.index(state) if state in machine.states else 1
    if state == "terminated":
        return "ended"
    if place == 0:
        return "calm"
    mild = state == "top_up_due" or (place == 1 and len(machine.states) > 2)
    return "watch" if mild else "grave"


def reason(entry: Entry, rulebook: AnyRulebook) -> str:
    """The words of the row in the machine's table that a transition followed."""
    moves = (m for one in rulebook.machines if one.name == entry.machine for m in one.moves)
    return next((m.when for m in moves if m.to == entry.to and entry.from_ in m.sources), "")


def cause(entry: Entry, events: Mapping[str, Mapping[str, Any]]) -> str:
    """An entry's cause, with each event told by what it says and not by its id."""
    text = entry.cause
    for name in entry.events:
        event = events.get(name, {})
        told = [str(event[field]) for field in _TELLING if event.get(field) is not None]
        text = text.replace(f" {name}", f" ({', '.join(told)})" if told else "", 1)
    return text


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
