"""A file that is parsed once and can then be read in several ways."""

from collections.abc import Mapping
from dataclasses import dataclass

from epiwidgets._checks import is_pandas
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import TYPED, Kind, kind_of
from epiwidgets.data.reader.cells.words import TIME_ROLES, listed, shown
from epiwidgets.data.reader.choices import Choices, Question
from epiwidgets.data.reader.dates.across import with_periods_across
from epiwidgets.data.reader.grids.frame import grid_of_frame
from epiwidgets.data.reader.grids.source import (
    CODE_PAGES,
    Source,
    decode,
    likely_code_page,
    load,
    unicode_encoding,
)
from epiwidgets.data.reader.grids.table import Table, find_table
from epiwidgets.data.reader.grids.text import split_text
from epiwidgets.data.reader.grids.workbook import STARTS, sheets_of
from epiwidgets.data.reader.interpret import interpret
from epiwidgets.data.series import CaseSeries


@dataclass(frozen=True)
class Reading:
    """A `series`, or else the `problem` in a learner's words, and what could be read otherwise."""

    series: CaseSeries | None
    problem: str
    questions: tuple[Question, ...]


class CaseFile:
    """The tables of a file. Raises `DataError` if it is too large or holds none."""

    def __init__(self, source: Source, *, encoding: str | None = None) -> None:
        self._sheets: dict[str, Table] = {}
        # Kept only if the code page is a guess, which a setting may overrule.
        self._bytes = b""
        if is_pandas(source, "DataFrame", "Series"):
            self._table = find_table(grid_of_frame(source))
            return
        content = load(source)
        if isinstance(content, bytes) and content.startswith(STARTS):
            self._sheets = _tables(content)
            return
        if isinstance(content, bytes):
            encoding = encoding or unicode_encoding(content)
            if encoding is None:
                self._bytes = content
                self._guess = self._page = encoding = likely_code_page(content)
            content = decode(content, encoding)
        self._table = find_table(split_text(content))

    def read(self, settings: Mapping[str, str]) -> Reading:
        """Read with these answers to the questions. Settings that fit nothing are ignored."""
        choices = Choices(settings, strict=False)
        try:
            series, problem = self.series(choices), ""
        except DataError as error:
            series, problem = None, str(error)
        asked = [
            question
            for key, question in choices.questions.items()
            if len(question.options) > 1 or question.chosen is None or key in choices.guesses
        ]
        return Reading(series, problem, tuple(asked))

    def series(self, choices: Choices) -> CaseSeries:
        """Return the series, and record each decision in `choices`."""
        if self._sheets:
            return interpret(self._sheet(choices), choices)
        if self._bytes:
            page = choices.decide("encoding", "Alphabet", CODE_PAGES, self._guess)
            if not choices.given("encoding", CODE_PAGES):
                other = "cp1250" if page == "cp1252" else "cp1252"
                choices.note(
                    f"The text was read in the code page {page}, {CODE_PAGES[page]}. If its words "
                    f"look wrong, choose another: {choices.how('encoding', other)}, for example."
                )
            if page != self._page:
                self._table, self._page = find_table(split_text(decode(self._bytes, page))), page
        return interpret(self._table, choices)

    def _sheet(self, choices: Choices) -> Table:
        merits = {name: _merit(table) for name, table in self._sheets.items()}
        best = [name for name, merit in merits.items() if merit == max(merits.values())]
        problem = f"Several sheets hold tables: {listed([*map(shown, best)])}. Choose one."
        default = best[0] if len(best) == 1 else None
        name = choices.decide("sheet", "Sheet", list(self._sheets), default, problem)
        choices.note(f"The table is that of the sheet {shown(name)}.")
        return self._sheets[name]


def _tables(data: bytes) -> dict[str, Table]:
    tables, problem = {}, DataError("The workbook has no sheets with cells.")
    for name, grid in sheets_of(data).items():
        try:
            tables[name] = find_table(grid)
        except DataError as error:
            problem = error
    if not tables:
        raise problem
    return tables


def _merit(table: Table) -> int:
    """Rank a sheet: a series by date above a column of numbers, and that above notes."""
    if with_periods_across(table, Choices({}, strict=False)).across is not None:
        return 2
    typed = [c for c in table.columns if c.kind in TYPED]
    if table.rows.size < 2 or not typed:
        return 0
    timed = [c for c in typed if c.kind == Kind.DATE or c.roles & TIME_ROLES]
    dated = max((sum(kind_of(text) == c.kind for text in c.sample) for c in timed), default=0)
    return 2 if dated > (1 if len(typed) > 1 else 2) else 1
