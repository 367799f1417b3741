"""A lab on the page: the answer to each thing that a learner can do."""

from collections.abc import Callable, Iterable, Iterator
from html import escape
from typing import ClassVar

from epiwidgets.ui.page.saved import Saved
from epiwidgets.ui.page.upload import Upload
from epiwidgets.ui.page.view import Message, View, button, error_html, explain
from epiwidgets.ui.scene.mark import Data
from epiwidgets.ui.scene.scene import OwnPicture, Scene
from epiwidgets.ui.scene.touch import Pick
from epiwidgets.ui.svg.layout import WIDTH
from epiwidgets.ui.svg.picture import Layers
from epiwidgets.ui.tasks.pooling import Reporter

from . import buttons, embedding, files, history, links, markup, sketches, stage
from .controls import Control, Track
from .keeper import Keeper
from .state import KeptCurves, LabState, Refused, Values
from .subject import OWN, Subject

_Action = Callable[[Message], Message]
_OVERTAKEN = "This lab was changed in another tab, so it now shows that newer work."


class LabView(View):
    """Redraws after each change, and sends only the parts of the page that differ.

    A message has the browser's record of the lab as "stored" whenever that is news to the view. A
    patch has the record as "store" whenever the browser is to write it.
    """

    known: ClassVar[set[str]] = set()  # the keys of the labs in this notebook

    def __init__(self, lab: LabState) -> None:
        self.lab, self._layers, self._width = lab, Layers(), WIDTH
        self._coming: Iterator[Scene] = iter(())
        self._first_controls = markup.controls(lab)
        self._keeper = Keeper(lab)
        self._asked = lab.values  # at which a sketch's question is put to the whole class
        self._reporter = Reporter()
        self._opened = False
        self._must_save = False  # with the next message, for a change that was made elsewhere
        self._pictured: object = None  # what the saved picture shows
        self._picks: list[Pick] = []  # in the picture on the page
        self._news = ""  # said under the title until the next change
        self._undo: tuple[str, KeptCurves] | None = None  # the position just wiped, by its name
        self.known.update(lab.names)
        changes: dict[str, Callable[[Message], None]] = {
            "slide": self._slide,
            "set": self._type,
            "preset": self._preset,
            "move": lambda message: lab.assign(lab.moves[message["value"]](**lab.values)),
            "pick": self._pick,
            # Not the lab's own methods, which are for code and draw by themselves.
            "keep": lambda message: LabState.keep(lab),
            "reset": lambda message: LabState.reset(lab),
        }
        actions = {action: self._saving(change) for action, change in changes.items()}
        actions |= {"back": self._go_back, "undo": self._go_back, "afresh": self._afresh}
        actions |= {"open": self._open, "more": self._more, "save": self._save, "link": self._link}
        actions |= {"rest": self._rest, "sketch": self._sketch, "refresh": self._refresh}
        actions["sync"] = lambda message: self._patch()
        super().__init__(markup.form(lab), actions, Saved(lab.title))
        self.changed({"controls": self._first_controls})

    def answer(self, message: Message) -> Message:
        """Return the patch for a message, unless the lab is out of date or has a refused value."""
        lab, action = self.lab, message.get("action")
        is_news = "stored" in message and self._keeper.read(message["stored"])
        if self._must_save:
            self._must_save = False
            self._keeper.save_as_shown()
        elif is_news and self._opened and not lab.shows_link:
            before = lab.values
            self._keeper.show_saved()
            self._undo = None
            problem = self._announce(before)
            # Whatever else the learner did, they did it to a picture that was out of date.
            if action not in ("open", "sync", "afresh", "refresh"):
                self._news = _OVERTAKEN
                return self._patch(problem) | {"ignored": True}
        if lab.refused and action in buttons.NEED_RIGHT_VALUES:
            return self._patch(f"Correct this first. {lab.refusals()}") | {"ignored": True}
        patch, written = super().answer(message), self._keeper.to_write()
        if written and self._keeper.subject:
            for save_too in self._keeper.subject.on_saved:
                save_too()
        return patch | written

    def share(self, subject: Subject) -> None:
        """Make the lab one of a subject's. They save together, so their records agree on it."""
        self._keeper.subject = subject
        subject.on_chosen.append(self._leave_subject)
        subject.on_saved.append(self._save_too)

    def _leave_subject(self) -> None:
        """Drop what was said of the earlier data, now that the learner has chosen others."""
        self.lab.origin, self.lab.shows_link = "own", False
        self._news, self._undo = "", None
        self._must_save = True
        self.refresh()

    def _save_too(self) -> None:
        if self._opened and not self._must_save and not self._keeper.is_saved():
            self._must_save = True
            self.refresh()

    def start_from(self, names: Iterable[str]) -> None:
        """Take these controls' values as the notebook's own, and not as the learner's."""
        own = {name: self.lab.values[name] for name in names}
        self._keeper.start_from(own)
        self._asked = self._asked | own

    def show_set(self, names: Iterable[str]) -> None:
        """Draw at once for values that were set from code, since its cell may run on for long."""
        self.start_from(names)
        if self._opened:
            self.send(self._patch())
        elif self.host:  # no page will ask, as under nbconvert
            self.host.save()

    def saved(self) -> Saved:
        lab = self.lab
        try:
            scene = lab.scene()
            saved = files.for_notebook(lab, scene)
        except ValueError as error:
            settings = lab.settings(lab.values) if lab.controls else ""
            return Saved(lab.title, settings, lines=[explain(error)])
        self._pictured = lab.values, lab.kept(), scene.sentence
        return saved

    def _rest(self, message: Message) -> Message:
        """Bring the saved picture up to date, now that the lab has been left alone."""
        if self.host and message.get("writesOutput"):
            return {"output": self.host.saved_output()}
        if self.host:
            self.host.save()
        return {}

    def refresh(self) -> None:
        """Show that a new picture is coming, and have the page ask for it."""
        self.send({"state": "working", "ask": "refresh"})

    def _refresh(self, message: Message) -> Message:
        return self._patch(forget=True)

    def _saving(self, change: Callable[[Message], None]) -> _Action:
        """Return the action that makes a change, saves it and draws."""

        def act(message: Message) -> Message:
            lab, action = self.lab, message["action"]
            before, position, curves = lab.values, self._keeper.position(), lab.kept_curves
            try:
                change(message)
            except ValueError as error:
                return self._patch(explain(error)) | {"ignored": True}
            problem = self._announce(before)
            replaces_game = any(lab.values[name] != before[name] for name in lab.states)
            wiped = action == "reset" or (action == "preset" and replaces_game)
            self._keeper.save(position, wiped)
            if lab.values == before and lab.kept_curves is curves:
                return self._patch(problem) | {"ignored": True}
            self._news = ""
            self._undo = (position.name, curves) if wiped and (position.changes or curves) else None
            return self._patch(problem)

        return act

    def _announce(self, before: Values) -> str:
        """Tell the observers of a change by hand, and return in words how one failed, if any."""
        try:
            self.lab.announce(before)
        except Exception as error:
            return explain(error)
        return ""

    def _unlocked(self, name: str) -> Control:
        control = self.lab.control(name)
        if name in self.lab.locked():
            raise ValueError(f"“{control.label}” cannot be changed at this point.")
        return control

    def _slide(self, message: Message) -> None:
        control = self._unlocked(message["name"])
        assert isinstance(control, Track)
        self.lab.assign({control.name: control.at(message["value"])})

    def _type(self, message: Message) -> None:
        control = self._unlocked(message["name"])
        try:
            self.lab.assign({control.name: control.read(message["value"])})
        except ValueError as error:
            if not isinstance(control, Track):
                raise
            self.lab.refused[control.name] = Refused(message["value"], explain(error))

    def _preset(self, message: Message) -> None:
        preset = self.lab.presets[message["value"]]
        self.lab.assign(preset() if callable(preset) else preset)

    def _pick(self, message: Message) -> None:
        for mark in self._picks:
            if message["value"] in mark.names:
                self.lab.assign(mark.change(list(mark.names).index(message["value"])))
                return

    def _go_back(self, message: Message) -> Message:
        lab, before = self.lab, self.lab.values
        if message["action"] == "back":
            self._keeper.go_back(message["value"])
        elif self._undo:
            name, lab.kept_curves = self._undo
            self._keeper.go_back(name)
        self._news, self._undo = "", None
        return self._patch(self._announce(before))

    def _afresh(self, message: Message) -> Message:
        """Go back to the first values and save nothing, since the learner has cleared all work."""
        before = self.lab.values
        LabState.reset(self.lab)
        self._news, self._undo = "", None
        return self._patch(self._announce(before))

    def _open(self, message: Message) -> Message:
        """Draw for a new page or a new width, with the settings of a link or of the last visit."""
        lab, before = self.lab, self.lab.values
        self._width = max(280, min(int(message["value"]), 1400))
        self.resend()
        self.changed({"controls": self._first_controls})
        wanted = links.lab_in(query := message.get("query", ""))
        linked = wanted in lab.names
        missing = wanted and wanted not in self.known and message.get("first")
        # After a change on a link's page, a reload shows that change and not the link again.
        link = "" if message.get("leftLink") else query
        resumes = not self._opened and not message.get("runAgain")
        if subject := self._keeper.subject:
            link = self._open_subject(subject, link, resumes)
        elif not linked:
            link = ""
        if link:
            self._news = " ".join(self._keeper.follow(link))
        elif resumes:
            self._keeper.show_saved()
        if missing:
            self._news = (
                f"The link asks for a lab, “{wanted[:60]}”, that this lesson does not have."
            )
        if self._opened and "query" in message:
            self._pictured = None  # the notebook was opened anew, perhaps with an older picture
        self._opened = True
        patch = self._patch(self._announce(before))
        return patch | {"linked": linked or bool(link), "reveal": linked or missing}

    def _open_subject(self, subject: Subject, query: str, resumes: bool) -> str:
        """Bring up a link's data or the last visit's, and return this lab's part of the link."""
        wanted = links.subject_in(query, subject)
        problem = subject.follow(wanted) if wanted else ""
        note = subject.restore(self._keeper.saved_subject()) if resumes else ""
        if problem and links.lab_in(query) in self.lab.names:
            self._news = problem
        elif note:
            self._news = note
        if problem or wanted != subject.key:
            return ""
        return links.part_for(self.lab, query, subject)

    def _more(self, message: Message) -> Message:
        return self._patch(resume=True)

    def _save(self, message: Message) -> Message:
        return files.to_download(self.lab, message)

    def _sketch(self, message: Message) -> Message:
        """Tell the board of a drawing. Its truth is the notebook's, whatever has been moved."""

        def report() -> Message | None:
            if not message.get("sketch"):
                return None
            drawn = self.lab.draw(**self._asked)
            scene = drawn if isinstance(drawn, Scene) else list(drawn)[-1]
            return sketches.report(scene, message["value"], message["sketch"])

        if not Upload.used:
            self._reporter.tell(report)
        return {}

    def _link(self, message: Message) -> Message:
        subject = self._keeper.subject
        link = links.make(self.lab, message["origin"], message["base"], message["path"], subject)
        if subject and subject.key == OWN:
            html = markup.link(self.lab, link, on_own_data=True)
        else:
            html = markup.link(self.lab, link) + embedding.offer(self.lab.title, link, message)
        return {"slots": self.changed({"link": html}), "copy": link}

    def _patch(self, problem: str = "", resume: bool = False, forget: bool = False) -> Message:
        """Draw, and return what has changed. With `forget`, no earlier picture may stay."""
        lab = self.lab
        patch: Message = {"fields": markup.fields(lab)}
        try:
            drawn = self._coming if resume else lab.drawn()
            self._coming = iter(()) if isinstance(drawn, Scene) else drawn
            scene = drawn if isinstance(drawn, Scene) else next(drawn, None)
            if scene is None:
                return {"state": "drawn", "slots": {}}
            slots, parts = self._picture(lab.with_kept(scene))
            self._picks = scene.marks_of(Pick)
            patch["stage"] = self.changed(parts)
            showing = lab.values, lab.kept(), scene.sentence
            if self.host and self.host.saves and self._pictured != showing:
                patch["unsaved"] = True
            patch |= {"state": "drawn" if scene is drawn else "working", "alt": scene.describe()}
        except Exception as error:
            # The last picture stays, dimmed, so that nothing on the page moves.
            problem, slots = problem or explain(error), {"sentence": "", "notes": ""}
            self._picks = []
            if forget:
                slots |= {"still": "", "moving": "", "credit": ""}
                patch["stage"] = self.changed(stage.EMPTY)
            patch |= {"state": "stale", "alt": f"No picture. {problem}"}
        patch |= self.changed({"disabled": buttons.disabled(lab)})
        slots = self.changed(slots | self._slots_around_the_picture())
        return patch | {"slots": slots | {"problem": error_html(problem or lab.refusals())}}

    def _slots_around_the_picture(self) -> dict[str, str]:
        lab = self.lab
        kept = (f"<li><b>{letter}</b> {escape(text)}</li>" for letter, text in lab.kept().items())
        return {
            "notice": history.notice(lab, self._keeper, self._news),
            "controls": markup.controls(lab),
            "kept": "".join(kept),
            "undo": button("undo", "Undo") if self._undo else "",
            "earlier": history.earlier(lab, self._keeper),
            "link": "",
        }

    def _picture(self, scene: Scene) -> tuple[dict[str, str], Data]:
        """Return a scene's slots, and its stage."""
        if isinstance(scene, OwnPicture):
            return markup.slots(scene, scene.markup(), ""), stage.EMPTY
        lab = self.lab
        sliders = {c.name: lab.values[c.name] for c in lab.controls if isinstance(c, Track)}
        drawn = self._layers.draw(scene, self._width, sliders)
        return markup.slots(scene, drawn.still, drawn.moving), stage.parts(lab, scene, drawn)
