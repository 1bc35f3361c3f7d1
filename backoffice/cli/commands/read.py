"""`read`: prints a file's events, and records nothing."""

import json
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator
from hashlib import blake2b
from typing import TYPE_CHECKING

from .. import options as o
from ..opening import feed
from ..progress import progress
from ..readings import show
from ..writing import list_passed_over

if TYPE_CHECKING:
    from ....engine import Fault, Sourced
    from ....rules import AnyRulebook
    from ...feeds.reading import Reading


def read(
    files: o.Files,
    rulebook: o.RulebookName,
    partial: o.Partial = False,
    columns: o.Map = None,
    date_order: o.DateOrder = None,
    decimal: o.DecimalMark = None,
    encoding: o.Encoding = None,
    sheet: o.Sheet = None,
    _as_json: o.AlwaysJson = False,
) -> None:
    """Print a file's events as JSON Lines, and record nothing."""
    from ....engine import Refused, load_rulebook

    rules, faults = load_rulebook(rulebook), list["Fault"]()
    options = o.feed_options(columns, date_order, decimal, encoding, sheet)
    readings = list["Reading"]()
    items = feed(files, rules, options, None, readings)
    # Held back, so that half a file never goes down a pipe into `ingest`.
    with tempfile.TemporaryFile("w+", encoding="ascii") as held:
        with progress("Reading") as meter:
            held.writelines(_admitted(meter.reading(items), rules, faults))
        show(readings, on_stderr=True)
        faults.sort(key=lambda fault: (fault.file or "", fault.line or 0))
        if faults and not partial:
            raise Refused(faults)
        list_passed_over(faults)
        held.seek(0)
        shutil.copyfileobj(held, sys.stdout)


def _admitted(
    items: "Iterable[Sourced | Fault]", rulebook: "AnyRulebook", faults: "list[Fault]"
) -> Iterator[str]:
    from ....rules import EventValidator, Fault, Malformed, quoted

    validator, seen = EventValidator(rulebook), dict[str, bytes]()
    for item in items:
        if isinstance(item, Fault):
            faults.append(item)
            continue
        try:
            event = validator.admit(item.fields)
        except Malformed as malformed:
            faults += [Fault(f.cause, f.field, item.file, item.line) for f in malformed.faults]
            continue
        content = blake2b(
            event.model_dump_json(exclude={"actor"}).encode(), digest_size=16
        ).digest()
        if seen.setdefault(event.id, content) != content:
            cause = f"{quoted(event.id)} is taken by an earlier event with other content"
            faults.append(Fault(cause, "id", item.file, item.line))
            continue
        fields = event.model_dump(mode="json", exclude_unset=True)
        for name, moment in (("at", event.at), ("recorded_at", event.recorded_at)):
            if moment is not None:
                fields[name] = moment.astimezone(rulebook.zone).isoformat()
        yield f"{json.dumps(fields)}\n"
