"""An access token by OAuth 2's client credentials grant (RFC 6749, section 4.4)."""

import json
import re
from pathlib import Path
from time import monotonic
from typing import Any, cast
from urllib.parse import urlencode

from .attempt import Attempt
from .endpoint import Endpoint
from .settings import BadSetting

MICROSOFT_365 = "https://outlook.office365.com/.default"
"""The scope that Exchange Online asks of an application."""

_EARLY = 120
"""Seconds before its end at which a token is no longer used."""


class ClientCredentials:
    def __init__(
        self,
        url: str | None,
        client_id: str | None,
        secret: str | None,
        scope: str,
        ca_file: Path | str | None,
    ) -> None:
        for key, value in ("token_url", url), ("client_id", client_id), ("client_secret", secret):
            if not value:
                cause = "is missing; OAuth 2 needs token_url, client_id and client_secret"
                raise BadSetting(key, cause)
        try:
            self._endpoint = Endpoint("token_url", url or "", ca_file)
        except BadSetting as error:
            raise BadSetting(error.key.replace("ca_file", "token_ca_file"), error.cause) from None
        if self._endpoint.url.scheme != "https":
            raise BadSetting("token_url", "use https: a secret is never sent without TLS")
        grant = {"grant_type": "client_credentials", "scope": scope}
        self._form = urlencode(grant | {"client_id": client_id, "client_secret": secret}).encode()
        self.forget()

    def forget(self) -> None:
        self._token, self._good_until = "", float("-inf")

    def token(self, timeout: float) -> str:
        if monotonic() >= self._good_until:
            attempt = Attempt(f"the token server {self._endpoint.name}", timeout)
            attempt.run(lambda: self._fetch(attempt), carries_letter=False)
        return self._token

    def _fetch(self, attempt: Attempt) -> None:
        headers = {"Content-Type": "application/x-www-form-urlencoded"}
        asked_at, answer = monotonic(), self._endpoint.post(attempt, self._form, headers, 2**16)
        fields = _fields(answer.body)
        if answer.status != 200:
            # Only its codes are shown, since its own words may repeat what we sent.
            codes = re.findall(r"^[a-z_]{1,40}$", str(fields.get("error") or ""))
            codes += re.findall(r"^AADSTS\d{1,10}", str(fields.get("error_description")))
            raise ConnectionError(f"no token was given ({', '.join([str(answer.status), *codes])})")
        token, life = fields.get("access_token"), str(fields.get("expires_in"))
        if not (isinstance(token, str) and re.fullmatch(r"[!-~]+", token)):
            raise ConnectionError("its answer holds no access token")
        self._token = token
        self._good_until = asked_at + (int(life) if re.fullmatch(r"\d{1,9}", life) else 0) - _EARLY


def _fields(body: bytes) -> dict[str, Any]:
    try:
        found = json.loads(body)
    except (ValueError, RecursionError):
        return {}
    return cast(dict[str, Any], found) if isinstance(found, dict) else {}
