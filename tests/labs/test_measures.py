"""Lesson 7's answers and figures, each against a value found another way."""

import itertools

import course
import numpy as np
import pytest
import reference

from epiwidgets import load_dataset
from epiwidgets.labs import measures as labs
from epiwidgets.labs.measures import governing, real_rates, town
from epiwidgets.ui.labs import links

NAME = "07-measures"


def stepped_peak(start, length):
    x = reference.method_of_steps(
        0, 10, 2.5, 1e-5, 200, [(start, 0.3), (start + length, 1)], rtol=1e-6
    )
    return (x[10:] - x[:-10]).max()


def test_the_brake_against_the_method_of_steps():
    brake = course.tasks(NAME)[0].setting()
    contacts = [(brake["start"], 1 - brake["strength"]), (brake["start"] + brake["length"], 1)]
    x = reference.method_of_steps(0, 10, 2.5, 1e-5, 400, contacts, rtol=1e-6)
    assert (x[10:] - x[:-10]).max() < 0.2 and 0.7 < x[-1] < 0.77
    assert "first wave" in labs.brake_hint(50, 30, 0.5)
    assert "second wave" in labs.brake_hint(30, 30, 0.9)
    assert "too many" in labs.brake_hint(43, 30, 0.7)
    assert "only 30" in labs.brake_hint(42, 60, 0.45)
    free = reference.method_of_steps(0, 10, 2.5, 1e-5, 200, rtol=1e-6)[-1]
    course.says(NAME, f"infects {free:.0%}", f"at most {0.3 * 2.5} people")


@pytest.mark.parametrize(
    ("start", "length", "strength", "ending"),
    [
        (40, 60, 0.7, "is over"),
        (40, 120, 0.7, "is over"),
        (40, 120, 0.5, "not over"),
        (45, 120, 0.8, "more is to come"),
    ],
)
def test_a_wave_beyond_the_chart_is_announced(start, length, strength, ending):
    lab = labs.one_lockdown().set(start=start, length=length, strength=strength)
    assert ending in lab.scene().sentence
    long = labs.locked(start, length, strength, 1500).infected
    assert (long[-1] - long[300] > 0.01) == (ending != "is over")


def play(closed):
    game = labs.game()
    for week in range(4, 21):
        course.send(game, "move", "Close for a week" if week in closed else "Open for a week")
    return game


def test_the_game_is_won_by_its_key_and_by_no_single_lockdown():
    task = course.tasks(NAME)[2]
    assert (
        task.right_answer() == "Weeks played: 20; Closed in weeks: 5, 6, 9, 10, 13, 14, 16 and 17"
    )
    assert play(labs.GOOD_PLAN["closed"]).values == labs.GOOD_PLAN
    assert all(governing.deaths(range(first, first + 8)) > 150 for first in range(1, 14))
    assert "after your last" in labs.governing_hint(20, tuple(range(4, 12)))
    assert "let grow" in labs.governing_hint(20, tuple(range(10, 18)))
    assert "to spare" in labs.governing_hint(20, ())
    assert "to the end" in labs.governing_hint(19, labs.GOOD_PLAN["closed"])


def test_the_game_can_be_won_from_the_reports_alone():
    closed = []
    for week in range(4, 21):
        seen = labs.game().set(played=week - 1, closed=closed).scene().panels[0].marks[-2].y
        if seen[-1] > 20 and len(closed) < 8:
            closed.append(week)
    assert labs.governing_hint(20, tuple(closed)) is None, closed


def test_the_budget_holds_and_nothing_happens_after_the_last_day():
    game = play(range(1, 21))
    assert game.values["closed"] == tuple(range(4, 12))
    assert governing.infections(labs.GOOD_PLAN["closed"])[-1] == 0


def test_reports_drop_as_many_days_after_closing_as_the_task_says():
    marks = labs.game().set(played=12, closed=[8, 9]).scene().panels[0].marks
    [reported] = [mark.y for mark in marks if mark.label == "Reported"]
    assert np.nanargmax(reported[:70]) + 1 - 7 * 7 == course.tasks(NAME)[1].value
    free = governing.infections(())
    assert 3 < free[42] / free[30] < 5  # "more than threefold"


def test_a_link_holds_a_game_and_refuses_weeks_that_it_does_not_have():
    link = links.make(play({5, 9}), "http://localhost", "/", "07-measures.ipynb")
    game = labs.game()
    links.follow(game, link.partition("?")[2])
    assert game.values == {"played": 20, "closed": (5, 9)}
    for wrong in "21", "five", "0-3":
        assert "whole numbers from 1 to 20" in links.follow(game, f"closed={wrong}")[-1]


