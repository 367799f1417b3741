"""A lab: controls, and a pure function from their values to a scene."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from html import escape
from typing import Any

from matplotlib.figure import Figure

from . import plot, words
from .controls import Control, DateSlider, Slider
from .scene import Line, Panel, Scene
from .view import Message, View, button, error_html, explain

Values = Mapping[str, Any]
_KEPT = "ABC"


class Lab:
    """Lays out the controls, redraws on each change, and explains what cannot be drawn.

    `draw` takes the controls' values by name and returns a Scene; a ValueError that it raises is
    shown in place of the sentence. `show` names the controls to offer, and the rest keep their
    first values. A preset maps a label to values, or to a function that works them out. A move is
    a button whose function takes the present values and returns those to change.

    For long work, `draw` may yield scenes. Each is shown as it comes, and the work goes on only
    while the lab is in view, so it holds up nothing else on the page.
    """

    def __init__(
        self,
        title: str,
        controls: Sequence[Control],
        draw: Callable[..., Scene | Iterator[Scene]],
        *,
        show: Collection[str] | None = None,
        presets: Mapping[str, Values | Callable[[], Values]] | None = None,
        moves: Mapping[str, Callable[..., Values]] | None = None,
        keep: bool = True,
    ) -> None:
        self.title, self._draw, self._can_keep = title, draw, keep
        self._all = {control.name: control for control in controls}
        self.controls = list(controls) if show is None else [self._control(name) for name in show]
        self.presets, self.moves = dict(presets or {}), dict(moves or {})
        self.values = self._first_values()
        self._kept: list[tuple[Values, Scene]] = []
        self._layers = plot.Layers()
        self._width = plot.WIDTH
        self._sent: dict[str, str] = {}
        self._coming: Iterator[Scene] = iter(())

    def scene(self) -> Scene:
        """Return what the lab shows now, kept curves included."""
        return self._with_kept(self._finished())

    def _finished(self) -> Scene:
        drawn = self._draw(**self.values)
        return drawn if isinstance(drawn, Scene) else list(drawn)[-1]

    def figure(self) -> Figure:
        """Return the present picture as a plain matplotlib Figure."""
        return plot.figure(self.scene())

    def set(self, **values: Any) -> "Lab":
        """Move controls, as a learner would, and return the lab."""
        self._assign(values)
        if "view" in self.__dict__:
            self.view.send(self._patch())
        return self

    def settings(self, values: Values) -> str:
        """Return values of the lab's visible controls in words."""
        shown = [control for control in self.controls if control.name in values]
        return "; ".join(f"{c.label}: {c.spoken(values[c.name])}" for c in shown)

    def _control(self, name: str) -> Control:
        if name not in self._all:
            raise ValueError(f"The lab has no control {name!r}; it has {', '.join(self._all)}.")
        return self._all[name]

    def _first_values(self) -> dict[str, Any]:
        return {name: control.value for name, control in self._all.items()}

    def _assign(self, values: Values) -> None:
        self.values = self.values | {
            name: self._control(name).check(value) for name, value in values.items()
        }

    def _with_kept(self, scene: Scene) -> Scene:
        return replace(scene, panels=[self._with_ghosts(panel) for panel in scene.panels])

    def _with_ghosts(self, panel: Panel) -> Panel:
        ghosts = [
            replace(
                mark, label=letter, style=replace(mark.style, width=1.3, opacity=0.55), fill=False
            )
            for letter, (_, scene) in zip(_KEPT, self._kept, strict=False)
            for old in scene.panels
            if (old.x.label, old.y.label) == (panel.x.label, panel.y.label)
            for mark in old.marks
            if isinstance(mark, Line) and not mark.still
        ]
        return replace(panel, marks=[*panel.marks, *ghosts])

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return self.view._repr_mimebundle_(**options)

    @cached_property
    def view(self) -> View:
        """The widget, for placing a lab among other widgets."""
        changes = {
            "open": self._on_open,
            "slide": self._on_slide,
            "set": self._on_set,
            "preset": self._on_preset,
            "move": self._on_move,
            "keep": self._on_keep,
            "reset": self._on_reset,
        }
        actions = {action: self._redrawing(change) for action, change in changes.items()}
        return View(self._html(), actions | {"more": lambda message: self._patch(resume=True)})

    def _redrawing(self, change: Callable[[Message], None]) -> Callable[[Message], Message]:
        def act(message: Message) -> Message:
            try:
                change(message)
            except ValueError as error:
                return self._patch(str(error))
            return self._patch()

        return act

    def _on_open(self, message: Message) -> None:
        self._width, self._sent = max(280, min(int(message["value"]), 1400)), {}

    def _on_slide(self, message: Message) -> None:
        control = self._control(message["name"])
        assert isinstance(control, Slider | DateSlider)
        self._assign({control.name: control.at(message["value"])})

    def _on_set(self, message: Message) -> None:
        self._assign({message["name"]: self._control(message["name"]).read(message["value"])})

    def _on_preset(self, message: Message) -> None:
        preset = self.presets[message["value"]]
        self._assign(preset() if callable(preset) else preset)

    def _on_move(self, message: Message) -> None:
        self._assign(self.moves[message["value"]](**self.values))

    def _on_keep(self, message: Message) -> None:
        others = [kept for kept in self._kept if kept[0] != self.values]
        self._kept = [*others, (self.values, self._finished())][-len(_KEPT) :]

    def _on_reset(self, message: Message) -> None:
        self.values, self._kept = self._first_values(), []

    def _patch(self, problem: str = "", resume: bool = False) -> Message:
        """Draw, and return what has changed on the page."""
        patch: Message = {"fields": {c.name: c.field(self.values[c.name]) for c in self.controls}}
        try:
            drawn = self._coming if resume else self._draw(**self.values)
            if not isinstance(drawn, Scene):
                self._coming = drawn
            upcoming = drawn if isinstance(drawn, Scene) else next(drawn, None)
            if upcoming is None:
                return {"state": "drawn", "slots": {}}
            scene = self._with_kept(upcoming)
            still, moving = self._layers.draw(scene.panels, self._width)
        except Exception as error:
            # The last picture stays, dimmed, so that nothing on the page moves.
            problem, slots = problem or explain(error), {"sentence": "", "notes": ""}
            patch |= {"state": "stale", "alt": f"No picture for this setting. {problem}"}
        else:
            slots = {
                "still": still,
                "moving": moving,
                "sentence": escape(scene.sentence),
                "notes": "".join(f"<li>{words.rich(note)}</li>" for note in scene.notes),
                "credit": escape(scene.credit),
            }
            patch |= {
                "state": "drawn" if isinstance(drawn, Scene) else "working",
                "alt": _describe(scene),
            }
        slots["kept"] = "".join(
            f"<li><b>{letter}</b> {escape(self.settings(values))}</li>"
            for letter, (values, _) in zip(_KEPT, self._kept, strict=False)
        )
        changed = {name: html for name, html in slots.items() if self._sent.get(name) != html}
        self._sent |= slots
        return patch | {"slots": changed | {"problem": error_html(problem)}}

    def _html(self) -> str:
        moves = "".join(button("move", label, label) for label in self.moves)
        presets = "".join(button("preset", label, label) for label in self.presets)
        return (
            f'<form class="ew-lab" aria-label="Lab: {escape(self.title)}" novalidate>'
            f'<p class="ew-title">{escape(self.title)}</p>'
            f'<div class="ew-controls">{"".join(control.html() for control in self.controls)}</div>'
            + (f'<div class="ew-moves">{moves}</div>' if moves else "")
            + (f'<div class="ew-presets"><span>Try</span>{presets}</div>' if presets else "")
            + '<div class="ew-plot" role="img" aria-label="The picture is being drawn.">'
            '<div data-slot="still"></div><div data-slot="moving"></div></div>'
            '<div class="ew-steady" role="status"><div data-slot="problem"></div>'
            '<p class="ew-readout" data-slot="sentence"></p><ul class="ew-notes" '
            'data-slot="notes"></ul></div>'
            '<ul class="ew-kept" data-slot="kept"></ul><div class="ew-tools">'
            + (button("keep", "Keep this curve") if self._can_keep else "")
            + (button("reset", "Reset") if self.controls else "")
            + '</div><p class="ew-credit" data-slot="credit"></p></form>'
        )


def _describe(scene: Scene) -> str:
    """Return the picture in words, for a screen reader."""
    parts = []
    for panel in scene.panels:
        names = ", ".join(dict.fromkeys(mark.label for mark in panel.marks if mark.label))
        parts.append(
            f"Chart of “{panel.y.label}” against “{panel.x.label}”{': ' * bool(names)}{names}."
        )
    return " ".join([*parts, scene.sentence])
