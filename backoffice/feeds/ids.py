"""Ids for facts that come without one. Books store them, so their form must never change."""

import hashlib
import json

from .bank.statement import account_key

ROW = "row:"
"""Starts an id made from all that a row says."""
INVOICE = "invoice:"
SETTLEMENT = "settlement:"
BANK = "bank:"
CREDIT_NOTE = "credit:"
_SOURCES = {BANK: "bank", SETTLEMENT: "settlement", ROW: "table", CREDIT_NOTE: "table"}


def source(id: str) -> str:
    """Where a sum of money came from. Two entries of one source are never the same money."""
    kind = f"{id.partition(':')[0]}:" if ":" in id else ""
    return _SOURCES.get(kind, "typed")


def digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:20]


def named(kind: str, *parts: str) -> str:
    """Readable where that is unambiguous and fits an id."""
    plain = ":".join((kind, *parts))
    if len(plain) <= 180 and plain.count(":") == len(parts) and "#" not in plain:
        return plain if plain.isprintable() else f"{kind}:{digest(*parts)}"
    return f"{kind}:{digest(*parts)}"


def nth(base: str, count: int) -> str:
    """The id of the second or a later fact that would have this one."""
    return base if count == 1 else f"{base}#{count}"


def bank_prefix(account: str) -> str:
    """Starts the id of every entry of one of the operator's accounts."""
    return f"{BANK}{digest(account_key(account))[:6]}:"


def bank_mark(reversal: bool, identity: object) -> str:
    return digest(reversal, identity)[:12]
