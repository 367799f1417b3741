"""Colours for the curves that an author has given none, so that they can be told apart."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from .curves import Band, Curve
from .mark import Mark

_PALETTE = ("blue", "orange", "green", "purple", "gold", "ink", "grey")


def needs_colour(mark: Mark) -> bool:
    """Tell whether a mark is a curve whose colour was left open."""
    return not mark.style.has_colour and isinstance(mark, Curve)


def least_used(choices: Sequence[str], used: Iterable[str]) -> str:
    """Return the first of the choices that is still free, or else the first of the rarest."""
    return min(choices, key=list(used).count)


def coloured(panels: Sequence[Sequence[Mark]]) -> list[list[Mark]]:
    """Return each panel's marks, with a colour for every curve. One label has one in all panels."""
    curves = [mark for marks in panels for mark in marks if isinstance(mark, Curve)]
    given = [curve for curve in curves if curve.style.has_colour]
    by_label = {curve.label: curve.style.colour for curve in given if curve.label}
    for curve in curves:
        if curve.label and curve.label not in by_label and not isinstance(curve, Band):
            used = {each.style.colour for each in given}
            by_label[curve.label] = least_used(_PALETTE, [*used, *by_label.values()])
    return [_in_panel(marks, by_label) for marks in panels]


def _in_panel(marks: Sequence[Mark], by_label: dict[str, str]) -> list[Mark]:
    """Return the marks in colour. Bands count apart, so the first goes with the first line."""
    lines: list[str] = []
    bands: list[str] = []
    for curve in (mark for mark in marks if isinstance(mark, Curve)):
        colour = curve.style.colour if curve.style.has_colour else by_label.get(curve.label)
        if colour:
            (bands if isinstance(curve, Band) else lines).append(colour)
    done = []
    for mark in marks:
        if isinstance(mark, Curve) and not mark.style.has_colour:
            colour = by_label.get(mark.label)
            if colour is None:
                used = bands if isinstance(mark, Band) else lines
                colour = least_used(_PALETTE, used)
                used.append(colour)
            mark = replace(mark, style=replace(mark.style, colour=colour))
        done.append(mark)
    return done
