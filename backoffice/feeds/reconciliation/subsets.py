"""Finds amounts that add up to another."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal
from typing import TypeVar

from ....rules import ZERO

T = TypeVar("T")

_FEW = 10
"""Among more items than this, some subset would fit by chance."""


def adding_up(
    items: Sequence[T],
    total: Decimal,
    amount: Callable[[T], Decimal],
    batch: Callable[[T], Hashable],
    *,
    any_of_few: bool = True,
) -> list[T]:
    """Two or more that make the total: one batch's, all of them, or any of a few. Else none."""
    items = [item for item in items if 0 < amount(item) < total]
    batches: dict[Hashable, list[T]] = defaultdict(list)
    for item in items:
        batches[batch(item)].append(item)
    for some in (*batches.values(), items):
        if sum(map(amount, some)) == total:
            return some
    reached: dict[Decimal, list[T]] = {ZERO: []}
    for item in items if any_of_few and len(items) <= _FEW else ():
        for so_far, some in list(reached.items()):
            if so_far + amount(item) <= total:
                reached.setdefault(so_far + amount(item), [*some, item])
    return reached.get(total, [])
