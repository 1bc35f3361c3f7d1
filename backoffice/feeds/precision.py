"""Keeps the host's decimal context away from the readers' arithmetic."""

from collections.abc import Generator, Iterator
from decimal import getcontext, setcontext
from typing import TypeVar

from ...rules import EXACT

T = TypeVar("T")


def exactly(items: Iterator[T]) -> Iterator[T]:
    """Works out each item in the exact context, and hands it over in the caller's own."""
    exact = EXACT.copy()
    try:
        while True:
            hosts = getcontext()
            setcontext(exact)
            try:
                item = next(items)
            except StopIteration:
                return
            finally:
                setcontext(hosts)
            yield item
    finally:
        if isinstance(items, Generator):
            items.close()
