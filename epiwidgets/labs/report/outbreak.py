"""The report on the page: a desk for the counts, two labs, and the sheet to take away."""

from dataclasses import replace
from functools import lru_cache, partial
from html import escape
from typing import Any

from epiwidgets import ui
from epiwidgets.data.notes import FIRST_CASE
from epiwidgets.labs.data_desk import FIRST, Desk
from epiwidgets.ui.labs.subject import OWN, Subject
from epiwidgets.ui.page.saved import Saved
from epiwidgets.ui.page.view import Message, View, button, download, error_html, explain
from epiwidgets.ui.words import count
from epiwidgets.widgets.charts import counts_panel, extent
from epiwidgets.widgets.stretches import Dates, ends_of, how_read, plain

from . import page, spread
from .findings import QUESTIONS
from .wave import Finding, Wave, period

_METHODS = (
    "Made with epiwidgets. Growth is a line through the logarithms of the counts, or a regression "
    "of small counts. The take-off follows Blagoveshchensky (2020), and R follows Cori and others "
    "(2013). The final size is that of a logistic curve through the new counts. The forecast is "
    "a damped trend in weekly counts, with a band from its own recent misses."
)
_UNSEEN = "The share of cases that is found and reported stays the same throughout."
_OUTSIDE = "Only the cases that were found and reported are in these counts."
_LONGEST_SOURCE = 300  # characters

# The labs and the sheet ask for the same findings, one after another.
_wave = lru_cache(1)(Wave)
_found = lru_cache(8)(Wave.find)


