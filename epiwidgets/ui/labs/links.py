"""Links that reopen a lab with its settings. They are a stored format: see docs/formats.md."""

import os
from urllib.parse import parse_qsl, quote, urlencode

from .state import LabState
from .subject import OWN, Subject

# Version 2 only adds a prefix for the controls whose names an address has other uses for. A link
# without such a control is written as version 1, so that an older release can open it too.
_PREFIX = "set."
EMBED = "embed"  # with no value, this field asks for the lab alone
# What servers, Voilà and social networks add to an address.
_NOT_OURS = ("v", "lab", "token", "_xsrf", "theme", "template", "redirects", "fbclid", "gclid")


def on_binder() -> bool:
    """Tell whether this kernel runs on a Binder."""
    return any(name.startswith("BINDER_") for name in os.environ)


def _binder() -> str | None:
    """Return Binder's launch address: None elsewhere, and empty if Binder does not tell it."""
    if not on_binder():
        return None
    host, request = os.environ.get("BINDER_LAUNCH_HOST"), os.environ.get("BINDER_REQUEST")
    return f"{host.rstrip('/')}/{request.lstrip('/')}" if host and request else ""


def possible() -> bool:
    """Tell whether a link could outlive this server's own address."""
    return _binder() != ""


def make(lab: LabState, origin: str, base: str, path: str, subject: Subject | None = None) -> str:
    """Return a link to the lab as it stands. `path` is the page's, as in an address.

    It is built from these parts alone, so nothing else in the page's address can get into it.
    """
    if not path or not possible():
        raise ValueError("No link can be made from this page.")
    settings = _settings_on(subject, lab) if subject else _settings(lab)
    version = "2" if _has_prefixes(settings) else "1"
    page = f"{path}?{urlencode({'v': version, 'lab': lab.key} | settings)}"
    if path.endswith(".html"):  # a published page
        return origin + base + page
    page = f"voila/render/{page}"
    if binder := _binder():
        return f"{binder}?urlpath={quote(page, safe='')}"
    if "JUPYTERHUB_USER" in os.environ:  # send each reader to a server of their own
        base = os.environ.get("JUPYTERHUB_BASE_URL", "/") + "hub/user-redirect/"
    return origin + base + page


def _settings(lab: LabState) -> dict[str, str]:
    shown = {control.name for control in lab.controls}
    return {
        (_PREFIX + name if _is_taken(name) else name): lab.control(name).stored(value)
        for name, value in lab.values.items()
        if name in shown or value != lab.control(name).value
    }


def _settings_on(subject: Subject, lab: LabState) -> dict[str, str]:
    """Return the subject, and the settings of a lab and of those on which it rests."""
    settings = {} if subject.key == subject.first else {subject.field: subject.key}
    if subject.key != OWN:  # without those data, the settings would mean nothing
        for each in subject.up_to(lab):
            settings |= _settings(each)
    return settings


def _is_taken(name: str) -> bool:
    return name in _NOT_OURS or name.startswith(("utm_", _PREFIX))


def _has_prefixes(fields: dict[str, str]) -> bool:
    return any(name.startswith(_PREFIX) for name in fields)


def _fields(query: str) -> dict[str, str]:
    """Return an address's fields. "embed" is for the page, unless it has a control's value."""
    fields = parse_qsl(query.removeprefix("?"), keep_blank_values=True)
    return dict(field for field in fields if field != (EMBED, ""))


def lab_in(query: str) -> str:
    """Return the name of the lab that an address asks for, if any."""
    return _fields(query).get("lab", "")


def subject_in(query: str, subject: Subject) -> str:
    """Return the key that a link names, or nothing if it leads to none of the subject's labs."""
    if any(lab_in(query) in lab.names for lab in subject.labs):
        return _fields(query).get(subject.field) or subject.first
    return ""


def part_for(lab: LabState, query: str, subject: Subject) -> str:
    """Return what a link to one of a subject's labs holds for this lab, as a query, if anything."""
    fields = _fields(query)
    if lab_in(query) not in lab.names:
        return urlencode({name: text for name, text in fields.items() if name in lab.values})
    others = {name for each in subject.labs if each is not lab for name in each.values}
    others.add(subject.field)
    return urlencode({name: text for name, text in fields.items() if name not in others})


def follow(lab: LabState, query: str) -> list[str]:
    """Give the lab each setting of a link that it can take, and return notes on any others."""
    fields, problems = _fields(query), []
    if not _has_prefixes(fields) and any(control.name == "v" for control in lab.controls):
        # Version 1 wrote the value of a control named "v" in the place of its own number.
        fields[_PREFIX + "v"], fields["v"] = fields.get("v", ""), "1"
    for field, text in list(fields.items())[:40]:
        if field.startswith(_PREFIX) or not _is_taken(field):
            name = field.removeprefix(_PREFIX)
            try:
                lab.assign({name: lab.control(name).restore(text)})
            except ValueError as error:
                problems.append(str(error))
    notes = []
    if fields.get("v", "1") not in ("1", "2"):
        notes.append("The link is from a newer version of the course, and may not show as meant.")
    if problems:
        notes += ["Some of the link’s settings were left out.", *problems]
    return notes
