"""Links that reopen a lab with its settings. They are a stored format: see docs/formats.md."""

import os
from urllib.parse import parse_qsl, quote, urlencode

from .state import LabState

VERSION = "1"
# What servers, Voilà and social networks add to an address.
_NOT_OURS = ("v", "lab", "token", "_xsrf", "theme", "template", "redirects", "fbclid", "gclid")


def _binder() -> str | None:
    """Return Binder's launch address: None elsewhere, and empty if Binder does not tell it."""
    if not any(name.startswith("BINDER_") for name in os.environ):
        return None
    host, request = os.environ.get("BINDER_LAUNCH_HOST"), os.environ.get("BINDER_REQUEST")
    return f"{host.rstrip('/')}/{request.lstrip('/')}" if host and request else ""


def possible() -> bool:
    """Tell whether a link could outlive this server's own address."""
    return _binder() != ""


def make(lab: LabState, origin: str, base: str, path: str) -> str:
    """Return a link to the lab as it stands. `path` is the notebook's, as in an address.

    It is built from these parts alone, so nothing else in the page's address can get into it.
    """
    if not path or not possible():
        raise ValueError("No link can be made from this page.")
    shown = {control.name for control in lab.controls}
    settings = {
        name: lab.control(name).stored(value)
        for name, value in lab.values.items()
        if name in shown or value != lab.control(name).value
    }
    page = f"voila/render/{path}?{urlencode({'v': VERSION, 'lab': lab.key} | settings)}"
    if binder := _binder():
        return f"{binder}?urlpath={quote(page, safe='')}"
    if "JUPYTERHUB_USER" in os.environ:  # send each reader to a server of their own
        base = os.environ.get("JUPYTERHUB_BASE_URL", "/") + "hub/user-redirect/"
    return origin + base + page


def _fields(query: str) -> dict[str, str]:
    return dict(parse_qsl(query.removeprefix("?"), keep_blank_values=True))


def lab_in(query: str) -> str:
    """Return the name of the lab that an address asks for, if any."""
    return _fields(query).get("lab", "")


def follow(lab: LabState, query: str) -> list[str]:
    """Give the lab each setting of a link that it can take, and return notes on how that went."""
    fields, problems = _fields(query), []
    for name, text in list(fields.items())[:40]:
        if name not in _NOT_OURS and not name.startswith("utm_"):
            try:
                lab.assign({name: lab.control(name).restore(text)})
            except ValueError as error:
                problems.append(str(error))
    notes = ["These settings came from your link."]
    if fields.get("v", VERSION) != VERSION:
        notes.append("It was made by a newer version of the course, and may not show as meant.")
    if problems:
        notes += ["Some were left out.", *problems]
    return notes
