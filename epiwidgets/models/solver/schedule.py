"""Values that change on given days, as lists of (day, value)."""

from collections.abc import Iterable, Sequence

from epiwidgets._checks import number, refusal

Schedule = Sequence[tuple[float, float]]


def checked_schedule(
    name: str, noun: str, given: Iterable[tuple[float, float]], highest: float
) -> Schedule:
    """Return the pairs if they are in order of time, with values from 0 to `highest`."""
    try:
        pairs = [(day, value) for day, value in given]
    except (TypeError, ValueError):
        raise refusal(name, given, f"a list of (day, {noun}) pairs, such as [(40, 0.3)]") from None
    changes = [
        (number(f"a day in {name}", day, 0), number(f"a {noun} in {name}", value, 0, highest))
        for day, value in pairs
    ]
    days = [day for day, _ in changes]
    if days != sorted(days):
        raise refusal(name, pairs, "in order of their days")
    return changes


def in_force(schedule: Schedule, day: float, before: float) -> float:
    """Return the value of the last change on or before `day`, or `before` if there is none."""
    return next((value for start, value in reversed(schedule) if start <= day), before)


def lockdown(start: float, strength: float, length: float) -> Schedule:
    """Return `contacts` for a run in which they are cut by the share `strength` for a while."""
    start, length = number("start", start, 0), number("length", length, 0)
    return [(start, 1 - number("strength", strength, 0, 1)), (start + length, 1.0)]
