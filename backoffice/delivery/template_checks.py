"""Checks an operator's own templates when they are loaded."""

from collections.abc import Sequence
from pathlib import Path

from jinja2 import TemplateSyntaxError, meta, nodes

from ...engine import GridcoverError, load_rulebook, rulebook_names
from ...rules import quoted, suggestion
from .environment import BUILT_IN, LANGUAGES, make_environment


def check(folder: Path, names: Sequence[str]) -> None:
    """Finds what can be found with no notice in hand. An unknown fact shows only on sending."""
    if not folder.is_dir():
        raise GridcoverError(f"{folder} is not a folder")
    trees: dict[Path, nodes.Template] = {}
    # Hidden files and editors' backups are no templates.
    for root in (folder, *(folder / language for language in LANGUAGES)):
        for path in sorted([*root.glob("[!.]*[!~]"), *root.glob("[!.]*/[!.]*[!~]")]):
            if path.is_file() and (path.parent == root or path.parent.name not in LANGUAGES):
                _check_name(path, None if path.parent == root else path.parent.name)
                trees[path] = _parse(path)
    # One template may set a name for another that it includes or extends.
    assigned = [n.name for t in trees.values() for n in t.find_all(nodes.Name) if n.ctx != "load"]
    imported = [n.target for t in trees.values() for n in t.find_all(nodes.Import)]
    macros = [n.name for t in trees.values() for n in t.find_all(nodes.Macro)]
    present = [path.name for path in (*trees, *BUILT_IN.rglob("*.txt"))]
    for path, tree in trees.items():
        used = sorted(meta.find_undeclared_variables(tree))
        _require(path, "name", used, [*names, *assigned, *imported, *macros, "super"])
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
    environment = make_environment(None, "", "", "en")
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
