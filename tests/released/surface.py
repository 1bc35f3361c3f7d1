"""A surface is a set of lines `OWNER: FACT`. A later release may add lines, and lose none.

`OWNER: requires X` is a demand on the caller, so it runs the other way: it may go, and an owner
that was released may not gain one.
"""

from pathlib import Path

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/names.txt"))


def pinned(release, part):
    return set((release / f"{part}.txt").read_text("utf-8").splitlines())


def breaks(released, present):
    owners = {_owner(line) for line in released}
    lost = [line for line in released - present if not _is_demand(line)]
    gained = [line for line in present - released if _is_demand(line) and _owner(line) in owners]
    return sorted([*(f"lost {line}" for line in lost), *(f"new {line}" for line in gained)])


def _owner(line):
    return line.partition(": ")[0]


def _is_demand(line):
    return line.partition(": ")[2].startswith("requires ")


def keys(owner, value):
    """A line for each key of some JSON, at any depth."""
    return {f"{owner}: gives {path}" for path in _paths(value, ())}


def _paths(value, above):
    if isinstance(value, list):
        for item in value:
            yield from _paths(item, above)
    elif isinstance(value, dict):
        for key, item in value.items():
            # How deep a tree of workings goes is no part of its shape.
            path = above if above[-1:] == (key,) else (*above, key)
            yield ".".join(path)
            yield from _paths(item, path)
