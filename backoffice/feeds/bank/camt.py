"""The booked entries and balances of an ISO 20022 camt.053 statement, of any version."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from typing import TextIO
from xml.etree.ElementTree import Element
from zoneinfo import ZoneInfo

from ....rules import Fault, quoted, read_time
from ..limits import Unreadable
from .statement import Entry, Statement, given, plain
from .xml_parts import xml_parts

_AMOUNT = re.compile(r"\+?([0-9]{1,18}(\.[0-9]{0,18})?|\.[0-9]{1,18})").fullmatch
_REMITTANCE = ("Ustrd", "Strd/CdtrRefInf/Ref", "Strd/RfrdDocInf/Nb", "Strd/AddtlRmtInf")


class _Bad(Exception):
    def __init__(self, field: str, cause: str) -> None:
        super().__init__(cause)
        self.field = field


def camt_statements(name: str, text: TextIO, zone: ZoneInfo) -> Iterator[Statement | Fault]:
    entries: list[Entry] = []
    found = False
    for line, element in xml_parts(text, ("Ntry", "Stmt", "Rpt", "Ntfctn")):
        if element.tag == "Ntry":
            try:
                entries += _entries(element, line, zone)
            except _Bad as error:
                yield Fault(str(error), error.field, name, line)
        elif element.tag == "Stmt":
            opening, opened_on, _ = _balance(element, zone, "OPBD", "PRCD")
            closing, closed_on, currency = _balance(element, zone, "CLBD")
            label = plain(_text(element, "Id"), 100)
            yield Statement(
                name,
                _account(element, "Acct"),
                label,
                opening,
                closing,
                entries,
                format="camt.053",
                opened_on=opened_on,
                closed_on=closed_on,
                final=_text(element, "StmtPgntn/LastPgInd") not in ("false", "0"),
                currency=currency,
            )
            entries, found = [], True
        elif element.tag in ("Rpt", "Ntfctn"):
            cause = "is a camt.052 or camt.054, whose credits the camt.053 statement would repeat;"
            raise Unreadable(f"{cause} load that instead", line)
    if not found:
        raise Unreadable("is XML or HTML, but no camt.053 statement")


def _text(element: Element, *paths: str) -> str:
    return next(filter(None, (element.findtext(path) for path in paths)), "")


def _account(element: Element, path: str) -> str:
    return plain(_text(element, f"{path}/Id/IBAN", f"{path}/Id/Othr/Id"), 100)


def _balance(statement: Element, zone: ZoneInfo, *codes: str) -> tuple[Decimal | None, str, str]:
    """The amount, its day and its currency."""
    for balance in statement.iterfind("Bal"):
        money = _money(balance.find("Amt"))
        if _text(balance, "Tp/CdOrPrtry/Cd") in codes and money:
            try:
                day = _day(balance, "Dt", zone)
            except _Bad:
                day = ""
            return -money[0] if _text(balance, "CdtDbtInd") == "DBIT" else money[0], day, money[1]
    return None, "", ""


def _entries(entry: Element, line: int, zone: ZoneInfo) -> list[Entry]:
    status = _text(entry, "Sts/Cd", "Sts/Prtry", "Sts").upper()
    if status in ("PDNG", "INFO", "FUTR"):
        return []
    if status != "BOOK":
        raise _Bad("Sts", f"{quoted(status)} is not BOOK, PDNG, INFO or FUTR")
    side = _text(entry, "CdtDbtInd").upper()
    if side not in ("CRDT", "DBIT"):
        raise _Bad("CdtDbtInd", f"{quoted(side)} is not CRDT or DBIT")
    flag = _text(entry, "RvslInd").lower()
    if flag not in ("", "true", "false", "1", "0"):
        raise _Bad("RvslInd", f"{quoted(flag)} is not true or false")
    details = entry.findall("NtryDtls/TxDtls")
    reverses = flag in ("true", "1")
    reverses = reverses or (side == "DBIT" and any(map(_is_return, [entry, *details])))
    money = _money(entry.find("Amt"))
    if money is None:
        cause = f"{quoted(_text(entry, 'Amt'))} is not an amount with its currency (Ccy)"
        raise _Bad("Amt", cause)
    booked, valued = _day(entry, "BookgDt", zone), _day(entry, "ValDt", zone)
    if not (valued or booked):
        raise _Bad("ValDt", "is missing, and so is BookgDt")
    whole = Entry(
        line,
        reverses,
        valued or booked,
        booked or valued,
        *money,
        bank_reference=given(_text(entry, "AcctSvcrRef")),
        reference=plain(_text(entry, "AddtlNtryInf"), 2000),
        debit=(side == "DBIT") != reverses,
    )
    if len(details) < 2:
        batch = _text(entry, "NtryDtls/Btch/NbOfTxs") not in ("", "1")
        return [replace(_detailed(whole, details[0]) if details else whole, lumped=batch)]
    return _split(whole, details)


def _is_return(part: Element) -> bool:
    """A direct debit that bounces is a plain debit with return information, or with its code."""
    own_code = _text(part, "BkTxCd/Prtry/Cd").split("+")[1:2]
    return (
        part.find("RtrInf") is not None
        or _text(part, "BkTxCd/Domn/Fmly/SubFmlyCd") in ("UPDD", "UPCQ")
        or own_code in (["108"], ["109"], ["181"])
    )


def _split(whole: Entry, details: list[Element]) -> list[Entry]:
    """A batch gives a payment for each of its parts, if they add up to what was booked."""
    parts: list[Entry] = []
    for detail in details:
        amounts = (_money(detail.find(path)) for path in ("Amt", "AmtDtls/TxAmt/Amt"))
        money = next((m for m in amounts if m and m[1] == whole.currency), None)
        if money and _text(detail, "CdtDbtInd") in ("", "DBIT" if whole.signed < 0 else "CRDT"):
            parts.append(replace(_detailed(whole, detail), amount=money[0]))
    if len(parts) == len(details) and sum(part.amount for part in parts) == whole.amount:
        return parts
    references = " ".join(_detailed(whole, detail).reference for detail in details)
    return [replace(whole, reference=plain(references, 2000), lumped=True)]


def _detailed(whole: Entry, detail: Element) -> Entry:
    said = [found.text or "" for path in _REMITTANCE for found in detail.iterfind(f"RmtInf/{path}")]
    reference = " ".join(said).strip() or _text(detail, "AddtlTxInf") or whole.reference
    party = "Cdtr" if whole.debit else "Dbtr"
    instructed = _money(detail.find("AmtDtls/InstdAmt/Amt")) if whole.reversal else None
    return replace(
        whole,
        advice=_advice(detail, whole.currency),
        original=instructed[0] if instructed and instructed[1] == whole.currency else None,
        bank_reference=whole.bank_reference or given(_text(detail, "Refs/AcctSvcrRef")),
        end_to_end=given(_text(detail, "Refs/EndToEndId")),
        reference=plain(reference, 2000),
        payer=plain(_text(detail, f"RltdPties/{party}/Nm", f"RltdPties/{party}/Pty/Nm"), 140),
        payer_account=_account(detail, f"RltdPties/{party}Acct"),
    )


def _advice(detail: Element, currency: str) -> tuple[tuple[str, Decimal], ...]:
    """It says nothing more than the reference does, unless it has several lines."""
    lines: list[tuple[str, Decimal]] = []
    for part in detail.iterfind("RmtInf/Strd"):
        number = plain(_text(part, "RfrdDocInf/Nb", "CdtrRefInf/Ref"), 200)
        amounts = (_money(part.find(f"RfrdDocAmt/{name}")) for name in ("RmtdAmt", "DuePyblAmt"))
        money = next(filter(None, amounts), None)
        credit_note = _text(part, "RfrdDocInf/Tp/CdOrPrtry/Cd") == "CREN"
        if number and money and money[1] == currency and not credit_note:
            lines.append((number, money[0]))
    return tuple(lines) if len(lines) > 1 else ()


def _money(amount: Element | None) -> tuple[Decimal, str] | None:
    if amount is None or not _AMOUNT(amount.text or "") or not amount.get("Ccy"):
        return None
    return Decimal(amount.text or ""), amount.get("Ccy", "").upper()


def _day(entry: Element, name: str, zone: ZoneInfo) -> str:
    text = _text(entry, f"{name}/Dt", f"{name}/DtTm")
    if not text:
        return ""
    try:
        day = read_time(text[:10], zone).astimezone(zone).date()
        # A time in UTC may be of the local day before or after; any other is the bank's own.
        if "T" in text and text.endswith("Z"):
            day = datetime.fromisoformat(text).astimezone(zone).date()
    except ValueError:
        raise _Bad(name, f"{quoted(text)} is not a date") from None
    return day.isoformat()
