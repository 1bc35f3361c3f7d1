"""Finds the template for a notice, and fills it in."""

import traceback
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, cast

from jinja2 import (
    FileSystemLoader,
    StrictUndefined,
    TemplateNotFound,
    TemplateSyntaxError,
    meta,
    nodes,
)
from jinja2.sandbox import ImmutableSandboxedEnvironment

from ...engine import GridcoverError, Message, NotFound, load_rulebook, rulebook_names
from ...rules import AnyRulebook, quoted, suggestion
from .. import wording

_BUILT_IN = Path(__file__).parent / "templates"
_GENERIC = "_generic.txt"

_NAMES = (
    *("book", "clause", "currency", "edition", "facts", "issued_at", "kind", "meaning"),
    *("recipient", "reference", "rulebook", "signature", "subject", "user", "user_name"),
)


class Rendered(NamedTuple):
    """`subject` is one line; `body` is plain text."""

    subject: str
    body: str


class Templates:
    """The built-in wording, with any overrides from `folder`, which are checked at once."""

    def __init__(self, folder: Path | str | None = None, *, signature: str = "Credit Control"):
        self._folder = None if folder is None else Path(folder).absolute()
        self._signature = signature.strip()
        self._environments: dict[tuple[str, str], ImmutableSandboxedEnvironment] = {}
        if self._folder is not None:
            _check(self._folder)

    def render(self, message: Message) -> Rendered:
        """The first line that a template gives is the subject, and the rest the body."""
        key, name = (message.rulebook, message.currency), f"{message.notice.kind}.txt"
        if key not in self._environments:
            self._environments[key] = _environment(self._folder, *key)
        try:
            template = self._environments[key].select_template([name, _GENERIC])
            text = template.render(self._context(message))
        except Exception as error:  # an operator's template can raise anything
            raise GridcoverError(f"template {_place(error) or name}: {_cause(error)}") from None
        subject, _, body = text.strip().partition("\n")
        if not body.strip():
            raise GridcoverError(f"template {name}: it must give a subject line and then a body")
        subject = "".join(c if c.isprintable() else " " for c in subject).strip()
        return Rendered(subject, body.strip("\n") + "\n")

    def _context(self, message: Message) -> dict[str, object]:
        """Plain text only, so that a template can reach nothing else."""
        notice, rulebook = message.notice, _installed(message.rulebook)
        return {
            "book": message.book,
            "clause": notice.clause,
            "currency": message.currency,
            "edition": rulebook.edition if rulebook else message.rulebook,
            "facts": notice.facts,
            "issued_at": notice.issued_at.isoformat(),
            "kind": notice.kind,
            "meaning": notice.meaning,
            "recipient": message.recipient,
            "reference": notice.id,
            "rulebook": message.rulebook,
            "signature": self._signature,
            "subject": notice.subject or "",
            "user": " ".join(notice.user.splitlines()),
            "user_name": " ".join((message.user_name or notice.user).splitlines()),
        }


def _installed(name: str) -> AnyRulebook | None:
    try:
        return load_rulebook(name)
    except NotFound:
        return None


def _environment(folder: Path | None, name: str, currency: str) -> ImmutableSandboxedEnvironment:
    rulebook = _installed(name)
    # A rulebook that extends another has that one's wording.
    lineage = [vars(kind)["name"] for kind in type(rulebook).__mro__ if "name" in vars(kind)]
    own = [folder / name, folder] if folder else []
    environment = ImmutableSandboxedEnvironment(
        loader=FileSystemLoader(
            [*own, *(_BUILT_IN / parent for parent in lineage), _BUILT_IN], encoding="utf-8-sig"
        ),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    known = cast(dict[str, Any], cast(Any, environment).filters)
    known.update(
        money=partial(wording.money, currency=currency),
        amounts=partial(wording.amounts, currency=currency),
        percent=wording.percent,
        figure=wording.separated,
        date=wording.long_day,
        time=partial(wording.long_time, zone=rulebook.zone if rulebook else None),
        words=wording.words,
    )
    return environment


def _place(error: Exception) -> str | None:
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename.endswith(".txt")]
    return f"{Path(frames[-1].filename).name}, line {frames[-1].lineno}" if frames else None


def _cause(error: Exception) -> str:
    if isinstance(error, TemplateNotFound):
        return f"{error.name} is not found among the templates"
    text = error.message if isinstance(error, TemplateSyntaxError) else str(error)
    missing = "'dict object' has no attribute"
    return (text or type(error).__name__).replace(missing, "this notice has no fact")


def _check(folder: Path) -> None:
    """Finds what can be found with no notice in hand. An unknown fact shows only on sending."""
    if not folder.is_dir():
        raise GridcoverError(f"{folder} is not a folder")
    trees: dict[Path, nodes.Template] = {}
    # Hidden files and editors' backups are no templates.
    for path in sorted([*folder.glob("[!.]*[!~]"), *folder.glob("[!.]*/[!.]*[!~]")]):
        if path.is_file():
            _check_name(path, None if path.parent == folder else path.parent.name)
            trees[path] = _parse(path)
    # One template may set a name for another that it includes or extends.
    assigned = [n.name for t in trees.values() for n in t.find_all(nodes.Name) if n.ctx != "load"]
    imported = [n.target for t in trees.values() for n in t.find_all(nodes.Import)]
    macros = [n.name for t in trees.values() for n in t.find_all(nodes.Macro)]
    present = [path.name for path in (*trees, *_BUILT_IN.rglob("*.txt"))]
    for path, tree in trees.items():
        used = sorted(meta.find_undeclared_variables(tree))
        _require(path, "name", used, [*_NAMES, *assigned, *imported, *macros, "super"])
        needed = [Path(name).name for name in meta.find_referenced_templates(tree) if name]
        _require(path, "template", needed, present)


def _check_name(path: Path, rulebook: str | None) -> None:
    """A misspelt file would be passed over in silence, and the built-in wording sent."""
    names = rulebook_names()
    if rulebook is not None:
        _require(path, "rulebook", [rulebook], names)
    if not path.name.startswith("_"):
        kinds = [
            k for name in ([rulebook] if rulebook else names) for k in load_rulebook(name).notices
        ]
        _require(path, "notice file", [path.name], [f"{k}.txt" for k in (*kinds, "withdrawal")])


def _parse(path: Path) -> nodes.Template:
    environment = _environment(None, "", "")
    try:
        source = path.read_text(encoding="utf-8-sig")
        environment.compile(source)
        return environment.parse(source)
    except TemplateSyntaxError as error:
        raise GridcoverError(f"{path}, line {error.lineno}: {error.message}") from None
    except UnicodeDecodeError:
        raise GridcoverError(f"{path}: save it as UTF-8") from None
    except OSError as error:
        raise GridcoverError(f"{path}: {error.strerror}") from None


def _require(path: Path, what: str, used: Sequence[str], known: Sequence[str]) -> None:
    for name in used:
        if name not in known:
            raise GridcoverError(f"{path}: unknown {what} {quoted(name)}{suggestion(name, known)}")
