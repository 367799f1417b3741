"""Cells that hold a number, or say that none was reported."""

import math
import re

_NOT_REPORTED = frozenset(
    "na n/a n.a. #n/a #nv #н/д nan nat null none missing unknown nd n.d. n/d k.a. н/д <na>".split()  # noqa: SIM905
)
_NUMBER = {
    mark: re.compile(
        rf"[-+]?(\d+|[1-9]\d{{0,2}}([{other} '’])(?:\d{{2,3}}\2)*\d{{3}}(?![eE])|(?=[{mark}]\d))"
        rf"([{mark}]\d+)?([eE][-+]?\d\d?)?",
        re.ASCII,
    )
    for mark, other in (".,", ",.")
}
_PLAIN = str.maketrans("−–\xa0\u202f\u2009０１２３４５６７８９", "--   0123456789")
FOOTNOTE_MARKS = "*†‡¹²³"
_SUPPRESSED = re.compile(
    r"(?i)(<=?|[≤＜]|less than|fewer than|under) ?\d\d?\*?|\*+|\.\.|\[[a-z]\]"
    r"|supp(r|ressed)?\.?|redacted|masked|withheld|censored|confidential|n\.?p\.?"
)
# Anywhere but among counts, these are headers or labels.
_SUPPRESSED_COUNT = re.compile(r"(?i)[xsc]|[01] ?(-|–|to) ?[2-9]")


def is_empty(text: str) -> bool:
    """Tell whether a cell says that nothing was reported."""
    if not text.strip("-–—.…?:") or text.lower() in _NOT_REPORTED:
        return True
    return bool(_SUPPRESSED.fullmatch(text))


def is_suppressed(text: str) -> bool:
    """Tell whether a cell among counts stands for one that its publisher holds back."""
    return bool(_SUPPRESSED.fullmatch(text) or _SUPPRESSED_COUNT.fullmatch(text))


def number_of(text: str, decimal: str) -> float:
    """Return the number in a cell, given its decimal mark, or NaN if it holds none."""
    if len(text) > 40:
        return math.nan
    if text.isascii() and text.isdigit():
        return float(text)
    text = text.translate(_PLAIN).rstrip(FOOTNOTE_MARKS).strip("'=\" ")
    if not (match := _NUMBER[decimal].fullmatch(text)):
        return math.nan
    return float((text.replace(match[2], "") if match[2] else text).replace(",", "."))


def marks_of(text: str) -> str:
    """Return the decimal marks with which a cell is a number: ".", ",", both or none."""
    return "".join(mark for mark in ".," if not math.isnan(number_of(text, mark)))


def whole_in(text: str) -> int:
    """Return the whole number in a cell, or -1."""
    value = number_of(text.rstrip("."), ".")
    return int(value) if 0 <= value < 1e15 and value.is_integer() else -1
