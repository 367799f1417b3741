"""Negative numbers that publishers write in place of a count that they suppress or do not have."""

import numpy as np

from epiwidgets._checks import Flags, Floats

_NINES = [1.0 - 10**digits for digits in range(2, 10)]  # -99, -999 and so on
_OTHERS = [-1, -9, -77, -88, -777, -888, -7777, -8888]
_RECENT = 7  # rows before a number, among which a correction of its size would have its cases


def are_codes(values: Floats) -> Flags:
    """Tell which of one group's numbers, in order of date, are codes and not corrections.

    A row of nines is a code if it would withdraw more than any recent row holds. It is then a
    code on every later date too. Another usual code, such as -1, must be the only negative number,
    come at least twice, and withdraw more than was counted before it.
    """
    negative = values < 0
    codes = np.zeros(values.size, bool)
    if not negative.any():
        return codes
    distinct = np.unique(values[negative])
    counts = np.where(values > 0, values, 0)
    for number in distinct[np.isin(distinct, _NINES)]:
        for row in np.flatnonzero(values == number):
            if -number > counts[max(row - _RECENT, 0) : row].max(initial=0):
                codes[row:] |= values[row:] == number
                break
    usual = distinct.size == 1 and distinct[0] in _OTHERS
    if usual and negative.sum() > 1 and np.nancumsum(values).min() < 0:
        return negative
    return codes
