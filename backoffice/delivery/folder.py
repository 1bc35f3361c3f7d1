"""Delivery to a folder, for a mail room or a document system to take from."""

import os
import re
import secrets
from collections.abc import Collection
from pathlib import Path

from ...engine import Message
from .attempt import Attempt
from .letters import Templates
from .settings import EVERYONE, TIMEOUT, seconds, served


class FolderChannel:
    """Writes one UTF-8 file for each message. It is whole and on disk before the call returns."""

    def __init__(
        self,
        path: Path | str,
        *,
        recipients: Collection[str] = EVERYONE,
        timeout: float = TIMEOUT,
        templates: Templates | None = None,
    ) -> None:
        self._path = Path(path).absolute()
        self._recipients, self._timeout = served(recipients), seconds(timeout)
        self._templates = templates or Templates()

    def __call__(self, message: Message) -> bool:
        if message.recipient not in self._recipients:
            return False
        Attempt(str(self._path), self._timeout).run(lambda: self._write(message))
        return True

    def _write(self, message: Message) -> None:
        subject, body = self._templates.render(message)
        made = [folder for folder in (self._path, *self._path.parents) if not folder.exists()]
        self._path.mkdir(parents=True, exist_ok=True)
        draft = self._path / f".{secrets.token_hex(8)}.part"
        try:
            with draft.open("xb") as file:
                file.write(f"{subject}\n\n{body}".encode())
                file.flush()
                os.fsync(file.fileno())
            draft.replace(self._path / _file_name(message))
        finally:
            draft.unlink(missing_ok=True)
        for folder in (self._path, *(new.parent for new in made)):
            _sync(folder)


def _file_name(message: Message) -> str:
    notice = message.notice
    words = f"{notice.issued_at:%Y%m%dT%H%M%S}", notice.user, notice.kind, message.recipient
    parts = (re.sub(r"[^A-Za-z0-9_]+", "_", word)[:40] for word in (*words, message.id))
    return "-".join(parts) + ".txt"


def _sync(folder: Path) -> None:
    """A new name survives a power cut only once its folder is synced. Windows has no such call."""
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
