"""Prints a letter on A4 under the operator's letterhead, with the address where a window is."""

# reportlab's stubs leave many arguments without a type.
# pyright: reportUnknownMemberType=false, reportUnknownVariableType=false

import re
import threading
import unicodedata
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from functools import cache, lru_cache, partial
from importlib import import_module
from io import BytesIO
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    Flowable,
    Image,
    KeepTogether,
    Paragraph,
    SimpleDocTemplate,
    Spacer,
    Table,
)

from ..wording import GLUE
from . import layout
from .settings import BadSetting

_REGULAR, _BOLD = "gridcover", "gridcover-bold"
_INK, _FAINT, _RULE = HexColor("#1b2733"), HexColor("#5a6672"), HexColor("#c4cbd2")
_LEFT, _RIGHT, _TOP = 25 * mm, A4[0] - 20 * mm, 16 * mm
_WIDTH = _RIGHT - _LEFT
_PADDING = 6
"""Points that reportlab keeps free inside a frame, and beside a cell's text."""

_Style = partial(ParagraphStyle, fontName=_REGULAR, fontSize=9.5, leading=13, textColor=_INK)
_TEXT = _Style("text", spaceAfter=6)
_CELL = _Style("cell")
_LABEL = _Style("label", textColor=_FAINT)
_FIGURE = _Style("figure", alignment=2)
_SMALL = _Style("small", fontSize=8.5, leading=11.5, textColor=_FAINT, alignment=2)
_NAME = _Style("name", fontName=_BOLD, fontSize=15, leading=18)
_TITLE = _Style("title", fontName=_BOLD, fontSize=12, leading=15, spaceAfter=8)
_ROW_SIZE = 8.5

