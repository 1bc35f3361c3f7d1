"""`schema`: the JSON Schema of a rulebook's events."""

import json

from .. import options as o


def schema(rulebook: o.RulebookName, _as_json: o.AlwaysJson = False) -> None:
    """Print the JSON Schema of a rulebook's events."""
    from ....engine import load_rulebook
    from ... import feeds

    print(json.dumps(feeds.schema(load_rulebook(rulebook)), indent=2))
