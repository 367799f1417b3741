"""From a widget's arguments and options to its lab."""

import datetime
import hashlib
import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import wraps
from numbers import Real
from typing import Any, ParamSpec

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import instance
from epiwidgets.data.given import as_series
from epiwidgets.models import Kernel
from epiwidgets.ui.labs.state import LabState

P = ParamSpec("P")
_OPTIONS = [name for name in inspect.signature(LabState).parameters if name != "draw"]


def widget(make: Callable[P, ui.Lab]) -> Callable[P, ui.Lab]:
    """Sort out the arguments of a function that passes its `**options` on to `build`."""
    signature = inspect.signature(make)
    arguments = [name for name in signature.parameters if name != "options"]

    @wraps(make)
    def made(*args: Any, **kwargs: Any) -> ui.Lab:
        own = _own(kwargs.pop("controls", ()))
        for name in [*kwargs, *own]:
            if name not in arguments and (name in own or name not in _OPTIONS):
                raise TypeError(
                    f"{make.__name__}() has no argument {name!r}. It takes {', '.join(arguments)}, "
                    f"and the options {', '.join(_OPTIONS)}."
                )
        given = signature.bind(*args, **kwargs).arguments
        options = given.pop("options", {}) | {"controls": own}
        given |= {name: control.value for name, control in own.items()}
        if "series" in given:
            given["series"] = as_series(given["series"])
        if not options.keys() & {"title", "key", "name"}:
            options["key"] = _key(make.__name__, given)
        return make(**given, **options)  # type: ignore[call-arg]

    return made


def _own(controls: Mapping[str, ui.Control] | Iterable[ui.Control]) -> dict[str, ui.Control]:
    """Return a caller's own controls, by the argument that each stands for."""
    if isinstance(controls, Mapping):
        pairs = list(controls.items())
    else:
        listed = controls if isinstance(controls, Iterable) else [controls]
        pairs = [(getattr(each, "name", ""), each) for each in listed]
    found = {}
    for name, control in pairs:
        found[name] = instance("controls", control, ui.Control, "a list of ui.Slider and the like")
    return found


def _key(kind: str, given: Mapping[str, Any]) -> str:
    """Return a key for links, which tells two labs of one kind apart: see docs/formats.md."""

    def text(name: str, value: Any) -> str:
        if name == "series":  # not its counts, which may grow from day to day
            return f"{value.title} {value.dates[0]}"
        if isinstance(value, datetime.date | np.datetime64):
            return str(value)[:10]
        if isinstance(value, Real):
            return f"{float(value):g}"
        return str(value) if isinstance(value, str | Kernel) else ""

    said = "&".join(f"{name}={text(name, given[name])}" for name in sorted(given))
    key = kind.replace("_", "-")
    return f"{key}-{hashlib.sha256(said.encode()).hexdigest()[:6]}" if said else key


def build(
    title: str,
    controls: Sequence[ui.Control],
    draw: Callable[..., ui.Scene],
    options: dict[str, Any],
    *,
    show: Sequence[str],
    moves: Mapping[str, Callable[..., Mapping[str, Any]]] | None = None,
    **usual: Any,
) -> ui.Lab:
    """Return the lab. The keywords are the widget's own choices, which `options` overrule."""
    own: dict[str, ui.Control] = options.pop("controls")
    every = {control.name: control for control in controls}
    if fixed := own.keys() - every.keys():
        raise ValueError(f"{fixed.pop()} cannot be a control here. These can: {', '.join(every)}.")
    every |= own
    names = {argument: control.name for argument, control in every.items()}

    def by_argument(values: Mapping[str, Any]) -> dict[str, Any]:
        return {argument: values[name] for argument, name in names.items()}

    def picture(**values: Any) -> ui.Scene:
        return with_handles(draw(**by_argument(values)), names)

    def renamed(move: Callable[..., Mapping[str, Any]]) -> Callable[..., Mapping[str, Any]]:
        def change(**values: Any) -> dict[str, Any]:
            return {names[key]: to for key, to in move(**by_argument(values)).items()}

        return ui.Move(change) if isinstance(move, ui.Move) else change

    usual["moves"] = {label: renamed(move) for label, move in (moves or {}).items()}
    if own:
        usual.pop("presets", None)  # they may lie outside the new ranges
    title = options.pop("title", title)
    lab = ui.Lab(title, list(every.values()), picture, **usual | options)
    lab._suggested = {each.name for each in controls if isinstance(each, ui.DateSlider)}
    if options.get("show") is None:  # not by `show`, which would change a key made from the title
        lab.controls = [every[argument] for argument in own or show]
    if not own:
        lab.scene()  # so that what cannot be drawn is said at once
    return lab


def with_handles(scene: ui.Scene, names: Mapping[str, str]) -> ui.Scene:
    """Return a scene whose handles move the controls of other names."""
    if all(argument == name for argument, name in names.items()):
        return scene

    def renamed(mark: Any) -> Any:
        return replace(mark, control=names[mark.control]) if isinstance(mark, ui.Handle) else mark

    panels = [replace(panel, marks=[*map(renamed, panel.marks)]) for panel in scene.panels]
    return replace(scene, panels=panels)
