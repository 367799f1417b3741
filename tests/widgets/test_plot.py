import io
import subprocess
import sys

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot

import epiwidgets as ew
from epiwidgets.estimate import fit_prevalence, fit_waves

ITALY, SIR = ew.load_dataset("italy"), ew.Kernel.exponential(5)
SPRING = ITALY.between("2020-02-24", "2020-04-01")
RESULTS = {
    "run": lambda: ew.simulate(ew.Kernel.seir(3, 5), 2, immune=0.1),
    "run without compartments": lambda: ew.simulate(ew.Kernel.covid19(), 2),
    "kernel": lambda: SIR,
    "people": lambda: ew.simulate_people(SIR, 3, rng=np.random.default_rng(1), initial=5),
    "outbreaks": lambda: ew.simulate_outbreaks(SIR, 2, rng=np.random.default_rng(1)),
    "series": lambda: ITALY,
    "pandas": lambda: ITALY.to_frame()["new"].rename("$a^$").resample("W").sum(),
    "in bed": lambda: fit_prevalence(
        ew.load_dataset("boarding-school-1978"), ew.Kernel.exponential
    ),
    "waves": lambda: ew.find_waves(ITALY),
    "fitted waves": lambda: fit_waves(ITALY, 2),
    "growth": lambda: ew.fit_growth(SPRING),
    "logistic": lambda: ew.fit_logistic(SPRING),
    "forecast": lambda: ew.fit_logistic(SPRING).forecast(),
    "weeks ahead": lambda: ew.forecast(SPRING, 4),
    "r": lambda: ew.estimate_r(ITALY, SIR),
    "phases": lambda: ew.find_exponential_phases(SPRING),
}


@pytest.fixture(autouse=True)
def no_windows():
    pyplot.switch_backend("agg")
    yield
    pyplot.close("all")


@pytest.mark.parametrize("name", RESULTS)
def test_every_result_is_drawn_whatever_the_users_settings(name):
    with matplotlib.rc_context({"text.usetex": True, "font.family": "No Such Font"}):
        before = dict(matplotlib.rcParams)
        figure = ew.plot(RESULTS[name]())
        figure.savefig(io.BytesIO(), format="png", dpi=40)
        assert dict(matplotlib.rcParams) == before
    [ax] = figure.axes
    assert ax.has_data() and ax.get_ylabel() and pyplot.gcf() is figure


def test_results_share_a_users_axes_as_plain_lines_over_real_dates():
    figure, (top, bottom) = pyplot.subplots(2)
    results = [ew.estimate_r(SPRING, ew.Kernel.gamma(mean, 2)) for mean in (4, 8)]
    assert [ew.plot(result, ax=top) for result in results] == [figure] * 2
    lines = [line for line in top.lines if line.get_color() == top.lines[0].get_color()]
    for line, result in zip(lines, results, strict=True):
        assert (line.get_xdata() == result.dates).all() and line.get_ydata()[-1] == result.r[-1]
    assert lines[0].get_linestyle() != lines[1].get_linestyle() and not bottom.has_data()


def test_shading_and_rules_leave_the_axes_to_the_data():
    [ax] = ew.plot(ew.find_exponential_phases(SPRING)).axes
    assert ax.patches and ax.dataLim.intervaly == pytest.approx(SPRING.total[[0, -1]])
    labels = [text.get_text() for text in ax.get_legend().get_texts()]
    assert labels == ["In hindsight", "Reported", "Live alarm"]
    [ax] = ew.plot(ew.estimate_r(SPRING, SIR)).axes  # which has a rule at R = 1
    assert ax.dataLim.x0 >= SPRING.dates[0].astype(float)


def test_what_is_no_result_or_no_axes_is_refused():
    with pytest.raises(ValueError, match=r"use lab.figure\(\)"):
        ew.plot([1, 2, 3])
    with pytest.raises(ValueError, match="one Axes"):
        ew.plot(SIR, pyplot.subplots(2)[1])


def test_the_library_and_its_widgets_work_without_pandas():
    script = """
import sys
sys.modules["pandas"] = None
import epiwidgets as ew
series = ew.load_dataset("moscow")
ew.widgets.growth(series).figure(), ew.plot(series)
series.to_frame()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stderr.strip().endswith("needs pandas. Install it with: pip install pandas")


def test_a_forecast_lies_on_the_dates_of_its_weeks():
    _, ax = pyplot.subplots()
    ew.plot(ahead := ew.forecast(SPRING, 3), ax=ax)
    [line] = [line for line in ax.lines if line.get_label() == "Forecast"]
    assert list(line.get_xdata()) == [SPRING.dates[-1], *ahead.ends]
    assert list(line.get_ydata()[1:]) == list(ahead.median)
    assert ax.dataLim.x0 >= SPRING.dates[0].astype(float)
