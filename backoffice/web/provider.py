"""The OpenID Connect provider that the config names, and what each of its people may do."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, cast
from urllib.parse import urlsplit

from ...engine import ROLES, GridcoverError, Role, Token
from ..delivery.settings import verifying
from ..delivery.sources import LIST, PATH, TABLE, TEXT, Keys, Section

_REQUIRED = "issuer", "client_id", "client_secret"
_KEYS: Keys = {
    **dict.fromkeys([*_REQUIRED, "url", "name_claim", "groups_claim"], TEXT),
    "scopes": LIST,
    "ca_file": PATH,
    "people": TABLE,
    "groups": TABLE,
}
_GRANT: Keys = {"role": TEXT, "books": LIST, "user": TEXT}
_TIMEOUT = 10


class NotVouchedFor(GridcoverError):
    """The provider answered, but not with someone who can be named in the journal."""


class Grant(NamedTuple):
    role: Role
    books: list[str] | None
    user: str | None


@dataclass(frozen=True, repr=False)
class Provider:
    issuer: str
    client_id: str
    client_secret: str
    people: Mapping[str, Grant]
    groups: Mapping[str, Grant]
    url: str | None = None
    name_claim: str = "email"
    groups_claim: str = "groups"
    scopes: tuple[str, ...] = ("email", "profile")
    ca_file: Path | None = None

    @cached_property
    def _client(self) -> Any:
        from authlib.integrations.starlette_client import OAuth

        return cast(Any, OAuth()).register(
            "provider",
            client_id=self.client_id,
            client_secret=self.client_secret,
            server_metadata_url=f"{self.issuer.rstrip('/')}/.well-known/openid-configuration",
            client_kwargs={
                "scope": " ".join(dict.fromkeys(["openid", *self.scopes])),
                "code_challenge_method": "S256",
                "timeout": _TIMEOUT,
                "verify": verifying(self.ca_file),
            },
        )

    async def begin(self, callback: str) -> dict[str, str]:
        """The `url` to send a browser to, with its `state`, `nonce` and `code_verifier`."""
        return await self._client.create_authorization_url(callback)

    async def finish(self, callback: str, code: str, nonce: str, verifier: str) -> dict[str, Any]:
        """Trades the code for an ID token, checks that, and gives the name and groups in it."""
        client = self._client
        answer = await client.fetch_access_token(callback, code=code, code_verifier=verifier)
        expected = {
            "iss": {"essential": True, "value": self.issuer},
            "aud": {"essential": True, "value": self.client_id},
        }
        claims: dict[str, Any] = await client.parse_id_token(answer, nonce, expected)
        name = claims.get(self.name_claim)
        if not (isinstance(name, str) and 0 < len(name.strip()) <= 200 and name.isprintable()):
            raise NotVouchedFor(f"The provider did not say what your {self.name_claim} is.")
        # At some providers anyone can type any address into their own profile.
        if self.name_claim == "email" and claims.get("email_verified") is not True:
            raise NotVouchedFor(f"The provider has not verified the address {name}.")
        given: object = claims.get(self.groups_claim)
        groups = cast(list[object], given) if isinstance(given, list) else [given]
        named = [group for group in groups if isinstance(group, str)]
        return {"issuer": self.issuer, "name": name.strip(), "groups": named}

    def powers(self, claims: Mapping[str, Any]) -> Token | None:
        """By today's config: a person's own entry, or else the widest of their groups'."""
        of_groups = [self.groups[group] for group in claims["groups"] if group in self.groups]
        grant = self.people.get(claims["name"].lower()) or max(of_groups, key=_width, default=None)
        if grant is None or claims["issuer"] != self.issuer:
            return None
        return Token(
            name=claims["name"],
            writable=grant.role != "reader",
            created_at=datetime.now(UTC),
            revoked_at=None,
            **grant._asdict(),
        )


def _width(grant: Grant) -> tuple[int, bool, bool]:
    return ROLES.index(grant.role), grant.user is None, grant.books is None


def load_provider(config: Path | None) -> Provider | None:
    section = Section.load(config).table("sign_in")
    section.take_variables(_KEYS)
    if not section.given():
        return None
    values = section.read(_KEYS, _REQUIRED)
    for key in ("issuer", "url"):
        if key in values and not _protected(values[key]):
            raise section.fault(key, "give an https:// address; http:// is for this machine only")
    with section.blamed():
        verifying(values.get("ca_file"))
    people, groups = (_grants(section.table(name)) for name in ("people", "groups"))
    values["people"] = {name.lower(): grant for name, grant in people.items()}
    values["groups"] = groups
    return Provider(**values)


def _protected(address: str) -> bool:
    try:
        parts = urlsplit(address)
    except ValueError:
        return False
    local = parts.hostname in ("localhost", "127.0.0.1", "::1")
    return bool(parts.hostname) and (parts.scheme == "https" or (parts.scheme == "http" and local))


def _grants(section: Section) -> dict[str, Grant]:
    names = section.read(dict.fromkeys(section.given(), TABLE))
    return {name: _grant(section.table(name)) for name in names}


def _grant(section: Section) -> Grant:
    values = section.read(_GRANT)
    grant = Grant(values.get("role", "reader"), values.get("books"), values.get("user"))
    if grant.role not in ROLES:
        raise section.fault("role", f"give one of {', '.join(ROLES)}")
    if grant.user is not None and grant.role != "reader":
        raise section.fault("role", "a login that is limited to one user can only read")
    if grant.user is not None and len(grant.books or ()) != 1:
        raise section.fault("books", "name the one book that the user is in")
    return grant
