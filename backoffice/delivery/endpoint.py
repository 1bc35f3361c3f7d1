"""An HTTP address that is posted to. Redirects are not followed, and proxies are not used."""

import re
from collections.abc import Mapping
from contextlib import closing
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from typing import NamedTuple
from urllib.parse import SplitResult, urlsplit

from .attempt import Attempt
from .settings import BadSetting, is_host, verifying

_PORTS = {"https": 443, "http": 80}


class Answer(NamedTuple):
    status: int
    retry_after: str
    body: bytes


class Endpoint:
    def __init__(self, key: str, url: str, ca_file: Path | str | None) -> None:
        self.url = _split(key, url)
        self._host = self.url.hostname or ""
        self._port = self.url.port or _PORTS[self.url.scheme]
        self._tls = verifying(ca_file) if self.url.scheme == "https" else None
        self.name = f"{self._host}:{self._port}"
        """For errors: a URL's login, path and query may each be a secret."""

    def post(
        self, attempt: Attempt, body: bytes, headers: Mapping[str, str], read: int = 0
    ) -> Answer:
        """Reads up to so many bytes of the answer."""
        url = self.url
        target = (url.path or "/") + (f"?{url.query}" if url.query else "")
        own = {"Host": url.netloc.rpartition("@")[2], "User-Agent": "gridcover"}
        with closing(HTTPConnection(self._host, self._port)) as connection:
            connection.sock = attempt.connect(self._host, self._port, self._tls)
            attempt.hand_over()
            try:
                connection.request("POST", target, body, {**own, **headers})
                with connection.getresponse() as response:
                    attempt.answered()
                    pause = response.headers.get("Retry-After", "")
                    return Answer(response.status, pause, response.read(read) if read else b"")
            except HTTPException as error:
                raise ConnectionError(f"no valid HTTP answer ({type(error).__name__})") from None


def _split(key: str, url: str) -> SplitResult:
    try:
        parts = urlsplit(url)
        sound = parts.scheme in _PORTS and is_host(parts.hostname or "") and parts.port != 0
        # A raw '/' in a password would make the login read as the host, which errors name.
        if sound and re.fullmatch(r"[!-~]+", url) and url.count("@") == parts.netloc.count("@"):
            return parts
    except ValueError:
        pass
    cause = "write it as https://host/path, with spaces, '@' and other special characters %-encoded"
    raise BadSetting(key, cause)
