"""Checks a browser's websocket frame before Jupyter unpacks it.

Jupyter loops over a count that it takes from the frame's first bytes, on the event loop that all
learners share. The formats are in jupyter_server's `services/kernels/connection/base.py`.
"""

import json
import struct
from itertools import pairwise
from typing import Any

V1 = "v1.kernel.websocket.jupyter.org"
MOST_PARTS = 1000  # a message has five, and one more for each buffer
MOST_HEADER_FIELDS = 20  # Jupyter defines seven, and tries to read each as a date
_SECTIONS = ("header", "parent_header", "metadata", "content")
_CHANNELS = ("shell", "control", "stdin")  # those on which a kernel listens


def check(frame: str | bytes, subprotocol: str | None) -> None:
    """Raise a ValueError unless the frame is a well-formed message for a kernel."""
    if subprotocol == V1:
        message = _read_v1(frame)
    elif isinstance(frame, bytes):
        message = _read_legacy_binary(frame)
    else:
        message = _read_object(frame)
        if message.get("buffers") not in (None, []):
            raise ValueError("A text frame cannot hold buffers.")
    _check_message(message)


def _read_v1(frame: str | bytes) -> dict[str, Any]:
    """Read a count, so many offsets, and between them the channel, the sections and buffers."""
    if isinstance(frame, str):
        raise ValueError("This protocol has no text frames.")
    offsets = _read_offsets(frame, "<", "Q")
    if len(offsets) < len(_SECTIONS) + 2 or offsets[-1] != len(frame):
        raise ValueError("The frame's parts do not make a message.")
    edges = pairwise(offsets[: len(_SECTIONS) + 2])
    channel, *sections = (frame[start:end].decode() for start, end in edges)
    return dict(zip(_SECTIONS, map(_read_object, sections), strict=True), channel=channel)


def _read_legacy_binary(frame: bytes) -> dict[str, Any]:
    """Read a count, so many offsets, and from each of them the message's JSON or a buffer."""
    start, end, *_ = [*_read_offsets(frame, ">", "I"), len(frame)]
    return _read_object(frame[start:end].decode())


def _read_offsets(frame: bytes, byte_order: str, integer: str) -> tuple[int, ...]:
    """Return the table at the head of a binary frame, whose format is in `struct`'s letters."""
    width = struct.calcsize(byte_order + integer)
    if len(frame) < width:
        raise ValueError("The frame is too short.")
    [count] = struct.unpack_from(byte_order + integer, frame)
    table_end = width * (1 + count)
    if not 0 < count <= MOST_PARTS or table_end > len(frame):
        raise ValueError("The frame's count of parts is impossible.")
    offsets = struct.unpack_from(f"{byte_order}{count}{integer}", frame, width)
    if any(start > end for start, end in pairwise([table_end, *offsets, len(frame)])):
        raise ValueError("The frame's offsets are out of order, or point outside it.")
    return offsets


def _read_object(text: str) -> dict[str, Any]:
    try:
        value = json.loads(text)
    except RecursionError:
        raise ValueError("The frame's JSON is nested too deeply.") from None
    if not isinstance(value, dict):
        raise ValueError("The frame's JSON is not an object.")
    return value


def _check_message(message: dict[str, Any]) -> None:
    if message.get("channel") not in (*_CHANNELS, None):  # Jupyter takes None for "shell"
        raise ValueError("No kernel listens on that channel.")
    for name in _SECTIONS:
        if not isinstance(message.get(name), dict):
            raise ValueError(f"The message's {name} is not an object.")
    for header in message["header"], message["parent_header"]:
        nested = any(isinstance(value, list | dict) for value in header.values())
        if nested or len(header) > MOST_HEADER_FIELDS:
            raise ValueError("A header holds more than a few plain values.")
    for name in "msg_id", "msg_type":
        if not isinstance(message["header"].get(name), str):
            raise ValueError(f"The message's header has no {name}.")
