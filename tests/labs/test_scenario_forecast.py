"""Lesson 6's answers and figures, each against a value found another way."""

import course
import numpy as np
import pytest
from scipy.integrate import solve_ivp

from epiwidgets import Kernel, estimate_daily_r, estimate_r, load_dataset
from epiwidgets._released import scenario_forecast as earlier
from epiwidgets._released.running_total import back_to_first_case
from epiwidgets.data.datasets import finished_epidemics
from epiwidgets.labs import scenario_forecast as labs
from epiwidgets.labs.scenario_forecast import ceilings, decision, islands, paper, towns
from epiwidgets.ui import floats
from epiwidgets.ui.scene.curves import Curve

NAME = "06-scenario-forecast"
MOSCOW = load_dataset("moscow")
KNOWN = MOSCOW.between(end="2020-05-12")


def total(date):
    return MOSCOW.between(end=f"2020-{date}").total[-1]


def test_the_false_peak():
    new = KNOWN.new
    records = np.flatnonzero(new == np.maximum.accumulate(new))
    stood = np.diff(records, append=new.size) - 1
    [false] = records[stood > 10]
    assert (str(KNOWN.dates[false]), stood.max()) == ("2020-04-19", 12)
    assert (str(KNOWN.dates[records[-1]]), stood[-1]) == ("2020-05-07", 5)


def test_the_made_up_ceiling_follows_from_the_hill_and_not_from_the_tallest_bar():
    city, task = ceilings.made_up_city(), course.tasks(NAME)[0]
    top = city.new.argsort()[-2]  # the tallest bar but for the late reports
    for day in top - 1, top, top + 1:
        assert task.check(f"{2 * city.total[day]}").outcome == "right"
    for guess in 2 * city.total[city.new.argmax()], city.total[-1]:
        assert task.check(f"{guess}").outcome == "wrong"


def test_the_figures_of_the_text():
    day, week = (method(KNOWN, Kernel.covid19()).r[-1] for method in (estimate_daily_r, estimate_r))
    later = estimate_daily_r(MOSCOW.between(end="2020-05-15"), Kernel.covid19()).r[-1]
    assert (round(day, 2), round(later, 1)) == (decision.R_KNOWN, earlier.R_LOCKED)
    growth, before = back_to_first_case(load_dataset("china").between(end="2020-02-01"))
    assert before == pytest.approx(21, abs=1)
    course.says(
        NAME,
        f"{1000 * 1.7 * 0.067:.0f} new cases a day",
        f"which leaves {500 * 1.7 * 0.067:.0f}",
        f"{day:.2f} from one day, and {week:.2f} from seven",
        f"the one-day method already gave {later:.1f}",
        f"one in {round(MOSCOW.population / total('05-23'), -1):.0f} of its people",
        f"{growth:.0%} a day",
    )
    assert labs.in_the_end() == "367,629 by 19 Oct, where the paper’s ceiling allowed 182,700."


def test_nothing_after_12_may_is_shown_until_the_advice_is_given():
    def last_day(lab):
        curves = [m for panel in lab.scene().panels for m in panel.marks if isinstance(m, Curve)]
        return str(np.datetime64(int(max(floats(mark.x).max() for mark in curves)), "D"))

    lab = labs.advice().set(date="2020-10-19", contacts=3.4)
    assert last_day(lab) == last_day(labs.peak()) == "2020-05-12" and not lab.scene().notes
    course.send(lab, "move", "Give this advice")
    assert last_day(lab) == "2020-10-19" and lab.scene().play


@pytest.mark.parametrize(("date", "wait"), [("2020-05-12", 0), ("2020-06-09", 28)])
def test_advice_moves_the_end_in_sir_and_not_under_the_ceiling(date, wait):
    def flows(day, state):
        left, ill = state
        new = (1.06 if day < wait else 2.12) / 7 * ill * left / (12_600_000 - 121_497)
        return -new, new - ill / 7

    start = 12_600_000 - 121_497, paper.NEW * 7 / 1.06
    left = solve_ivp(flows, (0, 160), start, t_eval=np.arange(161), rtol=1e-9).y[0]
    assert decision.by_sir(date, 3.4) == pytest.approx(12_600_000 - left, rel=1e-4)
    shut, opened = (decision.by_the_paper(date, contacts) for contacts in (1.7, 3.4))
    assert (shut[wait], shut[-1]) == pytest.approx((opened[wait], opened[-1]))
    assert shut[wait + 1] < opened[wait + 1]


