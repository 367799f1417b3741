"""What stands in for a view where no Python runs, as in a notebook's file."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Saved:
    """A heading, a `lead` with **bold** parts, any options, a picture, and lines of plain text.

    With a `cover`, the picture and the lines are folded away under those words.
    """

    heading: str
    lead: str = ""
    options: Sequence[str] = ()
    png: bytes = b""
    alt: str = ""
    lines: Sequence[str] = ()
    cover: str = ""
