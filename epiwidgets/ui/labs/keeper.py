"""Keeps a lab and the browser's record of it in step, so that no saved work is lost.

There are three rules.

1. Only a change that the learner makes is saved. Opening a link or resizing a page saves nothing.
2. A change replaces only the position that it was made from. Any other saved position is set
   aside, as is one that is wiped by starting again, and the page offers a way back to it.
3. A lab whose record was changed by another tab takes that record before it does anything else.

A lab with a `Subject` saves that as one of its changes, and shows a position only on the same one.
"""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from . import links, record
from .record import Position, Record
from .state import LabState
from .subject import OWN, Subject

MOST_EARLIER = 30  # positions that are set aside for one lab


class Keeper:
    """The saved work of one lab, as far as its page has told of it."""

    def __init__(self, lab: LabState) -> None:
        self._lab = lab
        self.subject: Subject | None = None
        self._start = lab.values  # what a reload would bring back, if nothing were saved
        self._record = Record()
        self._is_from_newer_release = False
        self._is_first_version = False
        self._is_unwritten = False

    def start_from(self, names: Iterable[str]) -> None:
        """Take these controls' values as the notebook's own, and not as the learner's."""
        self._start = self._start | {name: self._lab.values[name] for name in names}

    def position(self) -> Position:
        """Return the lab as it stands."""
        lab = self._lab
        changes = {
            name: [lab.control(name).stored(each) for each in (self._start[name], value)]
            for name, value in lab.values.items()
            if value != self._start[name]
        }
        if (subject := self.subject) and subject.key != subject.first:
            changes[subject.field] = [subject.first, subject.key]
        return Position(changes, lab.origin) if changes else Position()

    def read(self, stored: object) -> bool:
        """Take what the browser holds now, and tell whether its present position is news."""
        version, known = record.version_of(stored), self._record.present
        self._is_from_newer_release = isinstance(version, int) and version > record.VERSION
        self._is_first_version = version == 1
        self._record = record.read(stored)
        return self._record.present != known and self._can_resume(self._record.present)

    def saved_subject(self) -> str:
        """Return the key of the subject of the saved position."""
        return self._subject_of(self._record.present)

    def is_saved(self) -> bool:
        """Tell whether the saved position is the one that the lab shows."""
        return self.position() == self._record.present

    def show_saved(self) -> None:
        """Bring back the saved position, but for controls that the notebook now starts elsewhere.

        Half a game would make no sense, so a game comes back whole or not at all.
        """
        present = self._record.present
        if self._game_began_elsewhere(present) or not self._can_resume(present):
            present = Position()
        fitting = self._starting_from(self._start, present)
        if self._is_first_version:
            # The release that wrote it suggested other dates, though the notebook is the same.
            dates = {k: v for k, v in present.changes.items() if k in self._lab._suggested}
            fitting = Position(fitting.changes | dates, present.origin) if dates else fitting
        self._show(fitting)

    def follow(self, query: str) -> list[str]:
        """Show a link's settings without saving them, and return notes on what was left out."""
        lab, present = self._lab, self._record.present
        notes = links.follow(lab, query)
        # Version 1 counted the changes on a link's page from the link's values.
        counted_from_link = self._starting_from(lab.values, present) == present
        counted_from_start = self._starting_from(self._start, present) == present
        if self._is_first_version and counted_from_link and not counted_from_start:
            lab.assign(self.values_of(present))
        lab.origin = "linked game" if self._has_moves() else "link"
        lab.shows_link = True
        return notes

    def save(self, before: Position, wiped: bool) -> None:
        """Save the learner's change from `before`, which is set aside too if it was `wiped`."""
        lab = self._lab
        if self.position() == before:
            return
        if lab.origin == "linked game" and not self._has_moves():
            lab.origin = "own"
        lab.shows_link = False
        aside = [before] if wiped else []
        if self._record.present != before:
            aside.append(self._record.present)
        earlier: list[Position] = []
        for position in (*aside, *self._record.earlier):
            if self._has_settings(position) and position not in earlier:
                earlier.append(position)
        self._record = Record(self.position(), tuple(earlier[:MOST_EARLIER]))
        self._is_unwritten = True

    def save_as_shown(self) -> None:
        """Save the lab as it stands, in the place of a position that is then set aside."""
        self.save(self._record.present, wiped=True)

    def to_write(self) -> dict[str, Any]:
        """Return the part of a patch that has the page write the record, if that has changed."""
        if not self._is_unwritten or self._is_from_newer_release:
            return {}
        self._is_unwritten = self._is_first_version = False
        return {"store": self._record.written()}

    def others(self) -> list[Position]:
        """Return the saved positions that the lab does not show and could, the newest first."""
        found, shown = [], self.position()
        for position in (self._record.present, *self._record.earlier):
            could_show = self._is_on_subject(position) and self.values_of(position)
            if could_show and position != shown and position not in found:
                found.append(position)
        return found

    def go_back(self, name: str) -> None:
        """Show the saved position of this name, and set aside the one that it replaces."""
        wanted = next((each for each in self.others() if each.name == name), None)
        if wanted is None:
            return
        before = self.position()
        self._show(wanted)
        if self._game_began_elsewhere(wanted):  # version 1 saved it on a link's page
            self._lab.origin = "linked game"
        self.save(before, wiped=True)
        if self._record.present == wanted:
            earlier = tuple(each for each in self._record.earlier if each != wanted)
            self._record = Record(wanted, earlier)

    def values_of(self, position: Position) -> dict[str, Any]:
        """Return those of a position's new values that the lab's controls can take."""
        values = {}
        for name, (_, text) in position.changes.items():
            with suppress(ValueError):
                values[name] = self._lab.control(name).restore(text)
        return values

    def _subject_of(self, position: Position) -> str:
        if self.subject is None:
            return ""
        _, key = position.changes.get(self.subject.field, ["", self.subject.first])
        return key

    def _is_on_subject(self, position: Position) -> bool:
        return self.subject is None or self._subject_of(position) == self.subject.key

    def _can_resume(self, position: Position) -> bool:
        """Tell whether a position is surely on the data shown. One's own may be another file."""
        return self._is_on_subject(position) and self._subject_of(position) != OWN

    def _has_settings(self, position: Position) -> bool:
        return any(not self.subject or name != self.subject.field for name in position.changes)

    def _show(self, position: Position) -> None:
        lab = self._lab
        lab.assign(self._start | self.values_of(position))
        lab.origin, lab.shows_link = position.origin, False

    def _starting_from(self, values: dict[str, Any], position: Position) -> Position:
        """Return the part of a position whose changes were made from these values."""
        changes = {
            name: [old, new]
            for name, (old, new) in position.changes.items()
            if name in values and self._lab.control(name).stored(values[name]) == old
        }
        return Position(changes, position.origin) if changes else Position()

    def _game_began_elsewhere(self, position: Position) -> bool:
        fitting = self._starting_from(self._start, position).changes
        return any(name in position.changes and name not in fitting for name in self._lab.states)

    def _has_moves(self) -> bool:
        return any(self._lab.values[name] != self._start[name] for name in self._lab.states)
