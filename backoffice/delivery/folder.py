"""Delivery to a folder, for a mail room or a document system to take from."""

import os
import re
import secrets
from collections.abc import Collection, Sequence
from pathlib import Path

from ...engine import Letter, LetterChannel, Message
from .attempt import Attempt
from .contacts import lines
from .letters import Templates, letter_id
from .settings import EVERYONE, TIMEOUT, seconds, served


class FolderChannel(LetterChannel):
    """Writes each letter as text and as a PDF. Both are whole and on disk before it returns."""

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

    def send(self, messages: Sequence[Message]) -> Letter | None:
        first = messages[0]
        if first.recipient not in self._recipients:
            return None
        contact = {"user": first.contact, "authority": first.authority}.get(first.recipient, {})
        postal = ", ".join(lines(str(contact.get("address") or "")))
        letter = self._templates.compose(messages, [postal] if postal else [])
        attempt = Attempt(str(self._path), self._timeout)
        attempt.run(lambda: self._write(attempt, _stem(messages), letter))
        return letter

    def _write(self, attempt: Attempt, stem: str, letter: Letter) -> None:
        made = [folder for folder in (self._path, *self._path.parents) if not folder.exists()]
        self._path.mkdir(parents=True, exist_ok=True)
        # The text comes last, so whoever finds it finds its PDF too.
        contents = {"pdf": letter.pdf or b"", "txt": letter.text}
        drafts = {suffix: self._path / f".{secrets.token_hex(8)}.part" for suffix in contents}
        try:
            for suffix, draft in drafts.items():
                with draft.open("xb") as file:
                    file.write(contents[suffix])
                    file.flush()
                    os.fsync(file.fileno())
            attempt.hand_over()
            for suffix, draft in drafts.items():
                draft.replace(self._path / f"{stem}.{suffix}")
        finally:
            for draft in drafts.values():
                draft.unlink(missing_ok=True)
        for folder in (self._path, *(new.parent for new in made)):
            _sync(folder)


def _stem(messages: Sequence[Message]) -> str:
    notice, recipient = messages[0].notice, messages[0].recipient
    words = f"{notice.issued_at:%Y%m%dT%H%M%S}", notice.user, notice.kind, recipient
    parts = (re.sub(r"[^A-Za-z0-9_]+", "_", word)[:40] for word in (*words, letter_id(messages)))
    return "-".join(parts)


def _sync(folder: Path) -> None:
    """A new name survives a power cut only once its folder is synced. Windows has no such call."""
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
