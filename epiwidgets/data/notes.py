"""A result's notes are sentences. Those that code must know again also carry a key."""

from typing import Self

FIRST_CASE = "The counts begin with the first case"  # the label of a lab's switch


class Note(str):
    """A sentence with a `key`, and with other words `in_a_lab` if it speaks of Python."""

    key: str
    in_a_lab: str

    def __new__(cls, text: str, key: str = "", in_a_lab: str = "") -> Self:
        note = super().__new__(cls, text)
        note.key, note.in_a_lab = key, in_a_lab or text
        return note


def key_of(note: str) -> str:
    """Return a note's key, which is empty for a plain sentence."""
    return note.key if isinstance(note, Note) else ""


def in_a_lab(note: str) -> str:
    """Return a note for a learner, who has controls where a programmer has arguments."""
    return note.in_a_lab if isinstance(note, Note) else note
