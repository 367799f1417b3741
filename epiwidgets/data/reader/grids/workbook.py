"""The sheets of an .xlsx workbook."""

import datetime
import io
import re
import string
import zipfile
from typing import Any

from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.grids.grid import Grid, grid_of
from epiwidgets.data.reader.grids.source import SAVE_AS
from epiwidgets.data.reader.limits import MAX_BYTES, check_bytes, check_shape

_MAX_CELLS = 4_000_000
_LETTERS = string.ascii_letters.encode()


def sheets_of(data: bytes) -> dict[str, Grid]:
    """Return the cells of each visible sheet, by its name."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        _check_archive(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return {
            sheet.name: _grid(book.get_sheet_by_name(sheet.name))
            for sheet in book.sheets_metadata
            if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet
        }
    except (DataError, KeyboardInterrupt, SystemExit):
        raise
    # A damaged archive raises errors of many kinds, and a panic in Rust is not an Exception.
    except BaseException as error:
        raise DataError(f"The workbook is damaged and cannot be opened. {SAVE_AS}") from error


def _check_archive(data: bytes) -> None:
    """Refuse what would exhaust memory, which ends the process instead of raising an error."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise DataError(f"The file is an archive or a document, not an .xlsx file. {SAVE_AS}")
        check_bytes(sum(part.file_size for part in archive.infolist()), "Unpacked, the workbook")
        cells = 0
        for part in archive.infolist():
            # Reading a part checks that its stated size is true.
            with archive.open(part) as file:
                xml = file.read(MAX_BYTES)
            if re.search(rb"uniqueCount\s*=\s*[\"']\d{8}", xml):
                raise ValueError("more strings are declared than a workbook of this size holds")
            if b"sheetData" in xml:
                rows, columns = _extent(xml)
                check_shape(rows, columns, _MAX_CELLS - cells)
                cells += rows * columns


def _extent(xml: bytes) -> tuple[int, int]:
    # Cells that only carry a format close themselves, and take no room.
    names = re.findall(rb"""\sr\s*=\s*["']([A-Za-z]+\d+)["'][^>/]*>""", xml)
    rows = max((int(name.lstrip(_LETTERS)) for name in names), default=0)
    columns = 0
    for letters in {name.rstrip(b"0123456789").upper() for name in names}:
        columns = max(columns, sum((c - 64) * 26**i for i, c in enumerate(letters[::-1][:8])))
    return rows, columns


def _grid(sheet: Any) -> Grid:
    rows = sheet.to_python(skip_empty_area=False)
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        # A place or date merged over several rows holds for each; a count must not be repeated.
        merged = [row for row in rows[top : bottom + 1] if left < len(row)]
        if merged and not isinstance(merged[0][left], int | float):
            for row in merged:
                row[left] = merged[0][left]
    return grid_of([*map(_text, row)] for row in rows)


def _text(value: object) -> str:
    if isinstance(value, float):
        if value.is_integer():
            return str(int(value))
        # A fourth decimal keeps 1.234 from being taken for thousands.
        return re.sub(r"(\.\d{3})$", r"\g<1>0", repr(value))
    return value.isoformat()[:10] if isinstance(value, datetime.date) else str(value)
