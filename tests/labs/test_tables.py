"""Every lab's saved table says what its picture says, and holds nothing that is only drawing."""

import csv
import io
import re
from functools import cache

import course
import numpy as np
import pytest

import epiwidgets as ew
from epiwidgets import ui, widgets
from epiwidgets.data import hub
from epiwidgets.ui.scene.table import table

PAGES = [*course.NAMES, "gallery"]
ABOUT_THE_PICTURE = re.compile(r"log scale|close up|the same,|\b(blue|grey|green|orange)\b", re.I)
pytestmark = pytest.mark.slow


@cache
def labs(page):
    return course.untouched_labs(page)


def lab_named(number, key):
    [lab] = [lab for page in PAGES if page[:2] == number for lab in labs(page) if lab.key == key]
    lab.reset()
    return lab


def columns_of(scene):
    """Return each heading with its cells, but for the last column, which is prose."""
    *columns, _ = zip(*csv.reader(io.StringIO(table(scene))), strict=True)
    return [(heading, cells) for heading, *cells in columns]


def filled(lab):
    return {name: [cell for cell in cells if cell] for name, cells in columns_of(lab.scene())}


def numbers(cells):
    return np.array([cell for cell in cells if cell], float)


def kind_of(cell):
    if re.fullmatch(r"-?[\d.]+(e[-+]\d+)?", cell):
        return "number"
    return "date" if re.match(r"\d{4}-\d\d-\d\d", cell) else "text"


def scenes_of(lab):
    """Yield a lab as it opens, under each option, after each button, and with a kept curve."""
    lab.reset()
    yield lab.scene()
    for control in lab.controls:
        if isinstance(control, ui.Menu | ui.Switch):
            for option in course.ends(control):
                lab.reset()
                yield lab.set(**{control.name: option}).scene()
    lab.reset()
    for move in lab.moves.values():
        yield lab.set(**move(**lab.values)).scene()
    if lab.can_keep:
        lab.reset()
        lab.keep()
        yield lab.scene()


@cache
def tables(page):
    return [(lab.key, scene, columns_of(scene)) for lab in labs(page) for scene in scenes_of(lab)]


def faults(page, find):
    return sorted({(key, fault) for key, *saved in tables(page) for fault in find(*saved)})


def row_names(panel):
    """Return the names on a vertical axis whose ticks go down by one from 0, as rows do."""
    ticks = panel.y.ticks or {}
    if list(ticks) != [-row for row in range(len(ticks))]:
        return []
    return [name.splitlines()[0] for name in ticks.values()]


def poor_headings(scene, columns):
    headings = [heading for heading, _ in columns]
    for heading in headings:
        if not heading.strip() or "\n" in heading or headings.count(heading) > 1:
            yield heading
        if re.search(r"\(\d+\)$", heading) or ABOUT_THE_PICTURE.search(heading):
            yield heading


def nameless_rows(scene, columns):
    for panel in scene.panels:
        names = row_names(panel)
        if names and not any(set(names) <= set(cells) for _, cells in columns):
            yield panel.y.label


def mixed_cells(scene, columns):
    axes = [axis for panel in scene.panels for axis in (panel.x, panel.y) if axis.ticks]
    rows = [panel.y for panel in scene.panels if row_names(panel)]
    scales = [axis for axis in axes if axis not in rows and axis.key != "kernel"]
    words = {name for axis in scales for name in axis.ticks.values() if kind_of(name) == "text"}
    for heading, cells in columns:
        kinds = {kind_of(cell) for cell in cells if cell}
        if len(kinds) > 1 or words & set(cells):
            yield heading
        if kinds == {"date"} and any(":" in cell for cell in cells):  # the course counts by days
            yield heading


def is_drawing(mark, panel):
    """Tell by its form alone whether a curve is strokes, a shape, a marker or a place in a row."""
    x, y = ui.floats(mark.x), ui.floats(mark.y)
    if panel.y.ticks == {} or row_names(panel):
        return True
    if isinstance(mark, ui.Line | ui.Band):
        is_level = x.size == 2 and y[0] == y[1]
        upright = (np.diff(x) == 0) & (
            np.abs(np.diff(y)) > 0.01 * np.abs(np.nan_to_num(y)).max(initial=0)
        )
        return is_level or np.isnan(x).any() or upright.any()
    is_alone = len(panel.marks_of(ui.Line | ui.Dots | ui.Bars)) == 1
    return x.size == 1 and not mark.label and not is_alone


def drawing_positions(scene, columns):
    saved = [
        (heading, numbers(cells))
        for heading, cells in columns
        if {kind_of(cell) for cell in cells if cell} == {"number"}
    ]
    for panel in scene.panels:
        title = " ".join(panel.y.label.split())
        for mark in panel.marks_of(ui.Line | ui.Dots | ui.Bars | ui.Band):
            y = ui.floats(mark.y)
            y = y[np.isfinite(y)]
            for heading, values in saved if is_drawing(mark, panel) else []:
                # One number alone may well be a result that the lab states under another name.
                is_its_own = y.size > 1 or title in heading
                if is_its_own and values.size == y.size and np.allclose(values, y):
                    yield heading


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("find", [poor_headings, nameless_rows, mixed_cells, drawing_positions])
def test_no_table_has(find, page):
    assert faults(page, find) == []


@pytest.mark.parametrize("page", PAGES)
def test_every_table_has_data_and_every_kept_line_is_in_it(page):
    for key, _, columns in tables(page):
        assert sum(any(cells) for _, cells in columns) >= 2, key
    for lab in (lab for lab in labs(page) if lab.can_keep):
        lab.reset()
        before = len(lab.scene().marks_of(ui.Line))
        lab.keep()
        is_drawn = len(lab.scene().marks_of(ui.Line)) > before
        assert any("kept curve A" in heading for heading in filled(lab)) == is_drawn, lab.key