class Report:
    """Follows the series on its `desk`, the dates in the lab `wave` and the answers in `disease`.

    `sheet` shows all the headlines, and downloads the page. The labs' links and saved settings
    name the series, and bring it back to the desk.
    """

    def __init__(self) -> None:
        self.desk = Desk()
        labels = {key: question.label for key, question in QUESTIONS.items()}
        self.wave = ui.Lab(
            "One wave, five questions",
            [*self._dates(), ui.Menu("question", "Ask", "count", labels)],
            self._draw_wave,
            moves={
                "Earlier wave": ui.Move(partial(self._step, -1)),
                "Later wave": ui.Move(partial(self._step, 1)),
            },
            keep=False,
            formerly=["as-it-was-read", "one-wave-four-questions"],
            key="one-wave-five-questions",
        )
        self.disease = ui.Lab(
            "R, and what it rests on",
            self._asked(),
            self._draw_r,
            keep=False,
            key="r-and-what-it-rests-on",
        )
        form = (
            '<form class="ew-desk ew-report" novalidate><p class="ew-title">Your report</p>'
            '<div class="ew-reading ew-paste" data-slot="headlines"></div>'
            '<label class="ew-paste">Who collected the counts? (for the credits)'
            f'<input type="text" name="answer" maxlength="{_LONGEST_SOURCE}"></label>'
            f"<div>{button('answer', 'Download the report')}</div>"
            '<div role="status" data-slot="problem"></div></form>'
        )
        actions = {"open": self._show, "refresh": self._show, "answer": self._download}
        self.sheet = View(form, actions, Saved("Your report", "Run the notebook to write it."))
        labs = [self.wave, self.disease]
        self._subject = Subject("series", FIRST, self.desk.titles, self.desk.show, labs)
        for lab in labs:
            lab.view.share(self._subject)
        self.desk.observers.append(self._start_afresh)
        self.wave.observe(lambda values: self._follow_dates())
        self.disease.observe(lambda values: self._refresh_sheet())
        self._followed = self._chosen()

    def findings(self) -> dict[str, Finding]:
        """Return the answer to each question, as the labs now stand."""
        wave = _wave(self.desk.data, *self._chosen())
        found = {each.label: _found(wave, each.method) for each in QUESTIONS.values()}
        return found | {spread.QUESTION: _found(wave, spread.Disease(**self.disease.values))}

    def page(self, source: str = "") -> str:
        """Return the whole report as HTML. `source` is the reader's own credit for the counts."""
        series, disease = self.desk.series, spread.Disease(**self.disease.values)
        credits = [*filter(None, [source.strip()[:_LONGEST_SOURCE], series.credit])]
        held = f"They hold {series.total[-1]:,.0f} in all ({series.counts}), {period(series)}."
        lists = {
            "What was assumed": [*disease.assumptions(), _UNSEEN],
            "How the counts were read": [held, *map(plain, series.notes)],
            "Credits": [*(credits or ["The source of the counts was not given."]), _METHODS],
        }
        return page.page(self.desk.name, self.findings(), lists)

    def _chosen(self) -> Dates:
        return self.wave.values["start"], self.wave.values["end"]

    def _dates(self) -> list[ui.Control]:
        """Return the sliders at the largest wave, or at the lesson's own: Italy's first."""
        data = self.desk.data
        start, end = ends_of(data.waves[0] if self.desk.bundled == FIRST else data.largest[0])
        return [data.slider("start", "From", start), data.slider("end", "To", end)]

    def _asked(self) -> list[ui.Control]:
        """Return the questions on the disease. Only for the lesson's own are the answers known."""
        passes, mean = ("yes", 6) if self.desk.bundled == FIRST else ("unknown", 3)
        return [
            ui.Menu("passes", "Does it pass between people?", passes, spread.PASSES),
            ui.Switch("first", FIRST_CASE, spread.starts_small(self.desk.series)),
            ui.Slider("mean", "Generation time, on average", mean, 1.5, 25, 0.5, "days"),
            ui.Slider("spread", "Its spread, either way", mean / 2, 0.5, 10, 0.5, "days"),
        ]

    def _start_afresh(self) -> None:
        self.wave.swap(*self._dates())
        self.disease.swap(*self._asked())
        self._subject.choose(self.desk.bundled or OWN)
        self.sheet.send({"fields": {"answer": {"text": ""}}})  # the credit was the last series'
        self._refresh_sheet()

    def _follow_dates(self) -> None:
        if self._followed != (dates := self._chosen()):
            self._followed = dates
            self.disease.refresh()
            self._refresh_sheet()

    def _refresh_sheet(self) -> None:
        self.sheet.send({"ask": "refresh"})

    def _step(self, by: int, start: str, end: str, **_: Any) -> dict[str, str]:
        data = self.desk.data
        at = data.waves.index(data.main(*sorted([start, end]))) + by
        wave = data.waves[max(0, min(at, len(data.waves) - 1))]
        return dict(zip(("start", "end"), ends_of(wave), strict=True))

    def _draw_wave(self, start: str, end: str, question: str) -> ui.Scene:
        data = self.desk.data
        wave = _wave(data, start, end)
        cuts = [ui.Rule(x=extent(each)[0], still=True) for each in data.waves[1:]]
        marks = [*cuts, ui.Span(*extent(wave.chosen)), ui.Handle("start"), ui.Handle("end")]
        everything = counts_panel(data.series, *marks)
        title = f"The whole series: {len(data.waves)} waves" if cuts else "The whole series"
        column = f"{everything.y.label}, in the whole series"
        up = replace(everything.y, label=title, key="whole-series", column=column)
        everything = replace(everything, y=up)
        found = _found(wave, QUESTIONS[question].method)
        return self._scene([everything, found.panel], found)

    def _draw_r(self, **answers: Any) -> ui.Scene:
        wave = _wave(self.desk.data, *self._chosen())
        found = _found(wave, spread.Disease(**answers))
        if not found.answered:  # an empty chart keeps its place
            empty = ui.Axis("No R", 0, 1, ticks={}, key="no-r")
            found = replace(found, panel=replace(found.panel, y=empty, marks=[]))
        return self._scene([found.panel, wave.shaded()], found)

    def _scene(self, panels: list[ui.Panel], found: Finding) -> ui.Scene:
        series = self.desk.series
        caution, *rest = found.cautions or [_OUTSIDE]
        if rest:
            caution += f" The download has {count(len(rest), 'more note')}."
        notes = [("Dates used.", found.basis), ("Take care.", caution)]
        if series.assumptions:
            notes.append(how_read(series))
        credit = f"{self.desk.name}. {series.credit}".strip()
        return ui.Scene(panels, found.headline, credit, notes)

    def _show(self, message: Message) -> Message:
        try:
            headlines, problem = page.headlines(self.findings()), ""
        except ValueError as error:
            headlines, problem = "", explain(error)
        shown = f"<p>{escape(self.desk.name)}</p>{headlines}"
        return {"state": "drawn", "slots": {"headlines": shown, "problem": error_html(problem)}}

    def _download(self, message: Message) -> Message:
        content = self.page(message["value"]).encode()
        return download("outbreak-report.html", "text/html", content) | {"slots": {"problem": ""}}
