"""The HTML of a lab: its form, and what a scene puts into the form's slots."""

from html import escape
from typing import Any

from epiwidgets.ui.page.view import button
from epiwidgets.ui.scene.scene import Scene

from . import files, links
from .state import LabState

_NOTES = 3  # shown, where more are folded away


def form(lab: LabState) -> str:
    """Return the whole form, with no picture yet."""
    rows = [f'<div class="ew-controls" data-slot="controls">{controls(lab)}</div>']
    if lab.moves:
        moves = "".join(button("move", label, label) for label in lab.moves)
        rows.append(f'<div class="ew-moves">{moves}</div>')
    if lab.presets:
        presets = "".join(button("preset", label, label) for label in lab.presets)
        rows.append(f'<div class="ew-presets"><span>Try</span>{presets}</div>')
    if lab.groups:  # so that on a phone nothing stands between the open group and the chart
        rows.reverse()
    classes = "ew-lab ew-grouped" if lab.groups else "ew-lab"
    return (
        f'<form class="{classes}" data-name="{escape(lab.key)}" novalidate>'
        f'<p class="ew-title">{escape(lab.title)}</p><div data-slot="notice" role="status"></div>'
        f'<div class="ew-body">{"".join(rows)}<div class="ew-stage">'
        '<div class="ew-plot" role="img" tabindex="0" aria-label="The picture is being drawn.">'
        '<div data-slot="still"></div><div data-slot="moving"></div></div>'
        '<div class="ew-over"></div><div class="ew-below"></div></div>'
        '<div class="ew-steady" role="status"><div class="ew-result"><div data-slot="problem">'
        '</div><p class="ew-readout" data-slot="sentence"></p></div>'
        '<ul class="ew-notes" data-slot="notes"></ul></div></div>'
        f'<ul class="ew-kept" data-slot="kept"></ul><div class="ew-tools">{_tools(lab)}</div>'
        '<div data-slot="link" role="status"></div><div data-slot="earlier"></div>'
        '<p class="ew-credit" data-slot="credit"></p></form>'
    )


def _tools(lab: LabState) -> str:
    tools = button("keep", "Keep this curve") if lab.can_keep else ""
    if lab.is_game:
        tools += button("reset", "Start again")
    elif lab.controls:
        tools += button("reset", "Reset")
    tools += '<span data-slot="undo" role="status"></span>'
    saving = "".join(button("save", kind.upper(), kind) for kind in files.TYPES)
    if links.possible():
        saving += button("link", "Link")
    return (
        f'{tools}<div class="ew-save" role="group" aria-label="Take away"><span>Take away</span>'
        f"{saving}</div>"
    )


def controls(lab: LabState) -> str:
    """Return the controls that are in no group, and then the groups, of which the first is open."""
    loose = {control.name: control.html() for control in lab.controls}
    folds = ""
    for heading, names in lab.groups.items():
        if inside := "".join(loose.pop(name, "") for name in names):
            start = '<details class="ew-group">' if folds else '<details class="ew-group" open>'
            folds += f"{start}<summary>{escape(heading)}</summary><div>{inside}</div></details>"
    html = "".join(loose.values())
    if folds:
        html += f'<div class="ew-groups">{folds}</div>'
    return html


def fields(lab: LabState) -> dict[str, dict[str, Any]]:
    """Return what each control shows. A refused text stays in its box, to be corrected."""
    shown = {control.name: control.field(lab.values[control.name]) for control in lab.controls}
    for name in shown.keys() & lab.refused.keys():
        shown[name] |= {"text": lab.refused[name].text, "refused": True}
    for name in shown.keys() & lab.locked():
        shown[name] |= {"locked": True}
    return shown


def link(lab: LabState, address: str, on_own_data: bool = False) -> str:
    """Return a link in a box from which to copy it, with a note on what it holds."""
    note = "This link reopens the lab with its present settings."
    if on_own_data:
        note = "This link leads to the lab, without the settings that you made for your own data."
    elif lab.is_game:
        note = "This link shows your game so far. For whoever opens it, it counts for no task."
    return (
        f'<label class="ew-note">{note} It holds nothing that you have typed into a task, and none '
        f'of your data.<input type="text" readonly value="{escape(address)}"></label>'
    )


def slots(scene: Scene, still: str, moving: str) -> dict[str, str]:
    """Return the slots of a scene, whose picture has these two layers."""
    notes = [("", note) if isinstance(note, str) else note for note in scene.notes]
    items = [f"<li><b>{escape(lead)}</b> {escape(text)}</li>" for lead, text in notes]
    if len(items) > _NOTES + 1:
        summary = f"<summary>{len(items) - _NOTES} more notes</summary>"
        folded = "".join(items[_NOTES:])
        items[_NOTES:] = [f"<li><details>{summary}<ul>{folded}</ul></details></li>"]
    return {
        "still": still,
        "moving": moving,
        "sentence": escape(scene.sentence),
        "notes": "".join(items),
        "credit": escape(scene.credit),
    }