def test_go_betweens_beat_the_busiest_who_beat_a_lottery():
    people, rng = town.town().network, np.random.default_rng(5)
    best = labs.firebreaks()["vaccinated"]
    assert [people.contacts[each - 1] for each in best] == [4] * 4
    assert course.tasks(NAME)[4].right_answer().startswith(f"People vaccinated: {best[0]}, ")
    lotteries = [tuple(rng.choice(people.size, 4, replace=False) + 1) for _ in range(10)]
    by_lot = np.mean([town.outcomes(each).average for each in lotteries])
    assert town.outcomes(best).average + 5 < town.outcomes(town.busiest()).average < by_lot - 5

    doses = [each - 1 for each in best]
    others = itertools.cycle(set(range(people.size)) - set(doses))
    played = [people.outbreak(next(others), doses, rng).total for _ in range(570)]
    assert np.mean(played) == pytest.approx(town.outcomes(best).average, abs=1.2)


def test_no_one_busy_person_is_worth_the_four_of_the_lottery():
    lab = labs.network()
    course.send(lab, "preset", "4 by lottery")
    by_lot = town.outcomes(lab.values["vaccinated"]).average
    busy = 1 + np.flatnonzero(town.town().network.contacts == 8)
    assert min(town.outcomes((each,)).average for each in busy) > by_lot + 4
    assert course.tasks(NAME)[3].right_answer().startswith("Clearly worse")


def test_a_dose_is_given_and_taken_back_and_everybody_may_have_one():
    lab = labs.network()
    [pick] = [m for m in course.send(lab, "open", 880)["stage"]["live"] if m["type"] == "pick"]
    for expected in (10,), ():
        course.send(lab, "pick", pick["names"][9])
        assert lab.values["vaccinated"] == expected
    assert "gives 0 cases" in lab.set(vaccinated=range(1, 62)).scene().sentence
    assert "only 4" in labs.doses_hint(lab.values["vaccinated"])


def test_the_mystery_city_against_small_steps():
    shares, activity = np.array([0.85, 0.15]), np.array([1, 7])
    left, ill = np.ones(2), np.full(2, 1e-7)
    for _ in range(8000):
        new = 0.01 * 2.5 * activity * left * (shares * activity @ ill) / (shares @ activity**2)
        left, ill = left - new, 0.99 * ill + new
    assert course.tasks(NAME)[5].value == pytest.approx(1 - shares @ left, abs=0.003)
    assert labs.mixed(3).threshold(2.5) == pytest.approx(0.4164, abs=5e-5)


def test_the_real_places_are_as_the_text_says():
    names = ["israel", "moscow"]
    known = {name: load_dataset(name).between(end="2020-10-03") for name in names}
    r = {name: real_rates.weekly_r(name)[len(known[name]) - 1] for name in names}
    for name, series in known.items():
        ratios = [series.new[day] / series.new[day - 10 : day].sum() for day in range(-7, 0)]
        assert r[name] == pytest.approx(10 * np.mean(ratios), abs=0.02)
    israel, moscow = known["israel"], known["moscow"]
    assert israel.new[-7:].sum() > 2 * moscow.new[-7:].sum() and r["israel"] < 1 < r["moscow"]

    germany = load_dataset("germany")
    assert germany.between("2020-03-27", "2020-04-05").new.mean() > 5000
    assert 200 < germany.between("2020-06-01", "2020-06-30").new.mean() < 600
    assert germany.between("2020-12-01").new.mean() > 20_000
    april = germany.dates.searchsorted(np.datetime64("2020-04-01"))
    weekly = real_rates.weekly_r("germany")
    assert weekly[april:].max() < weekly[april - 25 : april - 3].min()
    june, july, mid_july, october = germany.dates.searchsorted(
        np.array(["2020-06-01", "2020-07-01", "2020-07-15", "2020-10-19"], "datetime64[D]")
    )
    assert weekly[june:july].max() > 1.3 and np.mean(weekly[mid_july:october] > 1) > 0.8


def test_the_earlier_best_lockdown_works_and_none_is_shorter():
    best = labs.shortest_lockdown()
    assert stepped_peak(best["start"], best["length"]) <= 0.2
    assert all(labs.peak(labs.locked(start, best["length"] - 1)) > 0.2 for start in range(20, 71))
    assert all(stepped_peak(best["start"] + slip, best["length"]) > 0.2 for slip in (2, -3))


def test_the_earlier_latest_campaign_against_small_steps():
    def infected(start, step=0.01):
        x = np.full(round(150 / step), 1e-5)
        for n in range(x.size - 1):
            ill = x[n] - (x[n - 1000] if n >= 1000 else 0)
            x[n + 1] = x[n] + step * 0.25 * ill * max(1 - x[n] - 0.02 * max(n * step - start, 0), 0)
        return x[-1]

    start = labs.latest_start(0.02, 0.1)
    assert infected(start) < 0.1 < infected(start + 1)
    assert labs.vaccinated().infectious[start] < 0.01
