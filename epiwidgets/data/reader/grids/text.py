"""Text split into cells, by whichever separator makes a table of it."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain, dropwhile, pairwise

import numpy as np

from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import TYPED, Kind, kind_of
from epiwidgets.data.reader.grids.grid import Grid, grid_of, grid_of_csv
from epiwidgets.data.reader.limits import MAX_DAYS, MAX_ROWS

_SPACES, _NONE = " ", "\0"
_WORDS_IN_A_SENTENCE = 4
_WHOLE_DATE = re.compile(r"\d[-./]\d\d?[-./]\d")
_DAY_AND_COUNT = re.compile(
    r"(?m)^ *(\d\d?\.? [^\W\d]{3,12}\.?|[^\W\d]{3,12}\.? \d\d?) (-?\d[\d,.]*) *$"
)


def split_text(text: str) -> Grid:
    """Return the cells of CSV, TSV or pasted text."""
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    for invisible in "\ufeff\u200b\u200e\u200f":
        text = text.replace(invisible, "")
    if text.startswith("```"):
        text = re.sub(r"(?m)^```\w*$", "", text)
    if declared := re.match(r'"?sep=([^"\n])"?[^\w\n]*\n', text):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        text = _with_tabs_after_days(text)
        separator = _separator(text)
    data = (text if text.endswith("\n") else text + "\n").encode("utf-8", "replace")
    lines = int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n")))
    if lines > MAX_ROWS:
        raise DataError(
            f"The file has {lines:,} lines, and the limits are {MAX_ROWS:,} lines "
            f"and {MAX_DAYS:,} days. Keep only the places and dates that you need."
        )
    if separator in "\t;|,:\0" and (grid := grid_of_csv(data, ord(separator))):
        return grid
    return grid_of(_rows(io.TextIOWrapper(io.BytesIO(data), "utf-8", newline="\n"), separator))


def _with_tabs_after_days(text: str) -> str:
    """Part "3 Nov 12" into a day and its count, if the last numbers vary too much for years."""
    lines = [line for line in text[:5000].split("\n") if line.strip()]
    found = [match for line in lines if (match := _DAY_AND_COUNT.fullmatch(line))]
    if len(found) <= len(lines) / 2 or not all(_is_date(f"{m[1]} 2000") for m in found[:5]):
        return text
    counts = [match[2] for match in found]
    years = all(re.fullmatch(r"(19|20)?\d\d", count) for count in counts)
    if years and (len(counts[0]) == 4 or len(set(counts)) <= max(2, len(counts) / 4)):
        return text
    return re.sub(r"\A\s*([^\W\d]+) +(?=[^\W\d])", r"\1\t", _DAY_AND_COUNT.sub(r"\1\t\2", text))


def _rows(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    if separator == _SPACES:
        yield from _spaced_rows(lines)
        return
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    while True:
        try:
            yield from reader
            return
        except csv.Error as error:
            # Read leniently, an open quotation mark swallows the rows below it without a word.
            raise DataError(
                f"The text cannot be split into cells at or above row {reader.line_num}: a "
                "quotation mark is out of place, or a cell is too long. Correct it."
            ) from error


def _spaced_rows(lines: Iterable[str]) -> Iterator[list[str]]:
    """Split at spaces, but keep a header such as "date new cases" as wide as the row under it."""
    counted = 0
    for row, below in pairwise(chain(map(_split_at_spaces, lines), [[]])):
        if row and row[-1].isdigit():
            counted += 1
        elif counted > 1 and _is_footnote(row):
            row = [" ".join(row)]
        elif len(row) > len(below) == 2 and all(kind_of(cell) == Kind.TEXT for cell in row):
            row = [row[0], " ".join(row[1:])]
        yield row


def _is_footnote(words: list[str]) -> bool:
    """Tell a sentence that begins with a word and does not end in a count."""
    if not _is_sentence(" ".join(words)) or kind_of(words[0]) in TYPED:
        return False
    return kind_of(words[-1]) in (Kind.TEXT, Kind.DATE) and not any(map(_is_date, words[:-1]))


@lru_cache(maxsize=1024)
def _is_date(text: str) -> bool:
    return kind_of(text) == Kind.DATE


def _split_at_spaces(line: str) -> list[str]:
    line = line.strip()
    if "  " in line:
        fields = re.split(r" {2,}", line)
        if all(" " not in f or kind_of(f) != Kind.TEXT or not f[-1].isdigit() for f in fields):
            return fields
    words = [word.strip('"') for word in re.findall(r'"[^"]*"|[^ \t]+', line)]
    # Looking for a date of several words is slow, and most lines plainly have none.
    if _WHOLE_DATE.search(line) and ":" not in line:
        return words
    for end in range(min(len(words), 6), 1, -1):
        if _is_date(" ".join(words[:end])):
            return [" ".join(words[:end]), *words[end:]]
    return words


def _separator(text: str) -> str:
    lines = [line[:2000] for line in text[:200_000].split("\n") if line.strip()]
    lines = lines[:60] + lines[60 :: max(1, len(lines) // 60)]
    lines = _without_footnotes(lines)
    if _one_column(lines):
        return _NONE

    cells = {separator: _kinds(lines, separator) for separator in "\t;|,"}
    if tables := {mark: rows for mark, rows in cells.items() if _holds_a_table(rows, mark)}:
        cells = tables
    elif max(map(_merit, cells.values()))[0] < len(lines) / 2:
        cells |= {separator: _kinds(lines, separator) for separator in (_SPACES, ":")}
        _refuse_prose(lines)
    merits = {separator: _merit(rows) for separator, rows in cells.items()}
    best = max(merits.values())[0]
    # Commas and spaces also stand inside numbers, so the rarer marks win when it is close.
    close = [separator for separator, (typed, _) in merits.items() if typed >= 0.7 * best]
    return max(close, key=lambda separator: merits[separator][1]) if best else _NONE


def _is_sentence(line: str) -> bool:
    # Chinese and Japanese put no spaces between their words.
    return len(re.findall(r"[\u3040-\u9fff]{2}|[^\W\d]+", line)) >= _WORDS_IN_A_SENTENCE


def _without_footnotes(lines: list[str]) -> list[str]:
    """Return the lines without the sentences at their end, if rows of counts come before them."""
    above = list(dropwhile(_is_sentence, reversed(lines)))
    rows = [line for line in above[:3] if re.search(r"\d\s*$", line) and not _is_sentence(line)]
    return above[::-1] if len(rows) > 1 and not re.search(r"[\t;|,]", rows[-1]) else lines


def _kinds(lines: list[str], separator: str) -> list[list[Kind]]:
    rows = (
        _split_at_spaces(line)
        if separator == _SPACES
        else next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        for line in lines
    )
    return [[kind_of(cell.strip()) for cell in row[:30]] if len(row) > 1 else [] for row in rows]


def _holds_a_table(rows: list[list[Kind]], separator: str) -> bool:
    """Tell whether three lines in a row make a table, however many remarks stand around it."""
    for first, second, third in zip(rows, rows[1:], rows[2:], strict=False):
        if len(first) == len(second) and second == third and Kind.NUMBER in second:
            # A comma also stands inside numbers and sentences, so it needs a header or a date.
            headed = Kind.NUMBER not in first and second.count(Kind.TEXT) <= len(second) / 2
            if separator != "," or headed or Kind.DATE in second:
                return True
    return False


def _merit(rows: list[list[Kind]]) -> tuple[int, int]:
    """Return how many rows have a date or a number, and how many a date."""
    return sum(Kind.DATE in r or Kind.NUMBER in r for r in rows), sum(Kind.DATE in r for r in rows)


def _refuse_prose(lines: list[str]) -> None:
    """Refuse sentences whose numbers stand in no column, before all of them are split."""
    if sum(map(_is_sentence, lines)) <= len(lines) / 2:
        return
    # Among spaces, a column of numbers needs rows of one width. Dates may head remarks.
    columns = Counter(
        (separator, place, len(row) if (separator, kind) == (_SPACES, Kind.NUMBER) else 0)
        for separator in "\t;|,: "
        for row in _kinds(list(set(lines)), separator)
        for place, kind in enumerate(row)
        if kind in TYPED
    )
    if max(columns.values(), default=0) <= max(1, len(lines) / 10):
        raise DataError(
            "The file holds sentences, and no table. It needs a column of counts, best with "
            "their dates. If a table stands among the sentences, paste it by itself."
        )


def _one_column(lines: list[str]) -> bool:
    """Tell a column such as "980", "1,204" from day numbers with counts, such as "1,204"."""
    whole = [line.strip().strip('"') for line in lines]
    typed = [line for line in whole if kind_of(line) in TYPED]
    others = [line for line in whole if kind_of(line) == Kind.TEXT]
    if len(typed) <= sum(bool(re.search(r"[\t;|, ]\s*\d|\d,\w", line)) for line in others):
        return False
    if any(re.search(r"[\t;|]|,[-*. ]*$", line) for line in typed):
        return False
    pairs = [m for line in typed if (m := re.fullmatch(r"(\d*)[, ]([\d.]+)", line))]
    above = whole[: whole.index(typed[0])]
    if len(pairs) < len(typed):
        # "2022,Jan,5" is one date, unless it stands under three headers.
        return not (above and above[-1].count(",") == typed[0].count(",") > 1)
    if above and "," in typed[0]:
        return "," not in above[-1]
    steps = [int(b[1]) - int(a[1]) for a, b in pairwise([m for m in pairs[:50] if m[1]])]
    return not (steps and (all(step > 0 for step in steps) or set(steps) == {-1}))
