"""The desk of lesson 9 in the first release, which also chooses the dates for the labs below it."""

from epiwidgets import ui
from epiwidgets.data import CaseSeries
from epiwidgets.labs import data_desk
from epiwidgets.ui.page.saved import Saved
from epiwidgets.ui.page.shown import Shown
from epiwidgets.ui.page.view import Message, View, error_html
from epiwidgets.ui.words import day
from epiwidgets.widgets.charts import extent
from epiwidgets.widgets.stretches import Stretches, ends_of

_SLOTS = (
    '<div class="ew-controls" data-slot="waves"></div>'
    '<div class="ew-controls" data-slot="dates"></div>'
)


class Desk(Shown):
    """Today's desk with a menu of waves and two dates, which set those of its `watchers`."""

    def __init__(self) -> None:
        self.dates = {"start": "2020-02-21", "end": "2020-03-25"}
        self.watchers: list[ui.Lab] = []
        self._reader = data_desk.Desk()
        self._reader.observers.append(self._take_all_dates)
        html = self._reader.view.html.removesuffix("</form>") + _SLOTS + "</form>"
        actions = dict.fromkeys(["open", "upload", "set", "slide"], self._answer)
        saved = Saved("Your data", "Run the notebook to upload, paste or pick a series.")
        self.view = View(html, actions, saved)

    @property
    def series(self) -> CaseSeries:
        """The series that was read or picked."""
        return self._reader.series

    @property
    def name(self) -> str:
        """The name of the file, or the title of the series."""
        return self._reader.name

    @property
    def data(self) -> Stretches:
        """The series with its waves."""
        return self._reader.data

    def sliders(self) -> list[ui.DateSlider]:
        """Return sliders over the series' dates, set to the chosen ones."""
        labels = {"start": "From", "end": "To"}
        return [self.data.slider(key, labels[key], date) for key, date in self.dates.items()]

    def _take_all_dates(self) -> None:
        self.dates = _dates_of(self.series)

    def _stretches(self) -> dict[str, CaseSeries]:
        """Return the whole series and each of its waves, by their keys in the menu."""
        return {"all": self.series} | {str(n): wave for n, wave in enumerate(self.data.waves, 1)}

    def _wave_menu(self) -> ui.Menu:
        options = {"own": "The dates below", "all": "All dates"}
        for n, wave in enumerate(self.data.waves, 1):
            first, last = (day(date, True) for date in extent(wave))
            options[str(n)] = f"{first} to {last} ({wave.total[-1]:,.0f})"
        return ui.Menu("wave", f"Look at one of {len(self.data.waves)} waves", "own", options)

    def _answer(self, message: Message) -> Message:
        """Act on the dates, leave all else to today's desk, and return the patch for both."""
        before = self.series, dict(self.dates)
        if message["action"] == "open":
            self.view.resend()
        if message["action"] in ("set", "slide"):
            patch = self._reader.view.answer(message | {"action": "set"})
            try:
                self._choose_dates(message)
            except ValueError as error:
                patch["slots"]["problem"] = error_html(str(error))
                patch["failed"] = True
        else:
            patch = self._reader.view.answer(message)
        if before != (self.series, self.dates):
            for lab in self.watchers:
                lab.swap(*self.sliders())
        return self._with_dates(patch)

    def _choose_dates(self, message: Message) -> None:
        name, value = message["name"], message["value"]
        if name == "wave" and self._wave_menu().read(value) != "own":
            self.dates = _dates_of(self._stretches()[value])
        for slider in self.sliders():
            if name == slider.name:
                self.dates[name] = (
                    slider.at(value) if message["action"] == "slide" else slider.read(value)
                )

    def _with_dates(self, patch: Message) -> Message:
        sliders = self.sliders()
        slots = {
            "waves": self._wave_menu().html() if len(self.data.waves) > 1 else "",
            "dates": "".join(slider.html() for slider in sliders),
        }
        chosen = (key for key, part in self._stretches().items() if _dates_of(part) == self.dates)
        fields = {slider.name: slider.field(slider.value) for slider in sliders}
        fields["wave"] = {"text": next(chosen, "own")}
        return patch | {
            "slots": patch["slots"] | self.view.changed(slots),
            "fields": patch.get("fields", {}) | fields,
        }


def _dates_of(series: CaseSeries) -> dict[str, str]:
    return dict(zip(("start", "end"), ends_of(series), strict=True))
