"""Where a learner's own data come in: upload, paste or pick, and correct how they were read."""

from collections.abc import Callable
from html import escape

from epiwidgets import ui
from epiwidgets.data import CaseSeries, list_datasets, load_dataset, reader
from epiwidgets.data.notes import in_a_lab
from epiwidgets.ui.page.saved import Saved
from epiwidgets.ui.page.shown import Shown
from epiwidgets.ui.page.upload import Upload
from epiwidgets.ui.page.view import Message, View, button, error_html, explain
from epiwidgets.ui.words import count, day
from epiwidgets.widgets.charts import extent
from epiwidgets.widgets.stretches import Stretches

FIRST = "italy"


class Desk(Shown):
    """Holds a series, and calls its `observers` when another takes its place.

    A file that cannot be read, or not yet, leaves the earlier series in place. `titles` has the
    bundled series that it offers, by their keys.
    """

    def __init__(self) -> None:
        self.observers: list[Callable[[], None]] = []
        self.titles = {
            key: series.title
            for key in list_datasets()
            if not (series := load_dataset(key)).prevalence
        }
        self._upload = Upload(reader.MAX_BYTES)
        self._file: tuple[str, reader.CaseFile] | None = None
        self._settings: dict[str, str] = {}
        self._questions: tuple[reader.Question, ...] = ()
        self._problem = ""
        self._pick(FIRST)
        changes = {
            "open": lambda message: self.view.resend(),
            "upload": self._receive,
            "set": self._set,
        }
        actions = {action: self._answering(change) for action, change in changes.items()}
        saved = Saved("Your data", "Run the notebook to upload, paste or pick a series.")
        self.view = View(self._html(), actions, saved)

    def show(self, key: str) -> None:
        """Put a bundled series on the desk, as when a link asks for it."""
        self.view.send(self.view.answer({"action": "set", "name": "bundled", "value": key}))

    def _use(self, series: CaseSeries, name: str, bundled: str = "") -> None:
        self.series, self.name, self.bundled, self._problem = series, name, bundled, ""
        self.data = Stretches(series)

    def _pick(self, key: str) -> None:
        series = load_dataset(key)
        self._use(series, series.title, key)
        self._file, self._questions = None, ()

    def _receive(self, message: Message) -> None:
        if (content := self._upload.take(message)) is not None:
            try:
                self._file = message["file"][:120], reader.CaseFile(content)
            except ValueError as error:
                raise ValueError(f"“{message['file']}” could not be read. {error}") from error
            self._settings = {}
            self._read()

    def _read(self) -> None:
        assert self._file is not None
        name, file = self._file
        reading = file.read(self._settings)
        self._questions = tuple(reading.questions)
        if reading.series is None:
            self._problem = f"“{name}” is not read yet. {reading.problem}"
        elif doubt := next((q for q in self._questions if q.doubtful), None):
            self._problem = (
                f"“{name}” is not read yet. It can be read in more than one way, so choose which "
                f"is right under “{doubt.label}” below."
            )
        else:
            self._use(reading.series, ": ".join(filter(None, [name, reading.series.title])))

    def _menus(self) -> list[ui.Menu]:
        return [
            ui.Menu(f"how{n}", q.label, next(iter(q.options)), q.options)
            for n, q in enumerate(self._questions)
        ]

    def _set(self, message: Message) -> None:
        name, value = message["name"], message["value"]
        if name == "bundled":
            self._pick(value)
        for menu, question in zip(self._menus(), self._questions, strict=True):
            if name == menu.name:
                self._settings[question.key] = menu.read(value)
                self._read()

    def _answering(self, change: Callable[[Message], None]) -> Callable[[Message], Message]:
        def act(message: Message) -> Message:
            before, problem = self.series, ""
            try:
                change(message)
            except ValueError as error:
                problem = explain(error)
            if before != self.series:
                for observer in self.observers:
                    observer()
            return self._patch(problem or self._problem) | {"failed": bool(problem)}

        return act

    def _patch(self, problem: str) -> Message:
        menus, series = self._menus(), self.series
        first, last = (day(date, True) for date in extent(series))
        rows = count(len(series), series.calendar.unit)
        slots = {
            "questions": "".join(menu.html() for menu in menus),
            "showing": (
                f"{'Still showing' if problem else 'Showing'} <b>{escape(self.name)}</b>: "
                f"{rows}, {first} to {last}, {series.total[-1]:,.0f} in all."
            ),
            "notes": "".join(f"<li>{escape(in_a_lab(note))}</li>" for note in series.notes),
        }
        fields = {
            menu.name: {"text": None if q.doubtful else q.chosen}
            for menu, q in zip(menus, self._questions, strict=True)
        }
        return {
            "state": "drawn",
            "slots": self.view.changed(slots) | {"problem": error_html(problem)},
            "fields": fields | {"bundled": {"text": self.bundled}},
        }

    def _html(self) -> str:
        bundled = ui.Menu("bundled", "Or pick a series of the course", FIRST, self.titles)
        return (
            f'<form class="ew-desk" data-limit="{self._upload.limit}" novalidate><p '
            'class="ew-title">Your data</p><div class="ew-controls">'
            '<label class="ew-control"><span>Upload a file (CSV or a spreadsheet)</span><input '
            'type="file"></label>'
            f"{bundled.html()}</div>"
            '<label class="ew-paste">Or paste cells from a spreadsheet<textarea rows="3" '
            'spellcheck="false"></textarea></label>'
            f"{button('paste', 'Read what I pasted')}"
            '<div role="status"><p data-slot="progress"></p><div data-slot="problem"></div></div>'
            '<div class="ew-controls" data-slot="questions"></div>'
            '<div class="ew-reading" role="status"><p data-slot="showing"></p><ul '
            'data-slot="notes"></ul></div></form>'
        )
