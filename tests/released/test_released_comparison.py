"""The comparison catches what would break a caller, and lets the rest pass."""

import pytest
from released.names import describe
from released.surface import breaks, keys

SOURCE = """
from abc import ABC, abstractmethod
from enum import Enum

class Colour(Enum):
    RED = 1

class Slip:
    total: int
    colour: Colour

class Till(ABC):
    def pay(self, user, amount, note=None, *, partial=False) -> list[Slip]: ...
    def close(self): ...

def count(): ...

__all__ = ["Till", "count"]
"""


def surface(source):
    module = {"__name__": "sample"}
    exec(source, module)
    return describe({f"shop.{name}": module[name] for name in module["__all__"]})


def after(old, new):
    assert old in SOURCE
    return breaks(surface(SOURCE), surface(SOURCE.replace(old, new)))


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        (', "count"', "", "lost shop: exports count"),
        ("def close", "def shut", "lost shop.Till: has close"),
        ("partial", "partly", "lost shop.Till.pay(): takes partial by name"),
        ("user, amount", "amount, user", "lost shop.Till.pay(): takes user in place 1"),
        ("note=None, *", "*, note=None", "lost shop.Till.pay(): takes note in place 3"),
        ("note=None", "note", "new shop.Till.pay(): requires note"),
        ("count()", "count(*, day)", "new shop.count(): requires day"),
        ("def close", "@abstractmethod\n    def close", "new shop.Till: requires close"),
        ("total", "sum", "lost shop.Till.pay(): has total"),
        ("RED", "BLUE", "lost shop.Till.pay().colour: has RED"),
    ],
)
def test_a_break_is_named(old, new, told):
    assert told in after(old, new)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("note=None", "note=None, day=None"),
        ("amount,", "amount=0,"),
        ("*, partial", "partial"),
        ("def close", "def open(self, key): ...\n    def close"),
        ("total: int", "total: float\n    tax: int"),
        ("Slip", "Docket"),
    ],
)
def test_an_addition_or_a_private_change_passes(old, new):
    assert after(old, new) == []


def test_a_nested_key_may_be_added_and_not_lost():
    released = keys("status", {"users": [{"next": {"at": 1}}]})
    assert breaks(released, keys("status", {"users": [{"next": {"at": 2, "by": 3}}]})) == []
    assert breaks(released, keys("status", {"users": [{"next": {"by": 3}}]})) == [
        "lost status: gives users.next.at"
    ]
