"""Settles how a column is written (its date order, its decimal mark) from all of its cells."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import ClassVar, Generic, TypeVar

from ....rules import quoted
from .cells import Cell

T = TypeVar("T")


class Ambiguous(ValueError):
    """A fault of the whole column, to be told once."""


class Convention(ABC, Generic[T]):
    """A column follows its own evidence, or failing that its table's, and is never guessed."""

    choices: ClassVar[tuple[str, ...]]
    flag: ClassVar[str]

    def __init__(self, columns: Mapping[str, Iterable[Cell]], chosen: str | None) -> None:
        self.chosen = chosen
        self._readings: dict[Cell, dict[str, T]] = {}
        self._fitting: dict[str, list[str]] = {}
        self._mixed: set[str] = set()
        votes = {name: self._votes(cells) for name, cells in columns.items()}
        pooled = sum(votes.values(), Counter[tuple[str, ...]]())
        for name, own in votes.items():
            if chosen:
                self._fitting[name] = [chosen]
                continue
            fitting = self._fit_all(own)
            if not fitting:
                self._mixed.add(name)
                fitting = [max(self.choices, key=lambda c: sum(own[k] for k in own if c in k))]
            self._fitting[name] = [c for c in self._fit_all(pooled) if c in fitting] or fitting

    @abstractmethod
    def readings(self, cell: Cell) -> dict[str, T]:
        """What the cell says under each choice that fits it."""

    @abstractmethod
    def unreadable(self, cell: Cell) -> str: ...

    @abstractmethod
    def misfit(self, cell: Cell, choices: Iterable[str]) -> str: ...

    @abstractmethod
    def show(self, value: T) -> str: ...

    def read(self, column: str, cell: Cell) -> T:
        """Raises `ValueError` with the cause."""
        found = self._known(cell)
        if not found:
            raise ValueError(self.unreadable(cell))
        fitting = {choice: found[choice] for choice in self._fitting[column] if choice in found}
        if not fitting:
            raise ValueError(self.misfit(cell, self._fitting[column]))
        # Where a column contradicts itself, its majority proves nothing about a doubtful cell.
        possible = found if column in self._mixed else fitting
        first, *others = possible.values()
        if any(other != first for other in others):
            either = " or ".join(dict.fromkeys(map(self.show, possible.values())))
            flags = " or ".join(f"{self.flag} {choice}" for choice in possible)
            why = "the column is mixed" if column in self._mixed else "no other value settles it"
            raise Ambiguous(f"{quoted(cell)} could be {either}, and {why}; give {flags}")
        return first

    def _known(self, cell: Cell) -> dict[str, T]:
        found = self._readings.get(cell)
        if found is None:
            found = self.readings(cell)
            if len(self._readings) < 20_000:
                self._readings[cell] = found
        return found

    def _votes(self, cells: Iterable[Cell]) -> Counter[tuple[str, ...]]:
        votes = Counter(tuple(self._known(cell)) for cell in cells if cell != "")
        del votes[()]
        return votes

    def _fit_all(self, votes: Iterable[tuple[str, ...]]) -> list[str]:
        return [choice for choice in self.choices if all(choice in vote for vote in votes)]
