"""A QR code as text, in black on white whatever the terminal's own colours are."""

import sys
from typing import TextIO

import segno

# Numbers 16 and 231 of the 256 colours. Unlike the first sixteen, no theme changes these.
_BLACK = 16
_WHITE = 231
_RESET = "\x1b[0m"
_UPPER_HALF = "▀"


def print_qr(text: str, out: TextIO) -> None:
    """Print the QR code of a text, with the white border that scanners need."""
    code = segno.make(text, micro=False)
    compact = _can_encode("▀▄█", out)
    if compact and not out.isatty():  # a file shows no colours
        code.terminal(out=out, compact=True)
        return
    _enable_colours()
    rows = [[_BLACK if dark else _WHITE for dark in row] for row in code.matrix_iter()]
    if compact:
        rows.append(rows[-1])  # a code has an odd number of rows, and a line holds two
        pairs = zip(rows[::2], rows[1::2], strict=True)
        lines = ["".join(map(_cell, upper, lower)) for upper, lower in pairs]
    else:
        lines = ["".join(2 * _cell(colour, colour) for colour in row) for row in rows]
    for line in lines:
        print(line + _RESET, file=out)


def _cell(upper: int, lower: int) -> str:
    """Return one character in two colours. A plain one is a space, which leaves no seam."""
    if upper == lower:
        return f"\x1b[48;5;{lower}m "
    return f"\x1b[38;5;{upper}m\x1b[48;5;{lower}m{_UPPER_HALF}"


def _can_encode(text: str, out: TextIO) -> bool:
    try:
        text.encode(out.encoding or "utf-8")
    except UnicodeEncodeError:
        return False
    return True


def _enable_colours() -> None:
    """Have Windows' older console obey escape codes, which it otherwise prints as text."""
    if sys.platform == "win32":
        import ctypes
        from ctypes import wintypes

        standard_output = -11
        virtual_terminal_processing = 0x0004
        kernel32, mode = ctypes.windll.kernel32, wintypes.DWORD()
        console = wintypes.HANDLE(kernel32.GetStdHandle(standard_output))
        if kernel32.GetConsoleMode(console, ctypes.byref(mode)):
            kernel32.SetConsoleMode(console, mode.value | virtual_terminal_processing)
