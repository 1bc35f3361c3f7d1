"""A state that is stored and read back must go on as the one in memory would."""

import msgspec
import pytest
from engine.histories import History

from gridcover.engine import Book
from gridcover.engine.model.loaded_rulebook import LoadedRulebook


def mutable_parts(value, path="account"):
    if isinstance(value, msgspec.Struct):
        parts = {name: getattr(value, name) for name in value.__struct_fields__}
        mutable = not value.__struct_config__.frozen
    elif isinstance(value, dict | list | tuple):
        parts = value if isinstance(value, dict) else dict(enumerate(value))
        mutable = not isinstance(value, tuple)
    else:
        return
    if mutable:
        yield id(value), path
    for name, part in parts.items():
        yield from mutable_parts(part, f"{path}.{name}")


@pytest.mark.parametrize("rulebook", ["dcusa", "unc0112", "agcs"])
@pytest.mark.parametrize("seed", [0, 1, 2, 376])
def test_no_part_of_a_state_is_held_twice(monkeypatch, rulebook, seed):
    """Read back, the two would be copies, and a change to one would miss the other."""
    encode, twice, states = LoadedRulebook.encode, set(), []

    def checked(loaded, account):
        seen = {}
        for identity, path in mutable_parts(account):
            if seen.setdefault(identity, path) != path:
                twice.add((seen[identity], path))
        states.append(account.user)
        return encode(loaded, account)

    monkeypatch.setattr(LoadedRulebook, "encode", checked)
    monkeypatch.setattr("gridcover.engine.evaluation.instants._SNAPSHOT_EVERY", 1)
    arrivals = History(rulebook, seed).arrivals
    Book.replay([{**event, "recorded_at": at} for at, event in arrivals], rulebook=rulebook)
    assert states
    assert twice == set()
