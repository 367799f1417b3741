"""Which rows belong to the series, where a table has several places or groups."""

from dataclasses import dataclass, field

import numpy as np

from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import Kind
from epiwidgets.data.reader.cells.words import TIME_ROLES, fold, listed, shown
from epiwidgets.data.reader.choices import ADD_UP, EMPTY, WHERE, Choices
from epiwidgets.data.reader.counts.column import could_count
from epiwidgets.data.reader.counts.labels import amounts_of, filled_down, labels_of, whole_of
from epiwidgets.data.reader.grids.grid import Ints
from epiwidgets.data.reader.grids.table import Column, Table

_PLACE_ROLES = {"country", "place"}
_MAX_MENU = 50
_MAX_SPELLINGS = 5  # that get a note


@dataclass
class Selection:
    """The chosen rows with their days. Rows of different `parts` are to be added up."""

    rows: Ints
    days: Ints
    parts: Ints
    names: list[str] = field(default_factory=list)

    def keep(self, wanted: np.ndarray) -> None:
        """Drop the other rows."""
        self.rows, self.days, self.parts = self.rows[wanted], self.days[wanted], self.parts[wanted]

    def different(self, labels: Ints | None = None) -> int:
        """Return how many dated rows differ in day, part or label."""
        key = (self.parts.astype(np.int64) << 21) + self.days
        if labels is not None:
            key = key * (int(labels.max()) + 1) + labels
        key = np.sort(key[self.days > 0])
        return int(np.count_nonzero(np.diff(key))) + 1 if key.size else 0

    def repeats(self) -> bool:
        """Tell whether a day still has several rows."""
        return self.different() < int(np.count_nonzero(self.days))


def select(
    table: Table, days: Ints, rows: Ints, used: list[Column], counted: Ints | None, choices: Choices
) -> Selection:
    """Return the rows of one series. `counted` are the columns of counts, if there are any."""
    chosen = Selection(rows, days, np.zeros(rows.size, np.int32))
    free = [column for column in table.columns if column not in used]
    labels = [
        c
        for c in free
        if _is_label(c)
        and (c.roles & _PLACE_ROLES or not table.is_varied(c) or table.across is not None)
    ]
    asked = _asked(free, choices)
    place = _place_column(table, [c for c in labels if c not in asked], chosen, choices)
    rest = sorted(labels, key=lambda c: ("id" in c.roles, c.kind != Kind.TEXT))
    for column in dict.fromkeys([*([place] if place else []), *asked, *rest]):
        key = "place" if column == place else WHERE + column.name
        if counted is not None and column != place and column not in asked:
            if not chosen.repeats():
                break
            if "source" in column.roles or not _splits(table, column, chosen):
                continue
        _narrow(table, column, key, chosen, counted, choices)
    if counted is not None and table.across is None:
        for column in free:
            if column not in asked and _numbers_groups(table, column, chosen):
                _narrow(table, column, WHERE + column.name, chosen, counted, choices)
    return chosen


def _numbers_groups(table: Table, column: Column, chosen: Selection) -> bool:
    """Tell a column of numbers that each date has once each, as numbered sites are."""
    if column.kind != Kind.NUMBER or column.roles or not chosen.repeats():
        return False
    texts, at = table.distinct(column, chosen.rows)
    dated, days = int(np.count_nonzero(chosen.days)), chosen.different()
    return days > 1 and chosen.different(at) == dated and len(texts) * days <= 1.5 * dated


def ask_for_source(table: Table, chosen: Selection, choices: Choices) -> None:
    """Raise the question of which source to keep, if a column tells them apart."""
    for column in table.columns:
        if "source" in column.roles and _splits(table, column, chosen):
            names = sorted(filter(None, table.distinct(column, chosen.rows)[0]), key=str.casefold)
            problem = (
                f"Several sources in {shown(column.name)} report the same dates, and they "
                f"disagree: {listed([*map(shown, names)])}. Choose one."
            )
            options = {name: name for name in names}
            choices.decide(WHERE + column.name, column.name, options, None, problem)


def _is_label(column: Column) -> bool:
    if column.kind == Kind.NUMBER:
        return not could_count(column) and not column.roles & (TIME_ROLES | {"fixed"})
    return column.kind == Kind.TEXT


def _asked(columns: list[Column], choices: Choices) -> list[Column]:
    """Return the columns that the settings filter by."""
    found = []
    for key in [key for key in choices.settings if key.startswith(WHERE)]:
        name = key.removeprefix(WHERE)
        matches = [c for c in columns if c.name == name]
        if matches := matches or [c for c in columns if fold(c.name) == fold(name)]:
            choices.settings[WHERE + matches[0].name] = choices.settings.pop(key)
            found.append(matches[0])
        elif choices.strict:
            names = listed([repr(column.name) for column in columns], 25) or "none"
            raise DataError(
                f"where names {name!r}, which is no column to choose rows by. Those are: {names}.",
                argument="where",
            )
    return found


