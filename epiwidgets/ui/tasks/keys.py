"""The names under which a browser keeps answers. They are a stored format: see docs/formats.md.

An answer is kept under its question's key. A question without a key is known by a fingerprint of
its wording, as all questions were in the first two releases. `released_keys.json` has the
fingerprint of each question that the course released so, with the keys that the question and its
options have now. Its entries never change.
"""

import hashlib
import json
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import TypedDict

from epiwidgets._checks import refusal


class Released(TypedDict):
    """The key of a released question, and the key of each of its options by its wording then."""

    key: str
    options: dict[str, str]


@cache
def released() -> dict[str, Released]:
    """Return the course's released questions, by fingerprint."""
    return json.loads(Path(__file__).with_name("released_keys.json").read_text(encoding="utf-8"))


def fingerprint(kind: str, question: str, details: Iterable[str]) -> str:
    """Return a name that follows a question's wording. The details are its options or its unit."""
    text = json.dumps([kind, question, sorted(details)])
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def checked(key: object) -> str:
    """Return a question's key, which may be empty, or raise a ValueError."""
    if not isinstance(key, str) or not re.fullmatch(r"[\w.-]*", key):
        raise refusal("key", key, 'letters, digits and hyphens, as in key="peak-day"')
    return str(key)
