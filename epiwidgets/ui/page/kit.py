"""The scripts and styles of all views, in one model, so that they reach a page once."""

import hashlib
from functools import cache
from pathlib import Path

import anywidget
import traitlets

HERE = Path(__file__).parent
_STYLES = ("theme", "article", "forms", "labs", "stage", "tasks", "print")


def source(name: str) -> str:
    """Return a file of the browser's half."""
    return (HERE / name).read_text(encoding="utf-8")


class _Kit(anywidget.AnyWidget):
    """Never shown. Each view names it, and loader.js reads it."""

    _esm = "export default {};"
    modules = traitlets.Dict().tag(sync=True)
    styles = traitlets.Unicode().tag(sync=True)
    edition = traitlets.Unicode().tag(sync=True)
    layout = None


@cache
def _kit() -> _Kit:
    modules = {path.name: source(f"scripts/{path.name}") for path in HERE.glob("scripts/*.js")}
    styles = "".join(source(f"styles/{name}.css") for name in _STYLES)
    edition = hashlib.sha256(repr([sorted(modules.items()), styles]).encode()).hexdigest()[:12]
    return _Kit(modules=modules, styles=styles, edition=edition)


def model_id() -> str:
    """Return the id of the kit's model, which is made anew if somebody has closed all widgets."""
    if _kit().comm is None:
        _kit.cache_clear()
    return str(_kit().model_id)
