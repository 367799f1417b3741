"""How large a file may be."""

from epiwidgets.data.errors import DataError

MAX_BYTES = 25 * 2**20
MAX_DAYS = 20_000
# Every cell takes a byte at least, so only a sparse or very ragged table can pass this.
MAX_CELLS = MAX_BYTES
MAX_COLUMNS = MAX_DAYS + 100
# Of a text file, and of counts to add up: past this, memory would pass 500 MB.
MAX_ROWS = 2_500_000


def check_bytes(size: int, what: str = "The file") -> None:
    """Refuse more than `MAX_BYTES`."""
    if size > MAX_BYTES:
        raise DataError(
            f"{what} is larger than the limit of {MAX_BYTES // 2**20} MB. "
            "Keep only the places and columns that you need, and save it as CSV."
        )


def check_shape(rows: int, columns: int, cells: int = MAX_CELLS) -> None:
    """Refuse a table whose rectangle would not fit in memory."""
    if columns > MAX_COLUMNS or rows * columns > cells:
        raise DataError(
            f"The table spreads over {rows:,} rows and {columns:,} columns, which is too many: "
            f"the limits are {MAX_DAYS:,} days and {cells:,} cells. "
            "Copy the cells that you need to a new file."
        )


def check_days(days: int, detail: str) -> None:
    """Refuse a series longer than `MAX_DAYS`."""
    if days > MAX_DAYS:
        raise DataError(
            f"The series covers {days:,} days ({detail}), and the limit is {MAX_DAYS:,}. "
            "Correct any mistyped date, or keep a shorter stretch."
        )
