"""Files made in memory, and what the readers make of them."""

import io
from datetime import UTC, datetime
from pathlib import Path

import pytest
from hypothesis import settings

from gridcover.backoffice.feeds import Options, load
from gridcover.engine import Book, Fault, load_rulebook

SAMPLES = Path(__file__).parent / "samples"
DATA = Path(__file__).parents[3] / "shared" / "data"
HEADER = "Customer,Invoice,Issue Date,Due Date,Amount,Settled Date\n"

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the outside data sets are absent")
seeded = settings(derandomize=True, max_examples=60, deadline=None, database=None)


def sample(name):
    return (SAMPLES / name).read_text(encoding="utf-8")


def stream(*files, rulebook="dcusa", book=None, **options):
    contents = (file.encode() if isinstance(file, str) else file for file in files)
    sources = [
        content if isinstance(content, Path) else (f"file{number}", io.BytesIO(content))
        for number, content in enumerate(contents, 1)
    ]
    return load(
        sources, book.rulebook if book else load_rulebook(rulebook), Options(**options), book
    )


def events(*files, of=None, **options):
    items = list(stream(*files, **options))
    refused = [str(item) for item in items if isinstance(item, Fault)]
    assert not refused, refused
    return [dict(item.fields) for item in items if of in (None, item.fields.get("type"))]


def faults(*files, **options):
    return [item for item in stream(*files, **options) if isinstance(item, Fault)]


def only_fault(*files, **options):
    (fault,) = faults(*files, **options)
    return fault


def new_book(rulebook="dcusa", database=":memory:"):
    return Book.open(database, rulebook, clock=lambda: datetime(2026, 4, 1, 8, tzinfo=UTC))


def ingest(book, *files, **options):
    receipt = book.submit(stream(*files, book=book, **options))
    return receipt.recorded, receipt.duplicates


def void(book, id):
    book.submit({"id": f"undo {id}", "type": "event.voided", "at": "2026-03-31", "event": id})


def mt940(*entries, number=1, opening="0,", closing="0,", account="GB94BARC10201530093459"):
    """Each entry is a statement line, then the lines of its field 86."""
    body = "".join(
        f":61:{line}\n" + (f":86:{text}\n" if text else "")
        for line, _, text in (entry.partition("\n") for entry in entries)
    )
    head = f":20:S{number}\n:25:{account}\n:28C:{number}\n:60F:C260301GBP{opening}\n"
    return f"{head}{body}:62F:C260331GBP{closing}\n-\n"


def camt(*entries):
    account = "<Acct><Id><IBAN>GB94BARC10201530093459</IBAN></Id></Acct>"
    body = "\n".join(entries)
    statement = f"<Stmt><Id>1</Id>{account}\n{body}</Stmt>"
    return f"<Document><BkToCstmrStmt>{statement}</BkToCstmrStmt></Document>"


def entry(amount, *details, side="CRDT", day="2026-03-16", status="BOOK", reversal=False):
    return (
        f'<Ntry><Amt Ccy="GBP">{amount}</Amt><CdtDbtInd>{side}</CdtDbtInd>'
        f"<RvslInd>{str(reversal).lower()}</RvslInd><Sts>{status}</Sts>"
        f"<ValDt><Dt>{day}</Dt></ValDt><NtryDtls>{''.join(details)}</NtryDtls></Ntry>"
    )


def detail(reference="", *, account="", end_to_end="NOTPROVIDED", amount=None, more=""):
    money = f'<Amt Ccy="GBP">{amount}</Amt>' if amount else ""
    return (
        f"<TxDtls><Refs><EndToEndId>{end_to_end}</EndToEndId></Refs>{money}<RltdPties><DbtrAcct><Id>"
        f"<IBAN>{account}</IBAN></Id></DbtrAcct></RltdPties>"
        f"<RmtInf><Ustrd>{reference}</Ustrd></RmtInf>{more}</TxDtls>"
    )
