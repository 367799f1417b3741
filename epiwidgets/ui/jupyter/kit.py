"""The kit of scripts and styles as one hidden model, so that it reaches a page only once."""

import os
from functools import cache

import anywidget
import traitlets

from epiwidgets.ui.labs import links
from epiwidgets.ui.page import kit


class _Kit(anywidget.AnyWidget):
    """A model that is never shown. Each view names it, and loader.js reads it."""

    _esm = "export default {};"
    modules = traitlets.Dict().tag(sync=True)
    styles = traitlets.Unicode().tag(sync=True)
    edition = traitlets.Unicode().tag(sync=True)
    user = traitlets.Unicode().tag(sync=True)
    layout = None


@cache
def _kit() -> _Kit:
    return _Kit(**kit.read()._asdict(), user=_hub_user())


def _hub_user() -> str:
    """Return the user under whose name a browser keeps the work, where users may share a browser.

    Binder makes up a new user for each launch, so there the work is kept under no name.
    """
    return "" if links.on_binder() else os.environ.get("JUPYTERHUB_USER", "")


def model_id() -> str:
    """Return the id of the kit's model, which is made anew if somebody has closed all widgets."""
    if _kit().comm is None:
        _kit.cache_clear()
    return str(_kit().model_id)
