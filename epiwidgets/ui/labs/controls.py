"""A lab's controls: what each allows, how it reads what is typed, and its HTML."""

import datetime
import math
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from html import escape
from numbers import Integral, Real
from typing import Any

import numpy as np

from epiwidgets._checks import Floats, Named, instance, number, numbers, refusal
from epiwidgets.ui import typed, words

_SAMPLES = 60  # of a long track; a handle's way joins them with straight lines


@dataclass(frozen=True)
class Control(Named, ABC):
    """`name` is the argument that the lab's function gets; `label` is what a learner reads."""

    name: str
    label: str
    value: Any

    def __post_init__(self) -> None:
        kind = type(self).__name__
        for part in self.name, self.label:
            instance("A name or label", part, str, f'text, as in {kind}("name", "Label", …)')
        self._settle()
        self.check(self.value)

    def _settle(self) -> None:
        """Check a kind's own arguments, and bring them into one form."""

    def _set(self, **fields: object) -> None:
        self.__dict__.update(fields)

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

    @cached_property
    def samples(self) -> tuple[Floats, list[Any]]:
        """Positions along the whole track, and their values."""
        low, high, step = self.track()
        steps = int((high - low) / step + 1e-9)
        counted = np.arange(steps + 1) if steps <= 4 * _SAMPLES else np.linspace(0, steps, _SAMPLES)
        positions = np.minimum(low + step * counted.round(), high)
        return positions, [*map(self.at, positions.tolist())]

    def _html(self, box: str, unit: str) -> str:
        """Return a label, a box to type in with the attributes `box`, and the track."""
        name, label, (low, high, step) = escape(self.name), escape(self.label), self.track()
        return (
            f'<div class="ew-control ew-slider"><span>{label}</span><span class="ew-value">'
            f'<input type="text" {box} name="{name}" aria-label="{label}, typed" '
            f'autocomplete="off">{escape(unit)}</span><input type="range" role="slider" '
            f'min="{low:.15g}" max="{high:.15g}" step="{step:.15g}" name="{name}" '
            f'aria-label="{label}"></div>'
        )


