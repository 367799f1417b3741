"""A lab's controls: what each allows, how it reads what is typed, and its HTML."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from html import escape
from numbers import Real
from typing import Any

import numpy as np

from epiwidgets.ui import typed, words


@dataclass(frozen=True)
class Control(ABC):
    """`name` is the argument that the lab's function gets; `label` is what a learner reads."""

    name: str
    label: str
    value: Any

    def __post_init__(self) -> None:
        self.check(self.value)

    @abstractmethod
    def check(self, value: Any) -> Any:
        """Return an allowed value, or raise a ValueError that says what is allowed."""

    @abstractmethod
    def html(self) -> str:
        """Return the control's markup, without its value."""

    def read(self, text: str) -> Any:
        """Return the value that a text from the page stands for."""
        return self.check(text)

    def text(self, value: Any) -> str:
        """Return the text that `read` takes back."""
        return str(value)

    def stored(self, value: Any) -> str:
        """Return the value as a link holds it."""
        return self.text(value)

    def restore(self, text: str) -> Any:
        """Return the value that a link holds."""
        return self.read(text)

    def spoken(self, value: Any) -> str:
        """Return the value in words, with its unit."""
        return self.text(value)

    def field(self, value: Any) -> dict[str, Any]:
        """Return what the page needs to show the value."""
        return {"text": self.text(value)}


class Track(Control):
    """A control with a knob that slides along a track."""

    @abstractmethod
    def track(self) -> tuple[float, float, float]:
        """Return the knob's first and last position, and its step."""

    @abstractmethod
    def at(self, position: float) -> Any:
        """Return the value at a position of the knob."""

    def _html(self, box: str, unit: str) -> str:
        """Return a label, a box to type in with the attributes `box`, and the track."""
        name, label, (low, high, step) = escape(self.name), escape(self.label), self.track()
        return (
            f'<div class="ew-control ew-slider"><span>{label}</span><span class="ew-value">'
            f'<input type="text" {box} name="{name}" aria-label="{label}, typed" '
            f'autocomplete="off">{escape(unit)}</span><input type="range" role="slider" '
            f'min="{low}" max="{high}" step="{step}" name="{name}" aria-label="{label}"></div>'
        )


@dataclass(frozen=True)
class Slider(Track):
    """A number from `low` to `high`, to drag or to type.

    The knob moves by `step`, or along `stops` where even steps will not do. A typed number may
    lie between them, unless `step` is an int. With the unit "%" the values are shares of 0–1.
    """

    low: float
    high: float
    step: float = 1
    unit: str = ""
    _: KW_ONLY
    stops: Sequence[float] = ()

    def check(self, value: Any) -> Any:
        whole = isinstance(self.step, int) and not self.stops
        if isinstance(value, Real) and self.low <= float(value) <= self.high:
            if not whole:
                return float(value)
            if value == int(float(value)):
                return int(float(value))
        given = self.spoken(value) if isinstance(value, Real) else f"“{str(value)[:40]}”"
        raise ValueError(
            f"“{self.label}” takes a {'whole ' * whole}number from {self.spoken(self.low)} to "
            f"{self.spoken(self.high)}, not {given}."
        )

    def read(self, text: str) -> Any:
        scale = 100 if self.unit == "%" else 1
        values = [float(f"{value / scale:.12g}") for value in typed.readings(text, self.unit)]
        inside = [value for value in values if self.low <= value <= self.high]
        return self.check((inside or values)[0] if values else text)

    def text(self, value: Any) -> str:
        return words.number(value * (100 if self.unit == "%" else 1), 8)

    def stored(self, value: Any) -> str:
        return np.format_float_positional(float(value), trim="-")

    def restore(self, text: str) -> Any:
        return self.check(next(iter(typed.readings(text)), text))

    def spoken(self, value: Any) -> str:
        unit = "day" if self.unit == "days" and value == 1 else self.unit
        return f"{self.text(value)}{'' if unit in ('%', '') else ' '}{unit}"

    def at(self, position: float) -> Any:
        if self.stops:
            return self.stops[max(0, min(round(position), len(self.stops) - 1))]
        return self.check(position)

    def field(self, value: Any) -> dict[str, Any]:
        nearest = min(
            range(len(self.stops)), key=lambda i: abs(self.stops[i] - value), default=value
        )
        return {"text": self.text(value), "position": nearest, "spoken": self.spoken(value)}

    def track(self) -> tuple[float, float, float]:
        return (0, len(self.stops) - 1, 1) if self.stops else (self.low, self.high, self.step)

    def html(self) -> str:
        size = max(4, len(self.text(self.low)), len(self.text(self.high)))
        return self._html(f'inputmode="decimal" size="{size}"', self.unit)


@dataclass(frozen=True)
class DateSlider(Track):
    """A date from `low` to `high`. All three are ISO strings, such as "2020-03-15"."""

    low: str
    high: str

    def check(self, value: Any) -> Any:
        when = typed.read_day(str(value), int(self.value[:4]))
        if when is None or not self.low <= when <= self.high:
            raise ValueError(
                f"“{self.label}” takes a date from {self.text(self.low)} to "
                f"{self.text(self.high)}, not “{str(value)[:40]}”."
            )
        return when

    def text(self, value: Any) -> str:
        return words.day(value, year=True)

    def stored(self, value: Any) -> str:
        return str(value)

    def at(self, position: float) -> Any:
        return self.check(np.datetime64(self.low) + np.timedelta64(round(position), "D"))

    def field(self, value: Any) -> dict[str, Any]:
        position = int((np.datetime64(value) - np.datetime64(self.low)).astype(int))
        return {"text": self.text(value), "position": position, "spoken": self.text(value)}

    def track(self) -> tuple[float, float, float]:
        return 0, self.field(self.high)["position"], 1

    def html(self) -> str:
        return self._html('size="10"', "")


@dataclass(frozen=True)
class Menu(Control):
    """One of `options`, which map a value to its label: buttons if few and short, else a list."""

    options: Mapping[str, str]

    def check(self, value: Any) -> Any:
        if not isinstance(value, str) or value not in self.options:
            raise ValueError(
                f"“{self.label}” takes one of {', '.join(self.options)}, not “{str(value)[:40]}”."
            )
        return value

    def spoken(self, value: Any) -> str:
        return self.options[value]

    def html(self) -> str:
        name, label = escape(self.name), escape(self.label)
        options = [(escape(value), escape(text)) for value, text in self.options.items()]
        if sum(len(text) + 4 for text in self.options.values()) > 36:
            items = "".join(f'<option value="{value}">{text}</option>' for value, text in options)
            return (
                f'<label class="ew-control"><span>{label}</span><select name="{name}">'
                f"{items}</select></label>"
            )
        items = "".join(
            f'<label><input type="radio" name="{name}" value="{value}">{text}</label>'
            for value, text in options
        )
        return (
            f'<div class="ew-control" role="radiogroup" aria-label="{label}"><span>{label}</span>'
            f'<div class="ew-pills">{items}</div></div>'
        )


@dataclass(frozen=True)
class Switch(Control):
    """On or off."""

    value: bool = False

    def check(self, value: Any) -> Any:
        if not isinstance(value, bool):
            raise ValueError(f"“{self.label}” is on or off, not “{str(value)[:40]}”.")
        return value

    def read(self, text: str) -> Any:
        return self.check({"on": True, "off": False}.get(text, text))

    def text(self, value: Any) -> str:
        return "on" if value else "off"

    def html(self) -> str:
        return (
            f'<label class="ew-switch"><input type="checkbox" name="{escape(self.name)}">'
            f"{escape(self.label)}</label>"
        )
