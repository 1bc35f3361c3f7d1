"""Where templates are looked for, and the filters that they may use."""

from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, cast

from jinja2 import FileSystemLoader, StrictUndefined
from jinja2.sandbox import ImmutableSandboxedEnvironment

from ...engine import NotFound, load_rulebook
from ...rules import AnyRulebook
from .. import wording
from . import german

BUILT_IN = Path(__file__).parent / "templates"

LANGUAGES = {"en": "English", "de": "German"}


def installed(name: str) -> AnyRulebook | None:
    try:
        return load_rulebook(name)
    except NotFound:
        return None


def _lineage(name: str) -> list[str]:
    """A rulebook that extends another has that one's wording."""
    return [vars(kind)["name"] for kind in type(installed(name)).__mro__ if "name" in vars(kind)]


def languages(rulebook: str) -> dict[str, str]:
    """Those in which this rulebook's letters are written."""
    return {
        code: name
        for code, name in LANGUAGES.items()
        if code == "en" or any((BUILT_IN / code / one).is_dir() for one in _lineage(rulebook))
    }


def addresses_contract_manager(rulebook: str) -> bool:
    """Only such a rulebook has an addressee of its own."""
    return any((BUILT_IN / one / "_addressee.txt").exists() for one in _lineage(rulebook))


def make_environment(
    folder: Path | None, name: str, currency: str, language: str
) -> ImmutableSandboxedEnvironment:
    rulebook, within = installed(name), "" if language == "en" else language
    own = [folder / within / name, folder / within] if folder else []
    built_in = [*(BUILT_IN / within / parent for parent in _lineage(name)), BUILT_IN / within]
    environment = ImmutableSandboxedEnvironment(
        loader=FileSystemLoader([*own, *built_in], encoding="utf-8-sig"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    zone = rulebook.zone if rulebook else None
    known = cast(dict[str, Any], cast(Any, environment).filters)
    known.update(
        money=partial(wording.money, currency=currency),
        amounts=partial(wording.amounts, currency=currency),
        percent=wording.percent,
        figure=wording.separated,
        date=wording.long_day,
        short_date=wording.short_day,
        time=partial(wording.long_time, zone=zone),
        words=wording.words,
        label=wording.label,
        counted=wording.count,
        table=_table,
    )
    if language == "de":
        known.update(
            money=partial(wording.austrian_money, currency=currency),
            amounts=partial(german.translated, currency=currency),
            percent=wording.austrian_percent,
            figure=wording.austrian_number,
            date=wording.austrian_day,
            short_date=partial(wording.austrian_day, length="medium"),
            time=partial(wording.austrian_time, zone=zone),
        )
    return environment


def _table(rows: Iterable[Sequence[object]]) -> str:
    """Cells are parted by tabs, which no name holds. Each medium lays them out in its own way."""
    return "\n".join("\t" + "\t".join(" ".join(str(c).split()) for c in row) for row in rows)
