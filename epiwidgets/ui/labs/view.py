"""A lab on the page: its form, and the answer to each thing that a learner can do."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from html import escape
from typing import ClassVar

import numpy as np

from epiwidgets.ui import adapters
from epiwidgets.ui.page.saved import Saved
from epiwidgets.ui.page.upload import Upload
from epiwidgets.ui.page.view import Message, View, button, download, error_html, explain
from epiwidgets.ui.scene.curves import Line
from epiwidgets.ui.scene.mark import Data
from epiwidgets.ui.scene.scene import OwnPicture, Scene
from epiwidgets.ui.scene.style import Style
from epiwidgets.ui.scene.table import table
from epiwidgets.ui.scene.touch import Sketch
from epiwidgets.ui.svg.layout import WIDTH
from epiwidgets.ui.svg.picture import Layers
from epiwidgets.ui.tasks.pooling import Reporter

from . import links, sketches, stage
from .controls import Menu, Track
from .state import LabState, Values

FILE_TYPES = {"png": "image/png", "svg": "image/svg+xml", "csv": "text/csv"}
_NOTES = 3  # shown, where more are folded away
_SAVED_DPI = 108  # half as sharp again as a plain screen, at about 60 kB


class LabView(View):
    """Redraws after each change, and sends only the parts of the page that differ."""

    known: ClassVar[set[str]] = set()  # the names of the labs in this notebook

    def __init__(self, lab: LabState) -> None:
        self._lab, self._layers, self._width = lab, Layers(), WIDTH
        self._coming: Iterator[Scene] = iter(())
        self._first_controls = _controls(lab)
        self._start = lab.values  # what a reload would bring back, if the learner's were not kept
        self._asked = lab.values  # at which a sketch's question is put to the whole class
        self._reporter = Reporter()
        self._opened = False
        self._pictured: object = None  # what the saved picture shows
        self.known.update(lab.names)
        changes: dict[str, Callable[[Message], None]] = {
            "slide": self._slide,
            "set": self._type,
            "preset": self._preset,
            "move": lambda message: lab.assign(lab.moves[message["value"]](**lab.values)),
            # Not the lab's own methods, which are for code and draw by themselves.
            "keep": lambda message: LabState.keep(lab),
            "reset": lambda message: LabState.reset(lab),
            "refresh": lambda message: None,
        }
        actions = {action: self._redrawing(change) for action, change in changes.items()}
        actions |= {"open": self._open, "more": self._more, "save": self._save, "link": self._link}
        actions |= {"rest": self._rest, "sketch": self._sketch}
        super().__init__(_html(lab), actions, Saved(lab.title))
        self.changed({"controls": self._first_controls})

    def start_from(self, names: Iterable[str]) -> None:
        """Take these controls' values as the notebook's own, and not as the learner's."""
        own = {name: self._lab.values[name] for name in names}
        self._start, self._asked = self._start | own, self._asked | own

    def show_set(self, names: Iterable[str]) -> None:
        """Draw at once for values that were set from code, since its cell may run on for long."""
        self.start_from(names)
        if self._opened:
            self.send(self._patch())
        elif self._output:  # no page will ask, as under nbconvert
            self._turns.afterwards(self._save_again)

    def saved(self) -> Saved:
        lab = self._lab
        saved = Saved(lab.title, lab.settings(lab.values) * bool(lab.controls))
        try:
            scene = lab.scene()
            png = adapters.picture_file(scene, "png", dpi=_SAVED_DPI)
        except ValueError as error:
            return replace(saved, lines=[str(error)])
        self._pictured = lab.values, lab.kept(), scene.sentence
        notes = [note if isinstance(note, str) else " ".join(note) for note in scene.notes]
        kept = [f"{letter}: {text}" for letter, text in lab.kept().items()]
        asks = [sketch.question for sketch in scene.marks_of(Sketch)]
        cover = " ".join([*asks, "Guess first, then open this."]) if asks or lab.veil else ""
        lines = [scene.sentence, *notes, *kept]
        return replace(saved, png=png, alt=scene.describe(), lines=lines, cover=cover)

    def _rest(self, message: Message) -> Message:
        """Bring the saved picture up to date, now that the lab has been left alone."""
        self._save_again()
        return {}

    def _save_again(self) -> None:
        if self._output:
            self._output.update(self.saved().formats(self.model_id), raw=True)

    def refresh(self) -> None:
        """Show that a new picture is coming, and have the page ask for it."""
        self.send({"state": "working", "ask": "refresh"})

    def _redrawing(self, change: Callable[[Message], None]) -> Callable[[Message], Message]:
        def act(message: Message) -> Message:
            before = self._lab.values
            try:
                change(message)
            except ValueError as error:
                return self._patch(str(error))
            return self._patch(self._announce(before), forget=message["action"] == "refresh")

        return act

    def _announce(self, before: Values) -> str:
        """Tell the observers of a change by hand, and return in words how one failed, if any."""
        try:
            self._lab.announce(before)
        except Exception as error:
            return explain(error)
        return ""

    def _slide(self, message: Message) -> None:
        control = self._lab.control(message["name"])
        assert isinstance(control, Track)
        self._lab.assign({control.name: control.at(message["value"])})

    def _type(self, message: Message) -> None:
        control = self._lab.control(message["name"])
        self._lab.assign({control.name: control.read(message["value"])})

    def _preset(self, message: Message) -> None:
        preset = self._lab.presets[message["value"]]
        self._lab.assign(preset() if callable(preset) else preset)

    def _changes(self) -> dict[str, list[str]]:
        """Return what the learner has moved, each from what and to what, for the page to keep."""
        lab = self._lab
        return {
            name: [lab.control(name).stored(each) for each in (self._start[name], value)]
            for name, value in lab.values.items()
            if value != self._start[name]
        }

    def _restore(self, changes: Message) -> None:
        """Make those changes again, but for controls that the notebook now starts elsewhere."""
        for name, change in changes.items():
            with suppress(ValueError, TypeError):
                control, (old, new) = self._lab.control(name), change
                if control.stored(self._lab.values[name]) == old:
                    self._lab.assign({name: control.restore(new)})

    def _open(self, message: Message) -> Message:
        """Draw for a new page or a new width, with the settings of a link or of the last visit."""
        self._width = max(280, min(int(message["value"]), 1400))
        self.resend()
        self.changed({"controls": self._first_controls})
        wanted, notes = links.lab_in(query := message.get("query", "")), []
        linked, before = wanted in self._lab.names, self._lab.values
        if linked:
            notes = links.follow(self._lab, query)
            self._start = self._lab.values
        elif wanted and wanted not in self.known and message.get("first"):
            notes = [f"The link asks for a lab, “{wanted[:60]}”, that this lesson does not have."]
        if not self._opened and (message.get("reloaded") or not linked):
            self._restore(message.get("changes") or {})
        self._opened = True
        patch = self._patch(self._announce(before))
        if notes and not (linked and patch["changes"]):
            note = f'<p class="ew-note">{escape(" ".join(notes))}</p>'
            patch["slots"] |= self.changed({"link": note})
        return patch | {"reveal": bool(notes)}

    def _more(self, message: Message) -> Message:
        return self._patch(resume=True)

    def _save(self, message: Message) -> Message:
        kind = message["value"]
        scene = _with_guess(self._lab.scene(), message.get("sketch"))
        if not isinstance(scene, OwnPicture):
            scene = replace(scene, credit=f"{_caption(self._lab)}\n{scene.credit}")
        if kind == "csv":
            # Excel needs the byte-order mark to see that the file is UTF-8.
            content = table(scene, bool(message.get("decimalComma"))).encode("utf-8-sig")
        else:
            content = adapters.picture_file(scene, kind, message.get("day"))
        return download(f"{self._lab.key}.{kind}", FILE_TYPES[kind], content)

    def _sketch(self, message: Message) -> Message:
        """Tell the board of a drawing. Its truth is the notebook's, whatever has been moved."""

        def report() -> Message | None:
            if not message.get("sketch"):
                return None
            drawn = self._lab.draw(**self._asked)
            scene = drawn if isinstance(drawn, Scene) else list(drawn)[-1]
            return sketches.report(scene, message["value"], message["sketch"])

        if not Upload.used:
            self._reporter.tell(report)
        return {}

    def _link(self, message: Message) -> Message:
        link = links.make(self._lab, message["origin"], message["base"], message["path"])
        note = (
            '<label class="ew-note">This link reopens the lab with its present settings. It holds '
            "no answers and none of your data."
            f'<input type="text" readonly value="{escape(link)}"></label>'
        )
        return {"slots": self.changed({"link": note}), "copy": link}

    def _patch(self, problem: str = "", resume: bool = False, forget: bool = False) -> Message:
        """Draw, and return what has changed. With `forget`, no earlier picture may stay."""
        lab = self._lab
        patch: Message = {"fields": {c.name: c.field(lab.values[c.name]) for c in lab.controls}}
        patch["changes"] = self._changes()
        try:
            drawn = self._coming if resume else lab.drawn()
            self._coming = iter(()) if isinstance(drawn, Scene) else drawn
            scene = drawn if isinstance(drawn, Scene) else next(drawn, None)
            if scene is None:
                return {"state": "drawn", "slots": {}}
            slots, parts = self._picture(lab.with_kept(scene))
            patch["stage"] = self.changed(parts)
            if self._output and self._pictured != (lab.values, lab.kept(), scene.sentence):
                patch["unsaved"] = True
            patch |= {"state": "drawn" if scene is drawn else "working", "alt": scene.describe()}
        except Exception as error:
            # The last picture stays, dimmed, so that nothing on the page moves.
            problem, slots = problem or explain(error), {"sentence": "", "notes": ""}
            slots |= dict.fromkeys(["still", "moving", "credit"] * forget, "")
            if forget:
                patch["stage"] = self.changed(stage.EMPTY)
            patch |= {"state": "stale", "alt": f"No picture. {problem}"}
        kept = (f"<li><b>{letter}</b> {escape(text)}</li>" for letter, text in lab.kept().items())
        slots |= {"kept": "".join(kept), "link": "", "controls": _controls(lab)}
        return patch | {"slots": self.changed(slots) | {"problem": error_html(problem)}}

    def _picture(self, scene: Scene) -> tuple[dict[str, str], Data]:
        """Return a scene's slots, and its stage."""
        if isinstance(scene, OwnPicture):
            return _slots(scene, scene.markup(), ""), stage.EMPTY
        lab = self._lab
        sliders = {c.name: lab.values[c.name] for c in lab.controls if isinstance(c, Track)}
        drawn = self._layers.draw(scene, self._width, sliders)
        return _slots(scene, drawn.still, drawn.moving), stage.parts(lab, scene, drawn)


