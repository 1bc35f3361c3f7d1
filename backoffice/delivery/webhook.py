"""Delivery to an HTTP endpoint, signed as the Standard Webhooks specification lays down."""

import hmac
import json
import re
import time
from base64 import b64decode, b64encode
from collections.abc import Collection
from contextlib import closing
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from urllib.parse import SplitResult, unquote_to_bytes, urlsplit

from ...engine import Message
from .attempt import Attempt, Undelivered
from .letters import Templates
from .settings import EVERYONE, TIMEOUT, BadSetting, is_host, seconds, served, verifying

_PORTS = {"https": 443, "http": 80}

# These change between attempts, and one id must always mean one payload.
_PROGRESS = {"delivery", "deliveries", "withdrawn"}


class WebhookChannel:
    """Posts each message as JSON. While keys rotate, `secret` holds several, space-separated."""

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
        self._url = _split(url)
        if self._url.scheme == "http" and not allow_http:
            raise BadSetting("url", "use https, or set allow_http to send notices in the clear")
        self._host, self._port = (
            self._url.hostname or "",
            self._url.port or _PORTS[self._url.scheme],
        )
        self._tls = verifying(ca_file) if self._url.scheme == "https" else None
        self._keys = [_key(word) for word in secret.split() or [""]]
        self._recipients, self._timeout = served(recipients), seconds(timeout)
        self._templates = templates or Templates()

    def __call__(self, message: Message) -> bool:
        if message.recipient not in self._recipients:
            return False
        # Errors name the host alone: a URL's login, path and query may each be a secret.
        attempt = Attempt(f"{self._host}:{self._port}", self._timeout)
        attempt.run(lambda: self._post(attempt, message))
        return True

    def _payload(self, message: Message) -> bytes:
        data = message.model_dump(mode="json", exclude={"notice": _PROGRESS})
        data |= self._templates.render(message)._asdict()
        event = {"type": "notice.issued", "timestamp": data["notice"]["issued_at"], "data": data}
        return json.dumps(event, separators=(",", ":")).encode()

    def _headers(self, message_id: str, payload: bytes) -> dict[str, str]:
        # The receiver compares this with its own clock, so it is not the book's time.
        now = str(int(time.time()))
        signed = f"{message_id}.{now}.".encode() + payload
        digests = (b64encode(hmac.digest(key, signed, "sha256")).decode() for key in self._keys)
        headers = {
            "Host": self._url.netloc.rpartition("@")[2],
            "Content-Type": "application/json",
            "User-Agent": "gridcover",
            "webhook-id": message_id,
            "webhook-timestamp": now,
            "webhook-signature": " ".join(f"v1,{digest}" for digest in digests),
        }
        if self._url.username is not None:
            login = unquote_to_bytes(f"{self._url.username}:{self._url.password or ''}")
            headers["Authorization"] = f"Basic {b64encode(login).decode()}"
        return headers

    def _post(self, attempt: Attempt, message: Message) -> None:
        url, payload = self._url, self._payload(message)
        target = (url.path or "/") + (f"?{url.query}" if url.query else "")
        with closing(HTTPConnection(self._host, self._port)) as connection:
            connection.sock = attempt.connect(self._host, self._port, self._tls)
            try:
                connection.request("POST", target, payload, self._headers(message.id, payload))
                with connection.getresponse() as response:
                    status = response.status
            except HTTPException as error:
                raise ConnectionError(f"no valid HTTP answer ({type(error).__name__})") from None
        if status in (429, 502, 503, 504):
            # It is overloaded or down, so the messages behind this one had better wait.
            raise ConnectionError(f"the server answered {status}")
        if not 200 <= status < 300:
            hint = "; redirects are not followed" if 300 <= status < 400 else ""
            raise Undelivered(f"{self._host}:{self._port}: the server answered {status}{hint}")


def _split(url: str) -> SplitResult:
    try:
        parts = urlsplit(url)
        sound = parts.scheme in _PORTS and is_host(parts.hostname or "") and parts.port != 0
        # A raw '/' in a password would make the login read as the host, which errors name.
        if sound and re.fullmatch(r"[!-~]+", url) and url.count("@") == parts.netloc.count("@"):
            return parts
    except ValueError:
        pass
    cause = "write it as https://host/path, with spaces, '@' and other special characters %-encoded"
    raise BadSetting("url", cause)


def _key(secret: str) -> bytes:
    try:
        key = b64decode(secret.removeprefix("whsec_").rstrip("=") + "==")
    except ValueError:
        key = b""
    if not (re.fullmatch(r"(whsec_)?[A-Za-z0-9+/]+=*", secret) and 24 <= len(key) <= 64):
        raise BadSetting("secret", "write it as whsec_ and then 24 to 64 random bytes in base64")
    return key
