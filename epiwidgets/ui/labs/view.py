"""A lab on the page: its form, and the answer to each thing that a learner can do."""

from collections.abc import Callable, Iterator
from html import escape
from typing import ClassVar

from epiwidgets.ui.drawing import export, plot
from epiwidgets.ui.drawing.scene import Scene
from epiwidgets.ui.page.view import Message, View, button, download, error_html, explain

from . import links
from .controls import DateSlider, Slider
from .state import LabState


class LabView(View):
    """Redraws after each change, and sends only the parts of the page that differ."""

    _names: ClassVar[set[str]] = set()  # of the labs in this notebook

    def __init__(self, lab: LabState) -> None:
        self._lab, self._layers, self._width = lab, plot.Layers(), plot.WIDTH
        self._sent = {"controls": _controls(lab)}
        self._coming: Iterator[Scene] = iter(())
        self._first_controls = _controls(lab)
        self._names.add(lab.name)
        changes: dict[str, Callable[[Message], None]] = {
            "slide": self._slide,
            "set": self._type,
            "preset": self._preset,
            "move": lambda message: lab.assign(lab.moves[message["value"]](**lab.values)),
            "keep": lambda message: lab.keep(),
            "reset": lambda message: lab.reset(),
            "refresh": lambda message: None,
        }
        actions = {action: self._redrawing(change) for action, change in changes.items()}
        actions |= {"open": self._open, "more": self._more, "save": self._save, "link": self._link}
        super().__init__(_html(lab), actions)

    def refresh(self) -> None:
        """Show that a new picture is coming, and have the page ask for it."""
        self.send({"state": "working", "ask": "refresh"})

    def _redrawing(self, change: Callable[[Message], None]) -> Callable[[Message], Message]:
        def act(message: Message) -> Message:
            try:
                change(message)
            except ValueError as error:
                return self._patch(str(error))
            return self._patch(forget=message["action"] == "refresh")

        return act

    def _slide(self, message: Message) -> None:
        control = self._lab.control(message["name"])
        assert isinstance(control, Slider | DateSlider)
        self._lab.assign({control.name: control.at(message["value"])})

    def _type(self, message: Message) -> None:
        control = self._lab.control(message["name"])
        self._lab.assign({control.name: control.read(message["value"])})

    def _preset(self, message: Message) -> None:
        preset = self._lab.presets[message["value"]]
        self._lab.assign(preset() if callable(preset) else preset)

    def _open(self, message: Message) -> Message:
        """Draw for a new page or a new width, and follow a link that is meant for this lab."""
        self._width = max(280, min(int(message["value"]), 1400))
        self._sent = {"controls": self._first_controls}
        wanted, notes = links.lab_in(query := message.get("query", "")), []
        if wanted == self._lab.name:
            notes = links.follow(self._lab, query)
        elif wanted and wanted not in self._names and message.get("first"):
            notes = [f"The link asks for a lab, “{wanted[:60]}”, that this lesson does not have."]
        patch = self._patch()
        if notes:
            patch["slots"]["link"] = f'<p class="ew-note">{escape(" ".join(notes))}</p>'
        return patch | {"reveal": bool(notes)}

    def _more(self, message: Message) -> Message:
        return self._patch(resume=True)

    def _save(self, message: Message) -> Message:
        kind = message["value"]
        content = export.file(self._lab.scene(), kind, bool(message.get("decimalComma")))
        return download(f"{self._lab.name}.{kind}", export.TYPES[kind], content)

    def _link(self, message: Message) -> Message:
        link = links.make(self._lab, message["origin"], message["base"], message["path"])
        self._sent["link"] = (
            '<label class="ew-note">This link reopens the lab with its present settings. It holds '
            "no answers and none of your data."
            f'<input type="text" readonly value="{escape(link)}"></label>'
        )
        return {"slots": {"link": self._sent["link"]}, "copy": link}

    def _patch(self, problem: str = "", resume: bool = False, forget: bool = False) -> Message:
        """Draw, and return what has changed. With `forget`, no earlier picture may stay."""
        lab = self._lab
        patch: Message = {"fields": {c.name: c.field(lab.values[c.name]) for c in lab.controls}}
        try:
            drawn = self._coming if resume else lab.draw(**lab.values)
            self._coming = iter(()) if isinstance(drawn, Scene) else drawn
            scene = drawn if isinstance(drawn, Scene) else next(drawn, None)
            if scene is None:
                return {"state": "drawn", "slots": {}}
            slots = self._slots(lab.with_kept(scene))
            patch |= {"state": "drawn" if scene is drawn else "working", "alt": _describe(scene)}
        except Exception as error:
            # The last picture stays, dimmed, so that nothing on the page moves.
            problem, slots = problem or explain(error), {"sentence": "", "notes": ""}
            slots |= dict.fromkeys(["still", "moving", "credit"] * forget, "")
            patch |= {"state": "stale", "alt": f"No picture. {problem}"}
        kept = (f"<li><b>{letter}</b> {escape(text)}</li>" for letter, text in lab.kept().items())
        slots |= {"kept": "".join(kept), "link": "", "controls": _controls(lab)}
        changed = {name: html for name, html in slots.items() if self._sent.get(name) != html}
        self._sent |= slots
        return patch | {"slots": changed | {"problem": error_html(problem)}}

    def _slots(self, scene: Scene) -> dict[str, str]:
        still, moving = self._layers.draw(scene.panels, self._width)
        notes = [("", note) if isinstance(note, str) else note for note in scene.notes]
        return {
            "still": still,
            "moving": moving,
            "sentence": escape(scene.sentence),
            "notes": "".join(
                f"<li><b>{escape(lead)}</b> {escape(text)}</li>" for lead, text in notes
            ),
            "credit": escape(scene.credit),
        }


def _controls(lab: LabState) -> str:
    return "".join(control.html() for control in lab.controls)


def _html(lab: LabState) -> str:
    moves = "".join(button("move", label, label) for label in lab.moves)
    presets = "".join(button("preset", label, label) for label in lab.presets)
    tools = button("keep", "Keep this curve") * lab.can_keep + button("reset", "Reset") * bool(
        lab.controls
    )
    saving = "".join(button("save", kind.upper(), kind) for kind in export.TYPES)
    return (
        f'<form class="ew-lab" novalidate><p class="ew-title">{escape(lab.title)}</p>'
        f'<div class="ew-controls" data-slot="controls">{_controls(lab)}</div>'
        + (f'<div class="ew-moves">{moves}</div>' if moves else "")
        + (f'<div class="ew-presets"><span>Try</span>{presets}</div>' if presets else "")
        + '<div class="ew-plot" role="img" aria-label="The picture is being drawn.">'
        '<div data-slot="still"></div><div data-slot="moving"></div></div>'
        '<div class="ew-steady" role="status"><div data-slot="problem"></div>'
        '<p class="ew-readout" data-slot="sentence"></p>'
        '<ul class="ew-notes" data-slot="notes"></ul></div>'
        f'<ul class="ew-kept" data-slot="kept"></ul><div class="ew-tools">{tools}'
        f'<div class="ew-save" role="group" aria-label="Take away"><span>Take away</span>{saving}'
        + button("link", "Link")
        * links.possible()
        + '</div></div><div data-slot="link" role="status"></div>'
        '<p class="ew-credit" data-slot="credit"></p></form>'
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