def _slots(scene: Scene, still: str, moving: str) -> dict[str, str]:
    notes = [("", note) if isinstance(note, str) else note for note in scene.notes]
    items = [f"<li><b>{escape(lead)}</b> {escape(text)}</li>" for lead, text in notes]
    if len(items) > _NOTES + 1:
        rest = (
            f"<summary>{len(items) - _NOTES} more notes</summary><ul>{''.join(items[_NOTES:])}</ul>"
        )
        items[_NOTES:] = [f"<li><details>{rest}</details></li>"]
    return {
        "still": still,
        "moving": moving,
        "sentence": escape(scene.sentence),
        "notes": "".join(items),
        "credit": escape(scene.credit),
    }


def _caption(lab: LabState) -> str:
    """Return what a saved file shows. A place or a method counts even if its menu is hidden."""
    named = [c for c in map(lab.control, lab.values) if c in lab.controls or isinstance(c, Menu)]
    settings = "; ".join(f"{c.label}: {c.spoken(lab.values[c.name])}" for c in named)
    kept = [f"Curve {letter}: {text}" for letter, text in lab.kept().items()]
    return "\n".join([" · ".join(filter(None, [lab.title, settings])), *kept])


def _with_guess(scene: Scene, points: list[list[float]] | None) -> Scene:
    """Return the scene with the learner's drawing in the panel that asked for it."""
    if not points:
        return scene
    x, y = np.transpose(points)
    guess = Line(x, y, "Your guess", Style("purple", "dashed"), runs_off=True)
    panels = [
        replace(panel, marks=[*panel.marks, guess]) if panel.marks_of(Sketch) else panel
        for panel in scene.panels
    ]
    return replace(scene, panels=panels)


