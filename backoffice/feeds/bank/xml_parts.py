"""Streams chosen elements of an XML document, each with its line. DTDs are refused."""

from collections.abc import Collection, Iterator
from typing import TextIO, cast
from xml.etree.ElementTree import Element, SubElement
from xml.sax import SAXParseException
from xml.sax.expatreader import ExpatParser
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl

from defusedxml import DefusedXmlException
from defusedxml.expatreader import DefusedExpatParser

from .. import limits
from ..limits import Unreadable


def xml_parts(text: TextIO, names: Collection[str]) -> Iterator[tuple[int, Element]]:
    """Each element with one of these names, without prefixes, once it ends, then the root.

    An element that has been given is no longer held by its parent.
    """
    parser = cast(ExpatParser, DefusedExpatParser(forbid_dtd=True))
    chunk = text.read(65_536)
    start = chunk.lstrip("\ufeff \t\n")
    skipped = chunk.count("\n", 0, len(chunk) - len(start))
    builder = _Builder(parser, names, skipped)
    parser.setContentHandler(builder)
    chunk = start
    try:
        while chunk:
            builder.unparsed += len(chunk)
            parser.feed(chunk)
            if builder.unparsed > limits.LINE_CHARACTERS:
                raise limits.too_long("one piece of XML", limits.LINE_CHARACTERS, builder.line())
            yield from builder.take()
            chunk = text.read(65_536)
        parser.close()
    except SAXParseException as error:
        cause = f"is not well-formed XML, or is cut short: {error.getMessage()}"
        raise Unreadable(cause, (error.getLineNumber() or 1) + skipped) from None
    except DefusedXmlException:
        cause = "has a DOCTYPE or entities, which are never read; a bank statement needs none"
        raise Unreadable(cause, builder.line()) from None
    yield from builder.take()


class _Builder(ContentHandler):
    def __init__(self, parser: ExpatParser, names: Collection[str], skipped: int) -> None:
        super().__init__()
        self.unparsed = 0
        self._parser, self._names, self._skipped = parser, names, skipped
        self._open: list[tuple[int, Element]] = []
        self._done: list[tuple[int, Element]] = []
        self._text: list[str] = []

    def line(self) -> int:
        return (self._parser.getLineNumber() or 1) + self._skipped

    def take(self) -> list[tuple[int, Element]]:
        done, self._done = self._done, []
        return done

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        if len(self._open) >= limits.NESTING:
            raise limits.too_deep(self.line())
        tag, attributes = name.rpartition(":")[2], dict(attrs.items())
        if self._open and tag not in self._names:
            element = SubElement(self._open[-1][1], tag, attributes)
        else:
            element = Element(tag, attributes)
        self._open.append((self.line(), element))
        self._text, self.unparsed = [], 0

    def characters(self, content: str) -> None:
        self._text.append(content)

    def endElement(self, name: str) -> None:
        line, element = self._open.pop()
        element.text = "".join(self._text).strip()
        if len(element.text) > limits.FIELD_CHARACTERS:
            raise limits.too_long("a field", limits.FIELD_CHARACTERS, line)
        if element.tag in self._names or not self._open:
            self._done.append((line, element))
        self._text, self.unparsed = [], 0
