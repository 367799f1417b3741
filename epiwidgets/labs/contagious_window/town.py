"""A town in which some never know that they are infected, and what each measure costs it."""

from dataclasses import replace

import numpy as np

from epiwidgets import ui
from epiwidgets.models import final_size
from epiwidgets.models.isolation import Illness
from epiwidgets.ui.words import number
from epiwidgets.widgets.charts import AGE
from epiwidgets.widgets.ranges import THROW_AGAIN, throw

from .illness import CONTAGIOUS, ISOLATED
from .paper import OPENS, SYMPTOMS

TOWN = 300  # people
SPARKS = 3  # first cases
BUDGET = 64  # coins
TODAY = Illness(OPENS, clears=12, rate=0.26, isolation=10, unaware=0.37)  # made up
_DAY = 4  # coins for isolating a day sooner
_EASY_TESTS = 1  # coins for a step of tests, while cases are easy to find
_HARD_TESTS = 10  # coins for a step of tests afterwards
_DISTANCE = 3  # coins for a step of contacts
_FOUND_STEP = 0.05  # the share of hidden cases that a step of tests finds
_EASY = 0.4  # the share of hidden cases that are easy to find
_CUT_STEP = 0.02  # the share of contacts that a step cuts
_PRICES = (
    f"Each day sooner costs {_DAY} coins, and each {_CUT_STEP:.0%} of contacts {_DISTANCE}. Each "
    f"{_FOUND_STEP:.0%} of hidden cases costs {_EASY_TESTS}, but {_HARD_TESTS} once the easiest "
    f"{_EASY:.0%} are found."
)
_TICKS = {0.0: "0", 2: "2", SYMPTOMS: "5\nsymptoms", 8: "8", 10: "10", 12: "12\nvirus clears"}
_AGES = ui.Axis(AGE, 0, 15, ticks=_TICKS, kind="day", key="age")
_DAILY = ui.Axis(
    "People infected each day by 100 cases", 0, 32, key="infections-a-day", column=None
)


def _illness(isolation: float, found: float, cut: float) -> Illness:
    return replace(TODAY, isolation=isolation, unaware=TODAY.unaware * (1 - found), cut=cut)


def cost(isolation: float, found: float, cut: float) -> float:
    """Return the coins that a plan takes."""
    tests = (_EASY_TESTS * min(found, _EASY) + _HARD_TESTS * max(found - _EASY, 0)) / _FOUND_STEP
    return round(_DAY * (TODAY.isolation - isolation) + tests + _DISTANCE * cut / _CUT_STEP, 1)


def plan_hint(isolation: float, found: float, cut: float) -> str | None:
    """Return None if a plan holds R below 1 within the budget."""
    if cost(isolation, found, cut) > BUDGET:
        return f"That costs more than {BUDGET} coins. Which of your coins lowers R the least?"
    if round(_illness(isolation, found, cut).r, 2) >= 1:
        return (
            "R is not below 1 yet. See what one more coin buys on each slider, and look again "
            "after you have spent some."
        )
    return None


def town() -> ui.Lab:
    """Return a town with three measures to choose from."""
    controls = [
        ui.Slider("isolation", "Known cases isolated on day", TODAY.isolation, SYMPTOMS, 10, 0.5),
        ui.Slider("found", "Hidden cases found by tests", 0, 0, 1, _FOUND_STEP, "%"),
        ui.Slider("cut", "Everybody’s contacts cut by", 0, 0, 0.6, _CUT_STEP, "%"),
        throw(),
    ]
    return ui.Lab(
        f"Three measures for a town of {TOWN}",
        controls,
        _town,
        show=["isolation", "found", "cut"],
        moves=THROW_AGAIN,
        keep=False,
        autoplay=True,
        key="three-measures-for-a-town-of-300-3",
    )


def _block(start: float, end: float, height: float, label: str, style: ui.Style) -> ui.Line:
    return ui.Line([start, start, end, end], [0, height, height, 0], label, style, fill=True)


def _town(isolation: float, found: float, cut: float, seed: int) -> ui.Scene:
    illness = _illness(isolation, found, cut)
    people = illness.town(TOWN, SPARKS, np.random.default_rng(seed))
    usual = 100 * illness.rate
    daily = usual * (1 - cut)
    hidden = daily * TODAY.unaware
    marks = [
        _block(illness.opens, isolation, daily, "All cases", CONTAGIOUS),
        _block(isolation, illness.clears, hidden * (1 - found), "Hidden", ui.Style("purple")),
        ui.Rule(x=isolation, style=replace(ISOLATED, width=1.5)),
        ui.Handle("isolation", level=30),
        ui.Handle("found", "y", at=lambda share: hidden * (1 - share), level=illness.clears),
        ui.Handle("cut", "y", at=lambda share: usual * (1 - share), level=illness.opens),
    ]
    return ui.Scene(
        [
            ui.Crowd(people, "The town (the isolated count as recovered)"),
            ui.Panel(_AGES, _DAILY, marks),
        ],
        f"R starts at {illness.r:.2f}. From {SPARKS} first cases, the model expects "
        f"{TOWN * final_size(illness.r, SPARKS / TOWN):.0f} in all. With this town’s luck there "
        f"are {people.total}. Coins spent: {number(cost(isolation, found, cut))}.",
        notes=[("Made-up prices.", _PRICES)],
        play=ui.Axis("Days", 0, np.ceil(people.last_day), kind="day", key="days"),
        pace=10,
        columns=lambda: {
            "Cases": ["All cases", "Hidden"],
            f"{AGE}, from": [illness.opens, isolation],
            f"{AGE}, up to": [isolation, illness.clears],
            _DAILY.label: [daily, hidden * (1 - found)],
        },
    )
