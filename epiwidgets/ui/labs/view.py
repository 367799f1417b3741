"""A lab on the page: the answer to each thing that a learner can do."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from html import escape
from typing import ClassVar

import numpy as np

from epiwidgets.ui import adapters
from epiwidgets.ui.page.saved import Saved
from epiwidgets.ui.page.upload import Upload
from epiwidgets.ui.page.view import Message, View, download, error_html, explain
from epiwidgets.ui.scene.curves import Line
from epiwidgets.ui.scene.mark import Data
from epiwidgets.ui.scene.scene import OwnPicture, Scene
from epiwidgets.ui.scene.style import Style
from epiwidgets.ui.scene.table import table
from epiwidgets.ui.scene.touch import Sketch
from epiwidgets.ui.svg.layout import WIDTH
from epiwidgets.ui.svg.picture import Layers
from epiwidgets.ui.tasks.pooling import Reporter

from . import links, markup, sketches, stage
from .controls import Menu, Track
from .state import LabState, Values

_SAVED_DPI = 108  # half as sharp again as a plain screen, at about 60 kB


class LabView(View):
    """Redraws after each change, and sends only the parts of the page that differ."""

    known: ClassVar[set[str]] = set()  # the keys of the labs in this notebook

    def __init__(self, lab: LabState) -> None:
        self._lab, self._layers, self._width = lab, Layers(), WIDTH
        self._coming: Iterator[Scene] = iter(())
        self._first_controls = markup.controls(lab)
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
        super().__init__(markup.form(lab), actions, Saved(lab.title))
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
        elif self.host:  # no page will ask, as under nbconvert
            self.host.save()

    def saved(self) -> Saved:
        lab = self._lab
        saved = Saved(lab.title, lab.settings(lab.values) if lab.controls else "")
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
        if self.host:
            self.host.save()
        return {}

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
        return download(f"{self._lab.key}.{kind}", markup.FILE_TYPES[kind], content)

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
            showing = lab.values, lab.kept(), scene.sentence
            if self.host and self.host.saves and self._pictured != showing:
                patch["unsaved"] = True
            patch |= {"state": "drawn" if scene is drawn else "working", "alt": scene.describe()}
        except Exception as error:
            # The last picture stays, dimmed, so that nothing on the page moves.
            problem, slots = problem or explain(error), {"sentence": "", "notes": ""}
            if forget:
                slots |= {"still": "", "moving": "", "credit": ""}
                patch["stage"] = self.changed(stage.EMPTY)
            patch |= {"state": "stale", "alt": f"No picture. {problem}"}
        kept = (f"<li><b>{letter}</b> {escape(text)}</li>" for letter, text in lab.kept().items())
        slots |= {"kept": "".join(kept), "link": "", "controls": markup.controls(lab)}
        return patch | {"slots": self.changed(slots) | {"problem": error_html(problem)}}

    def _picture(self, scene: Scene) -> tuple[dict[str, str], Data]:
        """Return a scene's slots, and its stage."""
        if isinstance(scene, OwnPicture):
            return markup.slots(scene, scene.markup(), ""), stage.EMPTY
        lab = self._lab
        sliders = {c.name: lab.values[c.name] for c in lab.controls if isinstance(c, Track)}
        drawn = self._layers.draw(scene, self._width, sliders)
        return markup.slots(scene, drawn.still, drawn.moving), stage.parts(lab, scene, drawn)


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