def test_the_verdict_on_the_advice():
    lab = labs.advice().set(date="2020-08-01", contacts=2.3, given=True)
    price, capped, sir = (text for _, text in lab.scene().notes)
    assert "81 more days shut, where the real Moscow took 28" in price
    assert " 0 by waiting" in capped and " 0 by opening" in capped
    assert "223,000 by waiting" in sir and "5,580,000 by opening" in sir
    assert decision.prevented(decision.by_sir, "2020-05-12", 3.4) == (0, 0)


def test_a_curve_that_leaves_the_chart_does_not_come_back():
    curve = labs.hindsight().scene().panels[0].marks[-1]
    assert curve.label == "SIR, off the chart" and curve.y[:-1].max() <= 10_000 < curve.y[-1]


def test_the_two_towns():
    _, risky, ill, *_ = course.tasks(NAME)
    first = towns.town().counts(np.arange(80))["Infectious"]
    waves = [day for day in range(10, 81) if towns.town(day).total > 200]
    assert waves == list(range(10, int(risky.value) + 1))
    assert risky.check(f"{np.flatnonzero(first)[-1]}").outcome == "right"
    assert risky.value - np.flatnonzero(first == first.max())[-1] > 6 * 7
    infected = np.sort(towns.town(50).infected)
    day = np.ceil(infected[80])
    assert ill.value == ((infected <= day) & (infected > day - 10)).sum() > first.max()


def test_sir_fits_with_hindsight_but_misses_the_autumn():
    key = course.tasks(NAME)[3].setting()
    run = decision.by_sir("2020-06-09", key["contacts"], key["r"])
    assert run[28] == pytest.approx(total("06-09"), rel=0.01)
    assert run[-1] == pytest.approx(total("10-19"), rel=0.05)
    assert np.diff(run)[-1] < np.diff(run)[60] and MOSCOW.new[-1] > 5 * MOSCOW.new[-100]
    late_may = estimate_r(MOSCOW.between(end="2020-05-31"), Kernel.covid19()).r[-10:]
    assert late_may == pytest.approx(key["r"], abs=0.04)
    assert all(labs.hindsight_hint(r, 2.3) for r in (0.7, 0.8, 0.9, 1.06))


def test_when_each_ceiling_broke():
    broken = {place: str(ceilings.broken_on(place))[5:] for place in paper.PLACES}
    assert total("05-31") < 182_700 < total("06-01") and broken["moscow"] == "06-01"
    assert broken["japan"] < "06-15" < broken["united-kingdom"] < broken["united-states"] < "07-15"


def test_where_the_redrawn_forecasts_miss():
    def daily(place):
        [curve] = [
            mark
            for mark in labs.forecasts().set(place=place).scene().panels[0].marks[1:]
            if mark.style.dash == "solid"
        ]
        return curve.y, paper.counts(place).between(ceilings.first_forecast(place).start).new[1:]

    drawn, counted = (round(new[23:30].mean(), -3) for new in daily("united-states"))
    course.says(NAME, f"about {drawn:,.0f} cases a day that week, against {counted:,.0f} reported")
    drawn, counted = daily("japan")
    assert round((drawn.argmax() - np.convolve(counted[:60], np.ones(7), "same").argmax()) / 7) == 2


def test_only_one_islands_counts_would_differ_without_a_ceiling_and_do_not():
    def counts(island, has_ceiling):
        return islands.new_cases(island._replace(has_ceiling=has_ceiling))

    assert all(islands.new_cases(each).sum() < 1500 for each in islands.ISLANDS.values())
    north, east, south, west = islands.ISLANDS.values()
    for untested in north, east:
        assert (counts(untested, True) == counts(untested, False)).all()
    assert counts(south, False).sum() > 4000 and not islands.new_cases(south)[-10:].any()
    assert islands.new_cases(west)[-3:].sum() > 3 * islands.new_cases(west)[-8:-5].sum()
    assert islands.ISLANDS[course.tasks(NAME)[4].right_answer()] == south


def test_every_finished_epidemic_went_on():
    totals, rates = finished_epidemics(), ceilings.per_100_000()
    assert len(totals) == 15 and all(a < b < c for a, b, c in totals.values())
    assert totals["Israel"][1] == load_dataset("israel").total[-1]
    assert rates["Luxembourg"][0] > 100 * rates["Thailand"][0]


def test_the_first_editions_answers():
    contacts = labs.contacts_by_week()
    assert contacts[4] / contacts[1] == pytest.approx(0.124 / 0.278, abs=0.003)
    assert labs.overrun() == pytest.approx(367_629 / 182_700)
    assert min(labs.in_the_solver(3.4, 1, days)[-1] for days in (4, 12)) > 5e6
    assert labs.in_the_solver(3.4, 0.02, 7)[-1] > 200_000 > labs.in_the_solver(3.4, labs.Q, 7)[-1]
