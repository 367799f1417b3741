"""The scripts and styles of all views, which a host sends to a page once."""

import hashlib
from functools import cache
from pathlib import Path
from typing import NamedTuple

_HERE = Path(__file__).parent
_STYLES = ("theme", "article", "forms", "labs", "stage", "tasks", "phone", "print")


class Kit(NamedTuple):
    """The source of each script by its file's name, all the CSS, and a hash of both."""

    modules: dict[str, str]
    styles: str
    edition: str


def source(name: str) -> str:
    """Return a file of the browser's half."""
    return (_HERE / name).read_text(encoding="utf-8")


@cache
def read() -> Kit:
    """Return the kit, from its files."""
    modules = {path.name: source(f"scripts/{path.name}") for path in _HERE.glob("scripts/*.js")}
    styles = "".join(source(f"styles/{name}.css") for name in _STYLES)
    edition = hashlib.sha256(repr([sorted(modules.items()), styles]).encode()).hexdigest()[:12]
    return Kit(modules, styles, edition)