def _controls(lab: LabState) -> str:
    loose = {control.name: control.html() for control in lab.controls}
    folds = ""
    for heading, names in lab.groups.items():
        if inside := "".join(loose.pop(name, "") for name in names):
            folds += (
                f'<details class="ew-group"{" open" * (not folds)}>'
                f"<summary>{escape(heading)}</summary><div>{inside}</div></details>"
            )
    return "".join(loose.values()) + f'<div class="ew-groups">{folds}</div>' * bool(folds)


def _html(lab: LabState) -> str:
    moves = "".join(button("move", label, label) for label in lab.moves)
    presets = "".join(button("preset", label, label) for label in lab.presets)
    tools = button("keep", "Keep this curve") * lab.can_keep + button("reset", "Reset") * bool(
        lab.controls
    )
    saving = "".join(button("save", kind.upper(), kind) for kind in FILE_TYPES)
    rows = [
        f'<div class="ew-controls" data-slot="controls">{_controls(lab)}</div>',
        f'<div class="ew-moves">{moves}</div>' * bool(moves),
        f'<div class="ew-presets"><span>Try</span>{presets}</div>' * bool(presets),
    ]
    if lab.groups:  # so that on a phone nothing stands between the open group and the chart
        rows.reverse()
    return (
        f'<form class="ew-lab{" ew-grouped" * bool(lab.groups)}" data-name="{escape(lab.key)}" '
        f'novalidate><p class="ew-title">{escape(lab.title)}</p>'
        + "".join(rows)
        + '<div class="ew-stage">'
        '<div class="ew-plot" role="img" tabindex="0" aria-label="The picture is being drawn.">'
        '<div data-slot="still"></div><div data-slot="moving"></div></div>'
        '<div class="ew-over"></div><div class="ew-below">'
        '<div class="ew-steady"><div role="status"><div data-slot="problem"></div>'
        '<p class="ew-readout" data-slot="sentence"></p>'
        '<ul class="ew-notes" data-slot="notes"></ul></div></div></div></div>'
        f'<ul class="ew-kept" data-slot="kept"></ul><div class="ew-tools">{tools}'
        f'<div class="ew-save" role="group" aria-label="Take away"><span>Take away</span>{saving}'
        + button("link", "Link")
        * links.possible()
        + '</div></div><div data-slot="link" role="status"></div>'
        '<p class="ew-credit" data-slot="credit"></p></form>'
    )
