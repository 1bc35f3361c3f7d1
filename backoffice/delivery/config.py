"""Builds the channels and the wording that a config asks for."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from pathlib import Path
from typing import Any, Literal

from ...engine import Channel, GridcoverError, Letter, Message
from .addresses import Addresses
from .folder import FolderChannel
from .letters import Rendered, Templates
from .settings import EVERYONE, BadSetting
from .smtp import SmtpChannel
from .sources import FLAG, LIST, MAILBOXES, NUMBER, PATH, TABLE, TEXT, WHOLE, Keys, Section
from .webhook import WebhookChannel

_WORDING: Keys = {"signature": TEXT, "templates": PATH, "logo": PATH}
_TABLES = "recipients", "folder", "smtp", "webhook", "sign_in"
_HOSTING: Keys = {"db": TEXT, "host": TEXT, "port": WHOLE}
_TOP: Keys = {**_WORDING, **_HOSTING, **dict.fromkeys(_TABLES, TABLE)}
_RECIPIENTS: Keys = {"authority": MAILBOXES, "operator": MAILBOXES, "users": TABLE}

_ANY_CHANNEL: Keys = {"recipients": LIST, "timeout": NUMBER}
_FOLDER: Keys = {"path": PATH, **_ANY_CHANNEL}
_SMTP: Keys = {
    **dict.fromkeys(["host", "sender", "security", "username", "password"], TEXT),
    **dict.fromkeys(["token_url", "client_id", "client_secret", "scope"], TEXT),
    "port": WHOLE,
    "final_timeout": NUMBER,
    "token_ca_file": PATH,
    "ca_file": PATH,
    **_ANY_CHANNEL,
}
_WEBHOOK: Keys = {"url": TEXT, "secret": TEXT, "allow_http": FLAG, "ca_file": PATH, **_ANY_CHANNEL}


def load_channels(config: Path | None = None) -> dict[str, Channel]:
    """The channels that a TOML file and the environment set up, for `Book.open`; maybe none.

    The file defaults to the one that GRIDCOVER_CONFIG names.
    """
    top = Section.load(config)
    templates = _templates(top)
    smtp = partial(SmtpChannel, addresses=_all_addresses(top))
    kinds: list[tuple[str, Callable[..., Channel], Keys, list[str]]] = [
        ("folder", FolderChannel, _FOLDER, ["path"]),
        ("smtp", smtp, _SMTP, ["host", "port", "sender"]),
        ("webhook", WebhookChannel, _WEBHOOK, ["url", "secret"]),
    ]
    channels: dict[str, Channel] = {}
    for name, make, known, required in kinds:
        section = top.table(name)
        section.take_variables(known)
        if section.given() or name in top.given():
            with section.blamed():
                channels[name] = make(**section.read(known, required), templates=templates)
    return channels


def hosting(config: Path | None = None) -> dict[str, Any]:
    """Those of the command line's `db`, `host` and `port` that the config gives."""
    top = Section.load(config)
    values = {key: value for key, value in top.read(_TOP).items() if key in _HOSTING}
    if not 0 <= values.get("port", 0) <= 65535:
        raise top.fault("port", "give a number up to 65535")
    if (db := values.get("db")) is not None:
        if db.strip() in ("", ":memory:", "sqlite://", "sqlite:///:memory:"):
            raise top.fault("db", "give the path of a file, or a URL")
        values["db"] = db if "://" in db else str(top.path("db"))
    return values


def render(message: Message, config: Path | None = None) -> Rendered:
    """A message in the words that the config's channels would send. It needs no secrets."""
    return _templates(Section.load(config)).render(message)


def compose(messages: Sequence[Message], config: Path | None = None, *, pdf: bool = True) -> Letter:
    """One letter as it would go today, with its mail addresses. It needs no secrets."""
    top = Section.load(config)
    return _templates(top).compose(messages, _all_addresses(top).of(messages[0]), pdf=pdf)


def configured_addresses(config: Path | None = None) -> Addresses:
    top = Section.load(config)
    top.read(_TOP)
    return _all_addresses(top)


def served_by(channel: Literal["smtp", "folder"], config: Path | None) -> Collection[str]:
    """The recipients, or none if the channel is not set up. It needs no secrets."""
    top, keys = Section.load(config), _SMTP if channel == "smtp" else _FOLDER
    top.read(_TOP)
    (section := top.table(channel)).take_variables(keys)
    return section.read(keys).get("recipients", EVERYONE) if section.given() else ()


def _all_addresses(top: Section) -> Addresses:
    recipients, keys = top.table("recipients"), {**_RECIPIENTS, "books": TABLE}
    recipients.take_variables(keys)
    return _addresses(recipients, keys)


def _templates(top: Section) -> Templates:
    top.take_variables(_WORDING)
    values = top.read(_TOP)
    signed = {"signature": values["signature"]} if "signature" in values else {}
    try:
        return Templates(values.get("templates"), logo=values.get("logo"), **signed)
    except BadSetting as error:
        raise top.fault(error.key, error.cause) from None
    except GridcoverError as error:
        raise top.fault("templates", str(error)) from None


def _addresses(section: Section, keys: Keys) -> Addresses:
    values = section.read(keys)
    users, books = section.table("users"), section.table("books")
    users.read(dict.fromkeys(users.given(), MAILBOXES))
    names = books.read(dict.fromkeys(books.given(), TABLE))
    values["books"] = {name: _addresses(books.table(name), _RECIPIENTS) for name in names}
    with section.blamed():
        return Addresses(**values)
