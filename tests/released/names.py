"""What Python code can reach from each package's `__all__`.

A class that is not exported is known only by the way to it, such as `Shelf.tokens`, so it can be
moved or renamed.
"""

import ast
import inspect
import textwrap
import typing
from importlib import import_module

import msgspec
from pydantic import BaseModel

from gridcover.engine import Book, Shelf
from gridcover.rules import World

PACKAGES = [
    *(f"gridcover.backoffice.{name}" for name in ("cli", "delivery", "demo", "feeds", "web")),
    *(f"gridcover.backoffice.{name}" for name in ("opening", "people", "reports")),
    *(f"gridcover.rules.{name}" for name in ("agcs", "dcusa", "unc0112")),
    *("gridcover.engine", "gridcover.rules", "gridcover.schedules"),
]
_PROTOCOLS = {"__call__", "__contains__", "__enter__", "__exit__", "__getitem__", "__iter__"}


def names(scratch, released=None):
    """Given the `released` lines, it starts only from what they export.

    Otherwise exporting a class later would change the way by which it is known.
    """
    exports = {}
    for package in map(import_module, PACKAGES):
        for name in package.__all__:
            if released is None or f"{package.__name__}: exports {name}" in released:
                exports[f"{package.__name__}.{name}"] = getattr(package, name)
    Book.open(scratch / "names.db", "dcusa").close()
    with Shelf(scratch / "names.db") as shelf:
        return describe(exports, {(Shelf, "tokens"): type(shelf.tokens)})


def describe(exports, unannotated=None):
    walk = _Walk(exports, unannotated or {})
    return {line for path, value in exports.items() for line in walk.export(path, value)}


class _Walk:
    def __init__(self, exports, unannotated):
        self.classes = {path: value for path, value in exports.items() if inspect.isclass(value)}
        self.unannotated = unannotated

    def export(self, path, value):
        package, _, name = path.rpartition(".")
        yield f"{package}: exports {name}"
        if inspect.isclass(value) and _is_ours(value):
            yield from self.lineage(path, value)
            yield from _constructor(path, value)
            yield from self.members(path, value, ())
        elif inspect.isfunction(inspect.unwrap(value)):
            yield from self.function(path, value, (), bound=False)

    def lineage(self, path, cls):
        for base in cls.__mro__[1:-1]:
            if base.__module__ == "builtins":
                yield f"{path}: is a {base.__name__}"
            yield from (f"{path}: is a {p}" for p, known in self.classes.items() if known is base)
        if cls is not World:  # only the engine implements it
            yield from (f"{path}: requires {n}" for n in getattr(cls, "__abstractmethods__", ()))

    def members(self, path, cls, within):
        hints, within = _hints(cls), (*within, cls)
        for name in _member_names(cls):
            yield f"{path}: has {name}"
            member, inner = inspect.getattr_static(cls, name, None), f"{path}.{name}"
            if getter := getattr(member, "fget", None) or getattr(member, "func", None):
                yield from self.reached(inner, _hints(getter).get("return"), within)
            elif inspect.isfunction(inspect.unwrap(member)):
                if name == "__call__" or name not in _PROTOCOLS:
                    bound = not isinstance(member, staticmethod)
                    yield from self.function(inner, inspect.unwrap(member), within, bound=bound)
            else:
                hint = self.unannotated.get((cls, name), hints.get(name))
                yield from self.reached(inner, hint, within)

    def function(self, path, function, within, *, bound):
        parameters = list(inspect.signature(function).parameters.values())
        yield from _call(f"{path}()", parameters[bound:])
        yield from self.reached(f"{path}()", _hints(function).get("return"), within)

    def reached(self, path, hint, within):
        origin = typing.get_origin(hint)
        if origin is typing.Literal:
            yield from (f"{path}: may be {value}" for value in typing.get_args(hint))
        elif origin is not None:
            for part in (origin, *typing.get_args(hint)):
                yield from self.reached(path, part, within)
        elif inspect.isclass(hint) and _is_ours(hint):
            described = *within, *self.classes.values()
            if hint not in described:
                yield from self.members(path, hint, within)


def _is_ours(cls):
    return cls.__module__.startswith(("gridcover.", "sample"))


def _hints(thing):
    try:
        return typing.get_type_hints(thing)
    except NameError:  # a name that is imported only for the type checker
        return getattr(thing, "__annotations__", {})


def _member_names(cls):
    found = set(getattr(cls, "__members__", ()))
    for base in filter(_is_ours, cls.__mro__):
        found |= {*vars(base), *inspect.get_annotations(base), *_set_on_self(base)}
    if issubclass(cls, BaseModel):
        found -= set(dir(BaseModel))
    return {name for name in found if not name.startswith("_") or name in _PROTOCOLS}


def _set_on_self(cls):
    try:
        tree = ast.parse(textwrap.dedent(inspect.getsource(vars(cls)["__init__"])))
    except (KeyError, OSError, TypeError):  # it has none, or one that is generated
        return set()
    return {
        node.attr
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute)
        and isinstance(node.ctx, ast.Store)
        and getattr(node.value, "id", None) == "self"
    }


def _constructor(path, cls):
    owner = f"{path}()"
    try:
        parameters = list(inspect.signature(cls).parameters.values())
    except ValueError:  # that of a built-in exception
        return
    if issubclass(cls, BaseModel):
        yield f"{owner}: can be called"
        if not hasattr(cls, "as_json"):  # reports are made by the engine, and may gain fields
            fields = cls.model_fields.items()
            yield from (f"{owner}: requires {name}" for name, f in fields if f.is_required())
    elif cls is Book:  # made by `open` or `replay`
        yield from (f"{owner}: takes {parameter.name} by name" for parameter in parameters)
    elif issubclass(cls, msgspec.Struct):  # stored state, whose optional fields are set by name
        named = [p if p.default is p.empty else p.replace(kind=p.KEYWORD_ONLY) for p in parameters]
        yield from _call(owner, named)
    else:
        yield from _call(owner, parameters)


def _call(owner, parameters):
    yield f"{owner}: can be called"
    for place, parameter in enumerate(parameters, 1):
        name, kind = parameter.name, parameter.kind
        if kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            yield f"{owner}: takes any {kind.description} arguments"
            continue
        if kind is not parameter.KEYWORD_ONLY:
            yield f"{owner}: takes {name} in place {place}"
        if kind is not parameter.POSITIONAL_ONLY:
            yield f"{owner}: takes {name} by name"
        if parameter.default is parameter.empty:
            yield f"{owner}: requires {name}"
