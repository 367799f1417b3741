"""Score `ew.forecast` on real counts, as docs/methods.md reports it. `--fit` finds its constants.

The constants are fitted on every second country of the Forecast Hub, in alphabetical order, and on
nine first waves that are not among the back-test's series.
"""

import sys

import numpy as np
from scipy.optimize import minimize

import epiwidgets as ew
from epiwidgets.data import hub
from epiwidgets.estimate.forecasting.method import FITTED, Constants, outlook
from epiwidgets.estimate.forecasting.scores import LEVELS, tally
from epiwidgets.estimate.forecasting.weeks import weeks_of
from epiwidgets.estimate.logistic import backtest

PLACES = sorted(hub.cases())
FITTED_ON, HELD_OUT = PLACES[::2], PLACES[1::2]
OTHER_WAVES = ["moscow", "russia-without-moscow"]
OTHER_WAVES += [
    f"{place}-spring"
    for place in ("canada", "czechia", "mexico", "new-zealand", "singapore", "spain", "sweden")
]
AUTUMN = np.datetime64("2021-09-04")  # the middle of the hub's year
WEEK = np.timedelta64(7, "D")


def came_after(series, today, weeks):
    """Return the sum of each week after a day, or NaN if it is unfinished or not positive."""
    rows, start = 7 // series.step, series.dates.searchsorted(today, "right")
    counts = np.append(series.new[start:], [np.nan] * rows * weeks)[: rows * weeks]
    sums = counts.reshape(weeks, rows).sum(axis=1)
    return np.where(sums > 0, sums, np.nan)


def hub_cuts(places, start=None, end=None):
    """Yield the counts known on each of the hub's Saturdays, and the whole series."""
    for place in places:
        series = hub.cases()[place]
        for today in hub.ensemble()[place].today[within(place, start, end)]:
            yield series.between(end=today), series


def within(place, start, end):
    today = hub.ensemble()[place].today
    return (today >= (start or today[0])) & (today <= (end or today[-1]))


def ensemble(places, start=None, end=None):
    return np.concatenate([hub.ensemble()[p].quantiles[within(p, start, end)] for p in places])


def first_waves(names):
    """Yield the cuts of the logistic back-test."""
    for series in map(ew.load_dataset, names):
        start = series.dates[np.argmax(series.total >= backtest.START_TOTAL)]
        for days in backtest.CUTS:
            if (today := start + np.timedelta64(days - 1, "D")) < series.dates[-1]:
                yield series.between(start, today), series


def every_week(name):
    series = ew.load_dataset(name)
    for today in series.dates[3:-1]:
        yield series.between(end=today), series


def tried(cuts, weeks=4):
    """Return the quantiles that the public function gives on each cut, and what came."""
    said, came = [], []
    for known, whole in cuts:
        ahead = ew.forecast(known, weeks)
        said.append(np.transpose([ahead.quantile(level) for level in LEVELS]))
        came.append(came_after(whole, known.dates[-1], weeks))
    return np.array(said), np.array(came)


def tallies(said, came):
    return [tally(said[:, week], came[:, week]) for week in range(said.shape[1])]


def with_constants(cuts):
    """Return a function that gives the same for two weeks ahead, with any constants."""
    known, came = zip(*((weeks_of(k), came_after(s, k.dates[-1], 2)) for k, s in cuts), strict=True)

    def at(constants):
        said = [outlook(weeks, 2, constants).quantiles(LEVELS)[-1] for weeks in known]
        return np.array(said), np.array(came)

    return at


def fitting_score(end=None):
    """Return the mean score at one and two weeks, as a function of the constants."""
    at = with_constants([*hub_cuts(FITTED_ON, end=end), *first_waves(OTHER_WAVES)])
    return lambda values: tally(*at(Constants(*values))).score


def fit(end=None):
    """Return the constants with the lowest score."""
    start, bounds = (1, 0.5, 0.2, 1, 1), [(0.1, 10), (0, 0.99), (0, 1), (0, 3), (0, 2)]
    best = minimize(fitting_score(end), start, bounds=bounds)
    return Constants(*best.x.round(2).tolist())


def row(label, ours, theirs=()):
    def each(values, spec):
        return ", ".join(format(value, spec) for value in values)

    ratios = [one.score / other.score for one, other in zip(ours, theirs, strict=False)]
    columns = [
        each((one.tries for one in ours[:1]), ","),
        each((one.score for one in ours), ".2f"),
        each(ratios, ".2f"),
        each((100 * one.held for one in ours), ".0f"),
        each((100 * one.held_half for one in ours), ".0f"),
    ]
    print(f"| {label} | {' | '.join(columns)} |")


def main():
    if "--fit" in sys.argv:
        print(f"Fitted: {fit()}\nIn use: {FITTED}")
        early = fit(end=AUTUMN - 2 * WEEK)
        print(f"Fitted on the counts up to {AUTUMN}: {early}")
        said, came = with_constants(hub_cuts(HELD_OUT, AUTUMN))(early)
        theirs = tallies(ensemble(HELD_OUT, AUTUMN), came)
        row("With those, on the other countries in later months", tallies(said, came), theirs)
    print("| Counts | Tries | Score | Against the ensemble | 95% band held | 50% band held |")
    for label, places in {"Fitted on": FITTED_ON, "Held out": HELD_OUT, "All 16": PLACES}.items():
        said, came = tried(hub_cuts(places))
        theirs = tallies(ensemble(places), came)
        row(label, tallies(said, came), theirs)
    row("The ensemble, all 16", theirs)
    said, came = tried(hub_cuts(HELD_OUT, AUTUMN))
    row(f"Held out, from {AUTUMN}", tallies(said, came), tallies(ensemble(HELD_OUT, AUTUMN), came))
    row("First waves", tallies(*tried(first_waves(backtest.PLACES))))
    for name in "influenza-germany", "measles-london-1944-1994":
        row(ew.load_dataset(name).title, tallies(*tried(every_week(name))))


if __name__ == "__main__":
    main()
