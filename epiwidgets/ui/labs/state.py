"""What a lab is without its widget, which the widget and links both read and set."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from epiwidgets.ui.drawing.scene import Line, Panel, Scene
from epiwidgets.ui.tasks.prediction import Prediction

from .controls import Control

Values = Mapping[str, Any]
_LETTERS = "ABC"  # of the kept curves


class LabState:
    """Controls, their values and the kept curves. `Lab` describes the arguments."""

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
        name: str = "",
        formerly: Collection[str] = (),
        veil: Prediction | None = None,
        autoplay: bool = False,
    ) -> None:
        if veil is not None and not isinstance(veil, Prediction):
            raise ValueError("veil must be the Prediction that a learner makes before this lab.")
        self.veil, self.autoplay = veil, autoplay
        self.title, self.draw, self.can_keep = title, draw, keep
        self._all = {control.name: control for control in controls}
        self.controls = list(controls) if show is None else [self.control(key) for key in show]
        self.presets, self.moves = dict(presets or {}), dict(moves or {})
        parts = re.findall(r"[^\W_]+", re.sub("[’']", "", title.lower()))
        self.name = name or "-".join(parts if show is None else [*parts, str(len(show))])
        self.names = {self.name, *([formerly] if isinstance(formerly, str) else formerly)}
        self.values: dict[str, Any] = {}
        self._kept: list[tuple[Values, Scene]] = []
        self.reset()

    def scene(self) -> Scene:
        """Return what the lab shows now, kept curves included."""
        return self.with_kept(self._finished())

    def control(self, name: str) -> Control:
        """Return a control, shown or not."""
        if name not in self._all:
            raise ValueError(f"The lab has no control “{name[:40]}”.")
        return self._all[name]

    def assign(self, values: Values) -> None:
        """Take all of these values, or none if one is not allowed."""
        self.values = self.values | {
            name: self.control(name).check(value) for name, value in values.items()
        }

    def reset(self) -> None:
        """Go back to the first values, and drop the kept curves."""
        self.values = {name: control.value for name, control in self._all.items()}
        self._kept = []

    def settings(self, values: Values) -> str:
        """Return values in words: of the visible controls, if there are any."""
        shown = [
            control for control in self.controls or self._all.values() if control.name in values
        ]
        return "; ".join(f"{c.label}: {c.spoken(values[c.name])}" for c in shown)

    def keep(self) -> None:
        """Keep the present curves for comparison, in place of the oldest if there are three."""
        others = [kept for kept in self._kept if kept[0] != self.values]
        self._kept = [*others, (self.values, self._finished())][-len(_LETTERS) :]

    def kept(self) -> dict[str, str]:
        """Return the settings of each kept curve, by its letter."""
        return {
            letter: self.settings(values)
            for letter, (values, _) in zip(_LETTERS, self._kept, strict=False)
        }

    def with_kept(self, scene: Scene) -> Scene:
        """Return a scene with faint copies of the kept curves."""
        return replace(scene, panels=[self._with_ghosts(panel) for panel in scene.panels])

    def _with_ghosts(self, panel: Panel) -> Panel:
        ghosts = []
        for letter, (_, scene) in zip(_LETTERS, self._kept, strict=False):
            lines = [
                mark
                for old in scene.panels
                if (old.x.label, old.y.label) == (panel.x.label, panel.y.label)
                for mark in old.marks
                if isinstance(mark, Line) and not mark.still
            ]
            for index, line in enumerate(lines):
                faint = replace(line.style, width=1.3, opacity=0.55)
                ghosts.append(replace(line, label="" if index else letter, style=faint, fill=False))
        return replace(panel, marks=[*panel.marks, *ghosts])

    def _finished(self) -> Scene:
        drawn = self.draw(**self.values)
        return drawn if isinstance(drawn, Scene) else list(drawn)[-1]
