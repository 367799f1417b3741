"""What a game is made of: state that only moves change, and moves that know when they can act."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from numbers import Real
from typing import Any

from .controls import Control, Switch


@dataclass(frozen=True)
class State(Control):
    """A part of a game's position, which has nothing on the page and is changed by moves.

    It holds True or False, or else a whole number from `low` to `high`. A subclass can hold
    anything else, if it has its own `check`, and a `read` that takes back what `text` writes.

    A lab with any state is a game. Its Reset is called "Start again", and a game that came by a
    link does not count for a task.
    """

    _: KW_ONLY
    low: int = 0
    high: int = 10**9

    @property
    def _is_flag(self) -> bool:
        return isinstance(self.value, bool)

    def check(self, value: Any) -> Any:
        if self._is_flag:
            return Switch(self.name, self.label).check(value)
        if isinstance(value, Real) and self.low <= float(value) <= self.high and not value % 1:
            return int(float(value))
        raise ValueError(
            f"“{self.label}” takes a whole number from {self.low:,} to {self.high:,}, not "
            f"“{str(value)[:40]}”."
        )

    def read(self, text: str) -> Any:
        if self._is_flag:
            return Switch(self.name, self.label).read(text)
        try:
            number = float(text)
        except ValueError:
            return self.check(text)
        return self.check(int(number) if number.is_integer() else number)

    def text(self, value: Any) -> str:
        if self._is_flag:
            return "on" if value else "off"
        return str(value)

    def html(self) -> str:
        return ""


@dataclass(frozen=True)
class Move:
    """A move whose button looks disabled whenever it would change nothing.

    `change` takes the lab's values by name, and returns those to change. The lab tries it with
    every new picture, so it must be quick, and must depend on those values alone. A move that is
    given as a plain function is called only when its button is pressed.
    """

    change: Callable[..., Mapping[str, Any]]

    def __call__(self, /, **values: Any) -> Mapping[str, Any]:
        return self.change(**values)
