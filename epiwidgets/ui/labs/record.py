"""What a browser keeps of one lab. It is a stored format: see docs/formats.md."""

import hashlib
import json
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

VERSION = 2
# A "linked game" has moves that somebody else made. A "link" only set the controls.
Origin = Literal["own", "link", "linked game"]


@dataclass(frozen=True)
class Position:
    """The controls that were changed, each from what and to what as a link writes them."""

    changes: dict[str, list[str]] = field(default_factory=dict)
    origin: Origin = "own"

    @property
    def name(self) -> str:
        """A name for the position's button, which stays the same when others are added."""
        return hashlib.sha256(json.dumps(self.written(), sort_keys=True).encode()).hexdigest()[:12]

    def written(self) -> dict[str, Any]:
        """Return the position ready for JSON."""
        return {"changes": self.changes, "origin": self.origin}


@dataclass(frozen=True)
class Record:
    """Where the learner left the lab, and the positions that were replaced, the newest first."""

    present: Position = field(default_factory=Position)
    earlier: tuple[Position, ...] = ()

    def written(self) -> dict[str, Any] | None:
        """Return the record ready for JSON, or None if it holds nothing."""
        if not self.present.changes and not self.earlier:
            return None
        earlier = [position.written() for position in self.earlier]
        return {"version": VERSION, **self.present.written(), "earlier": earlier}


def version_of(stored: object) -> object:
    """Return the version of what a browser has sent, or None if that is no record."""
    return stored.get("version") if isinstance(stored, dict) else None


def read(stored: Any) -> Record:
    """Return a record of any version so far. Parts that are damaged are passed over.

    Version 1 had only `changes`, so it reads as the learner's own position with no earlier ones.
    """
    if version_of(stored) not in (1, VERSION):
        return Record()
    listed = stored.get("earlier")
    earlier = [_position(each) for each in listed] if isinstance(listed, list) else []
    return Record(_position(stored), tuple(each for each in earlier if each.changes))


def _position(stored: Any) -> Position:
    if not isinstance(stored, dict) or not isinstance(stored.get("changes"), dict):
        return Position()
    changes = {name: pair for name, pair in stored["changes"].items() if _is_change(pair)}
    if changes and stored.get("origin") in get_args(Origin):
        return Position(changes, stored["origin"])
    return Position(changes)


def _is_change(pair: object) -> bool:
    return isinstance(pair, list) and len(pair) == 2 and all(isinstance(end, str) for end in pair)
