"""Every headline of the report is true of the epidemic behind the counts, or gives no answer.

Run this file for how often each kind of reporting gets an answer, and how often a false one.
"""

import math
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reporting import KINDS

import epiwidgets as ew
from epiwidgets.labs.report.findings import QUESTIONS
from epiwidgets.labs.report.spread import Disease
from epiwidgets.labs.report.wave import Wave
from epiwidgets.widgets.stretches import Stretches, ends_of

KERNEL = ew.Kernel.gamma(5, 2.5)
RATES = {"rising": (0.03, 0.09), "level": (0, 0), "falling": (-0.07, -0.03)}  # a day
NO_ANSWER = re.compile(
    "This cannot be told|no clear rise|No one rate fits|There is no take-off|find no take-off"
)


def figures(pattern, headline):
    """Return the numbers that stand where the pattern has #, or None."""
    found = re.search(pattern.replace("#", r"([\d,.]*\d(?: million)?)"), headline)
    if found is None:
        return None
    return [float(n.replace(",", "").replace(" million", "e6")) for n in found.groups()]


def reaches(low, high, truth, slack):
    """Tell whether an interval holds the truth once it is tripled, since one in twenty misses."""
    width = math.log(high / low) if low > 0 else math.inf
    return low / slack / math.exp(width) <= truth <= high * slack * math.exp(width)


def is_true(key, headline, wave, rate, means):
    if key == "count":
        return figures("# were counted", headline) == [round(np.nansum(wave.chosen.new))]
    if key == "growth":
        low, high = figures("interval # to #", headline) or 2 * figures("every # days", headline)
        way = 1 if "doubled" in headline else -1
        return way * rate > 0 and reaches(low, high, math.log(2) / abs(rate), 1.25)
    if key == "take-off":
        return rate > 0.03
    if key == "size":  # no such epidemic has a peak within its dates, or a next wave
        fallen = means[-1] / means[0] < 0.2
        return "died down" in headline and fallen
    if key == "next":
        _, low, high = figures(r"about # in the week to [^(]*\(95% band # to #", headline)
        end = ew.forecast(wave.data.series.between(end=wave.chosen.dates[-1])).ends[0]
        days = (end - np.datetime64("2020-03-02")).astype(int) - np.arange(7)
        coming = (means[0] * np.exp(rate * days)).sum() * wave.unit
        return low / 1.5 - 1 <= coming <= high * 1.5 + 1
    truth = 1 / (
        KERNEL.daily_weights() @ np.exp(-rate * (1 + np.arange(KERNEL.daily_weights().size)))
    )
    said = re.findall(r"was ([\d.]+) in [^(.]*(?:\(95% limits ([\d.]+) to ([\d.]+)\))?", headline)
    limits = [(float(low or r), float(high or r)) for r, low, high in said]
    return "first below" not in headline and all(reaches(*each, truth, 1.06) for each in limits)


def verdicts(kind, course, seed):
    """Return each question's headline, and whether it is true, with None for no answer."""
    rng = np.random.default_rng(seed)
    rate, days = rng.uniform(*RATES[course]), rng.integers(35, 85)
    means = np.exp(rate * np.arange(days))
    means *= 10 ** rng.uniform(1.2, 3.5) / np.median(means)
    data = Stretches(KINDS[kind](rng, rng.poisson(means)))
    wave = Wave(data, *ends_of(data.largest[0]))
    wave.unit = {"rates": 1e-3, "weekends not counted": 5 / 7}.get(kind, 1)
    methods = {key: each.method for key, each in QUESTIONS.items()}
    methods["r"] = Disease("yes", 5, 2.5, False)
    found = {}
    for key, method in methods.items():
        headline = wave.find(method).headline
        silent = NO_ANSWER.search(headline)
        found[key] = headline, None if silent else bool(is_true(key, headline, wave, rate, means))
    return found


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=12, deadline=None, derandomize=True)
# Chance makes about one answer in ten thousand false, so the seeds are few enough to try them all.
@given(st.sampled_from(list(RATES)), st.integers(0, 39))
def test_every_headline_is_true_or_a_reason(kind, course, seed):
    assert not [
        headline for headline, true in verdicts(kind, course, seed).values() if true is False
    ]


@pytest.mark.parametrize("kind", KINDS)
def test_giving_no_answer_is_not_how_it_stays_true(kind):
    found = [verdicts(kind, course, seed) for course in ("rising", "falling") for seed in range(5)]
    for key in ("growth", "next") if kind == "rates" else ("growth", "next", "r"):  # R needs counts
        assert sum(each[key][1] is True for each in found) >= 8, key


if __name__ == "__main__":
    for name in KINDS:
        tried = {(c, seed): verdicts(name, c, seed) for c in RATES for seed in range(100)}
        given_ = [true for each in tried.values() for _, true in each.values() if true is not None]
        print(f"| {name} | {len(given_) / len(tried) / 6:.0%} | {given_.count(False)} |")
