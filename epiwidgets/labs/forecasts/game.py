"""The contest: draw two weeks with a band, commit, and be scored beside the experts."""

from functools import partial
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.estimate.forecasting.by_hand import MEDIAN, carried_on
from epiwidgets.ui.words import count, day, number
from epiwidgets.widgets.charts import DATA, apart
from epiwidgets.widgets.ranges import steps

from .rounds import (
    BACK,
    FURTHEST,
    ROUNDS,
    WIDEST,
    Guess,
    Guesses,
    Round,
    forecasts,
    losses,
    played,
    total,
)
from .year import AHEAD, COLOURS, CREDIT, NAMES, UNEVEN, ratio_ticks, week_ticks

MOST_POINTS = 270
_FIRST = Guess(1.0, 1.0, 1.5)
_NAMES = {"you": "You", **NAMES}
_RIM = AHEAD + 0.75  # where the band's handle stands, clear of the best guess's
_SIDE = {"you": -0.24, "experts": 0.0, "ours": 0.24}  # weeks by which the three stand apart
_ROOM = 4  # times last week's cases, up and down, in every round, so that it tells nothing
_WEEKS = ui.Axis(
    "Weeks from today",
    -BACK - 0.15,
    _RIM + 0.25,
    ticks=week_ticks(range(-BACK, AHEAD + 1), "Today"),
    key="weeks-from-today",
)
_DAYS = np.arange(-7 * BACK, 7 * AHEAD + 1) / 7
_YOURS = ui.Style(COLOURS["you"])


def contest() -> ui.Lab:
    """Return the game. A round is scored on `given`, which no slider can change."""
    guesses = [*steps(1 / FURTHEST, 1.95, 0.05), *steps(2, FURTHEST, 0.1)]
    bands = [*steps(1, 2.9, 0.1), *steps(3, WIDEST, 0.25)]
    controls = [
        ui.Slider("first", "Week 1", 1.0, guesses[0], FURTHEST, unit="× last week", stops=guesses),
        ui.Slider("second", "Week 2", 1.0, guesses[0], FURTHEST, unit="× last week", stops=guesses),
        ui.Slider("band", "Band", _FIRST.band, 1, WIDEST, unit="× up or down", stops=bands),
        Guesses("given", "Forecasts made", ()),
        ui.State("scored", "Truth shown", False),
    ]
    moves = {"That is my forecast": ui.Move(_commit), "Next round": ui.Move(_next)}
    return ui.Lab(
        "You against the experts",
        controls,
        _game,
        moves=moves,
        summary=_summary,
        locked=_locked,
        keep=False,
        key="contest",
    )


def _revealed(given: tuple[Guess, ...], scored: bool) -> bool:
    return len(given) == ROUNDS or (scored and bool(given))


def _summary(given: tuple[Guess, ...], **_: Any) -> str:
    return f"{count(total(given, 'you'), 'point')} lost in {count(len(given), 'round')}"


def _locked(given: tuple[Guess, ...], scored: bool, **_: float) -> tuple[str, ...]:
    """Return the sliders while a round is being scored, since they then change nothing."""
    return Guess._fields if _revealed(given, scored) else ()


def _commit(given: tuple[Guess, ...], scored: bool, **drawn: float) -> dict[str, Any]:
    return {} if _revealed(given, scored) else {"given": (*given, Guess(**drawn)), "scored": True}


def _next(given: tuple[Guess, ...], scored: bool, **_: float) -> dict[str, Any]:
    if not _revealed(given, scored) or len(given) == ROUNDS:
        return {}
    return {"scored": False, **_FIRST._asdict()}


def _game(given: tuple[Guess, ...], scored: bool, **drawn: float) -> ui.Scene:
    revealed = _revealed(given, scored)
    turn = len(given) - 1 if revealed else len(given)
    this = played(turn)
    known = slice(7 * BACK + 1)
    marks: list[ui.Mark] = [
        ui.Span(0, _RIM + 0.25, "", ui.Style("grey", opacity=0.6), still=True),
        ui.Line(_DAYS[known], this.sums[known], "", DATA, runs_off=True, still=True),
        ui.Dots(_DAYS[known][::7], this.sums[known][::7], "", DATA, 7, runs_off=True, still=True),
    ]
    if revealed:
        said = forecasts(turn, given[-1])
        marks += _outcome(this, said)
        sentence = _verdict(this, given)
    else:
        said = {"you": Guess(**drawn).quantiles(this.now)}
        marks += _drawing(this.now, Guess(**drawn))
        sentence = _briefing(this, Guess(**drawn))
    ticks = ratio_ticks((1.2, 1.5, 2, 2.5, 3, _ROOM), number(this.now), this.now)
    title = f"Round {turn + 1} of {ROUNDS}: {this.place}, {day(this.today, True)}"
    up = ui.Axis(
        f"{title}\nCases in the last seven days",
        this.now / _ROOM,
        this.now * _ROOM,
        log=True,
        ticks=ticks,
        key=f"weekly-cases-round-{turn + 1}",
        column=None,
    )
    notes = [(f"{name}:", _standing(given, who, this)) for who, name in _NAMES.items()]
    panel, columns = ui.Panel(_WEEKS, up, marks), partial(_columns, this, said, revealed)
    return ui.Scene([panel], sentence, CREDIT, [*notes, UNEVEN], columns=columns)


