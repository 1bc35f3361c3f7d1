"""Rewrites the diagrams and tables of the rulebook pages from the code.

Run `python docs/rulebooks/generate.py`. It touches only what lies between the markers.
"""

import inspect
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from gridcover.engine import load_rulebook
from gridcover.rules import (
    Event,
    Parameters,
    StateMachine,
    events,
    ledger_events,
    payments,
    reconciliation,
    sending,
)
from gridcover.rules.validation import EventValidator

FOLDER = Path(__file__).parent
PAGES = {"common": None, "dcusa": "common", "unc0112": "dcusa", "agcs": "common"}
"""Each page, with the page whose events and parameters it does not repeat."""

_BLOCK = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def _table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [head, ["---"] * len(head), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _codes(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _event_types(page: str) -> list[type[Event]]:
    if page != "common":
        return list(EventValidator(load_rulebook(page)).types.values())
    modules = events, payments, reconciliation, ledger_events, sending
    found = dict.fromkeys(k for m in modules for k in vars(m).values() if inspect.isclass(k))
    return [kind for kind in found if issubclass(kind, Event) and "name_of_type" in vars(kind)]


def _parameters(page: str) -> type[Parameters]:
    return Parameters if page == "common" else load_rulebook(page).parameters


def _field(name: str, field: FieldInfo) -> str:
    notes: list[str] = []
    if get_origin(field.annotation) is Literal:
        notes.append(_codes(get_args(field.annotation)))
    if not field.is_required() and field.default is not None:
        default = str(field.default).lower() if isinstance(field.default, bool) else field.default
        notes.append(f"default `{default}`")
    shown = f"`{name}{'' if field.is_required() else '?'}`"
    return f"{shown} ({'; '.join(notes)})" if notes else shown


def _event(kind: type[Event]) -> list[str]:
    fields = [_field(n, f) for n, f in kind.model_fields.items() if n not in Event.model_fields]
    return [f"`{kind.name_of_type}`", ", ".join(fields), " ".join((kind.__doc__ or "").split())]


def _machine(machine: StateMachine) -> str:
    rows = ([_codes(m.sources), f"`{m.to}`", m.when, m.clause] for m in machine.moves)
    table = _table(["From", "To", "When", "Clause"], rows)
    return f"```mermaid\n{machine.mermaid()}\n```\n\n{table}"


def block(page: str, name: str) -> str:
    base = PAGES[page]
    if name == "events":
        known = _event_types(base) if base else []
        kinds = (kind for kind in _event_types(page) if kind not in known)
        return _table(["Event", "Fields", "Meaning"], map(_event, kinds))
    if name == "parameters":
        model, shared = _parameters(page), _parameters(base).model_fields if base else {}
        rows = (
            [
                f"`{key}`",
                str(getattr(model(), key)),
                model.clause(key),
                f"{field.description}{'' if model.per_user(key) else '. The same for every user'}",
            ]
            for key, field in model.model_fields.items()
            if key not in shared
        )
        return _table(["Parameter", "Default", "Clause", "Meaning"], rows)
    rulebook = load_rulebook(page)
    if name == "notices":
        rows = (
            [f"`{key}`", kind.clause, kind.meaning, ", ".join(kind.copies)]
            for key, kind in rulebook.notices.items()
        )
        return _table(["Notice", "Clause", "Meaning", "Copied to"], rows)
    if name == "deadlines":
        rows = (
            [f"`{key}`", step.clause, step.meaning, step.party or ""]
            for key, step in rulebook.steps.items()
        )
        return _table(["Deadline", "Clause", "Meaning", "Whose"], rows)
    return _machine({machine.name: machine for machine in rulebook.machines}[name])


def current(page: str) -> str:
    """The page as it should be."""
    text = (FOLDER / f"{page}.md").read_text("utf-8")
    return _BLOCK.sub(lambda m: f"{m[1]}\n{block(page, m[2])}\n\n{m[3]}", text)


if __name__ == "__main__":
    for page in PAGES:
        (FOLDER / f"{page}.md").write_text(current(page), "utf-8")
