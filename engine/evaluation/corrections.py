"""Sets what a re-run finds against the log, which only ever grows."""

from operator import attrgetter

from msgspec.structs import replace

from ...schedules import Instant
from ..model.records import RECORD_TYPES
from ..model.rows import Line
from ..storage.draft import Draft
from .affected import Affected
from .world import name_causes


def corrections(
    draft: Draft,
    affected: Affected,
    restored: dict[str, Instant],
    found: list[Line],
    known: Instant,
    until: Instant,
    cause: str,
) -> list[Line]:
    """Retracts what no longer holds and adds what now does. The rest is not logged again."""
    standing: dict[tuple[object, ...], list[Line]] = {}
    for user, since in restored.items():
        for line in draft.standing_lines(user, since):
            if line.at <= until:
                standing.setdefault((user, *line.identity()), []).append(line)
    added: list[Line] = []
    for line in found:
        if same := standing.get((line.user, *line.identity())):
            same.pop(0)
        else:
            added.append(line)
    retractions: list[Line] = []
    for line in sorted(
        (line for lines in standing.values() for line in lines), key=attrgetter("seq")
    ):
        own = (
            row for user in draft.index.circle(line.user) for row in affected.fresh.get(user, ())
        )
        late = [r for r in (*own, *affected.links) if r.type not in RECORD_TYPES]
        text, events = name_causes([r for r in late if r.shared or r.at <= line.at] or late)
        retractions.append(
            replace(
                line,
                kind="retraction",
                retracts=line.seq,
                recorded_at=known,
                cause=text or cause,
                events=events,
                edition=draft.loaded.rulebook.edition,
            )
        )
    return retractions + added