def test_each_forecast_has_its_country_and_its_whole_band():
    saved = filled(lab_named("03", "every-forecast-marked"))
    assert len(set(saved["Country"])) == 14
    for country, dataset in ("Austria", "austria"), ("UK", "united-kingdom"):
        row, series = saved["Country"].index(country), ew.load_dataset(dataset)
        later = np.datetime64(saved["Forecast made on"][row]) + 14
        assert float(saved["Total cases: What came"][row]) == series.between(end=later).total[-1]
    low, high = (numbers(saved[f"{end} limit ÷ what came"]) for end in ("Lower", "Upper"))
    assert high.max() > 2.6  # where the chart ends
    assert [cell == "yes" for cell in saved["The band held"]] == list((low <= 1) & (high >= 1))


def test_each_mix_has_its_own_r():
    saved = dict(columns_of(lab_named("04", "r-day-by-day").scene()))
    row, moscow = saved["Date"].index("2020-04-15"), ew.load_dataset("moscow")
    for percent, mix in (71, 5 / 7), (82, 9 / 11), (83, 5 / 6), (90, 0.9):
        found = ew.estimate_r(moscow.between(end="2020-06-30"), ew.Kernel.covid19(mix))
        heading = f"R: Paper’s mix, with {percent}% caused by people with symptoms"
        [wanted] = found.r[found.dates == np.datetime64("2020-04-15")]
        assert float(saved[heading][row]) == pytest.approx(wanted)


def test_one_illness_has_its_measurements_and_its_contacts():
    saved = filled(lab_named("02", "one-illness-day-by-day").set(isolation=8))
    assert saved["Days since being infected"] == ["5", "12", "15"]
    assert saved["Samples with live virus (share of 1)"] == ["0.8", "0.4", "0"]
    met = numbers(saved["Meets a case on day"])
    assert [cell == "yes" for cell in saved["Is infected"]] == list((met >= 2) & (met < 8))


def test_three_measures_have_days_as_numbers():
    lab = lab_named("02", "three-measures-for-a-town-of-300-3").set(isolation=5, cut=0.5)
    saved = filled(lab)
    assert saved["Days since being infected, from"] == ["2", "5"]
    assert saved["Days since being infected, up to"] == ["5", "12"]
    assert numbers(saved["People infected each day by 100 cases"]) == pytest.approx([13, 4.81])


def test_the_ledger_has_its_rows_and_does_not_tell_what_masks_do():
    lab = lab_named("01", "the-ledger-of-a-made-up-city-of-a-million")
    saved = filled(lab)
    assert saved["Ledger’s day"] == ["1", "2", "3"]
    assert saved["Infectious that morning"] == ["100", "115", "132"]
    assert saved["New cases"] == ["15", "17", "20"]  # 3 contacts at 5% each
    chances = filled(lab.set(today=67, masks=True))["Chance that a contact infects (share of 1)"]
    assert chances == ["0.05"] * 65 + ["?"] * 2


def test_the_bars_of_many_towns_count_the_towns_beside_them():
    saved = filled(widgets.outbreaks(runs=50, population=1000, days=60))
    last = np.array([saved[f"Cases so far: Town {town}"][-1] for town in range(1, 51)], float)
    ends = (numbers(saved[f"Cases by day 60, {end}"]) for end in ("from", "up to"))
    counted = [((last >= low) & (last <= high)).sum() for low, high in zip(*ends, strict=True)]
    assert list(numbers(saved["Number of towns"])) == counted and sum(counted) == 50


def test_each_wave_and_each_guess_has_the_week_of_the_hubs_counts():
    def week_to(place, date):
        return hub.cases()[place].between(np.datetime64(date) - 6, date).new.sum()

    waves = filled(lab_named("10", "peaks"))
    assert waves["Country"][0] == "Austria"
    assert float(waves["Cases in that week"][0]) == week_to(
        "austria", waves["Peak in the week to"][0]
    )
    saved = dict(columns_of(lab_named("10", "trend").scene()))  # which guesses no change
    assert float(saved["Weekly cases"][9]) == week_to("poland", saved["Week to"][9])
    assert saved["Guess made 2 weeks before"][2:] == saved["Weekly cases"][:-2]


def test_weekly_counts_and_their_fit_keep_the_dates_that_they_were_reported_under():
    dates, counts = np.datetime64("2021-01-03") + 7 * np.arange(8), 10 * 2 ** np.arange(8)
    saved = filled(widgets.growth(ew.CaseSeries(dates, counts, cumulative=False), *dates[[0, -1]]))
    assert saved["Date"] == list(map(str, dates))
    assert list(numbers(saved["New each week: Reported"])) == list(counts)
    assert numbers(saved["New each week: Steady rate"]) == pytest.approx(counts, rel=0.01)


@pytest.mark.parametrize("page", PAGES)
def test_no_slider_makes_a_kept_curve_vanish(page):
    def kept(lab):
        return [
            [line.label for line in panel.marks_of(ui.Line)].count("A")
            for panel in lab.scene().panels
        ]

    for lab in (lab for lab in labs(page) if lab.can_keep):
        for slider in (each for each in lab.controls if isinstance(each, ui.Slider)):
            lab.reset()
            lab.keep()
            before = kept(lab)
            for end in course.ends(slider):
                assert kept(lab.set(**{slider.name: end})) == before, (lab.key, slider.name)
