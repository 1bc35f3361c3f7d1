"""Turns a file's bytes into text, in the one encoding that fits them."""

import codecs
import io
import re
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from functools import partial
from typing import BinaryIO, TextIO

from . import limits
from .limits import Unreadable

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding=["']([\w.-]+)""").match
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\x82][\x80-\xbf]").search
# What DOS, Mac, Cyrillic and East Asian code pages look like when read as Windows-1252.
_FOREIGN = re.compile(
    rb"[\x81\x8d\x8f\x90\x9d\x9f]|[\xa1-\xff]{4}|[a-z][\x8a\x8c\x8e]|(?:[\x82\x83][@-\xfc]){2}"
    rb"|[A-Za-z][\x82-\x89\x8b\x93\x94\x98\x99\x9b\xa1-\xa9\xaf\xb3\xb8\xb9\xbc-\xbf][a-z]"
).search


def encoding_of(file: BinaryIO, chosen: str | None) -> str:
    """By its mark, else as chosen or declared, else UTF-8, else Windows-1252."""
    file.seek(0)
    head = file.read(1024)
    named = next((name for mark, name in _MARKS if head.startswith(mark)), chosen)
    if named is None and head.count(0) > len(head) // 3:
        named = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    line = _first_misfit(file, named or "utf-8")
    if line is None:
        return named or "utf-8"
    if named:
        raise Unreadable(f"is not {named} text; save it again, or correct --encoding", line)
    if 0 in head:
        raise Unreadable("is not text; feeds are JSON, CSV, TSV, xlsx, camt.053 or MT940", 1)
    if declared := _DECLARED(head):
        name = declared[1].decode()
        try:
            if "<".encode(name) == b"<" and _first_misfit(file, name) is None:
                return name
        except (LookupError, UnicodeError):
            raise Unreadable(f"declares the unknown encoding {name}; give --encoding", 1) from None
    for chunk in _chunks(file):
        if _UTF8_LETTER(chunk):
            cause = "mixes UTF-8 with another encoding; save it again as UTF-8, or give --encoding"
            raise Unreadable(cause, line)
        if _FOREIGN(chunk):
            cause = "is neither UTF-8 nor Windows-1252; name its code page with --encoding"
            raise Unreadable(cause, line)
    return "cp1252"


def _chunks(file: BinaryIO) -> Iterator[bytes]:
    file.seek(0)
    return iter(partial(file.read, limits.MIB), b"")


def _first_misfit(file: BinaryIO, encoding: str) -> int | None:
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    try:
        for chunk in _chunks(file):
            line += decoder.decode(chunk).count("\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return line + error.object[: error.start].count(b"\n")
    except UnicodeError:
        return line
    return None


@contextmanager
def decoded(file: BinaryIO, encoding: str) -> Generator[TextIO]:
    """The text from its start, with every kind of line end as a line feed."""
    file.seek(0)
    text = io.TextIOWrapper(file, encoding)
    try:
        yield text
    finally:
        if not file.closed:
            text.detach()


def opening(text: TextIO) -> str:
    """Enough of the text to know it by, from its first character that is not a space."""
    while chunk := text.read(65_536):
        if start := chunk.lstrip("\ufeff \t\n"):
            return start + text.read(4096)
    return ""


def lines(text: TextIO) -> Iterator[str]:
    limit = limits.LINE_CHARACTERS
    for number, line in enumerate(iter(partial(text.readline, limit + 2), ""), 1):
        if len(line) > limit + 1:
            raise limits.too_long("the line", limit, number)
        yield line
