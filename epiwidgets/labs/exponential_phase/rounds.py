"""The game: counts arrive day by day, and both a late alarm and a false one cost points."""

from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets.estimate.alarms import FIRST_DAY, LAST_DAY, Score
from epiwidgets.ui.words import count, day
from epiwidgets.widgets.charts import LIMIT, SIR, credit, roomy

from .stretches import PLAYED, in_words

FALSE_ALARM = 10  # points, where a day late costs one
ALLOWED = 25  # points that a winner may lose
_REVEALED = LAST_DAY + 7
_DAYS = ui.Axis("Day", 0, _REVEALED + 1, kind="day", key="days")


def on_watch() -> ui.Lab:
    """Return the game. `false` and `late` hold the score of the rounds before this one."""
    state = [
        ui.State("turn", "Round", 1, low=1, high=len(PLAYED)),
        ui.State("today", "Day", FIRST_DAY, low=FIRST_DAY, high=LAST_DAY + 1),
        ui.State("alarm", "Alarm raised", False),
        ui.State("false", "Earlier false alarms", 0, high=len(PLAYED)),
        ui.State("late", "Earlier days late", 0, high=len(PLAYED) * LAST_DAY),
    ]
    moves = {
        "Wait a day": ui.Move(_wait),
        "Raise the alarm": ui.Move(_raise),
        "Next round": ui.Move(_next),
    }
    return ui.Lab(
        "You are on watch", state, _game, moves=moves, summary=_summary, keep=False, key="watch"
    )


def _summary(turn: int, today: int, alarm: bool, false: int, late: int) -> str:
    score = _score(turn, today, alarm, false, late)
    played = turn if _over(today, alarm) else turn - 1
    return f"{count(_points(score), 'point')} lost in {count(played, 'round')}: {in_words(score)}"


def _over(today: int, alarm: bool) -> bool:
    return alarm or today > LAST_DAY


def _wait(today: int, alarm: bool, **_: int) -> dict[str, Any]:
    return {} if _over(today, alarm) else {"today": today + 1}


def _raise(today: int, alarm: bool, **_: int) -> dict[str, Any]:
    return {} if _over(today, alarm) else {"alarm": True}


def _next(turn: int, today: int, alarm: bool, false: int, late: int) -> dict[str, Any]:
    if not _over(today, alarm) or turn == len(PLAYED):
        return {}
    score = _score(turn, today, alarm, false, late)
    return {"turn": turn + 1, "today": FIRST_DAY, "alarm": False, **vars(score)}


def _score(turn: int, today: int, alarm: bool, false: int, late: int) -> Score:
    """Return the score so far, with this round's if it is over."""
    if not _over(today, alarm):
        return Score(false, late)
    return Score(false, late) + PLAYED[turn - 1].watch.score(today if alarm else None)


def _points(score: Score) -> int:
    return FALSE_ALARM * score.false + score.late


def watch_hint(turn: int, today: int, alarm: bool, false: int, late: int) -> str | None:
    """Return what keeps a game from being won, if anything."""
    points = _points(_score(turn, today, alarm, false, late))
    if points > ALLOWED:
        return (
            f"You have lost {points} points. Start again. One high day proves little: what do the "
            "next two or three do?"
        )
    return None if turn == len(PLAYED) and _over(today, alarm) else "Play every round to its end."


def _game(turn: int, today: int, alarm: bool, false: int, late: int) -> ui.Scene:
    stretch, score = PLAYED[turn - 1], _score(turn, today, alarm, false, late)
    days, new = np.arange(1, _REVEALED + 1), stretch.series.new[:_REVEALED]
    seen = min(today, LAST_DAY)
    marks: list[ui.Mark] = [
        ui.Bars(days[:seen], new[:seen], "", ui.Style("blue", opacity=0.7), column="Seen")
    ]
    if _over(today, alarm):
        top = max(ui.round_up(new.max()), 100)
        marks.append(ui.Bars(days[seen:], new[seen:], "What came next"))
        if alarm:
            marks.append(ui.Rule("Your alarm", LIMIT, x=today))
        if stretch.watch.take_off:
            marks.append(ui.Rule("Take-off", SIR, x=stretch.watch.take_off))
        sentence = (
            f"{stretch.country}, from {day(stretch.first, year=True)}. "
            f"{_verdict(stretch.watch.take_off, today if alarm else None)} "
            + ("That was the last round." if turn == len(PLAYED) else "Press “Next round”.")
        )
    else:
        top = roomy(20, new[:seen].max())
        marks.append(ui.Span(today + 0.5, LAST_DAY + 0.5, "", ui.Style("grey")))
        marks.append(ui.Rule("Watch ends", x=LAST_DAY + 0.5))
        sentence = (
            f"Day {today}, in a place that we will name later: "
            f"{count(new[today - 1], 'new case')}. Will you wait, or raise the alarm?"
        )
    label = f"Round {turn} of {len(PLAYED)}: new cases each day"
    return ui.Scene(
        [
            ui.Panel(
                _DAYS,
                ui.Axis(label, 0, top, key=f"new-cases-round-{turn}", column="New cases"),
                marks,
            )
        ],
        sentence,
        credit(*(each.series for each in PLAYED)),
        [(f"{count(_points(score), 'point')} lost:", f"{in_words(score)}.")],
    )


def _verdict(take_off: int | None, alarm: int | None) -> str:
    if take_off is None:
        if alarm:
            return "No take-off in these weeks: a false alarm."
        return "No take-off in these weeks: you did well to wait."
    if alarm is None:
        return f"It took off on day {take_off}, and you missed it."
    if alarm > take_off:
        return f"It took off on day {take_off}: you were {count(alarm - take_off, 'day')} late."
    return f"It took off on day {take_off}: you were in time."
