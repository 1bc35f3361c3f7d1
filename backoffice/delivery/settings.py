"""Checks on the settings that channels share. No message repeats a value: it may be a secret."""

import re
import ssl
from collections.abc import Collection
from pathlib import Path
from typing import get_args

from ...engine import GridcoverError
from ...rules import Recipient, suggestion

EVERYONE: tuple[Recipient, ...] = get_args(Recipient)

TIMEOUT = 20.0

# A send starts with a minute of its lease left, and the letter must be composed in that too.
_LONGEST_TIMEOUT = 30.0


class BadSetting(GridcoverError, ValueError):
    def __init__(self, key: str, cause: str) -> None:
        super().__init__(f"{key}: {cause}")
        self.key, self.cause = key, cause


def served(recipients: Collection[str]) -> frozenset[str]:
    unknown = sorted(set(recipients) - set(EVERYONE))
    if unknown or not recipients:
        hint = suggestion(unknown[0], EVERYONE) if unknown else ""
        raise BadSetting("recipients", f"list one or more of {', '.join(EVERYONE)}{hint}")
    return frozenset(recipients)


def seconds(timeout: float) -> float:
    if not 0 < timeout <= _LONGEST_TIMEOUT:
        raise BadSetting("timeout", f"give more than 0 and at most {_LONGEST_TIMEOUT:g} seconds")
    return timeout


def is_host(host: str) -> bool:
    """A name, or an IPv4 or IPv6 address."""
    return bool(re.fullmatch(r"[\w-]+(\.[\w-]+)*\.?|[0-9a-fA-F.]*(:[0-9a-fA-F.]*){2,}", host))


def verifying(ca_file: Path | str | None) -> ssl.SSLContext:
    """Checks the certificate and the host's name, against `ca_file` or the system's roots."""
    try:
        return ssl.create_default_context(cafile=ca_file)
    except ssl.SSLError:
        raise BadSetting("ca_file", "the file holds no PEM certificate") from None
    except OSError as error:
        raise BadSetting("ca_file", f"cannot be read: {error.strerror}") from None
