"""Reads settings from a TOML file and the environment, and knows where each came from."""

import json
import os
import re
import tomllib
from collections.abc import Callable, Collection, Generator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias, cast

from ...engine import GridcoverError
from ...rules import quoted, suggestion
from .settings import BadSetting

_PREFIX = "GRIDCOVER_"


@dataclass(frozen=True)
class Kind:
    """A type of value: how to ask for it, how to know it, and how a variable spells it."""

    wanted: str
    fits: Callable[[Any], bool]
    from_text: Callable[[str], object] = str


def _texts(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(v, str) for v in cast(list[Any], value))


def _commas(text: str) -> list[str]:
    return [word.strip() for word in text.split(",")]


TEXT = Kind("text in quotes", lambda v: isinstance(v, str))
PATH = Kind("a path in quotes", lambda v: isinstance(v, str) and v != "" and "\0" not in v)
WHOLE = Kind("a whole number", lambda v: type(v) is int, int)
NUMBER = Kind("a number", lambda v: type(v) in (int, float), float)
FLAG = Kind("true or false", lambda v: isinstance(v, bool), json.loads)
LIST = Kind("a list of texts", _texts, _commas)
MAILBOXES = Kind("an address or a list of them", lambda v: isinstance(v, str) or _texts(v))
TABLE = Kind("a table (in a variable, a JSON object)", lambda v: isinstance(v, dict), json.loads)

Keys: TypeAlias = Mapping[str, Kind]


class Section:
    """One table of settings. A variable overrides the file's key of the same name."""

    def __init__(self, values: Mapping[str, Any], file: Path | None, name: str = "") -> None:
        self._values, self._file, self._name = dict(values), file, name
        self._variables: dict[str, str] = {}

    @classmethod
    def load(cls, config: Path | None) -> "Section":
        named = config or os.environ.get(f"{_PREFIX}CONFIG")
        if not named:
            return cls({}, None)
        file = Path(named)
        try:
            return cls(tomllib.loads(file.read_text(encoding="utf-8-sig")), file)
        except OSError as error:
            raise GridcoverError(f"{file}: the config cannot be read: {error.strerror}") from None
        except UnicodeDecodeError:
            raise GridcoverError(f"{file}: save the config as UTF-8") from None
        except tomllib.TOMLDecodeError as error:
            # The parser quotes the character that it stopped at, which may be part of a secret.
            cause = re.sub(r"(?<=character) .*(?= \(at)", "", str(error))
            raise GridcoverError(f"{file}: not valid TOML: {cause}") from None

    def fault(self, key: str, cause: str) -> GridcoverError:
        variable = self._variables.get(key.partition(".")[0])
        place = f"{self._file}: " if self._file and not variable else ""
        shown = self._dotted(key)
        shown = shown if shown.isprintable() else quoted(shown)
        return GridcoverError(f"{f'{variable}: ' if variable else place}{shown}: {cause}")

    @contextmanager
    def blamed(self) -> Generator[None]:
        try:
            yield
        except BadSetting as error:
            raise self.fault(error.key, error.cause) from None

    def _dotted(self, key: str) -> str:
        return f"{self._name}.{key}" if self._name else key

    def _variable(self, key: str) -> str:
        return _PREFIX + self._dotted(key).upper().replace(".", "_")

    def take_variables(self, keys: Keys) -> None:
        """An empty variable counts as unset, as container files often leave them."""
        variables = {self._variable(key): key for key in keys}
        start = self._variable("")
        for variable, text in os.environ.items():
            if text and variable in variables:
                key = variables[variable]
                self._variables[key] = variable
                try:
                    self._values[key] = keys[key].from_text(text)
                except ValueError:
                    raise self.fault(key, f"give {keys[key].wanted}") from None
            elif text and self._name and variable.startswith(start):
                near = suggestion(variable.removeprefix(start), keys)
                hint = re.sub(r"'(\w+)'", lambda found: self._variable(found[1]), near)
                raise GridcoverError(f"{variable}: no such setting{hint}")

    def read(self, keys: Keys, required: Collection[str] = ()) -> dict[str, Any]:
        for key, value in self._values.items():
            if key not in keys:
                hint = suggestion(key, keys) or f"; the keys here are {', '.join(keys)}"
                raise self.fault(key, f"no such key{hint}")
            if not keys[key].fits(value):
                raise self.fault(key, f"give {keys[key].wanted}")
        for key in required:
            if key not in self._values:
                raise self.fault(
                    key, f"is missing; set it in the config or as {self._variable(key)}"
                )
        return {k: self.path(k) if keys[k] is PATH else v for k, v in self._values.items()}

    def path(self, key: str) -> Path:
        """A path in the file is relative to the file, wherever the command is run from."""
        path = Path(os.path.expanduser(self._values[key]))  # noqa: PTH111 (pathlib's can raise)
        return self._file.parent / path if self._file and key not in self._variables else path

    def given(self) -> list[str]:
        return list(self._values)

    def table(self, key: str) -> "Section":
        inner = Section(self._values.get(key, {}), self._file, self._dotted(key))
        if key in self._variables:
            inner._variables = dict.fromkeys(inner._values, self._variables[key])
        return inner