@dataclass(frozen=True)
class Slider(Track):
    """A number from `low` to `high`, to drag or to type.

    The knob moves by `step`, or along `stops` where even steps will not do. A typed number may
    lie between them, unless `step` is an int. Without a `step` it is 1 if the value and both ends
    are ints, and else about a hundredth of the range. With the unit "%" the values are
    shares of 0–1.
    """

    low: float
    high: float
    step: float | None = None
    unit: str = ""
    _: KW_ONLY
    stops: Sequence[float] = ()

    def _settle(self) -> None:
        given = {"value": self.value, "low": self.low, "high": self.high}
        value, low, high = (number(f"{key} of “{self.label}”", v) for key, v in given.items())
        if low > high:
            raise ValueError(
                f"“{self.label}” has low={low:g} above high={high:g}. A Slider takes its name, "
                "label, value, low and high, in that order."
            )
        whole = all(isinstance(each, Integral) for each in given.values())
        if self.step is None:
            fine = 10.0 ** math.floor(math.log10((high - low or 1) / 50))
            self._set(step=1 if whole and self.unit != "%" else fine)
        number(f"step of “{self.label}”", self.step, 0, above=True)
        numbers("stops", self.stops)
        self._set(stops=np.asarray(self.stops, object).tolist(), unit=str(self.unit))
        if self._whole and not value.is_integer():
            raise ValueError(
                f"“{self.label}” starts at {value:g}, and step={self.step} allows whole numbers "
                "only. Leave out step, or give one such as 0.1."
            )

    @property
    def _whole(self) -> bool:
        return isinstance(self.step, Integral) and not self.stops

    def check(self, value: Any) -> Any:
        whole = self._whole
        if isinstance(value, Real) and self.low <= float(value) <= self.high:
            if not whole:
                return float(value)
            if value == int(float(value)):
                return int(float(value))
        given = self.spoken(value) if isinstance(value, Real) else f"“{str(value)[:40]}”"
        kind = "a whole number" if whole else "a number"
        raise ValueError(
            f"“{self.label}” takes {kind} from {self.spoken(self.low)} to "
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
        return {"text": self.text(value), "position": float(nearest), "spoken": self.spoken(value)}

    def track(self) -> tuple[float, float, float]:
        if self.stops:
            return 0, len(self.stops) - 1, 1
        assert self.step is not None
        return float(self.low), float(self.high), float(self.step)

    def html(self) -> str:
        size = max(4, len(self.text(self.low)), len(self.text(self.high)))
        return self._html(f'inputmode="decimal" size="{size}"', self.unit)


@dataclass(frozen=True)
class DateSlider(Track):
    """A date from `low` to `high`: ISO strings such as "2020-03-15", or dates of any other kind.

    The lab's function gets the same kind as `value`.
    """

    low: Any
    high: Any

    def _settle(self) -> None:
        for name in "value", "low", "high":
            readings = _dates(getattr(self, name), None)
            if len(readings) != 1:
                allowed = "a date such as '2020-03-15'"
                raise refusal(f"{name} of “{self.label}”", getattr(self, name), allowed)
            [when] = readings
            self._set(**{name: self._like_value(when) if name == "value" else when})

    def _like_value(self, when: str) -> Any:
        if isinstance(self.value, datetime.date):
            return type(self.value).fromisoformat(when)
        return np.datetime64(when) if isinstance(self.value, np.datetime64) else when

    def check(self, value: Any) -> Any:
        readings = _dates(value, int(self.stored(self.value)[:4]))
        inside = [when for when in readings if self.low <= when <= self.high]
        if len(inside) == 1:
            return self._like_value(inside[0])
        given = f"“{str(value)[:40]}”"
        if inside:
            either = " or ".join(map(self.text, inside))
            raise ValueError(
                f"{given} can mean {either}. Type the month of “{self.label}” by name."
            )
        allowed = (
            f"“{self.label}” takes a date from {self.text(self.low)} to {self.text(self.high)}"
        )
        if readings:
            raise ValueError(f"{allowed}, not {given}.")
        raise ValueError(f"{given} could not be read as a date. {allowed}, written like those two.")

    def text(self, value: Any) -> str:
        return words.day(self.stored(value), year=True)

    def stored(self, value: Any) -> str:
        return str(value)[:10]

    def at(self, position: float) -> Any:
        return self.check(np.datetime64(self.low) + np.timedelta64(round(position), "D"))

    def field(self, value: Any) -> dict[str, Any]:
        position = int((np.datetime64(self.stored(value)) - np.datetime64(self.low)).astype(int))
        return {"text": self.text(value), "position": position, "spoken": self.text(value)}

    def track(self) -> tuple[float, float, float]:
        return 0, self.field(self.high)["position"], 1

    def html(self) -> str:
        return self._html('size="10"', "")


def _dates(value: Any, year: int | None) -> list[str]:
    """Return the dates that a value can mean, as "2020-03-15". Without a year, it is in `year`."""
    if isinstance(value, datetime.date | np.datetime64):
        value = str(value)[:10]
    return typed.dates(value, year or 0) if isinstance(value, str) else []


@dataclass(frozen=True)
class Menu(Control):
    """One of `options`: buttons if they are few and short, and else a list.

    They map each value to its label. A list of values, or of (label, value) pairs, will also do.
    """

    options: Mapping[Any, str]

    def _settle(self) -> None:
        given: Any = self.options
        if isinstance(given, str) or not isinstance(given, Iterable):
            raise refusal(f"options of “{self.label}”", given, "a list, or a dict of value: label")
        pairs = given.items() if isinstance(given, Mapping) else map(_option, given)
        try:
            self._set(options={value: str(label) for value, label in pairs})
        except TypeError:
            raise refusal(f"options of “{self.label}”", given, "names or numbers") from None
        if len(set(map(str, self.options))) < len(self.options):
            raise ValueError(f"Two options of “{self.label}” read alike. Give names as values.")

    def check(self, value: Any) -> Any:
        if isinstance(value, Hashable) and value in self.options:
            return next(option for option in self.options if option == value)
        listed = ", ".join(map(str, self.options))
        problem = f"“{self.label}” takes one of {listed}, not “{str(value)[:40]}”."
        if str(value) in self.options.values():
            problem += " That is a label: a dict of options goes from each value to its label."
        raise ValueError(problem)

    def read(self, text: str) -> Any:
        return self.check({str(option): option for option in self.options}.get(text, text))

    def spoken(self, value: Any) -> str:
        return self.options[value]

    def html(self) -> str:
        name, label = escape(self.name), escape(self.label)
        options = [(escape(str(value)), escape(text)) for value, text in self.options.items()]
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


def _option(entry: Any) -> tuple[Any, Any]:
    labelled = isinstance(entry, tuple) and len(entry) == 2 and isinstance(entry[0], str)
    return entry[::-1] if labelled else (entry, entry)


@dataclass(frozen=True)
class Switch(Control):
    """On or off."""

    value: bool = False

    def check(self, value: Any) -> Any:
        if not isinstance(value, bool | np.bool_):
            raise ValueError(
                f"“{self.label}” is on or off (True or False), not “{str(value)[:40]}”."
            )
        return bool(value)

    def read(self, text: str) -> Any:
        return self.check({"on": True, "off": False}.get(text, text))

    def text(self, value: Any) -> str:
        return "on" if value else "off"

    def html(self) -> str:
        return (
            f'<label class="ew-switch"><input type="checkbox" name="{escape(self.name)}">'
            f"{escape(self.label)}</label>"
        )