def _columns(this: Round, said: dict[str, Floats], revealed: bool) -> dict[str, Any]:
    """Return a row for each day. The days to come have their counts only once they are shown."""
    counts = this.sums if revealed else this.sums[: 7 * BACK + 1]
    columns: dict[str, Any] = {
        "Date": this.today + np.arange(-7 * BACK, 7 * AHEAD + 1),
        f"Cases in the last seven days, in {this.place}": counts,
    }
    for who, quantiles in said.items():
        for name, at in ("best guess", MEDIAN), ("lower limit", 0), ("upper limit", -1):
            forecast = np.full(_DAYS.size, np.nan)
            forecast[7 * BACK + 7 :: 7] = quantiles[:, at]
            columns[f"{_NAMES[who]}: {name}"] = forecast
    return columns


def _drawing(now: float, guess: Guess) -> list[ui.Mark]:
    said = guess.quantiles(now)
    low, best, high = (np.array([now, *said[:, at], said[-1, at]]) for at in (0, MEDIAN, -1))
    weeks = [*range(AHEAD + 1), _RIM]
    return [
        ui.Band(weeks, low, "Your band", _YOURS, upper=high, runs_off=True),
        ui.Line(weeks[:-1], best[:-1], "", _YOURS),
        ui.Handle("first", "y", at=lambda times: now * times, level=1),
        ui.Handle("second", "y", at=lambda times: now * times, level=2),
        ui.Handle("band", "y", at=lambda factor: best[-1] * factor, level=_RIM),
    ]


def _outcome(this: Round, said: dict[str, Floats]) -> list[ui.Mark]:
    """Return what came, and across it each one's bands as bars with a dot for the best guess."""
    weeks, later = np.arange(1, AHEAD + 1), slice(7 * BACK, None)
    marks: list[ui.Mark] = []
    for who, quantiles in said.items():
        at, colour = weeks + _SIDE[who], COLOURS[who]
        bars = apart(np.transpose([at, at])), apart(quantiles[:, [0, -1]])
        marks.append(
            ui.Line(*bars, _NAMES[who], ui.Style(colour, width=5, opacity=0.45), runs_off=True)
        )
        marks.append(ui.Dots(at, quantiles[:, MEDIAN], "", ui.Style(colour), 9))
    across = apart(weeks[:, None] + [-0.42, 0.42]), apart(np.transpose([this.came] * 2))
    return [
        *marks,
        ui.Line(
            _DAYS[later], this.sums[later], "", ui.Style("orange", "dotted", 1.6), runs_off=True
        ),
        ui.Line(*across, "What came", ui.Style("orange")),
    ]


def _briefing(this: Round, guess: Guess) -> str:
    low, best, high = (number(each, 2) for each in guess.quantiles(this.now)[-1, [0, MEDIAN, -1]])
    return (
        f"Last week brought {this.now:,.0f} cases. For week 2 you expect {best}, and are 95% sure "
        f"of {low} to {high}."
    )


def _verdict(this: Round, given: tuple[Guess, ...]) -> str:
    points, width, _ = losses(given, "you")[-1]
    verdict = (
        f"{this.came[0]:,.0f} came, and then {this.came[1]:,.0f}. You lose {width} for your "
        f"band’s width and {points - width} for missing."
    )
    if len(given) < ROUNDS:
        return f"{verdict} Press “Next round”."
    lead = total(given, "experts") - total(given, "you")
    if lead > 0:
        return f"{verdict} You finish {count(lead, 'point')} ahead of the experts."
    if lead < 0:
        return f"{verdict} You finish {count(-lead, 'point')} behind the experts."
    return f"{verdict} You finish level with the experts."


def _standing(given: tuple[Guess, ...], who: str, this: Round) -> str:
    each = losses(given, who)
    if not each:
        return "no points lost so far."
    said = (
        f"{total(given, who)} points lost, {each[-1].points} in round {len(each)}. The band held "
        f"{sum(one.held for one in each)} of {AHEAD * len(each)} weeks."
    )
    if who == "ours":
        record = this.record
        said += f" In {this.place} until that day, it held {record.hits} of {record.tries}."
    return said


def good_game() -> dict[str, Any]:
    """Return a game that carries on most of each trend, with a band of a factor of 2."""
    rounds = map(played, range(ROUNDS))
    guesses = (carried_on(r.sums[::7] / r.now, 0.7, AHEAD)[BACK].round(2).tolist() for r in rounds)
    return {"given": tuple(Guess(first, second, 2) for first, second in guesses)}


def contest_hint(given: tuple[Guess, ...]) -> str | None:
    """Return None for a finished game with few enough points lost."""
    yours, points = losses(given, "you"), total(given, "you")
    if points <= MOST_POINTS:
        return None if len(given) == ROUNDS else f"Play all {ROUNDS} rounds first."
    again = f"You have lost {points} points. Press “Start again” for a new game."
    if sum(each.held for each in yours) < 0.8 * AHEAD * len(yours):
        return f"{again} Your band failed often, and a failure costs more than a little width."
    if 2 * sum(each.width for each in yours) > points:
        return f"{again} Most of them went on width. Could your band be narrower?"
    return f"{again} Which way was the line heading in its last days, and how steeply?"
