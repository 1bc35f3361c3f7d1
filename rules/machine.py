"""State machines, declared as tables and driven by `transitions`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import transitions

from .account import Account


@dataclass(frozen=True)
class Move:
    sources: tuple[str, ...]
    to: str
    clause: str
    when: str


class StateMachine:
    """One table, shared by every user. `states` starts with the initial one and grows graver.

    `defaults` are the states that reports count as a default: unless told, all but the first.
    """

    def __init__(
        self,
        name: str,
        states: Sequence[str],
        moves: Sequence[Move],
        defaults: Sequence[str] | None = None,
    ) -> None:
        self.defaults = frozenset(states[1:] if defaults is None else defaults)
        self.name = name
        self.states = tuple(states)
        self.moves = tuple(moves)
        self._rows = {(source, move.to): move for move in moves for source in move.sources}
        # No model is attached: `add_model` is quadratic in the number of users.
        self._machine: Any = transitions.Machine(
            model=None,
            states=list(states),
            transitions=[[f"to_{to}", source, to] for source, to in self._rows],
            initial=states[0],
            model_attribute=name,
            auto_transitions=False,
        )

    def drive(self, account: Account, to: str) -> Move:
        """Moves the account, or raises `transitions.MachineError` if the table has no such row."""
        source = getattr(account, self.name)
        trigger = self._machine.events.get(f"to_{to}")
        if trigger is None:
            raise transitions.MachineError(f"no move of {self.name} leads to {to}")
        trigger.trigger(account)
        return self._rows[source, to]

    def place(self, account: Account, to: str) -> Move:
        """Puts the account straight in a state, and gives the move that usually leads there."""
        setattr(account, self.name, to)
        return next(move for move in self.moves if move.to == to)

    def mermaid(self) -> str:
        lines = ["stateDiagram-v2", f"    [*] --> {self.states[0]}"]
        lines += [f"    {s} --> {to}: {move.clause}" for (s, to), move in self._rows.items()]
        return "\n".join(lines)
