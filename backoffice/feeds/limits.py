"""How much a feed may hold. Each is well above real use; docs/feeds.md lists them."""

MIB = 2**20

FILE_BYTES = 4096 * MIB
HELD_BYTES = 256 * MIB
"""A table or a statement, which is held in memory; JSON is streamed."""
UNPACKED_BYTES = 512 * MIB
PACKING = 200
"""How many times its packed size a large workbook may unpack to; real ones reach about 20."""
LINE_CHARACTERS = 1_000_000
"""A line, one JSON event, or one piece of XML."""
FIELD_CHARACTERS = 32_767
"""What a spreadsheet's cell holds."""
ROWS = 1_048_576
COLUMNS = 1_000
CELLS = 20_000_000
NESTING = 32
TITLE_ROWS = 50


class Unreadable(Exception):
    """The rest of a file cannot be read."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.line = line


def too_large(what: str, limit: int) -> Unreadable:
    return Unreadable(f"{what} is over the limit of {limit // MIB:,} MiB; split it")


def too_long(what: str, limit: int, line: int | None) -> Unreadable:
    return Unreadable(f"{what} is over the limit of {limit:,} characters", line)


def too_deep(line: int | None) -> Unreadable:
    return Unreadable(f"is nested deeper than the limit of {NESTING} levels", line)


def late_header(line: int) -> Unreadable:
    cause = f"the header is past the limit of {TITLE_ROWS + 1} rows; delete the rows above it"
    return Unreadable(cause, line)