def _splits(table: Table, column: Column, chosen: Selection) -> bool:
    """Tell whether a column tells rows of one day apart, other than by naming every row."""
    texts, at = table.distinct(column, chosen.rows)
    names_rows = table.across is None and len(texts) > max(2, 0.9 * at.size)
    if names_rows and not column.roles & _PLACE_ROLES:
        return False
    return len(texts) > 1 and chosen.different(at) > chosen.different()


def _place_column(
    table: Table, labels: list[Column], chosen: Selection, choices: Choices
) -> Column | None:
    dated = chosen.rows[chosen.days > 0]
    names = {c: table.distinct(c, dated)[0] for c in labels if c.roles & _PLACE_ROLES}
    places = sorted(
        names,
        key=lambda c: (
            "id" in c.roles or c.kind != Kind.TEXT,
            len(names[c]) < 2,
            "country" not in c.roles,
            len(names[c]),
        ),
    )
    unnamed = [c for c in labels if c.kind == Kind.TEXT and not c.roles]
    if "place" in choices.settings:
        for column in [*places, *unnamed, *(labels if choices.strict else [])]:
            if choices.given("place", dict.fromkeys(table.distinct(column, dated)[0], "")):
                return column
    if places:
        return places[0]
    # Without a header, or under one that says nothing, the first names are taken for places.
    nameless = [c for c in unnamed if c.name.startswith("column ") or choices.strict]
    nameless = [c for c in nameless if "place" in choices.settings or _splits(table, c, chosen)]
    return next((c for c in nameless if "place" in choices.settings or table.header is None), None)


def _narrow(
    table: Table,
    column: Column,
    key: str,
    chosen: Selection,
    counted: Ints | None,
    choices: Choices,
) -> None:
    """Keep the rows of one of a column's values, or mark its values as parts to add up."""
    texts, at, respelt = labels_of(table, column, chosen.rows, chosen.days)
    adding = choices.strict and choices.settings.get("repeats") == "sum"
    is_place = bool(column.roles & _PLACE_ROLES) or key == "place"
    # A province may be empty because the row is the whole country's.
    may_fill = key == "place" or (adding and not is_place and key not in choices.settings)
    if may_fill and counted is not None and table.across is None:
        at = filled_down(texts, at, choices)
    present = np.flatnonzero(np.bincount(at[chosen.days > 0], minlength=len(texts))).tolist()
    values = {texts[i] or EMPTY: i for i in sorted(present, key=lambda i: texts[i].casefold())}
    options = {value: "(empty)" if value == EMPTY else value for value in values}
    default, note, whole = None, "", None
    if rarer := choices.given(key, {other: "" for others in respelt.values() for other in others}):
        choices.settings[key] = next(label for label in respelt if rarer in respelt[label]) or EMPTY
    if len(values) == 1:
        default = next(iter(values))
    elif choices.strict and choices.given(key, options):
        pass  # No menu will be shown, so the search for a total is spared.
    elif counted is None:
        if len(values) > _MAX_MENU and not is_place and key not in choices.settings:
            return
        options, default = {ADD_UP: "all", **options}, ADD_UP
    else:
        whole = whole_of(values, at, chosen.days, amounts_of(table, chosen.rows, counted))
        if whole is None and "source" not in column.roles:
            options[ADD_UP] = "all, added up"
        within = is_place and key != "place" and bool(chosen.names)
        if whole and (adding or within):
            default = whole
            note = f"Only {shown(whole)} in {shown(column.name)} was used: it includes the others."
        elif within and not adding and EMPTY in values:
            default = EMPTY
            note = f"The rows that name no {shown(column.name)} were used, without those that do."
        elif (adding or within or not (key == "place" or chosen.repeats())) and (
            whole or ADD_UP in options
        ):
            default = whole or ADD_UP
    names = listed([shown(options[value]) for value in values])
    value = choices.decide(
        key,
        "Place" if key == "place" else column.name,
        options,
        default,
        f"The file has several places: {names}. Choose one."
        if key == "place"
        else f"There are several rows for a date, which differ in {shown(column.name)}: {names}. "
        "Choose one.",
        note,
    )
    spellings = [(label, other) for label in respelt for other in respelt[label]]
    for label, other in [pair for pair in spellings if value in (pair[0], ADD_UP)][:_MAX_SPELLINGS]:
        choices.note(f"{shown(other)} was taken for another spelling of {shown(label)}.")
    if value != ADD_UP:
        # Rows without a date stay if they may belong here, so that they are reported.
        unlabelled = (chosen.days == 0) & (at == (texts.index("") if "" in texts else -1))
        chosen.keep((at == values[value]) | unlabelled)
        if value != EMPTY and (is_place or len(values) > 1):
            chosen.names.append(value)
    elif counted is not None and chosen.repeats():
        parts = chosen.parts.astype(np.int64) * len(texts) + at
        chosen.parts = np.unique(parts, return_inverse=True)[1]
        choices.note(f"The {len(values)} groups in {shown(column.name)} were added up: {names}.")
    elif counted is not None:
        choices.note(f"The rows differ in {shown(column.name)}, and were read as one series.")
