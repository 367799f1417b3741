"""Where the logistic widget opens, and how it shows unreported dates."""

import numpy as np
import pytest
from made_up import curve, daily

from epiwidgets import list_datasets, load_dataset, widgets
from epiwidgets.estimate.logistic.fit import POOR_FIT

PART = "follows only a part of this wave"


@pytest.mark.parametrize(
    "key", [key for key in list_datasets() if not load_dataset(key).prevalence]
)
def test_it_opens_on_dates_that_a_curve_fits(key):
    assert "It forecasts" in widgets.logistic_fit(load_dataset(key)).scene().sentence


@pytest.mark.parametrize(("key", "peak"), [("italy", "2020-11-13"), ("moscow", "2020-05-07")])
def test_a_part_of_a_wave_holds_its_peak_and_does_not_hide_the_poor_fit(key, peak):
    lab = widgets.logistic_fit(load_dataset(key))
    assert lab.values["start"] < peak < lab.values["today"]
    assert "curve ends at" in lab.scene().sentence and PART in lab.scene().notes[0]
    assert PART not in str(lab.set(reveal=False).scene().notes)


def test_dates_that_are_given_stay_even_if_they_fit_poorly():
    italy = load_dataset("italy")
    assert widgets.logistic_fit(italy, "2020-08-23", "2020-12-31").scene().sentence == POOR_FIT
    assert widgets.logistic_fit(italy, start="2020-08-23").values["start"] == "2020-08-23"
    lab = widgets.logistic_fit(italy, today="2020-12-31")
    assert lab.values["today"] == "2020-12-31" and "curve ends at" in lab.scene().sentence


def test_a_wave_that_fits_gets_no_such_note():
    lab = widgets.logistic_fit(load_dataset("germany")).set(today="2020-12-20")
    assert "It forecasts" in lab.scene().sentence and PART not in str(lab.scene().notes)


def test_unreported_cases_are_in_the_size_and_not_among_those_to_come():
    whole = np.diff(curve(np.arange(80), 100, 0.2, 1e5), prepend=0).round()
    new = whole.copy()
    new[32:39] = np.nan
    series = daily(new)
    scene = widgets.logistic_fit(series, series.dates[0], series.dates[59]).scene()
    assert "ends at 100,000" in scene.sentence and "more by" not in scene.sentence
    assert f"about {whole[32:39].sum().round(-2):,.0f} not reported" in scene.sentence
    marks = {mark.label: mark for mark in scene.panels[0].marks}
    assert marks["Reported"].y[-1] == np.nansum(new[:60])
    assert marks["Gaps filled"].y == pytest.approx(whole.cumsum()[:60], rel=2e-3)
    assert marks["What happened"].y == pytest.approx(whole.cumsum()[60:], rel=2e-3)
