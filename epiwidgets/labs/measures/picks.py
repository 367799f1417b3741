"""The state of a game that holds what a player has picked so far."""

import re
from collections.abc import Collection
from typing import Any

from epiwidgets import ui


def stretches(numbers: Collection[int]) -> list[tuple[int, int]]:
    """Return the first and the last of each unbroken run of numbers."""
    firsts = sorted(each for each in numbers if each - 1 not in numbers)
    lasts = sorted(each for each in numbers if each + 1 not in numbers)
    return list(zip(firsts, lasts, strict=True))


class Picks(ui.State):
    """Some of the numbers from 1 to `high`, as a sorted tuple."""

    def check(self, value: Any) -> tuple[int, ...]:
        if isinstance(value, Collection) and all(each in range(1, self.high + 1) for each in value):
            return tuple(sorted({int(each) for each in value}))
        raise ValueError(
            f"“{self.label}” takes whole numbers from 1 to {self.high}, not “{str(value)[:40]}”."
        )

    def read(self, text: str) -> tuple[int, ...]:
        listed = re.fullmatch(r"(\d{1,4}(-\d{1,4})*)?", text)
        return self.check([int(each) for each in text.split("-") if each] if listed else text)

    def text(self, value: Any) -> str:
        return "-".join(map(str, value))

    def spoken(self, value: Any) -> str:
        *most, last = [str(each) for each in value] or ["none"]
        return f"{', '.join(most)} and {last}" if most else last
