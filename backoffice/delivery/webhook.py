"""Delivery to an HTTP endpoint, signed as the Standard Webhooks specification lays down."""

import hmac
import json
import re
import time
from base64 import b64decode, b64encode
from collections.abc import Collection, Sequence
from datetime import UTC
from email.utils import parsedate_to_datetime
from math import ceil
from pathlib import Path
from typing import Any
from urllib.parse import unquote_to_bytes

from ...engine import Letter, LetterChannel, Message, RetryLater
from .attempt import Attempt, Undelivered
from .endpoint import Endpoint
from .letters import Templates
from .settings import EVERYONE, TIMEOUT, BadSetting, seconds, served

_LONGEST_PAUSE = 6 * 3600
"""A notice that waits holds up a deadline, so no `Retry-After` is taken for more."""

# These change between attempts, and one id must always mean one payload.
_UNSETTLED: Any = {
    "notice": {"delivery", "deliveries", "withdrawn"},
    **dict.fromkeys(["contact", "authority", "operator"], True),
}


class WebhookChannel(LetterChannel):
    """Posts each message as JSON. While keys rotate, `secret` holds several, space-separated."""

    gathers = False

    def __init__(
        self,
        url: str,
        secret: str,
        *,
        allow_http: bool = False,
        ca_file: Path | str | None = None,
        recipients: Collection[str] = EVERYONE,
        timeout: float = TIMEOUT,
        templates: Templates | None = None,
    ) -> None:
        self._endpoint = Endpoint("url", url, ca_file)
        self._url, self._gone = self._endpoint.url, False
        if self._url.scheme == "http" and not allow_http:
            raise BadSetting("url", "use https, or set allow_http to send notices in the clear")
        self._keys = [_key(word) for word in secret.split() or [""]]
        self._recipients, self._timeout = served(recipients), seconds(timeout)
        self._templates = templates or Templates()

    def send(self, messages: Sequence[Message]) -> Letter | None:
        (message,) = messages
        if message.recipient not in self._recipients:
            return None
        name = self._endpoint.name
        letter = self._templates.compose(messages, [name], pdf=False)
        if not self._gone:
            attempt = Attempt(name, self._timeout)
            attempt.run(lambda: self._post(attempt, message.id, self._payload(message, letter)))
        if self._gone:
            # Still a failure: the endpoint may have been the only real way to the user.
            raise ConnectionError(
                f"{name} answered 410 Gone, so nothing more is posted to it;"
                " change or remove the webhook in the config, and restart"
            )
        return letter

    def _payload(self, message: Message, letter: Letter) -> bytes:
        data = message.model_dump(mode="json", exclude=_UNSETTLED)
        data |= {"subject": letter.subject, "body": letter.body}
        event = {"type": "notice.issued", "timestamp": data["notice"]["issued_at"], "data": data}
        return json.dumps(event, separators=(",", ":")).encode()

    def _headers(self, message_id: str, payload: bytes) -> dict[str, str]:
        # The receiver compares this with its own clock, so it is not the book's time.
        now = str(int(time.time()))
        signed = f"{message_id}.{now}.".encode() + payload
        digests = (b64encode(hmac.digest(key, signed, "sha256")).decode() for key in self._keys)
        headers = {
            "Content-Type": "application/json",
            "webhook-id": message_id,
            "webhook-timestamp": now,
            "webhook-signature": " ".join(f"v1,{digest}" for digest in digests),
        }
        if self._url.username is not None:
            login = unquote_to_bytes(f"{self._url.username}:{self._url.password or ''}")
            headers["Authorization"] = f"Basic {b64encode(login).decode()}"
        return headers

    def _post(self, attempt: Attempt, message_id: str, payload: bytes) -> None:
        answer = self._endpoint.post(attempt, payload, self._headers(message_id, payload))
        said = f"the server answered {answer.status}"
        if 200 <= answer.status < 300:
            return
        if answer.status == 410:
            self._gone = True
        elif pause := _pause(answer.retry_after):
            raise RetryLater(f"{said} and asked for a pause of {pause} seconds", pause)
        elif answer.status in (429, 502, 503, 504):
            # It is overloaded or down, so the messages behind this one had better wait.
            raise ConnectionError(said)
        else:
            hint = "; redirects are not followed" if 300 <= answer.status < 400 else ""
            raise Undelivered(f"{self._endpoint.name}: {said}{hint}")


def _pause(retry_after: str) -> int:
    """Seconds, from a number of them or from a date (RFC 9110, 10.2.3). Zero if it is neither."""
    if re.fullmatch(r"[0-9]{1,20}", retry_after.strip()):
        return min(int(retry_after), _LONGEST_PAUSE)
    try:
        until = parsedate_to_datetime(retry_after)
    except (ValueError, OverflowError):
        return 0
    left = until.replace(tzinfo=until.tzinfo or UTC).timestamp() - time.time()
    return min(max(ceil(left), 0), _LONGEST_PAUSE)


def _key(secret: str) -> bytes:
    try:
        key = b64decode(secret.removeprefix("whsec_").rstrip("=") + "==")
    except ValueError:
        key = b""
    if not (re.fullmatch(r"(whsec_)?[A-Za-z0-9+/]+=*", secret) and 24 <= len(key) <= 64):
        raise BadSetting("secret", "write it as whsec_ and then 24 to 64 random bytes in base64")
    return key