_BARE: list[Any] = [
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    *((f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("TOP", "BOTTOM", "LEFT", "RIGHT")),
]
_CURRENCY = re.compile(r"\b([A-Z]{3}) (?=-?\d)")

# A font's file has one read position, which every document shares.
_LOCK = threading.Lock()


class Sheet(NamedTuple):
    """What stands around the text. `particulars` has a `label: value` on each line."""

    sender: str
    sender_lines: tuple[str, ...]
    logo: bytes | None
    to: str
    particulars: str
    page: str
    """The foot of each page, up to its number."""
    language: str
    issued_at: datetime


def read_logo(path: Path) -> bytes:
    try:
        content = path.read_bytes()
        ImageReader(BytesIO(content)).getRGBData()
    except OSError as error:
        raise BadSetting(
            "logo", f"cannot be read: {error.strerror or 'give a PNG or JPEG'}"
        ) from None
    return content


@cache
def _load_fonts() -> frozenset[str]:
    """FiraGO has the Latin, Greek, Cyrillic and Georgian scripts. Gives its characters."""
    fonts: list[Any] = [
        TTFont(name, BytesIO(import_module("pymupdf_fonts").myfont(code)))
        for name, code in ((_REGULAR, "figo"), (_BOLD, "figbo"))
    ]
    for font in fonts:
        registerFont(font)
    return frozenset(map(chr, fonts[0].face.charToGlyph))


def _printable(text: str) -> str:
    """A character that the font lacks is named, rather than left as a blank in someone's name."""
    known, text = _load_fonts(), unicodedata.normalize("NFC", text)
    return "".join(c if c in known else " " if c.isspace() else f"[U+{ord(c):04X}]" for c in text)


def _paragraph(text: str, style: ParagraphStyle) -> Paragraph:
    lines = _CURRENCY.sub(rf"\1{GLUE}", text.strip()).split("\n")
    return Paragraph("<br/>".join(escape(_printable(line)) for line in lines), style)


@lru_cache(maxsize=1)  # the mail and the folder ask for the same letter in turn
def draw(sheet: Sheet, title: str, body: str) -> bytes:
    """The same words always give the same bytes."""
    with _LOCK:
        _load_fonts()
        file = BytesIO()
        document = SimpleDocTemplate(
            file,
            pagesize=A4,
            leftMargin=_LEFT - _PADDING,
            rightMargin=A4[0] - _RIGHT - _PADDING,
            topMargin=_TOP - _PADDING,
            bottomMargin=18 * mm,
            title=title,
            author=sheet.sender,
            subject="",
            creator="gridcover",
            lang=sheet.language,
            invariant=True,
            initialFontName=_REGULAR,
        )
        story = [*_heading(sheet), _paragraph(title, _TITLE), *_body(body)]
        foot = partial(_foot, sheet)
        document.build(story, onFirstPage=foot, onLaterPages=foot)
        return file.getvalue()


def _table(rows: Sequence[list[Any]], widths: Sequence[float], *style: Any, **more: Any) -> Table:
    commands = [*_BARE, ("FONT", (0, 0), (-1, -1), _REGULAR, _ROW_SIZE, 11), *style]
    return Table(rows, widths, style=commands, hAlign="LEFT", **more)


def _heading(sheet: Sheet) -> list[Flowable]:
    name: list[Flowable] = [_paragraph(sheet.sender, _NAME)]
    if sheet.logo:
        logo = Image(BytesIO(sheet.logo), 60 * mm, 14 * mm, kind="proportional", hAlign="LEFT")
        name[:0] = logo, Spacer(0, 2 * mm)
    head = _table(
        [[name, _paragraph("\n".join(sheet.sender_lines), _SMALL)]],
        [_WIDTH * 0.6, _WIDTH * 0.4],
        ("LINEBELOW", (0, 0), (-1, 0), 0.8, _INK),
        ("BOTTOMPADDING", (0, 0), (-1, 0), 6),
    )
    # An envelope's window begins about 50 mm from the top.
    gap = max(52 * mm - _TOP - head.wrap(_WIDTH, A4[1])[1], 6 * mm)
    pairs = (line.partition(": ") for line in sheet.particulars.strip().split("\n"))
    particulars = [[_paragraph(label, _LABEL), _paragraph(text, _CELL)] for label, _, text in pairs]
    addressed = _table(
        [[_paragraph(sheet.to, _CELL), "", _table(particulars, [26 * mm, 59 * mm])]],
        [_WIDTH - 90 * mm, 5 * mm, 85 * mm],
        minRowHeights=[28 * mm],
    )
    return [head, Spacer(0, gap), addressed, Spacer(0, 5 * mm)]


def _foot(sheet: Sheet, canvas: Canvas, _document: object) -> None:
    moment = f"D:{sheet.issued_at.astimezone(UTC):%Y%m%d%H%M%S}Z"
    canvas.setDateFormatter(lambda *_: moment)  # pyright: ignore[reportUnknownLambdaType]
    canvas.setFont(_REGULAR, 8)
    canvas.setFillColor(_FAINT)
    words = f"{_printable(sheet.page.strip())} {canvas.getPageNumber()}"
    canvas.drawRightString(_RIGHT, 11 * mm, words)


def _body(text: str) -> Iterator[Flowable]:
    """Indented lines are labelled values, and stay on one page with the line before them."""
    held: list[Flowable] = []
    for block in re.split(r"\n{2,}", text.strip("\n")):
        lines = block.split("\n")
        if all(map(layout.is_row, lines)):
            yield from held
            yield from _schedule(layout.cells(lines))
            held = []
            continue
        for indented, some in groupby(lines, lambda line: line.startswith("  ") and ": " in line):
            run = list(some)
            held.append(_values(run) if indented else _paragraph("\n".join(run), _TEXT))
        if not block.endswith(":"):
            yield from [KeepTogether(held)] if len(held) > 1 or len(block) < 200 else held
            held = []
    yield from held


def _values(lines: Sequence[str]) -> Table:
    pairs = [line.partition(": ")[::2] for line in lines]
    figures = all(len(value) < 26 and value[-3:].strip("%")[-1:].isdigit() for _, value in pairs)
    style = (
        _FIGURE
        if figures and any(_CURRENCY.match(v.replace(GLUE, " ")) for _, v in pairs)
        else _CELL
    )
    rows = [["", _paragraph(label, _LABEL), _paragraph(value, style)] for label, value in pairs]
    return _table(rows, [5 * mm, 70 * mm, (40 if style is _FIGURE else 90) * mm], spaceAfter=7)


def _schedule(cells: list[list[str]]) -> Iterator[Flowable]:
    """Plain cells, since thousands of paragraphs would take seconds."""
    right = layout.amounts(cells)
    cells = [[_printable(cell) for cell in row] for row in cells]
    natural = [
        max(stringWidth(cell, _BOLD, _ROW_SIZE) for cell in {*column}) + 2 * _PADDING
        for column in zip(*cells, strict=True)
    ]
    widths = _fitted(natural)
    rows = [
        [
            cell if need <= width else _folded(cell, width - 2 * _PADDING)
            for cell, need, width in zip(row, natural, widths, strict=True)
        ]
        for row in cells
    ]
    yield _table(
        rows,
        widths,
        ("TEXTCOLOR", (0, 0), (-1, -1), _INK),
        ("FONT", (0, 0), (-1, 0), _BOLD, _ROW_SIZE, 11),
        ("LINEBELOW", (0, 1), (-1, -1), 0.25, _RULE),
        ("LINEBELOW", (0, 0), (-1, 0), 0.6, _INK),
        ("TOPPADDING", (0, 0), (-1, -1), 1.5),
        *(("ALIGN", (n, 0), (n, -1), "RIGHT") for n, flush in enumerate(right) if flush),
        *(("LEFTPADDING", (n, 0), (n, -1), _PADDING) for n in range(1, len(right))),
        rowHeights=[11 * max(cell.count("\n") + 1 for cell in row) + 3 for row in rows],
        repeatRows=1,
        spaceAfter=7,
    )


def _fitted(natural: Sequence[float]) -> list[float]:
    """Room to spare is shared out. Where room is short, the widest columns give it up."""
    if (spare := _WIDTH - sum(natural)) >= 0:
        return [width + spare / len(natural) for width in natural]
    room, most = _WIDTH, 0.0
    for done, width in enumerate(sorted(natural)):
        if width > (most := room / (len(natural) - done)):
            break
        room -= width
    return [min(width, most) for width in natural]


def _folded(cell: str, width: float) -> str:
    """At spaces where it can be, and within a long id where it cannot."""
    lines = [""]
    for piece in re.findall(r"[^ ]{1,10} ?", cell):
        if lines[-1] and stringWidth(lines[-1] + piece.rstrip(), _BOLD, _ROW_SIZE) > width:
            kept, space, rest = lines[-1].rpartition(" ")
            lines[-1:] = [kept, rest] if space else [rest, ""]
        lines[-1] += piece
    return "\n".join(lines)
