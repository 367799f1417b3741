"""Which rows belong to the series, where a table has several places or groups."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from epiwidgets._checks import Flags, Ints
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import Kind
from epiwidgets.data.reader.cells.words import PLACE_ROLES, TIME_ROLES, fold, listed, shown
from epiwidgets.data.reader.choices import ADD_UP, EMPTY, WHERE, Choices
from epiwidgets.data.reader.counts.column import could_count
from epiwidgets.data.reader.counts.labels import amounts_of, filled_down, labels_of, whole_of
from epiwidgets.data.reader.grids.table import Column, Table

_MAX_MENU = 50
_MAX_SPELLINGS = 5  # that get a note


@dataclass
class Selection:
    """The chosen rows with their days. Rows of different `parts` are to be added up.

    `counted` holds the places of the columns of counts, and is empty if each row is one case.
    """

    table: Table
    counted: Ints
    rows: Ints
    days: Ints
    parts: Ints
    names: list[str] = field(default_factory=list)

    def keep(self, wanted: Flags) -> None:
        """Drop the other rows."""
        self.rows, self.days, self.parts = self.rows[wanted], self.days[wanted], self.parts[wanted]

    def different(self, labels: Ints | None = None) -> int:
        """Return how many dated rows differ in day, part or label."""
        key = (self.parts.astype(np.int64) << 21) + self.days
        if labels is not None:
            key = key * (int(labels.max()) + 1) + labels
        return int(np.count_nonzero(np.diff(np.sort(key[self.days > 0]), prepend=-1)))

    def repeats(self) -> bool:
        """Tell whether a day still has several rows."""
        return self.different() < int(np.count_nonzero(self.days))

    def is_split_by(self, column: Column) -> bool:
        """Tell whether a column tells rows of one day apart, other than by naming every row."""
        texts, at = column.distinct(self.rows)
        names_rows = self.table.across is None and len(texts) > max(2, 0.9 * at.size)
        if names_rows and not column.roles & PLACE_ROLES:
            return False
        return len(texts) > 1 and self.different(at) > self.different()


def groups_with(flags: Flags, parts: Ints) -> Iterator[slice]:
    """Yield the rows of each group in which one is flagged. The rows are sorted by group."""
    for part in np.unique(parts[flags]):
        yield slice(parts.searchsorted(part), parts.searchsorted(part, side="right"))


def select(
    table: Table, counted: Ints, rows: Ints, days: Ints, free: list[Column], choices: Choices
) -> Selection:
    """Return the rows of one series, going by the labels in the `free` columns."""
    chosen = Selection(table, counted, rows, days, np.zeros(rows.size, np.int32))
    labels = [column for column in free if _is_label(table, column)]
    asked = _asked(free, choices)
    place = _place_column([column for column in labels if column not in asked], chosen, choices)
    if place:
        _narrow(chosen, place, "place", choices)
    for column in asked:
        _narrow(chosen, column, WHERE + column.name, choices)
    rest = [column for column in labels if column != place and column not in asked]
    for column in sorted(rest, key=lambda c: ("id" in c.roles, c.kind != Kind.TEXT)):
        if counted.size and not chosen.repeats():
            return chosen
        if not counted.size or ("source" not in column.roles and chosen.is_split_by(column)):
            _narrow(chosen, column, WHERE + column.name, choices)
    for column in free:
        if counted.size and column not in asked and _numbers_groups(column, chosen):
            _narrow(chosen, column, WHERE + column.name, choices)
    return chosen


def _is_label(table: Table, column: Column) -> bool:
    if column.kind == Kind.NUMBER:
        names = not could_count(column) and not column.roles & (TIME_ROLES | {"fixed"})
    else:
        names = column.kind == Kind.TEXT
    many_may_be = column.roles & PLACE_ROLES or table.across is not None
    return names and bool(many_may_be or not column.is_varied(table.rows))


def _numbers_groups(column: Column, chosen: Selection) -> bool:
    """Tell a column of numbers that each date has once each, as numbered sites are."""
    if column.kind != Kind.NUMBER or column.roles or not chosen.repeats():
        return False
    texts, at = column.distinct(chosen.rows)
    dated, days = int(np.count_nonzero(chosen.days)), chosen.different()
    return days > 1 and chosen.different(at) == dated and len(texts) * days <= 1.5 * dated


def ask_for_source(chosen: Selection, choices: Choices) -> None:
    """Raise the question of which source to keep, if a column tells them apart."""
    for column in chosen.table.columns:
        if "source" in column.roles and chosen.is_split_by(column):
            names = sorted(filter(None, column.distinct(chosen.rows)[0]), key=str.casefold)
            problem = (
                f"Several sources in {shown(column.name)} report the same dates, and they "
                f"disagree: {listed([*map(shown, names)])}. Choose one."
            )
            choices.decide(WHERE + column.name, column.name, names, None, problem)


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
            problem = (
                f"where names {name!r}, which is no column to choose rows by. Those are: {names}."
            )
            raise DataError(problem, argument="where")
    return found


def _place_column(labels: list[Column], chosen: Selection, choices: Choices) -> Column | None:
    """Return the column that holds the place that is asked for, or else the largest places."""
    dated = chosen.rows[chosen.days > 0]
    names = {c: c.distinct(dated)[0] for c in labels if c.roles & PLACE_ROLES}

    def rank(column: Column) -> tuple[bool, bool, bool, int]:
        is_code, count = "id" in column.roles or column.kind != Kind.TEXT, len(names[column])
        return is_code, count < 2, "country" not in column.roles, count

    places = sorted(names, key=rank)
    unnamed = [column for column in labels if column.kind == Kind.TEXT and not column.roles]
    if "place" in choices.settings:
        for column in [*places, *unnamed, *(labels if choices.strict else [])]:
            if choices.given("place", names.get(column) or column.distinct(dated)[0]):
                return column
        places += [column for column in unnamed if choices.strict]
    # Without a header, the first names that tell rows apart are taken for places.
    if not places and chosen.table.header is None:
        places = [column for column in unnamed if chosen.is_split_by(column)]
    return places[0] if places else None


def _narrow(chosen: Selection, column: Column, key: str, choices: Choices) -> None:
    """Keep the rows of one of a column's values, or mark its values as parts to add up."""
    texts, at, respelt = labels_of(column, chosen.rows, chosen.days)
    is_place = bool(column.roles & PLACE_ROLES) or key == "place"
    # A province may be empty because the row is the whole country's.
    may_fill = key == "place" or (not is_place and choices.settings.get(key) not in ("", EMPTY))
    if may_fill and chosen.counted.size and chosen.table.across is None:
        at = filled_down(texts, at, choices)
    present = np.flatnonzero(np.bincount(at[chosen.days > 0], minlength=len(texts))).tolist()
    values = {texts[i] or EMPTY: i for i in sorted(present, key=lambda i: texts[i].casefold())}
    options = {value: "(empty)" if value == EMPTY else value for value in values}
    if not (chosen.counted.size or is_place or key in choices.settings) and len(values) > _MAX_MENU:
        return
    if rarer := choices.given(key, respelt):
        choices.settings[key] = respelt[rarer] or EMPTY
    names = listed([*map(shown, options.values())])
    label, problem = "Place", f"The file has several places: {names}. Choose one."
    if key != "place":
        label = column.name
        problem = f"Several rows for a date differ in {shown(label)}: {names}. Choose one."
    if len(values) == 1 or (choices.strict and choices.given(key, options)):
        # No menu will be shown, so the search for a total is spared.
        default = next(iter(values)) if len(values) == 1 else None
    elif not chosen.counted.size:
        options, default = {ADD_UP: "all", **options}, ADD_UP
    else:
        amounts = amounts_of(chosen.table.grid, chosen.rows, chosen.counted)
        whole = whole_of(values, at, chosen.days, np.nan_to_num(amounts))
        if whole is None and "source" not in column.roles:
            options[ADD_UP] = "all, added up"
        default = _likely_group(chosen, column, key, whole, options, choices)
    value = choices.decide(key, label, options, default, problem)
    for other in [other for other in respelt if value in (respelt[other], ADD_UP)][:_MAX_SPELLINGS]:
        choices.note(f"{shown(other)} was taken for another spelling of {shown(respelt[other])}.")
    if value != ADD_UP:
        # Rows without a date stay if they may belong here, so that they are reported.
        unlabelled = (chosen.days == 0) & (at == (texts.index("") if "" in texts else -1))
        chosen.keep((at == values[value]) | unlabelled)
        if value != EMPTY and (is_place or len(values) > 1):
            chosen.names.append(value)
    elif chosen.counted.size and chosen.repeats():
        parts = chosen.parts.astype(np.int64) * len(texts) + at
        chosen.parts = np.unique(parts, return_inverse=True)[1]
        choices.note(f"The {len(values)} groups in {shown(column.name)} were added up: {names}.")
    elif chosen.counted.size:
        choices.note(f"The rows differ in {shown(column.name)}, and were read as one series.")


def _likely_group(
    chosen: Selection,
    column: Column,
    key: str,
    whole: str | None,
    options: dict[str, str],
    choices: Choices,
) -> str | None:
    """Return the group to take unasked, or `ADD_UP`. `whole` is the sum of the others, if any."""
    adding = choices.strict and choices.settings.get("repeats") == "sum"
    within_a_place = bool(column.roles & PLACE_ROLES and key != "place" and chosen.names)
    follow_each_other = key != "place" and not chosen.repeats()
    if choices.given(key, options) or not (adding or within_a_place or follow_each_other):
        return None
    name = shown(column.name)
    if whole:
        choices.note(f"Only {shown(whole)} in {name} was used: it includes the others.")
        return whole
    if within_a_place and not adding and EMPTY in options:
        choices.note(f"The rows that name no {name} were used, without those that do.")
        return EMPTY
    return ADD_UP if ADD_UP in options else None
