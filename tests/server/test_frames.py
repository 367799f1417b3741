"""The check of websocket frames, against Jupyter's own packing and unpacking."""

import json
import struct

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from jupyter_server.services.kernels.connection import base

from epiwidgets.server import frames

SECTIONS = ("header", "parent_header", "metadata", "content")
MESSAGE = {
    "channel": "shell",
    "header": {"msg_id": "1", "msg_type": "comm_msg", "subshell_id": None},
    "parent_header": {},
    "metadata": {},
    "content": {},
}
texts = st.text('ab{}[]":é₀', max_size=8)
values = st.recursive(
    st.none() | st.integers() | texts,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(texts, inner, max_size=2),
    max_leaves=4,
)
buffer_lists = st.lists(st.binary(max_size=9), max_size=3)


def packed(message, buffers=()):
    """Return a message in each of Jupyter's three formats, with the format's subprotocol."""
    parts = [json.dumps(message[name]).encode() for name in SECTIONS]
    return [
        (base.serialize_msg_to_ws_v1([*parts, *buffers], message["channel"]), frames.V1),
        (base.serialize_binary_message(message | {"buffers": buffers}), None),
        (json.dumps(message | {"buffers": []}), None),
    ]


@given(values, buffer_lists)
def test_whatever_jupyter_packs_passes(data, buffers):
    for frame, subprotocol in packed(MESSAGE | {"content": {"data": data}}, buffers):
        assert frames.check(frame, subprotocol) is None


@settings(max_examples=300)
@given(buffer_lists, st.sampled_from([0, 1]), st.data())
def test_a_damaged_frame_is_refused_or_jupyter_can_unpack_it(buffers, format_number, data):
    whole, subprotocol = packed(MESSAGE, buffers)[format_number]
    start = data.draw(st.integers(0, 16) | st.integers(0, len(whole)))
    damage = data.draw(st.binary(max_size=8))
    end = data.draw(st.sampled_from([start, start + len(damage), len(whole)]))
    frame = whole[:start] + damage + whole[end:]
    try:
        frames.check(frame, subprotocol)
    except ValueError:
        assert frame != whole
        return
    if subprotocol:
        assert int.from_bytes(frame[:8], "little") <= frames.MOST_PARTS
        channel, parts = base.deserialize_msg_from_ws_v1(frame)
        message = dict(zip(SECTIONS, map(json.loads, parts), strict=False))
        assert channel == "shell"
    else:
        message = base.deserialize_binary_message(frame)
    assert all(isinstance(message[name], dict) for name in SECTIONS)
    assert isinstance(message["header"]["msg_type"], str)


@given(st.binary(max_size=80) | texts | values.map(json.dumps))
def test_noise_is_refused(frame):
    for subprotocol in frames.V1, None:
        with pytest.raises(ValueError):
            frames.check(frame, subprotocol)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"channel": "iopub"}, "channel"),
        ({"content": [1]}, "not an object"),
        ({"parent_header": None}, "not an object"),
        ({"header": {"msg_id": "1"}}, "no msg_type"),
        ({"header": MESSAGE["header"] | {"date": [[]]}}, "plain values"),
        ({"parent_header": dict.fromkeys("abcdefghijklmnopqrstuvwxyz")}, "plain values"),
    ],
)
def test_a_message_of_the_wrong_shape_is_refused_in_every_format(change, cause):
    for frame, subprotocol in packed(MESSAGE | change):
        with pytest.raises(ValueError, match=cause):
            frames.check(frame, subprotocol)


def test_a_frame_that_would_keep_the_server_busy_is_refused():
    crowded = packed(MESSAGE, [b""] * frames.MOST_PARTS)[:2]
    for frame, subprotocol in [*crowded, (struct.pack(">i", 2**31 - 1), None)]:
        with pytest.raises(ValueError, match="count of parts"):
            frames.check(frame, subprotocol)
    with pytest.raises(ValueError, match="nested too deeply"):
        frames.check("[" * 1_000_000, None)
